#include "net/io/dialer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "net/io/resolver.h"
#include "net/io/tcp_options.h"

enum { CONNECT_TIMEOUT_MS = 5000 };

struct dialer {
    struct loop *loop;
    struct lookup *lookup;
    struct resolved resolved;
    size_t tried;
    int fd, first_errno;
    struct event *connected;
    dial_handler *on_done;
    void *context;
};

static void finish(struct dialer *dialer, int fd, const char *problem)
{
    dial_handler *on_done = dialer->on_done;
    void *context = dialer->context;
    dialer->fd = -1;
    dial_cancel(dialer);
    on_done(context, fd, problem);
}

static void give_up_address(struct dialer *dialer, int cause)
{
    event_discard(&dialer->connected);
    if (dialer->fd >= 0)
        close(dialer->fd);
    dialer->fd = -1;
    if (!dialer->first_errno)
        dialer->first_errno = cause;
}

/* Dialling a closed local port for long enough ends in being given that port as our own. */
static bool is_connected_to_itself(int fd)
{
    union socket_address ours = {0}, theirs = {0};
    socklen_t our_size = sizeof ours, their_size = sizeof theirs;
    return getsockname(fd, &ours.any, &our_size) == 0 &&
           getpeername(fd, &theirs.any, &their_size) == 0 && memcmp(&ours, &theirs, our_size) == 0;
}

static void try_next(struct dialer *dialer);

static void on_connected(evutil_socket_t fd, short what, void *context)
{
    struct dialer *dialer = context;
    int cause = ETIMEDOUT;
    socklen_t size = sizeof cause;
    if (what & EV_WRITE)
        getsockopt(fd, SOL_SOCKET, SO_ERROR, &cause, &size);
    if (cause == 0 && !is_connected_to_itself(fd)) {
        tcp_tune(fd);
        finish(dialer, fd, NULL);
        return;
    }
    give_up_address(dialer, cause ? cause : ECONNREFUSED);
    try_next(dialer);
}

static void try_next(struct dialer *dialer)
{
    while (dialer->tried < dialer->resolved.count) {
        const union socket_address *to = &dialer->resolved.addresses[dialer->tried++];
        dialer->fd = socket(to->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        if (dialer->fd >= 0 &&
            (connect(dialer->fd, &to->any, socket_address_size(to)) == 0 || errno == EINPROGRESS)) {
            dialer->connected =
                loop_event(dialer->loop, dialer->fd, EV_WRITE, on_connected, dialer);
            timer_start(dialer->connected, CONNECT_TIMEOUT_MS);
            return;
        }
        give_up_address(dialer, errno);
    }
    struct error error = dialer->resolved.error;
    if (dialer->resolved.count)
        fail(&error, "cannot connect: %s", strerror(dialer->first_errno));
    finish(dialer, -1, error.message);
}

static void on_resolved(void *context, const struct resolved *resolved)
{
    struct dialer *dialer = context;
    dialer->lookup = NULL;
    dialer->resolved = *resolved;
    try_next(dialer);
}

struct dialer *dial(struct loop *loop, const struct address *address, dial_handler *on_done,
                    void *context)
{
    struct dialer *dialer = must_allocate(sizeof *dialer);
    *dialer = (struct dialer){.loop = loop, .fd = -1, .on_done = on_done, .context = context};
    dialer->lookup = lookup_start(loop, address, on_resolved, dialer);
    return dialer;
}

void dial_cancel(struct dialer *dialer)
{
    if (!dialer)
        return;
    lookup_cancel(dialer->lookup);
    give_up_address(dialer, 0);
    free(dialer);
}

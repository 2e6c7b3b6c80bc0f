/* A TCP port that takes one sender's connection. A phone or modem that reconnects often leaves its
 * old connection open, so a newcomer takes over, but only with its first byte: a port scan or a
 * health check disturbs nothing. */
#include <errno.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "net/io/link/driver.h"
#include "net/io/listen.h"
#include "net/io/tcp_options.h"

#define NO_SENDER "no sender is connected"

struct listener {
    struct listening listening;
    struct event *acceptors[RESOLVED_MAX];
    struct event *newcomer; /* waits for the first byte of a further connection */
};

static int take_newcomer(struct listener *listener)
{
    int fd = listener->newcomer ? event_get_fd(listener->newcomer) : -1;
    event_discard(&listener->newcomer);
    return fd;
}

static void dismiss_newcomer(struct listener *listener)
{
    int fd = take_newcomer(listener);
    if (fd >= 0)
        close(fd);
}

static void on_newcomer_spoke(evutil_socket_t fd, short what, void *context)
{
    (void)what;
    struct link *link = context;
    int unread = 0;
    if (recv(fd, &(char){0}, 1, MSG_PEEK) <= 0)
        dismiss_newcomer(link->lasting);
    else if (!link_is_open(link))
        link_attach(link, take_newcomer(link->lasting));
    /* The last words of the one before come first. Either way, this is called again. */
    else if (ioctl(link->fd, FIONREAD, &unread) != 0 || unread == 0)
        link_lose(link, "%s: a new connection takes over; give each sender a port of its own",
                  link->device);
}

static void on_connection(evutil_socket_t listening_fd, short what, void *context)
{
    (void)what;
    struct link *link = context;
    struct listener *listener = link->lasting;
    /* One that has spoken is about to take over, and the next may wait for that. */
    if (listener->newcomer && recv(event_get_fd(listener->newcomer), &(char){0}, 1, MSG_PEEK) > 0)
        return;
    int fd = accept4(listening_fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd < 0) {
        /* Out of descriptors, the connection stays queued, so asking again now would spin. */
        if (!errno_is_transient() && errno != ECONNABORTED)
            event_del(event_base_get_running_event(link->loop->base));
        return;
    }
    tcp_tune(fd);
    dismiss_newcomer(listener);
    if (!link_is_open(link)) {
        link_attach(link, fd);
        return;
    }
    listener->newcomer = loop_event(link->loop, fd, EV_READ | EV_PERSIST, on_newcomer_spoke, link);
    event_add(listener->newcomer, NULL);
}

static void keep_accepting(struct link *link)
{
    struct listener *listener = link->lasting;
    for (size_t i = 0; i < listener->listening.count; i++)
        event_add(listener->acceptors[i], NULL);
}

static void await_sender(struct link *link)
{
    keep_accepting(link);
    link_lose(link, "%s: " NO_SENDER, link->device);
}

static void on_resolved(void *context, const struct resolved *resolved)
{
    struct link *link = context;
    link->state = NULL;
    struct listening listening;
    struct error error;
    if (!listen_tcp_at(&link->spec.address, resolved, &listening, &error)) {
        link_lose(link, "%s", error.message);
        return;
    }
    struct listener *listener = link->lasting = must_allocate(sizeof *listener);
    listener->listening = listening;
    for (size_t i = 0; i < listening.count; i++)
        listener->acceptors[i] =
            loop_event(link->loop, listening.fds[i], EV_READ | EV_PERSIST, on_connection, link);
    await_sender(link);
}

static void connect_listener(struct link *link)
{
    if (link->lasting)
        await_sender(link);
    else
        link->state = lookup_start(link->loop, &link->spec.address, on_resolved, link);
}

static void disconnect_listener(struct link *link)
{
    lookup_cancel(link->state);
}

static void release_listener(struct link *link)
{
    struct listener *listener = link->lasting;
    if (!listener)
        return;
    dismiss_newcomer(listener);
    for (size_t i = 0; i < listener->listening.count; i++) {
        event_free(listener->acceptors[i]);
        close(listener->listening.fds[i]);
    }
    free(listener);
}

const struct link_driver tcp_listen_driver = {.retry_max_s = 2,
                                              .connect = connect_listener,
                                              .disconnect = disconnect_listener,
                                              .release = release_listener,
                                              .read = link_read_fd,
                                              .write = link_write_fd,
                                              .unsent = link_unsent_in_fd,
                                              .tick = keep_accepting,
                                              .silence_is_loss = true,
                                              .ended = NO_SENDER};

#include "net/io/listen.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/log.h"
#include "config/link_spec.h"
#include "net/io/descriptors.h"

/* Copies, so that an output which a reload closes can be given the same socket again. */
static void take_from_systemd(uint16_t port, struct listening *listening)
{
    int end = SD_LISTEN_FDS_START + sd_listen_fds(0);
    for (int fd = SD_LISTEN_FDS_START; fd < end && listening->count < RESOLVED_MAX; fd++) {
        if (sd_is_socket_inet(fd, AF_UNSPEC, SOCK_STREAM, 1, port) <= 0)
            continue;
        int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
        if (copy >= 0 && evutil_make_socket_nonblocking(copy) == 0)
            listening->fds[listening->count++] = copy;
    }
}

static void set_option(int fd, int level, int name, int value)
{
    setsockopt(fd, level, name, &value, sizeof value);
}

/* -1 with errno set on failure. */
static int listen_on(const union socket_address *address, bool even_if_absent)
{
    int fd = socket(address->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
    set_option(fd, IPPROTO_IP, IP_FREEBIND, even_if_absent);
    if (address->any.sa_family == AF_INET6)
        set_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0); /* so that [::] takes IPv4 too */
    if (bind(fd, &address->any, socket_address_size(address)) == 0 && listen(fd, SOMAXCONN) == 0)
        return fd;
    return descriptor_give_up(fd);
}

static bool explain(const struct address *address, int cause, struct error *error)
{
    const char *advice = "";
    if (cause == EADDRINUSE && address->port == GPSD_PORT)
        advice = "; if gpsd has it, run 'systemctl mask --now gpsd.socket gpsd.service'";
    else if (cause == EADDRINUSE)
        advice = "; 'ss -ltnp' shows who has it";
    else if (cause == EACCES)
        advice = "; choose a port from 1024 up, or let systemd open it";
    return fail(error, "cannot listen on %s: %s%s", address_text(address).text, strerror(cause),
                advice);
}

bool listen_tcp_at(const struct address *address, const struct resolved *resolved,
                   struct listening *listening, struct error *error)
{
    *listening = (struct listening){0};
    take_from_systemd(address->port, listening);
    if (listening->count)
        return true;
    if (resolved->count == 0)
        return fail(error, "%s", resolved->error.message);
    int fd = listen_on(&resolved->addresses[0], false);
    if (fd < 0 && errno == EADDRNOTAVAIL && (fd = listen_on(&resolved->addresses[0], true)) >= 0)
        log_warning("no interface has the address %s yet; listening for when one does. If it is "
                    "another machine's, write tcp-connect://",
                    address->host);
    if (fd < 0)
        return explain(address, errno, error);
    listening->fds[listening->count++] = fd;
    /* Further addresses, such as ::1 beside 127.0.0.1, are a courtesy: IPv6 may be off. */
    for (size_t i = 1; i < resolved->count; i++)
        if ((fd = listen_on(&resolved->addresses[i], false)) >= 0)
            listening->fds[listening->count++] = fd;
    return true;
}

bool listen_tcp(const struct address *address, struct listening *listening, struct error *error)
{
    struct resolved resolved;
    resolve_now(address, &resolved);
    return listen_tcp_at(address, &resolved, listening, error);
}

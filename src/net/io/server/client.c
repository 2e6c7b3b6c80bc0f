#include <linux/sockios.h>
#include <netdb.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "net/io/server/private.h"
#include "net/io/tcp_options.h"

enum {
    READ_SIZE = 2048, /* small, so that a flood of requests takes turns with everything else */
    KERNEL_BUFFER_BYTES = 65536,
    LINGER_MS = 10000,
    BURST_MS = 1000,
    BURST_FACTOR = 8,
};

void client_free(struct client *client)
{
    struct server *server = client->server;
    client->closing = true;
    if (server->protocol->on_close)
        server->protocol->on_close(server->context, client);
    LIST_REMOVE(client, link);
    server->client_count--;
    event_free(client->readable);
    event_discard(&client->writable);
    if (client->backlog)
        evbuffer_free(client->backlog);
    close(client->fd);
    free(client);
}

static size_t backlog_size(const struct client *client)
{
    return client->backlog ? evbuffer_get_length(client->backlog) : 0;
}

size_t client_unsent(const struct client *client)
{
    int in_kernel = 0;
    ioctl(client->fd, SIOCOUTQNSD, &in_kernel);
    return (size_t)in_kernel + backlog_size(client);
}

/* The read event does the freeing, so that no caller is left holding a freed client. */
static void discard_client(struct client *client)
{
    client->closing = true;
    event_discard(&client->writable);
    event_active(client->readable, EV_TIMEOUT, 0);
}

void client_close(struct client *client)
{
    if (client->closing)
        return;
    client->closing = true;
    if (backlog_size(client) == 0) {
        discard_client(client);
        return;
    }
    shutdown(client->fd, SHUT_RD);
    event_del(client->readable);
    timer_start(client->writable, LINGER_MS);
}

static void on_writable(evutil_socket_t fd, short what, void *context)
{
    struct client *client = context;
    if ((what & EV_TIMEOUT) || (evbuffer_write(client->backlog, fd) < 0 && !errno_is_transient()) ||
        (client->closing && backlog_size(client) == 0))
        discard_client(client);
    else if (backlog_size(client) == 0)
        event_del(client->writable);
}

static void drop_slow_client(struct client *client)
{
    struct server *server = client->server;
    server->dropped++;
    log_limited(&server->drop_log, LEVEL_WARNING,
                "%s: dropped %s, which is not reading (%u KiB were waiting for it)",
                server->config->name, client_address(client).text,
                server->config->client_buffer_bytes / 1024);
    tcp_reset_at_close(client->fd);
    discard_client(client);
}

/* A source that catches up after an outage can put even a quick client over the limit for a moment.
 */
static bool is_too_far_behind(struct client *client)
{
    size_t limit = client->server->config->client_buffer_bytes;
    if (backlog_size(client) <= limit) {
        client->over_limit_since_ms = 0;
        return false;
    }
    if (!client->over_limit_since_ms)
        client->over_limit_since_ms = clock_monotonic_ms();
    return backlog_size(client) / BURST_FACTOR > limit ||
           clock_monotonic_ms() - client->over_limit_since_ms > BURST_MS;
}

static void keep_unsent(struct client *client, const struct iovec *parts, size_t count, size_t sent)
{
    if (is_too_far_behind(client)) {
        drop_slow_client(client);
        return;
    }
    if (!client->backlog) {
        client->backlog = evbuffer_new();
        client->writable = loop_event(client->server->loop, client->fd, EV_WRITE | EV_PERSIST,
                                      on_writable, client);
    }
    for (size_t i = 0; i < count; i++) {
        size_t skipped = sent < parts[i].iov_len ? sent : parts[i].iov_len;
        sent -= skipped;
        if (!client->backlog || evbuffer_add(client->backlog, (char *)parts[i].iov_base + skipped,
                                             parts[i].iov_len - skipped) != 0) {
            discard_client(client);
            return;
        }
    }
    event_add(client->writable, NULL);
}

void client_send_parts(struct client *client, const struct iovec *parts, size_t count)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += parts[i].iov_len;
    if (client->closing || size == 0)
        return;
    ssize_t sent = 0;
    if (backlog_size(client) == 0) {
        struct msghdr message = {.msg_iov = (struct iovec *)parts, .msg_iovlen = count};
        sent = count == 1 ? send(client->fd, parts->iov_base, size, MSG_NOSIGNAL)
                          : sendmsg(client->fd, &message, MSG_NOSIGNAL);
    }
    if (sent < 0 && !errno_is_transient())
        discard_client(client);
    else if (sent != (ssize_t)size)
        keep_unsent(client, parts, count, sent < 0 ? 0 : (size_t)sent);
}

void client_send(struct client *client, const void *bytes, size_t size)
{
    client_send_parts(client, &(struct iovec){(void *)bytes, size}, 1);
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
    (void)what;
    struct client *client = context;
    struct server *server = client->server;
    if (client->closing) {
        client_free(client);
        return;
    }
    uint8_t bytes[READ_SIZE];
    ssize_t size = recv(fd, bytes, sizeof bytes, 0);
    if (size > 0 && server->protocol->on_data) {
        server->protocol->on_data(server->context, client, bytes, (size_t)size);
    } else if (size == 0) {
        event_del(client->readable);
        client->has_ended = true;
        if (server->protocol->on_end)
            server->protocol->on_end(server->context, client);
    } else if (size < 0 && !errno_is_transient()) {
        client_free(client);
    }
}

void client_check_ended(struct client *client)
{
    struct pollfd state = {.fd = client->fd};
    if (client->has_ended && !client->closing && poll(&state, 1, 0) > 0)
        discard_client(client);
}

void client_add(struct server *server, int fd, const union socket_address *peer)
{
    struct client *client = must_allocate(sizeof *client + server->protocol->state_size);
    client->server = server;
    client->fd = fd;
    client->peer = *peer;
    client->readable = loop_event(server->loop, fd, EV_READ | EV_PERSIST, on_readable, client);
    event_add(client->readable, NULL);
    tcp_tune(fd);
    tcp_limit_unsent(fd, KERNEL_BUFFER_BYTES);
    LIST_INSERT_HEAD(&server->clients, client, link);
    server->client_count++;
    server->accepted++;
    if (server->protocol->on_accept)
        server->protocol->on_accept(server->context, client);
}

struct client *client_next(const struct client *client)
{
    return LIST_NEXT(client, link);
}

void *client_state(struct client *client)
{
    return client->state;
}

int client_fd(const struct client *client)
{
    return client->fd;
}

bool client_is_closing(const struct client *client)
{
    return client->closing;
}

struct address_text client_address(const struct client *client)
{
    const union socket_address *peer = &client->peer;
    struct address address = {.port = ntohs(peer->v4.sin_port)};
    if (peer->any.sa_family == AF_UNIX ||
        getnameinfo(&peer->any, socket_address_size(peer), address.host, HOST_MAX, NULL, 0,
                    NI_NUMERICHOST))
        return (struct address_text){"a local client"};
    return address_text(&address);
}

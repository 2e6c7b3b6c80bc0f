#include "net/server.h"

#include <errno.h>
#include <event2/buffer.h>
#include <netdb.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "net/dialer.h"

enum {
    ACCEPTS_PER_TURN = 64,
    READ_SIZE = 2048, /* small, so that a flood of requests takes turns with everything else */
    KERNEL_BUFFER_BYTES = 65536,
    LINGER_MS = 10000,
    BURST_MS = 1000,
    BURST_FACTOR = 8,
};

struct client {
    struct server *server;
    LIST_ENTRY(client) link;
    int fd;
    bool closing;
    union socket_address peer;
    struct event *readable, *writable; /* the second, and the backlog, only once it falls behind */
    struct evbuffer *backlog;
    int64_t over_limit_since_ms; /* 0 while it is within the limit */
    alignas(max_align_t) unsigned char state[];
};

struct server {
    struct loop *loop;
    const struct output_config *config;
    const struct server_protocol *protocol;
    void *context;
    struct listening listening;
    struct event *listeners[RESOLVED_MAX];
    bool resting; /* not accepting until the next tick */
    struct tick tick;
    LIST_HEAD(, client) clients;
    size_t client_count;
    json_int_t accepted, dropped, refused;
    struct log_limit drop_log, refusal_log;
};

static void free_client(struct client *client)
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
                (unsigned)(backlog_size(client) / 1024));
    /* A reset, so that the kernel does not go on holding its bytes either. */
    setsockopt(client->fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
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

void server_broadcast(struct server *server, const void *bytes, size_t size)
{
    for (struct client *client = server_first_client(server); client; client = client_next(client))
        client_send(client, bytes, size);
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
    (void)what;
    struct client *client = context;
    struct server *server = client->server;
    if (client->closing) {
        free_client(client);
        return;
    }
    uint8_t bytes[READ_SIZE];
    ssize_t size = recv(fd, bytes, sizeof bytes, 0);
    if (size > 0 && server->protocol->on_data) {
        server->protocol->on_data(server->context, client, bytes, (size_t)size);
    } else if (size == 0) {
        event_del(client->readable);
        if (server->protocol->on_end)
            server->protocol->on_end(server->context, client);
    } else if (size < 0 && !errno_is_transient()) {
        free_client(client);
    }
}

static void refuse(struct server *server, int fd)
{
    server->refused++;
    if (server->client_count >= server->config->max_clients)
        log_limited(&server->refusal_log, LEVEL_WARNING,
                    "%s: refused a client: there are %u already (max_clients)",
                    server->config->name, server->config->max_clients);
    else
        log_limited(&server->refusal_log, LEVEL_WARNING,
                    "%s: refused a client: out of file descriptors (ulimit -n, LimitNOFILE=)",
                    server->config->name);
    if (server->protocol->refusal)
        send(fd, server->protocol->refusal, strlen(server->protocol->refusal), MSG_NOSIGNAL);
    close(fd);
}

static void add_client(struct server *server, int fd, const union socket_address *peer)
{
    struct client *client = must_allocate(sizeof *client + server->protocol->state_size);
    client->server = server;
    client->fd = fd;
    client->peer = *peer;
    client->readable = loop_event(server->loop, fd, EV_READ | EV_PERSIST, on_readable, client);
    event_add(client->readable, NULL);
    tcp_tune(fd);
    /* Left to grow, the kernel would hold megabytes of stale fixes for a client that stalls. */
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){KERNEL_BUFFER_BYTES}, sizeof(int));
    LIST_INSERT_HEAD(&server->clients, client, link);
    server->client_count++;
    server->accepted++;
    if (server->protocol->on_accept)
        server->protocol->on_accept(server->context, client);
}

static void set_resting(struct server *server, bool resting)
{
    server->resting = resting;
    for (size_t i = 0; i < server->listening.count; i++) {
        if (resting)
            event_del(server->listeners[i]);
        else
            event_add(server->listeners[i], NULL);
    }
}

static void on_connection(evutil_socket_t listener, short what, void *context)
{
    (void)what;
    struct server *server = context;
    for (int turn = 0; turn < ACCEPTS_PER_TURN; turn++) {
        union socket_address peer = {0};
        socklen_t size = sizeof peer;
        int fd = accept4(listener, &peer.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (fd < 0 && (errno_is_transient() || errno == ECONNABORTED))
            return;
        if (fd < 0) { /* the connection stays queued, so asking again now would spin */
            log_limited(&server->refusal_log, LEVEL_WARNING, "%s: cannot accept a client: %s",
                        server->config->name, strerror(errno));
            set_resting(server, true);
            return;
        }
        if (server->client_count >= server->config->max_clients || descriptor_is_reserved(fd))
            refuse(server, fd);
        else
            add_client(server, fd, &peer);
    }
}

static void on_tick(void *context)
{
    struct server *server = context;
    if (server->resting)
        set_resting(server, false);
}

struct server *server_open(struct loop *loop, const struct output_config *config,
                           const struct listening *listening,
                           const struct server_protocol *protocol, void *context)
{
    struct server *server = must_allocate(sizeof *server);
    *server = (struct server){.loop = loop,
                              .config = config,
                              .protocol = protocol,
                              .context = context,
                              .listening = *listening};
    for (size_t i = 0; i < listening->count; i++)
        server->listeners[i] =
            loop_event(loop, listening->fds[i], EV_READ | EV_PERSIST, on_connection, server);
    set_resting(server, false);
    loop_add_tick(loop, &server->tick, on_tick, server);
    return server;
}

void server_close(struct server *server)
{
    for (struct client *client = server_first_client(server), *next; client; client = next) {
        next = client_next(client);
        free_client(client);
    }
    for (size_t i = 0; i < server->listening.count; i++) {
        event_free(server->listeners[i]);
        close(server->listening.fds[i]);
    }
    loop_remove_tick(server->loop, &server->tick);
    free(server);
}

size_t server_client_count(const struct server *server)
{
    return server->client_count;
}

void server_add_status(const struct server *server, json_t *status)
{
    json_object_update_new(status,
                           json_pack("{sI sI sI sI}", "clients", (json_int_t)server->client_count,
                                     "accepted", server->accepted, "dropped", server->dropped,
                                     "refused", server->refused));
}

struct client *server_first_client(const struct server *server)
{
    return LIST_FIRST(&server->clients);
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

#include "net/outputs/http/connections.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/listener.h>
#include <stdlib.h>

#include "base/clock.h"
#include "net/io/descriptors.h"
#include "net/io/tcp_options.h"
#include "net/outputs/http/reply.h"

enum {
    REQUEST_BYTES_MAX = 8192,
    PATIENCE_MS = 10000,
    HELD_KERNEL_BUFFER_BYTES = 16384, /* small, since what waits there grows stale */
};

struct connection {
    struct connections *owner;
    LIST_ENTRY(connection) link;
    struct bufferevent *socket;
    struct evhttp_connection *http; /* NULL until it is admitted or refused */
    struct event *review;           /* does what cannot be done from within libevent's calls */
    int64_t deadline_ms;
    size_t request_bytes;        /* since the last whole request */
    struct evhttp_request *held; /* whose answer is deferred, or endless */
    bool is_endless;
    void (*on_close)(void *context);
    void *context;
};

struct connections {
    struct loop *loop;
    const struct output_config *config;
    request_handler *on_request;
    void *context;
    struct evhttp *server;
    struct evconnlistener *listeners[RESOLVED_MAX];
    size_t listener_count;
    struct tick tick;
    LIST_HEAD(, connection) all;
    size_t count;
    json_int_t accepted, dropped, refused, requests;
    struct log_limit log;
};

static void set_accepting(struct connections *connections, bool accepting)
{
    for (size_t i = 0; i < connections->listener_count; i++)
        (accepting ? evconnlistener_enable : evconnlistener_disable)(connections->listeners[i]);
}

/* The connection stays queued, so asking again before the next tick would spin. */
static void on_accept_error(struct evconnlistener *listener, void *server)
{
    static struct log_limit limit; /* libevent has taken the listener's context for itself */
    (void)server;
    log_limited(&limit, LEVEL_WARNING, "cannot accept an HTTP client: %s", strerror(errno));
    evconnlistener_disable(listener);
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *context)
{
    (void)input;
    struct connection *connection = context;
    connection->request_bytes += change->n_added;
    if (connection->request_bytes > REQUEST_BYTES_MAX)
        event_active(connection->review, EV_TIMEOUT, 0);
}

static void forget(struct evhttp_connection *http, void *context)
{
    struct connection *connection = context;
    if (connection->held) {
        connection->on_close(connection->context);
        /* libevent disowns an unfinished request when its client leaves, and otherwise frees it. */
        if (!evhttp_request_get_connection(connection->held))
            evhttp_request_free(connection->held);
    }
    connection->owner->count -= http != NULL;
    LIST_REMOVE(connection, link);
    evbuffer_remove_cb(bufferevent_get_input(connection->socket), on_input, connection);
    bufferevent_decref(connection->socket);
    event_free(connection->review);
    free(connection);
}

static void refuse(struct connection *connection, const char *status, const char *why)
{
    struct connections *connections = connection->owner;
    connections->refused++;
    log_limited(&connections->log, LEVEL_WARNING, "%s: refused a client: %s",
                connections->config->name, why);
    if (!connection->is_endless && !connection_is_behind(connection))
        reply_and_hang_up(bufferevent_getfd(connection->socket), status, why);
    evhttp_connection_free(connection->http);
}

static void admit(struct connection *connection)
{
    struct connections *connections = connection->owner;
    set_accepting(connections, true);
    /* libevent 2.1 shows a connection that has no request yet only as its socket's context. */
    void *http;
    bufferevent_getcb(connection->socket, NULL, NULL, NULL, &http);
    if (!http) {
        forget(NULL, connection);
        return;
    }
    connection->http = http;
    evhttp_connection_set_closecb(http, forget, connection);
    int fd = bufferevent_getfd(connection->socket);
    if (++connections->count > connections->config->max_clients) {
        refuse(connection, "503 Service Unavailable", "too many connections (max_clients)");
    } else if (descriptor_is_reserved(fd)) {
        refuse(connection, "503 Service Unavailable",
               "out of file descriptors (ulimit -n, LimitNOFILE=)");
    } else {
        connections->accepted++;
        tcp_tune(fd);
    }
}

static void on_review(evutil_socket_t fd, short what, void *context)
{
    (void)fd, (void)what;
    struct connection *connection = context;
    if (!connection->http)
        admit(connection);
    else
        refuse(connection, "431 Request Header Fields Too Large", "the request is over 8 KiB");
}

/* One at a time, so that a burst takes neither the last descriptors nor the receivers' turn. */
static struct bufferevent *on_accept(struct event_base *base, void *context)
{
    struct connections *connections = context;
    struct connection *connection = must_allocate(sizeof *connection);
    connection->owner = connections;
    connection->deadline_ms = clock_monotonic_ms() + PATIENCE_MS;
    connection->socket = must_exist(bufferevent_socket_new(base, -1, 0));
    bufferevent_incref(connection->socket);
    must_exist(evbuffer_add_cb(bufferevent_get_input(connection->socket), on_input, connection));
    connection->review = loop_event(connections->loop, -1, 0, on_review, connection);
    event_active(connection->review, EV_TIMEOUT, 0);
    LIST_INSERT_HEAD(&connections->all, connection, link);
    set_accepting(connections, false);
    return connection->socket;
}

static void take_request(struct evhttp_request *request, void *context)
{
    struct connections *connections = context;
    struct connection *connection = LIST_FIRST(&connections->all);
    while (connection && connection->http != evhttp_request_get_connection(request))
        connection = LIST_NEXT(connection, link);
    if (!connection || connection->request_bytes > REQUEST_BYTES_MAX)
        return; /* it is about to be refused */
    connections->requests++;
    connection->request_bytes = 0;
    connection->deadline_ms = clock_monotonic_ms() + PATIENCE_MS;
    connections->on_request(connections->context, connection, request);
    /* Until the answer is out: further requests wait in the kernel, and a client that has closed
     * only its own half is not taken for gone. */
    if (!connection->is_endless)
        bufferevent_disable(connection->socket, EV_READ);
}

static void drop(struct connection *connection)
{
    struct connections *connections = connection->owner;
    connections->dropped++;
    log_limited(&connections->log, LEVEL_WARNING, "%s: dropped a client that is not reading",
                connections->config->name);
    tcp_reset_at_close(bufferevent_getfd(connection->socket));
    evhttp_connection_free(connection->http);
}

static void on_tick(void *context)
{
    struct connections *connections = context;
    int64_t now_ms = clock_monotonic_ms();
    set_accepting(connections, true);
    for (struct connection *each = LIST_FIRST(&connections->all), *next; each; each = next) {
        next = LIST_NEXT(each, link);
        if (now_ms < each->deadline_ms || !each->http)
            continue;
        if (connection_is_behind(each))
            drop(each);
        else if (each->request_bytes > 0)
            refuse(each, "408 Request Timeout", "the request took over 10 s to arrive");
        else
            evhttp_connection_free(each->http);
    }
}

static void listen_on(struct connections *connections, int fd)
{
    struct evconnlistener *listener = must_exist(evconnlistener_new(
        connections->loop->base, NULL, NULL, LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC, 0, fd));
    must_exist(evhttp_bind_listener(connections->server, listener));
    evconnlistener_set_error_cb(listener, on_accept_error);
    connections->listeners[connections->listener_count++] = listener;
}

struct connections *connections_open(struct loop *loop, const struct output_config *config,
                                     const struct listening *listening, request_handler *on_request,
                                     void *context)
{
    struct connections *connections = must_allocate(sizeof *connections);
    *connections = (struct connections){.loop = loop,
                                        .config = config,
                                        .on_request = on_request,
                                        .context = context,
                                        .server = must_exist(evhttp_new(loop->base))};
    /* All of them, so that the handler can say which are allowed. */
    evhttp_set_allowed_methods(connections->server, UINT16_MAX);
    evhttp_set_max_body_size(connections->server, REQUEST_BYTES_MAX);
    evhttp_set_bevcb(connections->server, on_accept, connections);
    evhttp_set_gencb(connections->server, take_request, connections);
    for (size_t i = 0; i < listening->count; i++)
        listen_on(connections, listening->fds[i]);
    loop_add_tick(loop, &connections->tick, on_tick, connections);
    return connections;
}

void connections_close(struct connections *connections)
{
    loop_remove_tick(connections->loop, &connections->tick);
    evhttp_free(connections->server);
    for (struct connection *each = LIST_FIRST(&connections->all), *next; each; each = next) {
        next = LIST_NEXT(each, link);
        forget(NULL, each); /* it had only just arrived */
    }
    free(connections);
}

void connections_add_status(const struct connections *connections, json_t *status)
{
    json_object_update_new(
        status, json_pack("{sI sI sI sI sI}", "clients", (json_int_t)connections->count, "accepted",
                          connections->accepted, "dropped", connections->dropped, "refused",
                          connections->refused, "requests", connections->requests));
}

void connection_defer(struct connection *connection, struct evhttp_request *request,
                      void (*on_close)(void *context), void *context)
{
    connection->held = request;
    connection->on_close = on_close;
    connection->context = context;
}

void connection_resume(struct connection *connection)
{
    connection->held = NULL;
    connection->deadline_ms = clock_monotonic_ms() + PATIENCE_MS;
}

void connection_hold(struct connection *connection, struct evhttp_request *request,
                     void (*on_close)(void *context), void *context)
{
    connection_defer(connection, request, on_close, context);
    connection->is_endless = true;
    tcp_limit_unsent(bufferevent_getfd(connection->socket), HELD_KERNEL_BUFFER_BYTES);
    bufferevent_enable(connection->socket, EV_READ); /* to notice when the client leaves */
}

bool connection_is_behind(const struct connection *connection)
{
    return evbuffer_get_length(bufferevent_get_output(connection->socket)) > 0;
}

void connection_send(struct connection *connection, struct evbuffer *part)
{
    connection->deadline_ms = clock_monotonic_ms() + PATIENCE_MS;
    evhttp_send_reply_chunk(connection->held, part);
}

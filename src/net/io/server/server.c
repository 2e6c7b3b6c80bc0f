#include "net/io/server/server.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "net/io/descriptors.h"
#include "net/io/server/private.h"

enum { ACCEPTS_PER_TURN = 64, CHECK_ENDED_EVERY_S = 3 };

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
            client_add(server, fd, &peer);
    }
}

static void on_tick(void *context)
{
    struct server *server = context;
    if (server->resting)
        set_resting(server, false);
    if (++server->ticks % CHECK_ENDED_EVERY_S == 0)
        for (struct client *at = server_first_client(server); at; at = client_next(at))
            client_check_ended(at);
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
        client_free(client);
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

void server_broadcast(struct server *server, const void *bytes, size_t size)
{
    for (struct client *client = server_first_client(server); client; client = client_next(client))
        client_send(client, bytes, size);
}

/* A connection's state, shared by its files. */
#pragma once

#include <stdatomic.h>

#include "net/outputs/mqtt/connection/client.h"
#include "net/outputs/mqtt/connection/connection.h"

struct connection {
    struct mqtt_setup setup;
    bool with_will;
    const struct connection_events *events;
    void *context;
    atomic_int holders;  /* the owner, and the dialling thread: the last one frees it */
    atomic_bool dialled; /* until then, all from `client` on is that thread's */
    int dialled_fd;      /* readable from then on */
    enum { DIALLING, GREETING, ACCEPTED } phase;

    struct mosquitto *client;
    struct error tls_error; /* the library gives the cause only to its log */
    struct failure end;
    int64_t keepalive_ms, served_ms;
    int64_t waiting_since_ms; /* for the next of `unanswered` */
    unsigned unanswered, heard;
    int64_t stale_until_ms; /* what arrives until then was held up on the way */
    struct log_limit stale_log;
};

static inline bool has_ended(const struct connection *connection)
{
    return connection->end.why.message[0] != '\0';
}

/* The first cause is the true one. */
static inline void note_end(struct connection *connection, struct failure failure)
{
    if (!has_ended(connection))
        connection->end = failure;
}

/* callbacks.c */
void set_callbacks(struct mosquitto *client);

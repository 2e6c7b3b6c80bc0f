/* One connection to the broker, from the name look-up to its end. Only closing ever waits. */
#pragma once

#include <poll.h>

#include "net/outputs/mqtt/connection/failure.h"
#include "net/outputs/mqtt/setup.h"

struct connection;

/* Called from within connection_serve() and connection_flush(). */
struct connection_events {
    void (*on_accepted)(void *context, struct broker_terms terms);
    void (*on_answer)(void *context, int id, enum answer answer, const char *reason);
    void (*on_command)(void *context, const struct publication *command);
};

struct connection *connection_start(const struct mqtt_setup *setup, bool with_will,
                                    const struct connection_events *events, void *context);

/* Unless it is `polite`, the broker publishes the will. */
void connection_close(struct connection *connection, bool polite);

/* What to wait for, and until when at most, before connection_serve(). */
struct pollfd connection_wait_for(const struct connection *connection);
int64_t connection_due_ms(const struct connection *connection);

void connection_serve(struct connection *connection, short happened);

/* Queues the message and sets its id. Returns NULL, or why it can never be sent. */
const char *connection_request(struct connection *connection, struct message *message);
void connection_flush(struct connection *connection);

/* Makes it fail, unless it has already. */
void connection_give_up(struct connection *connection, struct failure failure);

/* NULL for as long as it lasts. */
const struct failure *connection_failure(const struct connection *connection);

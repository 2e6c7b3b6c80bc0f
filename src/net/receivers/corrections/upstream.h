/* One connection to a caster or a base, from dialling to its end. A link that we do not dial, as a
 * radio's port, has no end: it stays open through any silence, and recovers by itself. */
#pragma once

#include "adapters/corrections/correction.h"
#include "net/receivers/receiver.h"

struct upstream;

enum ending {
    ENDING_PASSING,       /* the next try may well work */
    ENDING_LASTING,       /* not before somebody changes something */
    ENDING_MISUNDERSTOOD, /* version 1 of NTRIP may work where 2 did not */
};

struct upstream_handler {
    /* Returns whether the message was a correction. Must not close the connection. */
    bool (*on_message)(void *context, const struct correction *message);
    /* Must close the connection. */
    void (*on_end)(void *context, enum ending ending, const char *problem);
    /* In its place, for a link that has no end; with "" when that opens. Must not close it. */
    void (*on_trouble)(void *context, const char *problem);
};

/* The stream and the position to report are the receiver's. `ntrip_version` is 0 for a plain
 * stream. NULL if the password cannot be read. */
struct upstream *upstream_open(struct loop *loop, const struct receiver_status *receiver,
                               int ntrip_version, const struct upstream_handler *handler,
                               void *context, struct error *error);
void upstream_close(struct upstream *upstream);

/* Once a second. It may end the connection. */
void upstream_tick(struct upstream *upstream);

/* Sends the receiver's position, if it has one and the caster is due one. */
void upstream_report_position(struct upstream *upstream);

/* Whether the other end has accepted us. */
bool upstream_is_up(const struct upstream *upstream);

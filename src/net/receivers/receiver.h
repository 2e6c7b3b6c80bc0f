/* A live receiver: its source, the decoding of its bytes, and what state it is in. */
#pragma once

#include <time.h>

#include "adapters/adapter.h"
#include "adapters/health.h"
#include "adapters/stream.h"
#include "config/config.h"
#include "net/io/link/link.h"

enum receiver_state {
    RECEIVER_ABSENT,      /* no device, or no connection */
    RECEIVER_SILENT,      /* open, but no bytes come */
    RECEIVER_UNDECODABLE, /* bytes come, but no frames that we decode */
    RECEIVER_RECEIVING,
    RECEIVER_REMOVED, /* told to observers just before it is freed */
};

/* For anyone to read. */
struct receiver_status {
    struct receiver_config config;
    size_t position; /* among the configured receivers */
    enum receiver_state state;
    char problem[400];          /* unless it is receiving: what is wrong, and what to do */
    char device[PATH_TEXT_MAX]; /* gpsd's name for it */
    char device_json[260];      /* the same, quoted and escaped */
    enum protocol protocol;     /* of its latest frame; none before the first */
    unsigned generation;        /* as that protocol's driver counts them */
    bool reports_fixes;         /* as a compass or an AIS receiver does not */
    enum instrument instrument; /* the kind that has spoken on its line, if any */
    struct fix fix;             /* the current one: "no fix" once the latest has gone stale */
    const struct sky *sky;      /* likewise */
    const struct receiver_facts *facts;
    const struct scanner_counts *counts;
    struct timespec opened_at;   /* by the wall clock, like the next */
    struct timespec epoch_began; /* when the first byte of the current fix's epoch came */
    int64_t last_fix_ms;         /* monotonic; 0 if it never had a position */
    int64_t fix_since_ms;        /* monotonic: since when it has had one without a break */
    bool has_lost_fix;           /* ever */
    int64_t cycle_ms;            /* between its epochs; 0 if unknown */
    uint64_t fixes, opens;
    struct conditions conditions;
    struct health_report health[HEALTH_KIND_COUNT]; /* the latest of each kind, or empty text */
};

static inline bool receiver_is_there(const struct receiver_status *status)
{
    return status->state != RECEIVER_ABSENT && status->state != RECEIVER_REMOVED;
}

/* A compass or an AIS receiver: it has no fix, and that is no fault. */
static inline bool receiver_is_instrument(const struct receiver_status *status)
{
    bool seems_one = status->instrument && !status->config.talker[0];
    return !status->reports_fixes && (seems_one || status->config.instrument);
}

/* An AIS feed may be quiet or out of reach for hours, whereas a silent port is a dead receiver. */
static inline bool receiver_may_be_instrument(const struct receiver_status *status)
{
    enum link_kind kind = status->config.source.kind;
    bool is_feed = kind == LINK_TCP_CONNECT || kind == LINK_TCP_LISTEN || kind == LINK_UDP;
    return receiver_is_instrument(status) || (is_feed && !status->reports_fixes);
}

/* It gives what is expected of it. */
static inline bool receiver_is_healthy(const struct receiver_status *status)
{
    return fix_has_position(&status->fix) ||
           (receiver_is_instrument(status) && status->state == RECEIVER_RECEIVING);
}

struct receiver;
struct recorder;

struct receiver_events {
    void (*on_frame)(void *context, struct receiver *receiver, const struct frame *frame,
                     bool covered);
    /* A receiver that has stopped delivering gets a "no fix" at once, and then one a second with
     * NEWS_REMINDER set. Both point to `fix_unknown`. An instrument gets neither. */
    void (*on_epoch)(void *context, struct receiver *receiver, const struct epoch *epoch);
    /* After the frames and epochs that these bytes completed: the time to send what was gathered.
     * The size is 0 when a pause completed them. */
    void (*on_bytes)(void *context, struct receiver *receiver, const uint8_t *bytes, size_t size);
    /* The state has changed from `before`; or it is the same, and protocol or speed are new. */
    void (*on_state)(void *context, struct receiver *receiver, enum receiver_state before);
};

struct receiver *receiver_open(struct loop *loop, const struct receiver_config *config,
                               const struct receiver_events *events, void *context);
void receiver_close(struct receiver *receiver);

/* For all settings but the source and its options, which need a new receiver. */
void receiver_reconfigure(struct receiver *receiver, const struct receiver_config *config,
                          size_t position);

const struct receiver_status *receiver_status(const struct receiver *receiver);
const struct timekeeper *receiver_timekeeper(const struct receiver *receiver);
struct link *receiver_link(const struct receiver *receiver);
struct recorder *receiver_recorder(const struct receiver *receiver); /* NULL if it has none */

/* Where the dispatcher keeps the receiver's lane, since every frame needs that. */
void **receiver_lane(struct receiver *receiver);

/* Follows a receiver that was told to change its speed. If nothing decodes there, the port hunts,
 * even one whose speed is configured. */
void receiver_follow_baud(struct receiver *receiver, unsigned baud);

/* Takes an acknowledged cycle at once, since measuring it takes some epochs. */
void receiver_follow_cycle(struct receiver *receiver, int64_t cycle_ms);

/* Likewise a confirmed change of protocol, which otherwise shows once the old one has long ended.
 */
void receiver_follow_protocol(struct receiver *receiver, enum protocol protocol);

const char *receiver_state_name(enum receiver_state state);

/* "sirf", "osp", "nmea", "sbp", "ubx" or "none" */
const char *receiver_protocol_name(const struct receiver_status *status);

#include "net/receivers/corrections/relay.h"

#include <stdlib.h>

#include "base/clock.h"
#include "net/io/back_off.h"
#include "net/io/problem.h"
#include "net/receivers/corrections/feed.h"
#include "net/receivers/corrections/upstream.h"
#include "net/receivers/status_json.h"

/* A stream that ends sooner than this has not proven itself, and its back-off goes on growing. */
enum { PROVEN_AFTER_MS = 10000 };

struct relay {
    struct loop *loop;
    struct receiver *receiver;
    struct link_spec spec;
    struct file_name password_file, ca_file;
    struct tick tick;
    struct feed *feed;

    struct upstream *upstream;
    int ntrip_version;        /* of this connection or the next; 0 for a plain stream */
    int64_t flowing_since_ms; /* 0 until this connection brings a correction */
    int ticks_to_wait;
    struct back_off back_off;
    uint64_t flows;
    struct error problem; /* the latest, until corrections flow */
    struct log_limit log;
};

static const struct receiver_status *status_of(const struct relay *relay)
{
    return receiver_status(relay->receiver);
}

static void disconnect(struct relay *relay)
{
    upstream_close(relay->upstream);
    relay->upstream = NULL;
    if (relay->flowing_since_ms &&
        clock_monotonic_ms() - relay->flowing_since_ms >= PROVEN_AFTER_MS)
        relay->back_off.passing_failures = 0;
    relay->flowing_since_ms = 0;
}

static void on_end(void *context, enum ending ending, const char *problem)
{
    struct relay *relay = context;
    disconnect(relay);
    /* An old caster may take nothing but HTTP/1.0. The next tick asks again. */
    if (ending == ENDING_MISUNDERSTOOD && relay->ntrip_version == 2) {
        relay->ntrip_version = 1;
        return;
    }
    relay->ntrip_version = relay->spec.ntrip_version;
    relay->ticks_to_wait = back_off_next_s(&relay->back_off, ending == ENDING_LASTING);
    if (problem_update(&relay->problem, problem))
        log_limited(&relay->log, LEVEL_WARNING, "%s: corrections from %s: %s (next try in %d s)",
                    status_of(relay)->config.name, relay->spec.path, problem, relay->ticks_to_wait);
}

static void on_trouble(void *context, const char *problem)
{
    struct relay *relay = context;
    relay->flowing_since_ms = 0;
    if (problem_update(&relay->problem, problem) && *problem)
        log_limited(&relay->log, LEVEL_WARNING, "%s: corrections from %s: %s",
                    status_of(relay)->config.name, relay->spec.path, problem);
}

static bool on_message(void *context, const struct correction *message)
{
    struct relay *relay = context;
    if (!feed_offer(relay->feed, message))
        return false;
    if (!relay->flowing_since_ms) {
        relay->flowing_since_ms = clock_monotonic_ms();
        relay->flows++;
        relay->back_off.lasting_failures = 0;
        relay->problem.message[0] = '\0';
        log_limited(&relay->log, LEVEL_INFO, "%s: receiving %s corrections from %s",
                    status_of(relay)->config.name, correction_format_name(message->format),
                    relay->spec.path);
    }
    return true;
}

static void connect_if_due(struct relay *relay)
{
    static const struct upstream_handler handler = {on_message, on_end, on_trouble};
    if (relay->upstream || relay->ticks_to_wait > 0 || !receiver_is_there(status_of(relay)))
        return;
    struct error error;
    relay->upstream =
        upstream_open(relay->loop, status_of(relay), relay->ntrip_version, &handler, relay, &error);
    if (!relay->upstream)
        on_end(relay, ENDING_PASSING, error.message);
}

static void on_tick(void *context)
{
    struct relay *relay = context;
    if (relay->upstream) {
        upstream_tick(relay->upstream);
    } else {
        relay->ticks_to_wait -= relay->ticks_to_wait > 0;
        connect_if_due(relay);
    }
}

void relay_follow_receiver(struct relay *relay)
{
    feed_follow_receiver(relay->feed);
    if (relay->upstream && !receiver_is_there(status_of(relay))) {
        /* With back-off, so that a loose cable does not make us pester the caster. */
        disconnect(relay);
        relay->ticks_to_wait = back_off_next_s(&relay->back_off, false);
    }
    connect_if_due(relay);
}

void relay_report_position(struct relay *relay)
{
    if (relay->upstream)
        upstream_report_position(relay->upstream);
}

struct relay *relay_open(struct loop *loop, struct receiver *receiver)
{
    const struct receiver_config *config = &receiver_status(receiver)->config;
    struct relay *relay = must_allocate(sizeof *relay);
    *relay = (struct relay){.loop = loop, .receiver = receiver, .spec = config->corrections};
    relay->password_file = config->corrections_password_file;
    relay->ca_file = config->corrections_ca_file;
    relay->ntrip_version = relay->spec.ntrip_version;
    relay->feed = feed_open(loop, receiver);
    loop_add_tick(loop, &relay->tick, on_tick, relay);
    connect_if_due(relay);
    return relay;
}

void relay_close(struct relay *relay)
{
    if (!relay)
        return;
    upstream_close(relay->upstream);
    feed_close(relay->feed);
    loop_remove_tick(relay->loop, &relay->tick);
    free(relay);
}

struct receiver *relay_receiver(const struct relay *relay)
{
    return relay->receiver;
}

bool relay_reload(struct relay *relay)
{
    const struct receiver_config *config = &status_of(relay)->config;
    if (!link_spec_equal(&relay->spec, &config->corrections) ||
        !file_names_equal(&relay->ca_file, &config->corrections_ca_file) ||
        !file_names_equal(&relay->password_file, &config->corrections_password_file))
        return false;
    if (!relay->upstream) {
        relay->ticks_to_wait = 0;
        relay->problem.message[0] = '\0';
        connect_if_due(relay);
    }
    return true;
}

static bool is_connected(const struct relay *relay)
{
    return relay->upstream && upstream_is_up(relay->upstream);
}

static const char *problem_of(const struct relay *relay)
{
    if (!receiver_is_there(status_of(relay)))
        return "waiting for the receiver";
    if (relay->flowing_since_ms)
        return feed_problem(relay->feed);
    if (is_connected(relay) && relay->ntrip_version && !fix_has_position(&status_of(relay)->fix))
        return "no corrections yet; the caster may be waiting for the receiver's first position";
    if (relay->problem.message[0])
        return relay->problem.message;
    return is_connected(relay) ? "no corrections yet" : "connecting";
}

json_t *relay_status(const struct relay *relay)
{
    const struct feed_counts *counts = feed_counts(relay->feed);
    json_t *status =
        json_pack("{so sb sI sI sI sI sI}", "source", json_from_bytes(relay->spec.path),
                  "connected", is_connected(relay), "frames", (json_int_t)counts->frames, "bytes",
                  (json_int_t)counts->bytes, "dropped", (json_int_t)counts->dropped, "refused",
                  (json_int_t)counts->refused, "reconnects", reconnects_among(relay->flows));
    const char *problem = problem_of(relay);
    if (problem)
        status_set_text(status, "problem", problem);
    if (counts->frames)
        json_object_set_new(status, "age_s",
                            json_real((double)(clock_monotonic_ms() - counts->written_ms) / 1000));
    return status;
}

/* What follows from the broker's answers, and from its hanging up. */
#include <stdlib.h>

#include "net/outputs/mqtt/scheduler/private.h"

enum {
    SETTLE_MS = 300,
    LONGEST_SETTLE_MS = 1000, /* under SPOOL_AFTER_MS, or every fix would be written to disk */
    PROMPT_MS = 5000,         /* a later hang-up is not an answer to the message */
    SUSPECTS_PER_HANG_UP = 16 /* each costs a round trip, and the oldest are the likeliest */
};

static void note_taken(struct scheduler *scheduler, struct message *message, int64_t now_ms)
{
    scheduler->published += message->kind == REQUEST_PUBLISH;
    scheduler->session.taken++;
    pace_taken(&scheduler->pace, now_ms);
    bans_clear(&scheduler->bans, message->topic);
    send_queue_answered(scheduler->sending, message);
}

static void note_refused(struct scheduler *scheduler, struct message *message, const char *reason)
{
    const char *name = scheduler->setup->output.name;
    if (message->kind == REQUEST_SUBSCRIBE) {
        log_warning("%s: the broker refused the subscription to %s, so no command will arrive",
                    name, message->topic);
    } else {
        scheduler->refused++;
        log_limited(&scheduler->refusal_log, LEVEL_WARNING,
                    "%s: the broker will not take a message, so it is dropped: %s, on %s", name,
                    reason, message->topic);
    }
    bans_clear(&scheduler->bans, message->topic);
    send_queue_answered(scheduler->sending, message);
}

static void slow_down(struct scheduler *scheduler, const char *sign, int64_t now_ms)
{
    pace_slow_down(&scheduler->pace, now_ms);
    log_limited(&scheduler->pace_log, LEVEL_WARNING,
                "%s: %s; slowing down to %.0f messages a second (publish_rate sets a limit)",
                scheduler->setup->output.name, sign, scheduler->pace.rate);
}

/* False if the id is not the probe's. Its answer says that the link works, unless the messages
 * before it have been answered since. */
static bool take_probe_answer(struct scheduler *scheduler, int id, int64_t now_ms)
{
    struct session *session = &scheduler->session;
    if (!session->probe || session->probe->id != id)
        return false;
    if (session->watch.probed)
        ack_watch_heard(&session->watch, false, now_ms);
    free(session->probe);
    session->probe = NULL;
    return true;
}

void scheduler_answered(struct scheduler *scheduler, int id, enum answer answer, const char *reason,
                        int64_t now_ms)
{
    struct message *message =
        take_probe_answer(scheduler, id, now_ms) ? NULL : send_queue_find(scheduler->sending, id);
    if (!message)
        return;
    if (answer == ANSWER_TAKEN && !gets_acknowledged(scheduler, message)) {
        message->written = true;
        message->sent_ms = now_ms;
        return;
    }
    /* A refusal may be the library's own, which says nothing of the link. */
    bool is_oldest = message == oldest_in_flight(scheduler);
    if (is_oldest || answer == ANSWER_TAKEN)
        ack_watch_heard(&scheduler->session.watch, is_oldest, now_ms);
    if (answer == ANSWER_TAKEN) {
        note_taken(scheduler, message, now_ms);
    } else if (answer == ANSWER_REFUSED) {
        note_refused(scheduler, message, reason);
    } else {
        slow_down(scheduler, "the broker's quota is exceeded", now_ms);
        send_queue_recall(scheduler->sending);
    }
}

int64_t settle_due_ms(const struct scheduler *scheduler)
{
    const struct session *session = &scheduler->session;
    const struct message *oldest = oldest_in_flight(scheduler);
    if (!oldest || !oldest->written)
        return INT64_MAX;
    int64_t wait_ms = earlier_ms(SETTLE_MS + 2 * session->watch.round_trip_ms, LONGEST_SETTLE_MS);
    return oldest->sent_ms + (session->leaving ? 0 : wait_ms);
}

void settle_written(struct scheduler *scheduler, int64_t now_ms)
{
    while (now_ms >= settle_due_ms(scheduler)) {
        ack_watch_heard(&scheduler->session.watch, true, now_ms);
        note_taken(scheduler, oldest_in_flight(scheduler), now_ms);
    }
}

bool scheduler_has_lost(const struct scheduler *scheduler, int64_t now_ms)
{
    return oldest_in_flight(scheduler) && now_ms >= ack_watch_lost_ms(&scheduler->session.watch);
}

static enum finding blame_in_flight(struct scheduler *scheduler, bool is_prompt, int64_t now_ms)
{
    const struct message *message = oldest_in_flight(scheduler);
    if (!message)
        return FOUND_NOTHING;
    if (message->alone && is_prompt)
        return bans_strike(&scheduler->bans, message, scheduler->session.taken > 0, now_ms)
                   ? FOUND_BAN
                   : FOUND_STRIKE;
    size_t enough = scheduler->bans.record_count + SUSPECTS_PER_HANG_UP;
    for (; message && scheduler->bans.record_count < enough; message = TAILQ_NEXT(message, link))
        if (!message->answered)
            bans_suspect(&scheduler->bans, message->topic);
    return FOUND_SUSPECTS;
}

/* Silence on a suspect topic is that topic's doing; some brokers ignore what they forbid. */
static enum finding explain_end(struct scheduler *scheduler, enum failure_cause cause,
                                int64_t now_ms)
{
    const struct message *oldest = oldest_in_flight(scheduler);
    const struct session *session = &scheduler->session;
    if (cause == CAUSE_HANG_UP && oldest && !oldest->alone &&
        pace_may_cause_hang_ups(&scheduler->pace, session->taken, now_ms - session->began_ms))
        slow_down(scheduler, "the broker keeps hanging up amid many messages", now_ms);
    if (cause == CAUSE_HANG_UP)
        return blame_in_flight(scheduler, oldest && now_ms - oldest->sent_ms < PROMPT_MS, now_ms);
    if (cause == CAUSE_TOO_FAST)
        slow_down(scheduler, "the broker's quota is exceeded", now_ms);
    if (cause != CAUSE_SILENCE || !oldest)
        return FOUND_NOTHING;
    if (!oldest->alone)
        slow_down(scheduler, "acknowledgements have gone missing", now_ms);
    return blame_in_flight(scheduler, true, now_ms);
}

enum finding scheduler_disconnected(struct scheduler *scheduler, enum failure_cause cause,
                                    int64_t now_ms)
{
    enum finding finding = explain_end(scheduler, cause, now_ms);
    send_queue_rewind(scheduler->sending);
    send_queue_rewind(scheduler->queue);
    scheduler->sending = scheduler->queue;
    free(scheduler->session.probe);
    scheduler->session = (struct session){.send_ms = INT64_MAX};
    return finding;
}

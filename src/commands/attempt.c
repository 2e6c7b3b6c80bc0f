/* One step of a job: its frame is written, and waited on until the receiver has had its say. */
#include "base/serial_line.h"
#include "commands/drivers.h"
#include "commands/job.h"
#include "commands/verbs/common.h"

enum {
    REPLY_MS = 2000,
    OUTPUT_AHEAD_BYTES = 600, /* an epoch's messages, behind which a reply may have to wait */
    SERIES_GAP_MS = 1200,
    SERIES_MAX = 256,
    WRITES_MAX = 2,
    ASSUMED_BAUD = 9600,      /* behind a network source */
    LINGER_MS = 300,          /* for USB adapters, whose buffers the kernel does not count */
    LINGER_FOR_ACK_MS = 1000, /* a refusal comes at the old speed */
    STALE_FRAMES_MS = 30,     /* frames this soon after a change came at the old speed */
    CONFIRM_MS = 4000,
};

static void end_step(struct job *job, enum job_outcome outcome, const char *reason)
{
    job_finish(job, outcome, "%s", reason);
    job->phase = JOB_STEPPED;
}

static int64_t time_on_line_ms(const struct line *line, size_t bytes)
{
    return serial_line_ms(bytes, line->target.baud ? line->target.baud : ASSUMED_BAUD);
}

void job_write(struct job *job, const struct line *line, int64_t now_ms)
{
    const struct step *step = job_step(job);
    struct attempt *attempt = &job->attempt;
    if (!job->forwarded && step->expected.key.driver != job_target(job, line).driver) {
        job_finish(job, attempt->writes ? OUTCOME_TIMED_OUT : OUTCOME_REJECTED,
                   "the receiver has changed to %s meanwhile", target_name(&line->target));
        return;
    }
    if ((step->expected.traits & TRAIT_MAY_MOVE) && line->target.baud)
        line->follow_baud(line->context, line->target.baud);
    if (!line->write(line->context, step->bytes, step->size)) {
        job_finish(job, OUTCOME_REJECTED, "the receiver's source is read-only, or takes no more");
        return;
    }
    attempt->writes++;
    attempt->acked = attempt->answered = false;
    attempt->old_baud = line->target.baud;
    attempt->backlog = line->unsent(line->context);
    size_t ahead = attempt->backlog > step->size ? attempt->backlog : step->size;
    attempt->deadline_ms = now_ms + REPLY_MS + time_on_line_ms(line, ahead + OUTPUT_AHEAD_BYTES);
    job->phase = JOB_WAITING;
    if (job->forwarded && !expects_switch(&step->expected))
        end_step(job, OUTCOME_SENT, "");
}

/* Corrections may keep the port from ever being empty. If it has moved, the deadline's allowance
 * for the backlog has seen our bytes out. */
static bool has_left(struct job *job, const struct line *line, int64_t now_ms)
{
    struct attempt *attempt = &job->attempt;
    size_t unsent = line->unsent(line->context);
    attempt->flows |= unsent < attempt->backlog;
    attempt->backlog = unsent;
    if (!attempt->left_ms && (unsent == 0 || (attempt->flows && now_ms >= attempt->deadline_ms)))
        attempt->left_ms = now_ms;
    return attempt->left_ms != 0;
}

static unsigned baud_after(const struct job *job)
{
    return job->attempt.old_baud ? job_step(job)->expected.new_baud : 0;
}

static void await_departure(struct job *job, const struct line *line, int64_t now_ms)
{
    const struct step *step = job_step(job);
    struct attempt *attempt = &job->attempt;
    int64_t linger_ms = (step->expected.traits & TRAIT_ACKED ? LINGER_FOR_ACK_MS : LINGER_MS) +
                        time_on_line_ms(line, step->size);
    if (!attempt->acked && !has_left(job, line, now_ms)) {
        if (now_ms >= attempt->deadline_ms)
            end_step(job, OUTCOME_TIMED_OUT, "the port does not take the bytes");
    } else if (!step->expected.new_protocol) {
        end_step(job, OUTCOME_SENT, "");
    } else if (attempt->acked || attempt->confirmed || now_ms >= attempt->left_ms + linger_ms) {
        job->phase = JOB_FOLLOWING;
        attempt->followed_ms = now_ms;
        attempt->deadline_ms = now_ms + CONFIRM_MS + 2 * line->target.cycle_ms;
    }
}

static bool may_speak(const struct command_driver *driver, enum protocol protocol)
{
    return driver && (driver->protocol == protocol || driver->beside == protocol);
}

static void await_new_frames(struct job *job, const struct line *line, int64_t now_ms)
{
    enum protocol protocol = job_step(job)->expected.new_protocol;
    unsigned baud = baud_after(job);
    if (job->attempt.confirmed && may_speak(line->target.driver, protocol)) {
        if (!job->plan.data)
            job->plan.data = json_pack("{ss so*}", "protocol",
                                       protocol_word(command_driver_of(protocol)->native), "baud",
                                       baud ? json_integer(baud) : NULL);
        end_step(job, OUTCOME_ACKNOWLEDGED, "");
    } else if (now_ms >= job->attempt.deadline_ms) {
        if (baud)
            line->follow_baud(line->context, job->attempt.old_baud);
        end_step(job, OUTCOME_TIMED_OUT,
                 baud ? "no frames came in that protocol at that speed; looking for the receiver, "
                        "at its old speed first"
                      : "no frames came in that protocol");
    } else if (line->target.baud != baud) {
        /* Also when the port has gone hunting before the receiver has had its time. */
        line->follow_baud(line->context, baud);
        job->attempt.followed_ms = now_ms;
    }
}

static void give_up_waiting(struct job *job)
{
    const struct step *step = job_step(job);
    unsigned traits = step->expected.traits;
    if ((traits & TRAIT_SERIES) && (job->attempt.acked || job->plan.answer)) {
        if (!job->plan.answer)
            job->plan.answer = json_array();
        end_step(job, OUTCOME_ACKNOWLEDGED, "");
    } else if (job->attempt.answered) {
        end_step(job, OUTCOME_ACKNOWLEDGED, "");
    } else if (traits & TRAIT_MAY_BE_MUTE) {
        end_step(job, OUTCOME_SENT, "");
    } else if ((traits & TRAIT_REPEATABLE) && !step->dispensable &&
               job->attempt.writes < WRITES_MAX) {
        job->phase = JOB_READY;
    } else {
        end_step(job, OUTCOME_TIMED_OUT,
                 job->attempt.acked ? "the receiver acknowledged the question, but did not answer"
                                    : "the receiver did not reply");
    }
}

void job_wait(struct job *job, const struct line *line, int64_t now_ms)
{
    const struct expectation *expected = &job_step(job)->expected;
    if (job->phase == JOB_FOLLOWING)
        await_new_frames(job, line, now_ms);
    else if (expected->new_protocol || !expects_reply(expected))
        await_departure(job, line, now_ms);
    else if (now_ms >= job->attempt.deadline_ms)
        give_up_waiting(job);
}

/* Newer firmware acknowledges after a series, older before it; then only a pause ends it. */
static void hear_series(struct job *job, const struct line *line, struct reply reply,
                        int64_t now_ms)
{
    size_t most = job_step(job)->expected.answers_max;
    if (reply.kind == REPLY_ANSWER) {
        if (!job->plan.answer)
            job->plan.answer = json_array();
        json_array_append_new(job->plan.answer, reply.data);
    }
    size_t count = json_array_size(job->plan.answer);
    job->attempt.deadline_ms = now_ms + SERIES_GAP_MS + time_on_line_ms(line, OUTPUT_AHEAD_BYTES);
    if (count >= (most ? most : SERIES_MAX) || (reply.kind == REPLY_ACK && count > 0))
        end_step(job, OUTCOME_ACKNOWLEDGED, "");
}

static bool confirms_switch(const struct job *job, const struct line *line,
                            const struct frame *frame, int64_t now_ms)
{
    unsigned baud = baud_after(job);
    const struct expectation *expected = &job_step(job)->expected;
    bool is_in_protocol = frame->protocol == expected->new_protocol && !frame_is_only_reply(frame);
    return (is_in_protocol || (expected->traits & TRAIT_ONLY_SPEED)) && line->target.baud == baud &&
           (baud == job->attempt.old_baud ||
            (job->phase == JOB_FOLLOWING && now_ms >= job->attempt.followed_ms + STALE_FRAMES_MS));
}

void job_hear(struct job *job, const struct line *line, const struct frame *frame,
              const json_t *decoded, int64_t now_ms)
{
    const struct expectation *expected = &job_step(job)->expected;
    job->attempt.replies += expected->key.driver->settles(&expected->key, decoded);
    job->attempt.confirmed |= confirms_switch(job, line, frame, now_ms);
    struct reply reply = expected->key.driver->reply_to(expected, decoded);
    job->attempt.acked |= reply.kind == REPLY_ACK;
    if (reply.kind == REPLY_NONE)
        return;
    if (reply.kind == REPLY_REFUSAL) {
        if (line->target.baud != job->attempt.old_baud)
            line->follow_baud(line->context, job->attempt.old_baud);
        end_step(job, OUTCOME_REJECTED, reply.reason.message);
    } else if (expected->traits & TRAIT_SERIES) {
        hear_series(job, line, reply, now_ms);
    } else if (reply.kind == REPLY_ANSWER) {
        json_decref(job->plan.answer);
        job->plan.answer = reply.data;
        job->attempt.answered = true;
        if (job->attempt.acked || !(expected->traits & TRAIT_ACK_TRAILS))
            end_step(job, OUTCOME_ACKNOWLEDGED, "");
    } else if (job->attempt.answered || (!expected->key.answer && !expected->new_protocol)) {
        end_step(job, OUTCOME_ACKNOWLEDGED, "");
    } else if (expected->traits & TRAIT_ACK_TRAILS) {
        job->attempt.deadline_ms = now_ms + LINGER_MS + time_on_line_ms(line, OUTPUT_AHEAD_BYTES);
    }
}

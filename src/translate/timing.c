#include "translate/timing.h"

enum {
    PAUSE_MS = 200,
    LONGEST_PAUSE_MS = 800,
    TIMER_SLACK_MS = 20, /* a timer's clock may be coarser than the one that gives the times */
    FIX_HELD_TOO_LONG_MS = 1500,
    STALE_AFTER_MS = 2500,
    SLOW_CYCLE_MS = 1200,
    LONGEST_CYCLE_MS = 30000,
    /* After a new cycle is acknowledged, one epoch may be in the assembler and another under way,
     * the next ends an odd step, and a cycle is judged by two steps. */
    SETTLING_EPOCHS = 4,
    SETTLING_MS = 2500, /* a fast receiver may keep the old cycle to the end of a second */
};

void timing_init(struct timing *timing, int64_t now_ms)
{
    *timing = (struct timing){.last_epoch_ms = now_ms};
    timing_start(timing, now_ms);
}

void timing_start(struct timing *timing, int64_t now_ms)
{
    timing->last_byte_ms = now_ms;
    timing->last_step_ms = timing->cycle_ms = 0;
    timing->last_epoch_time_ms = NO_TIME;
    timing->unsettled_epochs = 0;
    timing->unsettled_ms = 0;
    timing->pause_ms = PAUSE_MS;
}

/* A pause does not release a fix that is in doubt; and on a line shared with other instruments, no
 * pause comes when the receiver stops. */
bool timing_release_overdue(struct timing *timing, struct assembler *assembler, int64_t now_ms)
{
    bool is_overdue =
        assembler_holds_fix(assembler) && now_ms - timing->fix_grew_ms > FIX_HELD_TOO_LONG_MS;
    if (is_overdue)
        assembler_release(assembler);
    timing->holds_fix = assembler_holds_fix(assembler);
    return is_overdue;
}

void timing_before_bytes(struct timing *timing, struct assembler *assembler, int64_t now_ms)
{
    timing->last_byte_ms = assembler->now_ms = now_ms;
    timing_release_overdue(timing, assembler, now_ms);
}

void timing_note_message(struct timing *timing, const struct assembler *assembler, int64_t now_ms)
{
    if (assembler_message_added(assembler))
        timing->fix_grew_ms = now_ms;
}

/* Counts off one step, and says whether it may still be of the cycle before the commanded one. */
static bool take_unsettled_step(struct timing *timing, int64_t step_ms)
{
    if (timing->unsettled_epochs <= 0 && timing->unsettled_ms <= 0)
        return false;
    timing->unsettled_epochs--;
    timing->unsettled_ms -= step_ms;
    return true;
}

/* The cycle goes by the receiver's own time where it gives one: bytes may arrive in bursts. */
void timing_note_fix(struct timing *timing, const struct fix *fix, int64_t now_ms)
{
    int32_t ms = fix->time.utc.ms, before_ms = timing->last_epoch_time_ms;
    int64_t step_ms = ms != NO_TIME && before_ms != NO_TIME ? (ms - before_ms + DAY_MS) % DAY_MS
                                                            : now_ms - timing->last_epoch_ms;
    /* The shorter of the last two steps, so that one gap is not taken for a slower cycle. */
    int64_t cycle_ms = step_ms < timing->last_step_ms ? step_ms : timing->last_step_ms;
    if (!take_unsettled_step(timing, step_ms) && cycle_ms > 0 && cycle_ms <= LONGEST_CYCLE_MS)
        timing->cycle_ms = cycle_ms;
    timing->last_step_ms = step_ms;
    timing->last_epoch_time_ms = ms;
    timing->last_epoch_ms = now_ms;
    timing->is_current = true;
}

void timing_after_bytes(struct timing *timing, struct assembler *assembler)
{
    /* Some receivers rest in the middle of an epoch. Once seen, such a rest is waited out. */
    if (assembler->pause_was_early && timing->pause_ms < LONGEST_PAUSE_MS)
        timing->pause_ms *= 2;
    assembler->pause_was_early = false;
    timing->pause_due = true;
    timing->holds_fix = assembler_holds_fix(assembler);
}

void timing_follow_cycle(struct timing *timing, int64_t cycle_ms)
{
    timing->cycle_ms = cycle_ms;
    timing->unsettled_epochs = SETTLING_EPOCHS;
    timing->unsettled_ms = SETTLING_MS;
}

bool timing_take_pause(struct timing *timing, int64_t now_ms)
{
    if (!timing->pause_due || now_ms - timing->last_byte_ms <= timing->pause_ms - TIMER_SLACK_MS)
        return false;
    timing->pause_due = false;
    return true;
}

int64_t timing_stale_after_ms(const struct timing *timing)
{
    return timing->cycle_ms > SLOW_CYCLE_MS ? timing->cycle_ms * 5 / 2 : STALE_AFTER_MS;
}

bool timing_is_overdue(const struct timing *timing, int64_t now_ms)
{
    return now_ms - timing->last_epoch_ms >= timing_stale_after_ms(timing);
}

static int64_t sooner(int64_t deadline_ms, bool is_due, int64_t at_ms)
{
    return is_due && at_ms < deadline_ms ? at_ms : deadline_ms;
}

int64_t timing_deadline_ms(const struct timing *timing)
{
    int64_t ms = sooner(TIMING_NEVER, timing->pause_due, timing->last_byte_ms + timing->pause_ms);
    ms = sooner(ms, timing->holds_fix, timing->fix_grew_ms + FIX_HELD_TOO_LONG_MS + 1);
    return sooner(ms, timing->is_current,
                  timing->last_epoch_ms + timing_stale_after_ms(timing) + 1);
}

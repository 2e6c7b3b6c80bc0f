#include "translate/chronology.h"

#include <stdlib.h>

enum {
    USUAL_STEP_MS = 1000,
    SLOW_STEP_MS = 5000,
    SLOWEST_STEP_MS = 300000, /* a logger's */
    /* How far back a repeat may lie, and how late an epoch may be without a jump. */
    LEEWAY_MS = 2000,
    RUN_MAX_MS = 5000,
    /* A clock has stopped after more repeats than a second holds whose time has no fraction, or
     * shortly before a live fix would go stale. A repeat that goes back is a loop's, and weighs
     * more. */
    STALL_MAX = 25,
    STALL_OF_LAP = 8,
    STALL_MAX_MS = 1900,
    /* Between two clocks, the other one must run alone for a while to be followed. */
    STRIKES_MAX = 2,
    ALONE_MS = 2500,
    STRAYS_MAX = 50,
    CALM_MS = 10000,
};

void chronology_init(struct chronology *chronology)
{
    *chronology = (struct chronology){
        .last.utc = UTC_UNKNOWN, .last_fix.utc = UTC_UNKNOWN, .left_ms = NO_TIME};
}

bool chronology_coincide(const struct chronology *chronology, int32_t apart_ms, int32_t slack_ms)
{
    return abs(apart_ms) <= (chronology->step_ms > 4 * slack_ms ? slack_ms : 0);
}

bool chronology_is_contested(const struct chronology *chronology)
{
    return chronology->strikes >= STRIKES_MAX;
}

/* Whether the dates differ by other than what midnight explains. */
static bool changes_date(struct utc from, struct utc to)
{
    if (from.day == NO_DAY || to.day == NO_DAY)
        return false;
    return llabs(utc_to_unix_ms(to) - utc_to_unix_ms(from)) > DAY_MS / 2;
}

static int32_t usual_step_ms(const struct chronology *chronology)
{
    return chronology->step_ms ? chronology->step_ms : USUAL_STEP_MS;
}

/* Back by less than a cycle, to a moment that cannot have been reported. A Telit HE910 does that
 * after its first fix; when it recurs, it is a second clock. */
static bool is_nudge(const struct chronology *chronology, const struct moment *epoch, int32_t ms)
{
    bool is_settled = !chronology_is_contested(chronology) &&
                      (!chronology->jumped_back || chronology->run_ms == RUN_MAX_MS);
    return is_settled && ms < 0 && -ms < usual_step_ms(chronology) - epoch->slack_ms;
}

static bool is_repeat_of(const struct chronology *chronology, const struct moment *earlier,
                         const struct moment *epoch)
{
    if (earlier->utc.ms == NO_TIME || changes_date(earlier->utc, epoch->utc))
        return false;
    int32_t ms = ms_of_day_between(earlier->utc.ms, epoch->utc.ms);
    if (chronology_coincide(chronology, ms, epoch->slack_ms))
        return true;
    if (ms >= 0 || (epoch->is_truncated && ms > -1000))
        return ms < 0;
    return !is_nudge(chronology, epoch, ms) && -ms <= LEEWAY_MS &&
           (-ms <= chronology->run_ms || -ms < usual_step_ms(chronology));
}

/* While they take turns, the step is unknown or spans both. A recording has nothing else to go by,
 * and every epoch would be taken for a stray. */
static bool may_be_two_slow_clocks(const struct chronology *chronology, const struct moment *epoch)
{
    return epoch->heard_ms == 0 && chronology->strikes > 0 && !chronology->step_has_recurred;
}

/* How far the clock may have got since the last report. */
static int64_t horizon_ms(const struct chronology *chronology, const struct moment *epoch)
{
    if (may_be_two_slow_clocks(chronology, epoch))
        return SLOWEST_STEP_MS;
    int64_t elapsed_ms = epoch->heard_ms - chronology->last.heard_ms;
    return LEEWAY_MS + (elapsed_ms > chronology->step_ms ? elapsed_ms : chronology->step_ms);
}

static enum ruling report(struct chronology *chronology, const struct moment *epoch)
{
    chronology->last = *epoch;
    if (epoch->has_position)
        chronology->last_fix = *epoch;
    chronology->has_had_height |= epoch->has_height;
    chronology->last_is_latest = true;
    chronology->repeats = chronology->stall = chronology->strays = 0;
    chronology->repeat_ms = 0;
    return RULING_REPORT;
}

static enum ruling report_untimed(struct chronology *chronology, const struct moment *epoch)
{
    chronology->last.has_position &= epoch->has_position;
    chronology->last_is_latest = false;
    return RULING_REPORT_UNTIMED;
}

static int32_t sum_up_to(int32_t a_ms, int32_t b_ms, int32_t limit_ms)
{
    return a_ms + b_ms < limit_ms ? a_ms + b_ms : limit_ms;
}

static enum ruling advance(struct chronology *chronology, const struct moment *epoch, int32_t ms)
{
    if (chronology->last_is_latest) {
        chronology->step_has_recurred |= abs(ms - chronology->step_ms) <= epoch->slack_ms;
        chronology->step_ms = ms;
    }
    chronology->run_ms = sum_up_to(chronology->run_ms, ms, RUN_MAX_MS);
    chronology->calm_ms = sum_up_to(chronology->calm_ms, ms, CALM_MS);
    if (chronology->calm_ms == CALM_MS)
        chronology->strikes = 0;
    return report(chronology, epoch);
}

static enum ruling start_run(struct chronology *chronology, const struct moment *epoch)
{
    chronology->run_ms = 0;
    return report(chronology, epoch);
}

static void strike(struct chronology *chronology, unsigned count)
{
    if (!chronology_is_contested(chronology))
        chronology->strikes += count;
    chronology->calm_ms = 0;
}

/* A "no fix" that comes between two successive fixes is another receiver's. */
static enum ruling rule_on_sudden_loss(struct chronology *chronology, const struct moment *epoch,
                                       const struct sequel *sequel)
{
    int32_t step_ms = usual_step_ms(chronology);
    if (epoch->heard_ms - chronology->last.heard_ms >= step_ms * 3 / 4)
        return report_untimed(chronology, epoch);
    if (!sequel)
        return RULING_WAIT;
    if (sequel->ms != NO_TIME && !sequel->is_void) {
        int32_t ms = ms_of_day_between(chronology->last.utc.ms, sequel->ms);
        if (ms >= 0 && ms <= step_ms * 3 / 2)
            return RULING_DROP;
    }
    return report_untimed(chronology, epoch);
}

static enum ruling rule_on_repeat(struct chronology *chronology, const struct moment *epoch)
{
    int32_t ms = ms_of_day_between(chronology->last.utc.ms, epoch->utc.ms);
    if (chronology->stall <= STALL_MAX) {
        chronology->stall +=
            ms < chronology->repeat_ms ? STALL_OF_LAP : ms == chronology->repeat_ms;
        chronology->repeats++;
    }
    chronology->repeat_ms = ms;
    bool has_stopped =
        chronology->stall > STALL_MAX ||
        (chronology->repeats > 1 &&
         (!epoch->has_position || epoch->heard_ms - chronology->last.heard_ms >= STALL_MAX_MS));
    return has_stopped ? report_untimed(chronology, epoch) : RULING_DROP;
}

/* Whether the sequel goes on from the last report rather than from the epoch that jumped. */
static bool resumes(const struct chronology *chronology, const struct moment *epoch,
                    int32_t jump_ms, const struct sequel *sequel)
{
    if (sequel->ms == NO_TIME || (sequel->is_void && epoch->has_position))
        return false;
    int32_t ms = ms_of_day_between(chronology->last.utc.ms, sequel->ms);
    if (abs(ms) <= epoch->slack_ms)
        return jump_ms < 0 || sequel->was_expected;
    if (is_nudge(chronology, epoch, jump_ms) &&
        abs(ms - jump_ms - usual_step_ms(chronology)) <= epoch->slack_ms)
        return false;
    return ms > 0 && ms <= horizon_ms(chronology, epoch);
}

static bool has_run_alone(struct chronology *chronology, const struct moment *epoch)
{
    int32_t ms = chronology->strays++ ? ms_of_day_between(chronology->stray_ms, epoch->utc.ms) : -1;
    bool goes_on = ms >= 0 && (ms <= chronology->step_ms + LEEWAY_MS || ms <= SLOW_STEP_MS);
    chronology->alone_ms = goes_on ? chronology->alone_ms + ms : 0;
    chronology->stray_ms = epoch->utc.ms;
    return chronology->strays > STRAYS_MAX || chronology->alone_ms >= ALONE_MS;
}

/* To turn round soon after a jump is a sign of two clocks, and a sure one if it lands where the
 * clock that was left has got to. */
static enum ruling follow_jump(struct chronology *chronology, const struct moment *epoch,
                               int32_t jump_ms)
{
    if (chronology->left_ms != NO_TIME && chronology->run_ms < RUN_MAX_MS &&
        (jump_ms < 0) != chronology->jumped_back) {
        int32_t ms = ms_of_day_between(chronology->left_ms, epoch->utc.ms);
        bool returns = ms > 0 && ms <= chronology->run_ms + LEEWAY_MS + USUAL_STEP_MS;
        strike(chronology, returns ? STRIKES_MAX : 1);
    }
    chronology->left_ms = chronology->last.utc.ms;
    chronology->jumped_back = jump_ms < 0;
    return start_run(chronology, epoch);
}

/* A plotter under the receiver's name may be the first to be heard, but its echo has no height. */
static bool is_the_original(const struct chronology *chronology, const struct moment *epoch)
{
    return chronology->strikes > 0 && epoch->has_height && !chronology->has_had_height;
}

static enum ruling rule_on_jump(struct chronology *chronology, const struct moment *epoch,
                                int32_t jump_ms, const struct sequel *sequel)
{
    if (!sequel)
        return RULING_WAIT;
    if (is_the_original(chronology, epoch))
        return follow_jump(chronology, epoch, jump_ms);
    if (resumes(chronology, epoch, jump_ms, sequel) ||
        (chronology_is_contested(chronology) && !has_run_alone(chronology, epoch))) {
        strike(chronology, 1);
        return RULING_DROP;
    }
    if (chronology_is_contested(chronology))
        chronology->strikes = 0;
    return follow_jump(chronology, epoch, jump_ms);
}

/* Epochs may have been lost; or this one is from a clock that is only a few seconds ahead. */
static enum ruling rule_on_advance(struct chronology *chronology, const struct moment *epoch,
                                   int32_t ms, const struct sequel *sequel)
{
    int64_t elapsed_ms = epoch->heard_ms - chronology->last.heard_ms;
    int64_t due_ms =
        elapsed_ms > usual_step_ms(chronology) ? elapsed_ms : usual_step_ms(chronology);
    if (ms - due_ms <= USUAL_STEP_MS - epoch->slack_ms || !chronology->last.has_position)
        return advance(chronology, epoch, ms);
    if (!sequel)
        return RULING_WAIT;
    if ((sequel->ms == NO_TIME && chronology_is_contested(chronology)) ||
        (sequel->ms == chronology->last.utc.ms && may_be_two_slow_clocks(chronology, epoch)))
        return rule_on_jump(chronology, epoch, ms, sequel);
    if (!resumes(chronology, epoch, ms, sequel) ||
        ms_of_day_between(sequel->ms, epoch->utc.ms) < USUAL_STEP_MS - epoch->slack_ms)
        return advance(chronology, epoch, ms);
    strike(chronology, 1);
    return RULING_DROP;
}

enum ruling chronology_rule(struct chronology *chronology, const struct moment *epoch,
                            const struct sequel *sequel)
{
    const struct moment *last = &chronology->last;
    bool loses_fix = last->has_position && !epoch->has_position;
    bool gains_fix = !last->has_position && epoch->has_position;
    if (epoch->utc.ms == NO_TIME)
        return loses_fix ? rule_on_sudden_loss(chronology, epoch, sequel)
                         : report_untimed(chronology, epoch);
    if (last->utc.ms == NO_TIME)
        return start_run(chronology, epoch);
    if (is_repeat_of(chronology, gains_fix ? &chronology->last_fix : last, epoch))
        return loses_fix ? rule_on_sudden_loss(chronology, epoch, sequel)
                         : rule_on_repeat(chronology, epoch);
    int32_t ms = ms_of_day_between(last->utc.ms, epoch->utc.ms);
    if (ms > 0 && ms <= horizon_ms(chronology, epoch))
        return rule_on_advance(chronology, epoch, ms, sequel);
    /* A clock is set when the fix comes, and another day's recording may begin at any time. */
    if (gains_fix || (abs(ms) <= LEEWAY_MS && changes_date(last->utc, epoch->utc)))
        return follow_jump(chronology, epoch, ms);
    return rule_on_jump(chronology, epoch, ms, sequel);
}

#include "translate/pacer.h"

enum { JITTER_MS = 10 };

unsigned pacer_pass(struct pacer *pacer, double max_rate_hz, const struct epoch *epoch,
                    int64_t now_ms)
{
    if (max_rate_hz <= 0)
        return epoch->news;
    pacer->held_news |= epoch->news & (NEWS_SKY | NEWS_ATTITUDE);
    if (!(epoch->news & NEWS_FIX))
        return 0;
    const struct fix *fix = epoch->fix;
    int64_t at_ms = fix->time.utc.ms != NO_TIME ? fix->time.utc.ms : now_ms;
    int64_t interval_ms = (int64_t)fmin(1000 / max_rate_hz, DAY_MS);
    bool fresh_start = !pacer->started || fix_has_position(fix) != pacer->had_position ||
                       at_ms < pacer->last_ms || at_ms - pacer->due_ms >= interval_ms;
    pacer->last_ms = at_ms;
    if (!fresh_start && at_ms + JITTER_MS < pacer->due_ms)
        return 0;
    unsigned news = epoch->news | pacer->held_news;
    *pacer = (struct pacer){.started = true,
                            .had_position = fix_has_position(fix),
                            .due_ms = (fresh_start ? at_ms : pacer->due_ms) + interval_ms,
                            .last_ms = at_ms};
    return isnan(fix->attitude.heading_deg) ? news & ~(unsigned)NEWS_ATTITUDE : news;
}

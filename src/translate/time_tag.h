/* The time that a message bears, by which it finds its epoch. The timekeeper knows how UTC and GPS
 * time compare. */
#pragma once

#include <stdlib.h>

#include "translate/timekeeper.h"

struct time_tag {
    enum { TAG_NONE, TAG_UTC, TAG_GPS } scale;
    int32_t ms;       /* of the day, or of the GPS week */
    int32_t slack_ms; /* how far the tags of one epoch may lie apart */
    bool truncated;   /* it has no fraction, and may stand for any moment of its second */
};

/* Of the UTC day, or NO_TIME. */
int32_t time_tag_utc_ms(const struct timekeeper *keeper, struct time_tag tag);

/* The next one, for tags on different scales or across midnight. */
int32_t time_tags_apart_with_care(const struct timekeeper *keeper, struct time_tag from,
                                  struct time_tag to);

/* How much later `to` is than `from`, give or take whole days. */
static inline int32_t time_tags_apart_ms(const struct timekeeper *keeper, struct time_tag from,
                                         struct time_tag to)
{
    bool is_plain =
        from.scale == to.scale && from.scale != TAG_NONE && abs(to.ms - from.ms) < DAY_MS / 2;
    return is_plain ? to.ms - from.ms : time_tags_apart_with_care(keeper, from, to);
}

static inline bool time_tags_agree(const struct timekeeper *keeper, struct time_tag a,
                                   struct time_tag b)
{
    if (a.scale == TAG_NONE || b.scale == TAG_NONE)
        return false;
    int32_t ms = time_tags_apart_ms(keeper, a, b);
    return abs(ms) <= a.slack_ms || abs(ms) <= b.slack_ms || (a.truncated && ms > 0 && ms < 1000) ||
           (b.truncated && ms < 0 && ms > -1000);
}

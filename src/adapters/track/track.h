/* What the track formats share: which fixes are points, and where a segment ends. */
#pragma once

#include "adapters/encoder.h"

/* Starts as zeros. */
struct track {
    uint64_t points;
    uint64_t in_other_datums; /* fixes that were left out */
    char other_datum[DATUM_NAME_MAX];
    bool is_broken; /* the fix was lost since the last point */
    struct utc last_time;
    int64_t steps_ms[2]; /* the last two between points; 0 while unknown */
};

enum track_step { TRACK_NO_POINT, TRACK_GOES_ON, TRACK_NEW_SEGMENT };

/* For a format that can hold only WGS-84, `any_datum` is false. */
enum track_step track_follow(struct track *track, const struct epoch *epoch, bool any_datum);

/* An encoder's `judge`, for a state that starts with a struct track. */
bool track_judge(const struct encoder_options *options, struct error *remark);

/* NAN for a count that is absent. */
static inline double track_count(int count)
{
    return count < 0 ? (double)NAN : count;
}

/* Adds a number between two texts, or nothing if it is absent. */
ALWAYS_INLINE void track_add_number(struct text *out, const char *before, double value,
                                    int decimals, const char *after)
{
    if (isnan(value))
        return;
    text_add(out, before);
    text_fixed(out, value, decimals);
    text_add(out, after);
}

/* The same for a time, which must be complete to count. XML's and GDAL's times have no second 60,
 * so that is given as the last millisecond before it. */
void track_add_time(struct text *out, const char *before, struct utc time, const char *after);

#include "adapters/track/track.h"

#include <inttypes.h>

enum {
    NEVER_A_GAP_MS = 10000,
    ALWAYS_A_GAP_MS = 900000,
    FIRST_STEP_MS = 20000, /* taken for the usual one until there is one */
    STEPS_IN_A_GAP = 3,
};

/* 0 if there is no telling. */
static int64_t step_between(struct utc before, struct utc now)
{
    if (before.ms == NO_TIME || now.ms == NO_TIME)
        return 0;
    int64_t step_ms = now.ms - before.ms;
    int64_t day_ms = before.ms >= DAY_MS ? DAY_MS + 1000 : DAY_MS;
    if (before.day != NO_DAY && now.day != NO_DAY)
        return step_ms + (now.day - before.day) * day_ms;
    return step_ms < 0 ? step_ms + day_ms : step_ms;
}

/* By the track's own pace, so that a logger that saves a point a minute still makes a line. The
 * shorter of two steps is the pace, or one gap would excuse the next. */
static bool is_gap(struct track *track, int64_t step_ms)
{
    int64_t *steps_ms = track->steps_ms;
    if (step_ms <= 0)
        return step_ms < 0;
    int64_t usual_ms = steps_ms[0] < steps_ms[1] ? steps_ms[0] : steps_ms[1];
    steps_ms[1] = steps_ms[0] ? steps_ms[0] : step_ms;
    steps_ms[0] = step_ms;
    return step_ms > ALWAYS_A_GAP_MS ||
           (step_ms > NEVER_A_GAP_MS &&
            step_ms >= STEPS_IN_A_GAP * (usual_ms ? usual_ms : FIRST_STEP_MS));
}

enum track_step track_follow(struct track *track, const struct epoch *epoch, bool any_datum)
{
    const struct fix *fix = epoch->fix;
    if (!(epoch->news & NEWS_FIX))
        return TRACK_NO_POINT;
    bool is_left_out = fix_has_position(fix) && fix->datum[0] && !any_datum;
    if (is_left_out && track->in_other_datums++ == 0)
        memcpy(track->other_datum, fix->datum, DATUM_NAME_MAX);
    if (is_left_out || !fix_has_position(fix)) {
        track->is_broken = true;
        return TRACK_NO_POINT;
    }
    bool is_first = track->points++ == 0;
    bool is_new = is_first || is_gap(track, step_between(track->last_time, fix->time.utc)) ||
                  track->is_broken;
    if (is_first || fix->time.utc.ms != NO_TIME)
        track->last_time = fix->time.utc;
    track->is_broken = false;
    return is_new ? TRACK_NEW_SEGMENT : TRACK_GOES_ON;
}

bool track_judge(const struct encoder_options *options, struct error *remark)
{
    const struct track *track = options->state;
    if (track->in_other_datums)
        fail(remark,
             "%" PRIu64 " fixes in datum %s are left out, as this format is WGS-84 only; "
             "csv and json keep them",
             track->in_other_datums, track->other_datum);
    else if (track->points == 0)
        fail(remark, "no fix has a position, so the track is empty");
    return track->points > 0 || track->in_other_datums == 0;
}

void track_add_time(struct text *out, const char *before, struct utc time, const char *after)
{
    if (!utc_is_complete(time))
        return;
    time.ms = time.ms < DAY_MS ? time.ms : DAY_MS - 1;
    text_add(out, before);
    utc_write_iso(out, time);
    text_add(out, after);
}

#include "translate/raw/locks.h"

enum { UNSTATED_GAP_MAX_MS = 10000, COUNTER_SLACK_MS = 20 };

static size_t longest_unseen(const struct locks *locks)
{
    size_t oldest = 0;
    for (size_t i = 1; i < locks->count; i++)
        if (locks->tracks[i].seen_ms < locks->tracks[oldest].seen_ms)
            oldest = i;
    return oldest;
}

static size_t find_track(struct locks *locks, uint32_t key, bool *is_new)
{
    for (size_t i = 0; i < locks->count; i++)
        if (locks->keys[i] == key)
            return i;
    size_t index = locks->count < TRACKS_MAX ? locks->count++ : longest_unseen(locks);
    locks->keys[index] = key;
    locks->tracks[index].arc = 0;
    *is_new = true;
    return index;
}

/* A counter that began anew falls short of where it would be by now. */
static bool goes_on(const struct lock_track *track, struct lock_report report, int64_t gps_ms)
{
    int64_t gap_ms = gps_ms - track->seen_ms;
    if (!track->arc || report.slipped ||
        report.half_cycle_shifted != track->report.half_cycle_shifted)
        return false;
    if (report.least_ms == LOCK_UNSTATED)
        return gap_ms <= UNSTATED_GAP_MAX_MS;
    if (report.most_ms == LOCK_UNBOUNDED)
        return gap_ms <= report.least_ms;
    return report.most_ms > 0 && report.most_ms >= track->report.least_ms &&
           report.most_ms >= track->report.least_ms + gap_ms - COUNTER_SLACK_MS;
}

void locks_follow(struct locks *locks, struct measurement *m, struct lock_report report,
                  int64_t gps_ms)
{
    bool is_new = false;
    m->track = (uint16_t)find_track(locks, measurement_key(m), &is_new);
    struct lock_track *track = &locks->tracks[m->track];
    if (isnan(m->phase_cycles)) {
        *track = (struct lock_track){.seen_ms = gps_ms};
        m->half_cycle_open = false;
        return;
    }
    m->lost_lock = !goes_on(track, report, gps_ms);
    if (m->lost_lock) {
        /* Readers see a slip only in a lock time that falls, so after one it begins at 0. */
        bool has_past = is_new && !locks->restarted && !report.slipped && report.least_ms > 0;
        track->since_ms = gps_ms - (has_past ? report.least_ms : 0);
        locks->arc_count = locks->arc_count % UINT32_MAX + 1; /* never 0 */
        track->arc = locks->arc_count;
    }
    track->seen_ms = gps_ms;
    track->report = report;
    m->arc = track->arc;
    m->lock_ms =
        (int32_t)(gps_ms - track->since_ms < INT32_MAX ? gps_ms - track->since_ms : INT32_MAX);
}

void locks_carry_over(struct locks *locks, const struct measurements *epoch)
{
    for (const struct measurement *m = epoch->signals; m < epoch->signals + epoch->count; m++)
        if (m->lost_lock)
            locks->tracks[m->track].arc = 0;
}

void locks_restart(struct locks *locks)
{
    locks->count = 0;
    locks->restarted = true;
}

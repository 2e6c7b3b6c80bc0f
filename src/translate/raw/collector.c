#include "translate/raw/collector.h"

#include <stdlib.h>

enum { REPEAT_EVERY_MS = 1000, REPEATS_AT_ONCE = 2, WEEK_MAX = 8191 };

void collector_init(struct collector *collector)
{
    collector->last_ms = NO_TIME;
    memset(collector->channels, NO_CHANNEL, sizeof collector->channels);
    for (size_t i = 0; i < GLONASS_BIAS_COUNT; i++)
        collector->epoch.glonass_biases_m[i] = NAN;
}

void collector_restart(struct collector *collector)
{
    collector_init(collector);
    collector->is_open = false;
    locks_restart(&collector->locks);
}

static void tell(struct collector *collector, struct raw_news news)
{
    collector->on_news(collector->context, &news);
}

/* By the rules that date the receiver's fixes, on a copy, so that those are not disturbed. */
static struct resolved_time resolve(const struct collector *collector, int64_t week, int64_t tow_ms)
{
    struct timekeeper keeper = *collector->timekeeper;
    if (keeper.full_week == NO_WEEK && collector->last_ms != NO_TIME)
        timekeeper_note_week(&keeper, collector->last_ms / WEEK_MS);
    if (week < 0 || week > WEEK_MAX || tow_ms < 0 || tow_ms >= WEEK_MS)
        return (struct resolved_time){UTC_UNKNOWN, NO_TIME, NO_LEAP_COUNT};
    return timekeeper_resolve(
        &keeper, (struct time_report){UTC_UNKNOWN, (int32_t)week, (int32_t)tow_ms}, false);
}

int64_t collector_time_s(const struct collector *collector, int64_t week, int64_t tow_s)
{
    int64_t gps_ms = resolve(collector, week, tow_s * 1000).gps_ms;
    return gps_ms == NO_TIME ? NO_TIME : gps_ms / 1000;
}

void collector_begin(struct collector *collector, int64_t week, double tow_s)
{
    /* Week 0 is that of a receiver that has not heard the time yet. */
    struct resolved_time time = {.gps_ms = NO_TIME};
    double residual_s = 0;
    if (week > 0 && tow_s > -1 && tow_s < WEEK_S + 1) {
        int64_t tow_ms = llround(tow_s * 1000), ms = week * WEEK_MS + tow_ms;
        residual_s = tow_s - (double)tow_ms / 1000;
        time = resolve(collector, ms / WEEK_MS, ms % WEEK_MS);
    }
    if (collector->is_open && time.gps_ms == collector->epoch.gps_ms)
        return;
    collector_end(collector);
    if (time.gps_ms == NO_TIME || time.gps_ms == collector->last_ms)
        return;
    if (time.gps_ms < collector->last_ms)
        locks_restart(&collector->locks);
    collector->is_open = true;
    collector->last_ms = collector->epoch.gps_ms = time.gps_ms;
    collector->epoch.residual_s = residual_s;
    collector->epoch.leap_count = time.leap_count;
    collector->epoch.count = 0;
}

static double within(double value, double lowest, double highest)
{
    return value > lowest && value < highest ? value : NAN;
}

static void settle_channel(struct collector *collector, struct measurement *m)
{
    int8_t *known = &collector->channels[satellite_index(m->id)];
    if (is_glonass_channel(m->channel))
        *known = m->channel;
    else if (*known == NO_CHANNEL)
        *known = measurement_guess_channel(m);
    m->channel = *known;
}

void collector_add(struct collector *collector, struct measurement m, struct lock_report lock)
{
    struct measurements *epoch = &collector->epoch;
    m.pseudorange_m = within(m.pseudorange_m, 1, 1e9);
    m.phase_cycles = m.phase_cycles == 0 ? NAN : within(m.phase_cycles, -1e12, 1e12);
    m.doppler_hz = within(m.doppler_hz, -1e6, 1e6);
    m.cn0_dbhz = within(m.cn0_dbhz, 0, 100);
    if (!collector->is_open || !m.id.number || !m.code.band || epoch->count == MEASUREMENTS_MAX ||
        (isnan(m.pseudorange_m) && isnan(m.phase_cycles) && isnan(m.doppler_hz)))
        return;
    size_t at = epoch->count;
    uint32_t key = measurement_key(&m);
    while (at > 0 && measurement_key(&epoch->signals[at - 1]) > key)
        at--;
    if (at > 0 && measurement_key(&epoch->signals[at - 1]) == key)
        return;
    if (m.id.constellation == GNSS_GLONASS)
        settle_channel(collector, &m);
    else
        m.channel = NO_CHANNEL;
    locks_follow(&collector->locks, &m, lock, epoch->gps_ms);
    memmove(&epoch->signals[at + 1], &epoch->signals[at], (epoch->count++ - at) * sizeof m);
    epoch->signals[at] = m;
}

/* For clients that came after an ephemeris did. A full sky takes under half a minute. */
static void repeat_ephemerides(struct collector *collector)
{
    if (llabs(collector->last_ms - collector->repeated_ms) < REPEAT_EVERY_MS - MEASUREMENT_SLACK_MS)
        return;
    collector->repeated_ms = collector->last_ms;
    for (size_t i = 0; i < REPEATS_AT_ONCE && i < collector->orbits.count; i++) {
        const struct ephemeris *next = orbits_next(&collector->orbits, collector->last_ms / 1000);
        if (next)
            tell(collector, (struct raw_news){.ephemeris = next});
    }
}

void collector_end(struct collector *collector)
{
    bool has_news = collector->is_open && collector->epoch.count > 0;
    collector->is_open = false;
    if (!has_news)
        return;
    if (!measurements_begin_period(collector->max_rate_hz, collector->told_ms,
                                   collector->last_ms)) {
        locks_carry_over(&collector->locks, &collector->epoch);
        return;
    }
    collector->told_ms = collector->last_ms;
    tell(collector, (struct raw_news){.measurements = &collector->epoch});
    if (collector->repeats_ephemerides)
        repeat_ephemerides(collector);
}

void collector_add_ephemeris(struct collector *collector, struct ephemeris ephemeris)
{
    if (!ephemeris_is_plausible(&ephemeris))
        return;
    const struct timekeeper *keeper = collector->timekeeper;
    struct utc utc =
        utc_from_gps(keeper->calendar.leaps, ephemeris.toe_s * 1000, keeper->receiver_leap_count);
    ephemeris.leap_count = leap_count(keeper->calendar.leaps, utc.day, keeper->receiver_leap_count);
    if (ephemeris.id.constellation == GNSS_GLONASS)
        collector->channels[satellite_index(ephemeris.id)] = ephemeris.glonass.channel;
    if (orbits_keep(&collector->orbits, &ephemeris))
        tell(collector, (struct raw_news){.ephemeris = &ephemeris});
}

void collector_add_ionosphere(struct collector *collector, const struct ionosphere *ionosphere)
{
    bool is_new = false;
    for (size_t i = 0; i < 4; i++)
        is_new |= ionosphere->alpha[i] != collector->ionosphere.alpha[i] ||
                  ionosphere->beta[i] != collector->ionosphere.beta[i];
    if (!is_new || !ionosphere_is_plausible(ionosphere))
        return;
    collector->ionosphere = *ionosphere;
    tell(collector, (struct raw_news){.ionosphere = ionosphere});
}

void collector_add_subframe(struct collector *collector, struct satellite_id id,
                            const struct subframe *subframe)
{
    bool is_gps = id.constellation == GNSS_GPS;
    if (!id.number || (!is_gps && id.constellation != GNSS_QZSS))
        return;
    struct ionosphere ionosphere;
    if (is_gps && subframe_ionosphere(subframe, &ionosphere))
        collector_add_ionosphere(collector, &ionosphere);
    int index = satellite_index(id) + (is_gps ? 0 : GPS_SATELLITES);
    subframe_set_add(&collector->sets[index], subframe);
    collector->sets_waiting |= UINT64_C(1) << index;
}

static int64_t now_s(const struct collector *collector)
{
    const struct timekeeper *keeper = collector->timekeeper;
    if (collector->last_ms != NO_TIME)
        return collector->last_ms / 1000;
    if (!utc_is_complete(keeper->last))
        return NO_TIME;
    return gps_from_utc(keeper->calendar.leaps, keeper->last, keeper->receiver_leap_count) / 1000;
}

static void decode_waiting_sets(struct collector *collector)
{
    for (int index = 0; collector->sets_waiting; index++, collector->sets_waiting >>= 1) {
        const struct subframe_set *set = &collector->sets[index];
        if (!(collector->sets_waiting & 1) || !subframe_set_is_whole(set))
            continue;
        struct satellite_id id = index < GPS_SATELLITES
                                     ? satellite_id(GNSS_GPS, index + 1)
                                     : satellite_id(GNSS_QZSS, index + 1 - GPS_SATELLITES);
        int64_t week_s = collector_time_s(collector, subframe_set_week(set), 0);
        if (week_s != NO_TIME)
            collector_add_ephemeris(
                collector, subframe_set_decode(set, id, week_s / WEEK_S, now_s(collector)));
    }
}

/* A receiver may be polled for its ephemerides before it has said what the date is. */
void collector_frame_done(struct collector *collector)
{
    if (collector->sets_waiting && now_s(collector) != NO_TIME)
        decode_waiting_sets(collector);
}

void collector_finish(struct collector *collector)
{
    collector_end(collector);
    decode_waiting_sets(collector);
}

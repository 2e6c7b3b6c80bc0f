#include "adapters/rtcm/base/station.h"

#include <stdlib.h>

#include "adapters/rtcm/encode.h"
#include "translate/raw/position.h"

enum {
    LAPSE_MS = 2500,       /* or as many thousandths of its interval, if that is longer */
    OWN_AWAITED_MS = 990,  /* a receiver sends its own observations at least once a second */
    OWN_MISSED_MS = 10000, /* after which they are made instead */
    OWN_POSITION_DUE_MS = 11000,
    OWN_POSITION_KEPT_MS = 125000,
    LONGEST_INTERVAL_MS = 30000,
    LONGEST_EPOCH_MS = 900,
};

bool station_is_observing(const struct station *station, int64_t now_ms)
{
    int64_t interval_ms = station->interval_ms > 1000 ? station->interval_ms : 1000;
    return station->observations && now_ms - station->observed_ms < interval_ms * LAPSE_MS / 1000;
}

static void note_epoch(struct station *station, enum observations observations, int64_t now_ms)
{
    bool is_alike = observations == station->observations;
    if (!station_is_observing(station, now_ms)) {
        station->has_lapsed |= station->observations != OBSERVATIONS_NONE;
        station->steady_since_ms = now_ms;
    }
    /* One outage must not pass for the interval, so that at most doubles. */
    int64_t gap_ms = now_ms - station->observed_ms;
    int64_t most_ms = station->interval_ms ? 2 * station->interval_ms + 1000 : LONGEST_INTERVAL_MS;
    station->interval_ms = !is_alike ? 0 : gap_ms < most_ms ? gap_ms : most_ms;
    station->constellations = is_alike ? station->constellations : 0;
    station->observations = observations;
    station->observed_ms = now_ms;
}

static bool is_in_new_period(const struct station *station, int64_t time_ms)
{
    return station->observations != OBSERVATIONS_OWN ||
           measurements_begin_period(station->setup.max_rate_hz, station->own.time_ms, time_ms);
}

/* The message that ends an epoch may have been lost. */
static bool begins_epoch(const struct station *station, uint16_t type, int64_t time_ms,
                         int64_t now_ms)
{
    return !station->own.is_unfinished || now_ms - station->observed_ms > LONGEST_EPOCH_MS ||
           (type == station->own.first_type && time_ms != station->own.time_ms);
}

static void keep_position(struct station *station, const struct frame *frame,
                          const struct rtcm_summary *summary, int64_t now_ms)
{
    bool is_usable = frame->size <= POSITION_FRAME_MAX && ecef_is_on_earth(summary->position);
    station->own.id = summary->station;
    station->own.position = summary->position;
    station->own.position_ms = now_ms;
    station->own.position_size = is_usable ? frame->size : 0;
    memcpy(station->own.position_frame, frame->bytes, station->own.position_size);
}

bool station_hear(struct station *station, const struct frame *frame,
                  const struct rtcm_summary *summary, int64_t now_ms)
{
    if (summary->topic == RTCM_POSITION)
        keep_position(station, frame, summary, now_ms);
    if (summary->topic != RTCM_OBSERVATIONS)
        return false;
    bool begins = begins_epoch(station, frame->id, summary->time_ms, now_ms);
    if (begins) {
        station->own.is_wanted = is_in_new_period(station, summary->time_ms);
        station->own.first_type = frame->id;
        station->own.time_ms = summary->time_ms;
        note_epoch(station, OBSERVATIONS_OWN, now_ms);
    }
    station->own.id = summary->station;
    station->own.is_unfinished = summary->more_follow;
    station->constellations |= 1u << summary->constellation;
    return begins;
}

/* They follow the measurements of their epoch, and rovers must not get an epoch twice. */
static bool expects_own_observations(const struct station *station, int64_t gps_ms, int64_t now_ms)
{
    if (station->setup.ignores_own || station->observations == OBSERVATIONS_MADE)
        return false;
    if (station->observations == OBSERVATIONS_NONE)
        return llabs(gps_ms - station->first_measured_gps_ms) < OWN_AWAITED_MS;
    return station_is_observing(station, now_ms) || now_ms - station->observed_ms < OWN_MISSED_MS;
}

bool station_measure(struct station *station, const struct measurements *epoch, int64_t now_ms)
{
    if (!station->first_measured_gps_ms)
        station->first_measured_gps_ms = epoch->gps_ms;
    if (expects_own_observations(station, epoch->gps_ms, now_ms))
        return false;
    note_epoch(station, OBSERVATIONS_MADE, now_ms);
    station->constellations |= measurements_constellations(epoch);
    return true;
}

enum position_origin station_position(const struct station *station, int64_t now_ms,
                                      struct ecef *position)
{
    if (station->setup.style.has_position) {
        *position = station->setup.style.position;
        return POSITION_GIVEN;
    }
    if (station->own.position_size && !station->setup.ignores_own &&
        now_ms - station->own.position_ms < OWN_POSITION_KEPT_MS) {
        *position = station->own.position;
        return POSITION_OWN;
    }
    bool awaits_own =
        station->observations != OBSERVATIONS_MADE &&
        (!station->observations || now_ms - station->steady_since_ms < OWN_POSITION_DUE_MS);
    *position = station->setup.facts->surveyed;
    return station->setup.facts->is_surveyed && !awaits_own ? POSITION_SURVEYED : POSITION_NONE;
}

/* Rovers take a position only from the station whose observations they get. */
void station_write_position(const struct station *station, int64_t now_ms, struct text *out)
{
    struct ecef position;
    enum position_origin origin = station_position(station, now_ms, &position);
    bool is_made = station->observations == OBSERVATIONS_MADE;
    if (origin == POSITION_OWN && !is_made)
        text_bytes(out, station->own.position_frame, station->own.position_size);
    else if (origin != POSITION_NONE)
        rtcm_encode_position(out, is_made ? station->setup.style.station : station->own.id,
                             position, station->constellations);
}

void station_lose(struct station *station)
{
    *station = (struct station){.setup = station->setup,
                                .has_lapsed = station->has_lapsed || station->observations};
}

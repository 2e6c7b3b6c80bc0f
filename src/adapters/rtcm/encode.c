#include "adapters/rtcm/encode.h"

#include <stdlib.h>

#include "adapters/rtcm/ephemerides.h"
#include "adapters/rtcm/writer.h"

enum { STATION_EVERY_MS = 10000 };

void rtcm_encode_position(struct text *out, uint16_t station, struct ecef position,
                          unsigned constellations)
{
    struct rtcm_writer writer = {0};
    put_bits(&writer, 12, 1005);
    put_bits(&writer, 12, station);
    put_bits(&writer, 6, 0); /* the reference frame's year, reserved */
    put_bits(&writer, 1, constellations >> GNSS_GPS);
    put_bits(&writer, 1, constellations >> GNSS_GLONASS);
    put_bits(&writer, 1, constellations >> GNSS_GALILEO);
    put_bits(&writer, 1, 0); /* a physical station */
    put_signed(&writer, 38, position.x, 0.0001);
    put_bits(&writer, 2, 2); /* all signals are measured at one instant; reserved */
    put_signed(&writer, 38, position.y, 0.0001);
    put_bits(&writer, 2, 0); /* whether quarter cycles are corrected is not said */
    put_signed(&writer, 38, position.z, 0.0001);
    rtcm_send(out, &writer);
}

/* Rovers wait for this message before they use GLONASS, so it is sent even with no bias in it. */
static void send_glonass_biases(struct text *out, uint16_t station,
                                const double biases_m[GLONASS_BIAS_COUNT])
{
    struct rtcm_writer writer = {0};
    put_bits(&writer, 12, 1230);
    put_bits(&writer, 12, station);
    put_bits(&writer, 1 + 3, 0); /* the measurements are not corrected for them; reserved */
    for (size_t i = 0; i < GLONASS_BIAS_COUNT; i++)
        put_bits(&writer, 1, isnan(biases_m[i]) ? 0u : 1u);
    for (size_t i = 0; i < GLONASS_BIAS_COUNT; i++)
        if (!isnan(biases_m[i]))
            put_signed(&writer, 16, biases_m[i], 0.02);
    rtcm_send(out, &writer);
}

static void send_station(struct text *out, struct rtcm_state *state,
                         const struct measurements *epoch, const struct ecef *position,
                         uint16_t station)
{
    bool is_first_position = position && !state->has_sent_position;
    if (!is_first_position && llabs(epoch->gps_ms - state->station_sent_ms) < STATION_EVERY_MS - 20)
        return;
    state->station_sent_ms = epoch->gps_ms;
    state->has_sent_position |= position != NULL;
    unsigned constellations = measurements_constellations(epoch);
    if (position)
        rtcm_encode_position(out, station, *position, constellations);
    if (constellations >> GNSS_GLONASS & 1)
        send_glonass_biases(out, station, epoch->glonass_biases_m);
}

void rtcm_encode(struct text *out, struct rtcm_state *state, const struct raw_news *news,
                 const struct receiver_facts *facts, const struct rtcm_style *style)
{
    if (news->ephemeris && !style->no_ephemerides)
        rtcm_encode_ephemeris(out, news->ephemeris);
    if (!news->measurements)
        return;
    const struct ecef *position = style->has_position  ? &style->position
                                  : facts->is_surveyed ? &facts->surveyed
                                                       : NULL;
    send_station(out, state, news->measurements, position, style->station);
    rtcm_encode_msm(out, &state->msm, news->measurements, style);
}

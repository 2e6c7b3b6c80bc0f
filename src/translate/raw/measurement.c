#include "translate/raw/measurement.h"

enum { FIRST_SBAS_PRN = 120 };

const struct measurement measurement_unknown = {.channel = NO_CHANNEL,
                                                .pseudorange_m = NAN,
                                                .phase_cycles = NAN,
                                                .doppler_hz = NAN,
                                                .cn0_dbhz = NAN};

int satellite_index(struct satellite_id id)
{
    return id.number - (id.constellation == GNSS_SBAS ? FIRST_SBAS_PRN : 1);
}

const struct measurement *satellite_end(const struct measurements *epoch,
                                        const struct measurement *first)
{
    const struct measurement *at = first;
    while (at < epoch->signals + epoch->count &&
           measurement_key(at) >> 16 == measurement_key(first) >> 16)
        at++;
    return at;
}

unsigned measurements_constellations(const struct measurements *epoch)
{
    unsigned constellations = 0;
    for (size_t i = 0; i < epoch->count; i++)
        constellations |= 1u << epoch->signals[i].id.constellation;
    return constellations;
}

bool measurements_begin_period(double max_rate_hz, int64_t previous_ms, int64_t ms)
{
    double periods_per_ms = max_rate_hz / 1000;
    return periods_per_ms == 0 ||
           floor((double)(ms + MEASUREMENT_SLACK_MS) * periods_per_ms) !=
               floor((double)(previous_ms + MEASUREMENT_SLACK_MS) * periods_per_ms);
}

static double glonass_carrier_hz(char band, double channel)
{
    return band == '1' ? 1602e6 + 562500 * channel : band == '2' ? 1246e6 + 437500 * channel : NAN;
}

double measurement_carrier_hz(const struct measurement *m)
{
    bool is_beidou = m->id.constellation == GNSS_BEIDOU;
    if (m->id.constellation == GNSS_GLONASS)
        return m->channel == NO_CHANNEL ? NAN : glonass_carrier_hz(m->code.band, m->channel);
    switch (m->code.band) {
    case '1':
        return L1_HZ;
    case '2':
        return is_beidou ? 1561.098e6 : 1227.6e6;
    case '5':
        return 1176.45e6;
    case '6':
        return is_beidou ? 1268.52e6 : 1278.75e6;
    case '7':
        return 1207.14e6;
    case '8':
        return 1191.795e6;
    default:
        return NAN;
    }
}

/* A channel's step is 7 km in the range, and a phase strays from its range by metres. */
int8_t measurement_guess_channel(const struct measurement *m)
{
    double middle_hz = glonass_carrier_hz(m->code.band, 0);
    double step_hz = glonass_carrier_hz(m->code.band, 1) - middle_hz;
    double steps = (m->phase_cycles * LIGHT_MPS / m->pseudorange_m - middle_hz) / step_hz;
    double channel = round(steps);
    if (fabs(steps - channel) < 0.02 && is_glonass_channel(channel))
        return (int8_t)channel;
    return NO_CHANNEL;
}

int32_t lock_indicator_least_ms(unsigned indicator)
{
    return indicator ? 16 << indicator : 0;
}

unsigned lock_indicator(int32_t lock_ms)
{
    unsigned indicator = LOCK_INDICATOR_MAX;
    while (indicator > 0 && lock_ms < lock_indicator_least_ms(indicator))
        indicator--;
    return indicator;
}

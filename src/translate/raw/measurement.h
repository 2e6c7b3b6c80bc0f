/* Raw measurements: what a receiver measured of each signal at one moment, with RINEX's signs.
 * A value is known or NAN. */
#pragma once

#include <math.h>

#include "translate/sky.h"

#define LIGHT_MPS 299792458.0
#define L1_HZ 1575.42e6

enum {
    MEASUREMENTS_MAX = 255, /* the most that any protocol has in an epoch */
    TRACKS_MAX = 320,
    NO_CHANNEL = INT8_MIN,
    GLONASS_BIAS_COUNT = 4,
    /* By which a receiver's clock may miss the round time that it means. */
    MEASUREMENT_SLACK_MS = 9,
    BEIDOU_LAG_S = 14, /* of its time behind GPS time */
};

/* A signal as RINEX 3.04 names it: "1C", "2L", "7Q". */
struct signal_code {
    char band, attribute;
};

struct measurement {
    struct satellite_id id;
    struct signal_code code;
    int8_t channel; /* GLONASS's frequency channel, -7 to 6, or NO_CHANNEL */
    double pseudorange_m;
    double phase_cycles; /* grows with the range */
    double doppler_hz;   /* positive while the range shrinks */
    double cn0_dbhz;

    /* The rest counts only with a phase. */
    bool half_cycle_open; /* it may be half a cycle off */
    bool lost_lock;       /* it may have slipped since the signal's previous phase */
    int32_t lock_ms;      /* it has run without a slip for at least this long */
    /* For encoders that remember something of each run of phase. `arc` is never 0, and changes at
     * every slip. `track` is below TRACKS_MAX, and lasts as long as the arc. */
    uint32_t arc;
    uint16_t track;
};

struct measurements {
    int64_t gps_ms;    /* by the clock that the ranges were measured with */
    double residual_s; /* to be added: at most half a millisecond */
    int leap_count;
    double glonass_biases_m[GLONASS_BIAS_COUNT]; /* code less phase: L1 C/A, L1 P, L2 C/A, L2 P */
    size_t count;
    struct measurement signals[MEASUREMENTS_MAX]; /* in order of satellite and code, each once */
};

/* Without a satellite, and with every value absent. */
extern const struct measurement measurement_unknown;

static inline struct signal_code signal_code(const char name[2])
{
    return (struct signal_code){name[0], name[1]};
}

static inline bool same_code(struct signal_code a, struct signal_code b)
{
    return a.band == b.band && a.attribute == b.attribute;
}

static inline bool is_glonass_channel(double channel)
{
    return channel >= -7 && channel <= 6;
}

/* Orders measurements, and is the same for all of one satellite's signal. */
static inline uint32_t measurement_key(const struct measurement *m)
{
    return (uint32_t)m->id.constellation << 24 | (uint32_t)m->id.number << 16 |
           (uint32_t)m->code.band << 8 | (uint32_t)m->code.attribute;
}

/* From 0 to 62, whatever the constellation's first number is. */
int satellite_index(struct satellite_id id);

/* Where the signals of the satellite at `first` end. */
const struct measurement *satellite_end(const struct measurements *epoch,
                                        const struct measurement *first);

/* A bit for each enum constellation that the epoch has. */
unsigned measurements_constellations(const struct measurements *epoch);

/* For keeping to a rate, which is 0 for no limit. The first epoch of each period is kept, so that a
 * base and its rovers choose the same ones. */
bool measurements_begin_period(double max_rate_hz, int64_t previous_ms, int64_t ms);

/* NAN for a GLONASS signal whose channel is unknown. */
double measurement_carrier_hz(const struct measurement *m);

/* The channel of a GLONASS signal whose phase was started at its range, or NO_CHANNEL. */
int8_t measurement_guess_channel(const struct measurement *m);

/* RTCM's 4-bit lock time, which SBP uses too: 0 below 32 ms, and one more for each doubling. */
enum { LOCK_INDICATOR_MAX = 15 };
unsigned lock_indicator(int32_t lock_ms);
int32_t lock_indicator_least_ms(unsigned indicator);

/* The satellites in view. A satellite is a constellation and a number, with a list of signals. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* gpsd's gnssid */
enum constellation {
    GNSS_GPS = 0,     /* PRN 1-32 */
    GNSS_SBAS = 1,    /* PRN 120-158 */
    GNSS_GALILEO = 2, /* 1-36 */
    GNSS_BEIDOU = 3,  /* 1-63 */
    GNSS_QZSS = 5,    /* 1-10 */
    GNSS_GLONASS = 6, /* slot 1-32 */
    GNSS_NAVIC = 7,   /* 1-14 */
    GNSS_COUNT
};

enum { GPS_SATELLITES = 32, QZSS_SATELLITES = 10, GLONASS_SLOTS = 32 };

enum signal_kind {
    SIGNAL_PRIMARY, /* what every receiver tracks: L1 C/A, Galileo E1, BeiDou B1I, NavIC L5 */
    SIGNAL_L1_P,
    SIGNAL_L1C, /* and BeiDou B1C */
    SIGNAL_L2_CA,
    SIGNAL_L2_P,
    SIGNAL_L2C_M,
    SIGNAL_L2C_L,
    SIGNAL_L5_I,
    SIGNAL_L5_Q,
    SIGNAL_E5A, /* and BeiDou B2a */
    SIGNAL_E5B, /* and BeiDou B2I */
    SIGNAL_E5_AB,
    SIGNAL_E6, /* and BeiDou B3I */
    SIGNAL_OTHER,
    SIGNAL_KIND_COUNT
};

/* As many satellites as fit into the 10,240 bytes that gpsd's clients allow a report. */
enum { SKY_SATELLITES_MAX = 112, SATELLITE_SIGNALS_MAX = 4 };

struct satellite_id {
    uint8_t constellation, number; /* number 0: no satellite */
};

struct signal {
    enum signal_kind kind;
    float cn0_dbhz;
};

struct satellite {
    struct satellite_id id;
    bool used;
    uint8_t signal_count;             /* 0: in view, but not tracked */
    float azimuth_deg, elevation_deg; /* both NAN when unknown */
    struct signal signals[SATELLITE_SIGNALS_MAX];
};

/* In order of constellation and number. */
struct sky {
    size_t count;
    struct satellite satellites[SKY_SATELLITES_MAX];
};

/* With number 0 if the constellation has no such satellite. */
static inline struct satellite_id satellite_id(enum constellation constellation, int64_t number)
{
    static const struct {
        uint8_t first, last;
    } numbers[GNSS_COUNT] = {
        [GNSS_GPS] = {1, GPS_SATELLITES},
        [GNSS_SBAS] = {120, 158},
        [GNSS_GALILEO] = {1, 36},
        [GNSS_BEIDOU] = {1, 63},
        [GNSS_QZSS] = {1, QZSS_SATELLITES},
        [GNSS_GLONASS] = {1, GLONASS_SLOTS},
        [GNSS_NAVIC] = {1, 14},
    };
    bool exists = number >= numbers[constellation].first && number <= numbers[constellation].last;
    return (struct satellite_id){(uint8_t)constellation, exists ? (uint8_t)number : 0};
}

/* This and the next take NULL, and pass over what is absent or impossible. */
static inline void satellite_set_direction(struct satellite *satellite, double azimuth_deg,
                                           double elevation_deg)
{
    /* Two zeros are how most receivers say that they do not know yet. */
    if (!satellite || !(azimuth_deg >= 0 && azimuth_deg <= 360 && fabs(elevation_deg) <= 90) ||
        (azimuth_deg == 0 && elevation_deg == 0))
        return;
    satellite->azimuth_deg = azimuth_deg < 359.95 ? (float)azimuth_deg : 0;
    satellite->elevation_deg = (float)elevation_deg;
}

static inline void satellite_add_signal(struct satellite *satellite, enum signal_kind kind,
                                        double cn0_dbhz)
{
    if (!satellite || !(cn0_dbhz > 0 && cn0_dbhz <= 99))
        return;
    size_t at = 0;
    while (at < satellite->signal_count && satellite->signals[at].kind != kind)
        at++;
    if (at == SATELLITE_SIGNALS_MAX)
        return;
    satellite->signals[at] = (struct signal){kind, (float)cn0_dbhz};
    if (at == satellite->signal_count)
        satellite->signal_count++;
}

/* The primary signal's strength, else the strongest one's; NAN if none is tracked. */
static inline float satellite_cn0_dbhz(const struct satellite *satellite)
{
    float strongest = NAN;
    for (size_t i = 0; i < satellite->signal_count; i++) {
        float cn0_dbhz = satellite->signals[i].cn0_dbhz;
        if (satellite->signals[i].kind == SIGNAL_PRIMARY)
            return cn0_dbhz;
        strongest = strongest > cn0_dbhz ? strongest : cn0_dbhz;
    }
    return strongest;
}

static inline int sky_used_count(const struct sky *sky)
{
    int count = 0;
    for (size_t i = 0; i < sky->count; i++)
        count += sky->satellites[i].used;
    return count;
}

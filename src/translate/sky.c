#include "translate/sky.h"

#include <math.h>

struct satellite_id satellite_id(enum constellation constellation, int64_t number)
{
    static const struct {
        uint8_t first, last;
    } numbers[GNSS_COUNT] = {
        [GNSS_GPS] = {1, 32},    [GNSS_SBAS] = {120, 158}, [GNSS_GALILEO] = {1, 36},
        [GNSS_BEIDOU] = {1, 63}, [GNSS_QZSS] = {1, 10},    [GNSS_GLONASS] = {1, 32},
        [GNSS_NAVIC] = {1, 14},
    };
    bool exists = number >= numbers[constellation].first && number <= numbers[constellation].last;
    return (struct satellite_id){(uint8_t)constellation, exists ? (uint8_t)number : 0};
}

float satellite_cn0_dbhz(const struct satellite *satellite)
{
    float strongest = NAN;
    for (size_t i = 0; i < satellite->signal_count; i++) {
        if (satellite->signals[i].kind == SIGNAL_PRIMARY)
            return satellite->signals[i].cn0_dbhz;
        strongest = fmaxf(strongest, satellite->signals[i].cn0_dbhz);
    }
    return strongest;
}

int sky_used_count(const struct sky *sky)
{
    int count = 0;
    for (size_t i = 0; i < sky->count; i++)
        count += sky->satellites[i].used;
    return count;
}

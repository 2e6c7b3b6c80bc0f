#include "translate/raw/orbits.h"

#include <stdlib.h>

enum { KEPLER_HOLDS_S = 4 * 3600, GLONASS_HOLDS_S = 1800 };

static bool is_glonass(const struct ephemeris *ephemeris)
{
    return ephemeris->id.constellation == GNSS_GLONASS;
}

static bool same_place(const struct ephemeris *a, const struct ephemeris *b)
{
    return a->id.constellation == b->id.constellation && a->id.number == b->id.number &&
           (is_glonass(a) || a->kepler.is_fnav == b->kepler.is_fnav);
}

static bool same_issue(const struct ephemeris *a, const struct ephemeris *b)
{
    return a->toe_s == b->toe_s && a->health == b->health &&
           (is_glonass(a) || a->kepler.iode == b->kepler.iode);
}

bool orbits_keep(struct orbits *orbits, const struct ephemeris *ephemeris)
{
    size_t index = 0;
    while (index < orbits->count && !same_place(&orbits->latest[index], ephemeris))
        index++;
    if (index == ORBITS_MAX)
        return false;
    if (index == orbits->count)
        orbits->count++;
    else if (same_issue(&orbits->latest[index], ephemeris))
        return false;
    orbits->latest[index] = *ephemeris;
    return true;
}

const struct ephemeris *orbits_next(struct orbits *orbits, int64_t gps_s)
{
    for (size_t tried = 0; tried < orbits->count; tried++) {
        const struct ephemeris *next = &orbits->latest[orbits->turn];
        orbits->turn = (orbits->turn + 1) % orbits->count;
        if (llabs(gps_s - next->toe_s) <= (is_glonass(next) ? GLONASS_HOLDS_S : KEPLER_HOLDS_S))
            return next;
    }
    return NULL;
}

#include "translate/raw/ephemeris.h"

#include "translate/raw/measurement.h"

static bool all_below(const double *values, size_t count, double limit)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values[i]) < limit))
            return false;
    return true;
}

static bool glonass_is_plausible(const struct glonass_orbit *g)
{
    const double clock[] = {g->tau, g->gamma, g->delta_tau};
    double radius_m = hypot(hypot(g->position[0], g->position[1]), g->position[2]);
    return radius_m > 2e7 && radius_m < 3e7 && all_below(g->velocity, 3, 8e3) &&
           all_below(g->acceleration, 3, 1) && all_below(clock, COUNT_OF(clock), 1) &&
           is_glonass_channel(g->channel);
}

static bool kepler_is_plausible(const struct kepler_orbit *k)
{
    const double angles[] = {k->inc, k->omega0, k->w, k->m0};
    const double small[] = {k->dn,   k->inc_dot, k->omegadot, k->c_uc, k->c_us,
                            k->c_ic, k->c_is,    k->af0,      k->af1,  k->af2};
    return k->sqrta > 2500 && k->sqrta < 8192 && k->ecc >= 0 && k->ecc < 0.5 &&
           all_below(angles, COUNT_OF(angles), 7) && all_below(small, COUNT_OF(small), 1) &&
           all_below(k->group_delays, 2, 1) && fabs(k->c_rs) <= 2048 && fabs(k->c_rc) <= 2048;
}

bool ephemeris_is_plausible(const struct ephemeris *ephemeris)
{
    if (!ephemeris->id.number || ephemeris->toe_s < WEEK_S || !(fabs(ephemeris->accuracy_m) < 1e6))
        return false;
    if (ephemeris->id.constellation == GNSS_GLONASS)
        return glonass_is_plausible(&ephemeris->glonass);
    int64_t apart_s = ephemeris->kepler.toc_s - ephemeris->toe_s;
    return apart_s > -DAY_S && apart_s < DAY_S && kepler_is_plausible(&ephemeris->kepler);
}

bool ionosphere_is_plausible(const struct ionosphere *ionosphere)
{
    return all_below(ionosphere->alpha, 4, 1e-4) && all_below(ionosphere->beta, 4, 1e7) &&
           ionosphere->beta[0] != 0;
}

double ura_metres(unsigned index)
{
    static const double nominal[] = {2, 2.8, 4, 5.7, 8, 11.3};
    return index < COUNT_OF(nominal) ? nominal[index] : ldexp(1, (int)index - 2);
}

/* Each index reaches up to 1.2 times its nominal value, or from 16 m on to 1.5 times. */
unsigned ura_index(double metres)
{
    unsigned index = metres < 0 ? 15 : 0;
    while (index < 15 && metres > ura_metres(index) * (index < 6 ? 1.22 : 1.5))
        index++;
    return index;
}

int64_t ephemeris_own_time(const struct ephemeris *ephemeris, int64_t gps_s)
{
    if (ephemeris->id.constellation == GNSS_GLONASS)
        return gps_s - ephemeris->leap_count;
    return ephemeris->id.constellation == GNSS_BEIDOU ? gps_s - BEIDOU_LAG_S : gps_s;
}

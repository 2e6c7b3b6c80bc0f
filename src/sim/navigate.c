/* From the drive, the orbits and the settings to one epoch's sky and fix. */
#include "sim/drive.h"
#include "sim/geometry.h"
#include "sim/orbits.h"
#include "sim/state.h"

#define RANGE_SIGMA_M 2.5

static unsigned constellations_of(const struct sim_receiver *receiver)
{
    unsigned constellations = 1 << GNSS_GPS | 1 << GNSS_SBAS;
    if (receiver->setup.protocol == SIM_SIRF)
        return constellations;
    constellations |= 1 << GNSS_GLONASS;
    if (receiver->settings.protocol == SIM_OSP)
        return constellations;
    return constellations | 1 << GNSS_GALILEO | 1 << GNSS_BEIDOU;
}

/* Stronger with elevation, and fading slowly at a pace of each satellite's own. */
static float strength_dbhz(const struct satellite *satellite, int64_t gps_ms)
{
    double pace = 0.11 + 0.013 * (satellite->id.number % 9 + satellite->id.constellation);
    double fading = 1.5 * sin(pace * (double)gps_ms / 1000);
    return (float)(29 + 19 * sin(satellite->elevation_deg * RADIANS_PER_DEGREE) + fading);
}

static void add_second_frequency(struct satellite *satellite)
{
    static const enum signal_kind kinds[GNSS_COUNT] = {[GNSS_GPS] = SIGNAL_L2C_M,
                                                       [GNSS_GALILEO] = SIGNAL_E5B,
                                                       [GNSS_BEIDOU] = SIGNAL_E5B,
                                                       [GNSS_GLONASS] = SIGNAL_L2_CA};
    enum signal_kind kind = kinds[satellite->id.constellation];
    if (kind != SIGNAL_PRIMARY)
        satellite->signals[satellite->signal_count++] =
            (struct signal){kind, satellite->signals[0].cn0_dbhz - 3};
}

static size_t count_higher(const struct sky *sky, const struct satellite *satellite)
{
    size_t count = 0;
    for (const struct satellite *s = sky->satellites; s < sky->satellites + sky->count; s++)
        count += s->elevation_deg > satellite->elevation_deg ||
                 (s->elevation_deg == satellite->elevation_deg && s < satellite);
    return count;
}

/* Where channels are few, the highest satellites get them. */
static void track(struct sim_receiver *receiver, int64_t gps_ms)
{
    const struct sim_settings *settings = &receiver->settings;
    struct sky *sky = &receiver->sky;
    bool few_channels = receiver->setup.protocol == SIM_SIRF || settings->protocol == SIM_OSP;
    for (struct satellite *s = sky->satellites; s < sky->satellites + sky->count; s++) {
        float cn0_dbhz = strength_dbhz(s, gps_ms);
        if (s->elevation_deg < settings->tracking_mask_deg ||
            cn0_dbhz < settings->tracking_mask_dbhz ||
            (few_channels && count_higher(sky, s) >= sim_sirf_channels(receiver)))
            continue;
        s->signals[s->signal_count++] = (struct signal){SIGNAL_PRIMARY, cn0_dbhz};
        if (settings->protocol == SIM_SBP)
            add_second_frequency(s);
        s->used = s->id.constellation != GNSS_SBAS &&
                  s->elevation_deg >= settings->navigation_mask_deg &&
                  cn0_dbhz >= settings->navigation_mask_dbhz;
    }
}

static void take_motion(struct fix *fix, const struct motion *motion, const struct geoid *geoid)
{
    fix->latitude_deg = motion->position.latitude_deg;
    fix->longitude_deg = motion->position.longitude_deg;
    fix->ellipsoid_height_m = motion->position.height_m;
    fix->geoid_separation_m =
        geoid ? geoid_separation_m(geoid, fix->latitude_deg, fix->longitude_deg) : 0;
    fix->sea_level_height_m = fix->ellipsoid_height_m - fix->geoid_separation_m;
    fix->north_mps = motion->velocity_mps.north;
    fix->east_mps = motion->velocity_mps.east;
    fix->climb_mps = -motion->velocity_mps.down;
    fix->speed_mps = hypot(fix->north_mps, fix->east_mps);
    fix->track_deg = motion->track_deg;
}

static bool solve(struct sim_receiver *receiver, const struct motion *motion)
{
    struct fix *fix = &receiver->fix;
    int used = sky_used_count(&receiver->sky);
    struct geometry geometry;
    if (used < 3 || !geometry_of(&receiver->sky, used == 3, &geometry))
        return false;
    fix->mode = used == 3 ? MODE_2D : MODE_3D;
    fix->satellites_used = used;
    fix->dops = geometry_dops(&geometry);
    fix->errors = geometry_errors(&geometry, RANGE_SIGMA_M);
    take_motion(fix, motion, receiver->setup.geoid);
    return true;
}

static struct resolved_time time_at(const struct leap_table *leaps, int64_t gps_ms)
{
    struct utc utc = utc_from_gps(leaps, gps_ms, NO_LEAP_COUNT);
    return (struct resolved_time){utc, gps_ms, leap_count(leaps, utc.day, NO_LEAP_COUNT)};
}

void sim_navigate(struct sim_receiver *receiver, int64_t gps_ms)
{
    struct motion motion =
        drive_at(receiver->setup.origin, (double)(gps_ms - receiver->first_gps_ms) / 1000);
    orbits_view(&receiver->sky, constellations_of(receiver), gps_ms, motion.position);
    track(receiver, gps_ms);
    receiver->fix = fix_unknown;
    receiver->fix.time = time_at(receiver->setup.leaps, gps_ms);
    receiver->fix.satellites_used = 0;
    if (solve(receiver, &motion)) {
        receiver->odometer_m += receiver->fix.speed_mps * 1000 / receiver->settings.rate_mhz;
        return;
    }
    for (size_t i = 0; i < receiver->sky.count; i++)
        receiver->sky.satellites[i].used = false;
}

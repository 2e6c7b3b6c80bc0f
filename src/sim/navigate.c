/* From the drive, the sky, the corrections and the settings to one epoch's fix. */
#include "sim/state.h"
#include "sim/world/datum.h"
#include "sim/world/errors.h"

#define STANDSTILL_MPS 1.2

enum { EPOCHS_TO_RTK_FIX = 5 };

static const double range_sigmas_m[QUALITY_COUNT] = {[QUALITY_AUTONOMOUS] = 2.5,
                                                     [QUALITY_SBAS] = 1,
                                                     [QUALITY_DGPS] = 0.7,
                                                     [QUALITY_RTK_FLOAT] = 0.3,
                                                     [QUALITY_RTK_FIXED] = 0.02};

/* Static navigation holds the position while the vehicle barely moves. */
static void move(struct sim_receiver *receiver, int64_t gps_ms)
{
    struct motion motion =
        drive_at(receiver->setup.origin, (double)(gps_ms - receiver->first_gps_ms) / 1000);
    bool crawls = hypot(motion.velocity_mps.north, motion.velocity_mps.east) < STANDSTILL_MPS;
    if (receiver->settings.parked || (receiver->settings.static_navigation && crawls)) {
        receiver->motion.velocity_mps = (struct ned){0};
        return;
    }
    if (receiver->epochs > 0)
        receiver->odometer_m += ground_distance_m(receiver->motion.position, motion.position);
    receiver->motion = motion;
}

/* The highest one that is tracked and allowed, or 0. */
static int choose_sbas_prn(const struct sim_receiver *receiver)
{
    const struct sky *sky = &receiver->sky;
    const struct sim_settings *settings = &receiver->settings;
    int wanted = settings->dgps.sbas_flags & SBAS_USE_GIVEN_PRN ? settings->dgps.sbas_prn : 0;
    const struct satellite *best = NULL;
    for (const struct satellite *s = sky->satellites; s < sky->satellites + sky->count; s++)
        if (s->id.constellation == GNSS_SBAS && s->signal_count > 0 &&
            (!wanted || s->id.number == wanted) &&
            (!best || s->elevation_deg > best->elevation_deg))
            best = s;
    return best ? best->id.number : 0;
}

/* NAN without any that are fresh. A timeout of 0 is none. */
static double correction_age_s(const struct sim_receiver *receiver)
{
    if (receiver->corrections.latest_gps_ms == NO_TIME)
        return NAN;
    double age_s = (double)(receiver->fix.time.gps_ms - receiver->corrections.latest_gps_ms) / 1000;
    int timeout_s = receiver->settings.dgps.timeout_s;
    return age_s >= 0 && (timeout_s == 0 || age_s <= timeout_s) ? age_s : NAN;
}

static enum fix_quality apply_corrections(struct sim_receiver *receiver)
{
    const struct sim_settings *settings = &receiver->settings;
    int source = settings->dgps.selection == DGPS_NEVER ? DGPS_NONE : settings->dgps.source;
    if (settings->dgps.falls_back_on_sbas && isnan(correction_age_s(receiver)))
        source = DGPS_SBAS;
    receiver->facts.sbas_prn = source == DGPS_SBAS ? choose_sbas_prn(receiver) : 0;
    if (source != DGPS_RTCM || isnan(correction_age_s(receiver))) {
        receiver->corrections.epochs_used = 0;
        return receiver->facts.sbas_prn ? QUALITY_SBAS : QUALITY_AUTONOMOUS;
    }
    if (!sim_model_of(receiver)->has_rtk)
        return QUALITY_DGPS;
    if (receiver->corrections.epochs_used == EPOCHS_TO_RTK_FIX)
        return QUALITY_RTK_FIXED;
    receiver->corrections.epochs_used++;
    return QUALITY_RTK_FLOAT;
}

static bool passes_dop_mask(const struct sim_settings *settings, struct dops dops, bool height_held)
{
    int selection = settings->masks.dop_selection;
    if (selection == DOP_AUTOMATIC)
        selection = height_held ? DOP_HORIZONTAL : DOP_POSITION;
    return !(selection == DOP_POSITION && dops.position > settings->masks.pdop) &&
           !(selection == DOP_HORIZONTAL && dops.horizontal > settings->masks.hdop) &&
           !(selection == DOP_GEOMETRIC && dops.geometric > settings->masks.gdop);
}

static void take_motion(struct sim_receiver *receiver)
{
    const struct motion *motion = &receiver->motion;
    const struct sim_settings *settings = &receiver->settings;
    const struct geoid *geoid = receiver->setup.geoid;
    struct fix *fix = &receiver->fix;
    fix->latitude_deg = motion->position.latitude_deg;
    fix->longitude_deg = motion->position.longitude_deg;
    fix->geoid_separation_m =
        geoid ? geoid_separation_m(geoid, fix->latitude_deg, fix->longitude_deg) : 0;
    bool given = fix->mode == MODE_2D &&
                 (settings->mode.altitude_hold == HOLD_ALWAYS || settings->mode.altitude_source);
    fix->ellipsoid_height_m =
        given ? settings->mode.altitude_m + fix->geoid_separation_m : motion->position.height_m;
    fix->sea_level_height_m = fix->ellipsoid_height_m - fix->geoid_separation_m;
    fix->north_mps = motion->velocity_mps.north;
    fix->east_mps = motion->velocity_mps.east;
    fix->climb_mps = given ? 0 : -motion->velocity_mps.down;
    fix->speed_mps = hypot(fix->north_mps, fix->east_mps);
    fix->track_deg = motion->track_deg;
    sim_datum_apply(settings->datum, fix);
}

static bool solve(struct sim_receiver *receiver)
{
    const struct sim_settings *settings = &receiver->settings;
    struct fix *fix = &receiver->fix;
    enum fix_quality quality = apply_corrections(receiver);
    int used = sky_used_count(&receiver->sky);
    bool height_held = settings->mode.altitude_hold == HOLD_ALWAYS ||
                       (settings->mode.altitude_hold == HOLD_IF_NEEDED && used == 3);
    struct geometry geometry;
    if (receiver->searching_epochs > 0 || used + height_held < 4 ||
        (settings->dgps.selection == DGPS_EXCLUSIVE && quality == QUALITY_AUTONOMOUS) ||
        !geometry_of(&receiver->sky, height_held, &geometry) ||
        !passes_dop_mask(settings, geometry_dops(&geometry), height_held))
        return false;
    fix->mode = height_held ? MODE_2D : MODE_3D;
    fix->quality = quality;
    fix->satellites_used = used;
    fix->dops = geometry_dops(&geometry);
    fix->errors = geometry_errors(&geometry, range_sigmas_m[quality]);
    if (quality != QUALITY_AUTONOMOUS && quality != QUALITY_SBAS) {
        fix->correction_age_s = correction_age_s(receiver);
        fix->correction_station = 0;
    }
    take_motion(receiver);
    return true;
}

static struct resolved_time time_at(const struct leap_table *leaps, int64_t gps_ms)
{
    struct utc utc = utc_from_gps(leaps, gps_ms, NO_LEAP_COUNT);
    return (struct resolved_time){utc, gps_ms, leap_count(leaps, utc.day, NO_LEAP_COUNT)};
}

void sim_navigate(struct sim_receiver *receiver, int64_t gps_ms)
{
    move(receiver, gps_ms);
    sim_track(receiver, gps_ms);
    receiver->fix = fix_unknown;
    receiver->fix.time = time_at(receiver->setup.leaps, gps_ms);
    receiver->fix.satellites_used = 0;
    if (!solve(receiver))
        for (size_t i = 0; i < receiver->sky.count; i++)
            receiver->sky.satellites[i].used = false;
    if (receiver->searching_epochs > 0)
        receiver->searching_epochs--;
}

struct ecef sim_ecef_velocity(const struct sim_receiver *receiver)
{
    const struct motion *motion = &receiver->motion;
    struct local_axes axes =
        local_axes_at(motion->position.latitude_deg, motion->position.longitude_deg);
    return ecef_from_ned(motion->velocity_mps, &axes);
}

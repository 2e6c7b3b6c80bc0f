/* The payloads that tell position, velocity and time, and how far a survey has come. */
#include "adapters/ubx/layouts/solution.h"
#include "adapters/ubx/layouts/survey.h"
#include "adapters/ubx/layouts/time.h"
#include "sim/ubx/parts.h"

#define FIRST_SURVEY_ERROR_M 2.0
#define UNKNOWN_ERROR 1e9 /* each field holds as much of it as it can */
#define UNKNOWN_DOP 99.99

enum { TIME_ERROR_NS = 20 };

struct survey {
    bool active, valid;
    int64_t seconds;
    double error_m;
};

/* The error falls with the root of the time, until both of the limits are met. */
static struct survey survey_of(const struct sim_receiver *receiver)
{
    if (setting(receiver, KEY_TMODE_MODE) != UBX_SURVEY)
        return (struct survey){.error_m = UNKNOWN_ERROR};
    double limit_m = fmax((double)setting(receiver, KEY_TMODE_SVIN_ACC_LIMIT), 1) * 1e-4;
    double needed_s = fmax((double)setting(receiver, KEY_TMODE_SVIN_MIN_DUR),
                           ceil(pow(FIRST_SURVEY_ERROR_M / limit_m, 2)) - 1);
    int64_t elapsed_s = (receiver->fix.time.gps_ms - receiver->ubx.survey_began_gps_ms) / 1000;
    double seconds = fmax(0, fmin((double)elapsed_s, needed_s));
    return (struct survey){seconds < needed_s, seconds >= needed_s, (int64_t)seconds,
                           FIRST_SURVEY_ERROR_M / sqrt(1 + seconds)};
}

static enum ubx_fix_type fix_type_of(const struct sim_receiver *receiver)
{
    if (receiver->fix.mode == MODE_NO_FIX)
        return UBX_NO_FIX;
    if (setting(receiver, KEY_TMODE_MODE) == UBX_FIXED_POSITION || survey_of(receiver).valid)
        return UBX_TIME_ONLY;
    return receiver->fix.mode == MODE_2D ? UBX_FIX_2D : UBX_FIX_3D;
}

static int flags_of(const struct fix *fix)
{
    return fix->mode == MODE_NO_FIX             ? 0
           : fix->quality == QUALITY_AUTONOMOUS ? UBX_FIX_OK
                                                : UBX_FIX_OK | UBX_DIFFERENTIAL;
}

static int carrier_of(const struct fix *fix)
{
    return fix->quality == QUALITY_RTK_FIXED   ? UBX_CARRIER_FIXED
           : fix->quality == QUALITY_RTK_FLOAT ? UBX_CARRIER_FLOAT
                                               : UBX_CARRIER_NONE;
}

static double error_of(double error)
{
    return isnan(error) ? UNKNOWN_ERROR : error;
}

static double dop_of(double dop)
{
    return isnan(dop) ? UNKNOWN_DOP : dop;
}

static double track_error_deg(const struct fix *fix)
{
    return fmin(180, fix->errors.speed_mps / fix->speed_mps / RADIANS_PER_DEGREE);
}

/* What is left after rounding to whole steps. */
static double rest_of(double value, double step)
{
    return value - round(value / step) * step;
}

void sim_ubx_pvt(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct date date = date_from_day(fix->time.utc.day);
    struct time_of_day time = time_of_day_from_ms(fix->time.utc.ms);
    struct ubx_nav_pvt pvt = {.itow = itow_of(receiver),
                              .year = date.year,
                              .month = date.month,
                              .day = date.day,
                              .hour = time.hour,
                              .min = time.minute,
                              .sec = time.second,
                              .valid =
                                  UBX_PVT_DATE_VALID | UBX_PVT_TIME_VALID | UBX_PVT_TIME_RESOLVED,
                              .t_acc = TIME_ERROR_NS,
                              .nano = time.ms * INT64_C(1000000),
                              .fix_type = fix_type_of(receiver),
                              .flags = flags_of(fix) | carrier_of(fix) << UBX_PVT_CARRIER_SHIFT,
                              .num_sv = fix->satellites_used,
                              .lon = fix->longitude_deg,
                              .lat = fix->latitude_deg,
                              .height = fix->ellipsoid_height_m,
                              .h_msl = fix->sea_level_height_m,
                              .h_acc = error_of(fix->errors.horizontal_m),
                              .v_acc = error_of(fix->errors.vertical_m),
                              .vel_n = fix->north_mps,
                              .vel_e = fix->east_mps,
                              .vel_d = -fix->climb_mps,
                              .g_speed = fix->speed_mps,
                              .head_mot = fix->track_deg,
                              .s_acc = error_of(fix->errors.speed_mps),
                              .head_acc = track_error_deg(fix),
                              .pdop = dop_of(fix->dops.position)};
    ubx_nav_pvt_write(out, &pvt);
    ubx_nav_pvt_tail_write(out, &(struct ubx_nav_pvt_tail){0});
}

void sim_ubx_sol(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct ecef at = ecef_from_geodetic(receiver->motion.position);
    struct ecef velocity = sim_ecef_velocity(receiver);
    struct ubx_nav_sol sol = {.itow = itow_of(receiver),
                              .week = fix->time.gps_ms / WEEK_MS,
                              .gps_fix = fix_type_of(receiver),
                              .flags = flags_of(fix) | UBX_WEEK_SET | UBX_TOW_SET,
                              .ecef_x = at.x,
                              .ecef_y = at.y,
                              .ecef_z = at.z,
                              .p_acc =
                                  error_of(hypot(fix->errors.horizontal_m, fix->errors.vertical_m)),
                              .ecef_vx = velocity.x,
                              .ecef_vy = velocity.y,
                              .ecef_vz = velocity.z,
                              .s_acc = error_of(fix->errors.speed_mps),
                              .pdop = dop_of(fix->dops.position),
                              .num_sv = fix->satellites_used};
    ubx_nav_sol_write(out, &sol);
}

void sim_ubx_status(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct ubx_nav_status status = {.itow = itow_of(receiver),
                                    .gps_fix = fix_type_of(receiver),
                                    .flags = flags_of(fix) | UBX_WEEK_SET | UBX_TOW_SET,
                                    .fix_stat = UBX_STATUS_CARRIER_VALID,
                                    .flags2 = carrier_of(fix) << UBX_STATUS_CARRIER_SHIFT,
                                    .msss = fix->time.gps_ms - receiver->first_gps_ms};
    ubx_nav_status_write(out, &status);
}

void sim_ubx_posllh(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct ubx_nav_posllh position = {.itow = itow_of(receiver),
                                      .lon = fix->longitude_deg,
                                      .lat = fix->latitude_deg,
                                      .height = fix->ellipsoid_height_m,
                                      .h_msl = fix->sea_level_height_m,
                                      .h_acc = error_of(fix->errors.horizontal_m),
                                      .v_acc = error_of(fix->errors.vertical_m)};
    ubx_nav_posllh_write(out, &position);
}

void sim_ubx_hpposllh(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct ubx_nav_hpposllh position = {.flags = fix->mode == MODE_NO_FIX ? UBX_INVALID_LLH : 0,
                                        .itow = itow_of(receiver),
                                        .lon = fix->longitude_deg,
                                        .lat = fix->latitude_deg,
                                        .height = fix->ellipsoid_height_m,
                                        .h_msl = fix->sea_level_height_m,
                                        .lon_hp = rest_of(fix->longitude_deg, 1e-7),
                                        .lat_hp = rest_of(fix->latitude_deg, 1e-7),
                                        .height_hp = rest_of(fix->ellipsoid_height_m, 1e-3),
                                        .h_msl_hp = rest_of(fix->sea_level_height_m, 1e-3),
                                        .h_acc = error_of(fix->errors.horizontal_m),
                                        .v_acc = error_of(fix->errors.vertical_m)};
    ubx_nav_hpposllh_write(out, &position);
}

void sim_ubx_velned(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct ubx_nav_velned velocity = {.itow = itow_of(receiver),
                                      .vel_n = fix->north_mps,
                                      .vel_e = fix->east_mps,
                                      .vel_d = -fix->climb_mps,
                                      .speed = hypot(fix->speed_mps, fix->climb_mps),
                                      .g_speed = fix->speed_mps,
                                      .heading = fix->track_deg,
                                      .s_acc = error_of(fix->errors.speed_mps),
                                      .c_acc = track_error_deg(fix)};
    ubx_nav_velned_write(out, &velocity);
}

void sim_ubx_dop(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    double dop_per_m = fix->dops.horizontal / fix->errors.horizontal_m;
    struct ubx_nav_dop dop = {.itow = itow_of(receiver),
                              .gdop = dop_of(fix->dops.geometric),
                              .pdop = dop_of(fix->dops.position),
                              .tdop = dop_of(fix->dops.time),
                              .vdop = dop_of(fix->dops.vertical),
                              .hdop = dop_of(fix->dops.horizontal),
                              .ndop = dop_of(fix->errors.north_m * dop_per_m),
                              .edop = dop_of(fix->errors.east_m * dop_per_m)};
    ubx_nav_dop_write(out, &dop);
}

void sim_ubx_timegps(const struct sim_receiver *receiver, struct text *out)
{
    struct ubx_nav_timegps time = {.itow = itow_of(receiver),
                                   .week = receiver->fix.time.gps_ms / WEEK_MS,
                                   .leap_s = receiver->fix.time.leap_count,
                                   .valid = UBX_TOW_VALID | UBX_WEEK_VALID | UBX_LEAP_VALID,
                                   .t_acc = TIME_ERROR_NS};
    ubx_nav_timegps_write(out, &time);
}

void sim_ubx_svin(const struct sim_receiver *receiver, struct text *out)
{
    struct survey survey = survey_of(receiver);
    struct ecef mean = survey.active || survey.valid ? ecef_from_geodetic(receiver->motion.position)
                                                     : (struct ecef){0};
    struct ubx_nav_svin svin = {.itow = itow_of(receiver),
                                .dur = survey.seconds,
                                .mean_x = mean.x,
                                .mean_y = mean.y,
                                .mean_z = mean.z,
                                .mean_x_hp = rest_of(mean.x, 0.01),
                                .mean_y_hp = rest_of(mean.y, 0.01),
                                .mean_z_hp = rest_of(mean.z, 0.01),
                                .mean_acc = survey.error_m,
                                .obs = survey.seconds,
                                .valid = survey.valid,
                                .active = survey.active};
    ubx_nav_svin_write(out, &svin);
}

void sim_ubx_eoe(const struct sim_receiver *receiver, struct text *out)
{
    ubx_nav_eoe_write(out, &(struct ubx_nav_eoe){itow_of(receiver)});
}

#include "sim/sirf/output.h"

#include "adapters/sirf/frame.h"
#include "adapters/sirf/layouts.h"
#include "sim/message.h"
#include "translate/raw/measurement.h"

enum { CLOCK_DRIFT_HZ = 96250 }; /* SiRF's nominal offset */
enum {
    KALMAN_2D = 3,
    TRICKLE_POWER = 0x08,
    ALTITUDE_HELD = 0x10,
    OVERDETERMINED = 0x200,
    VALIDATED = 0x02
};
enum { NOT_OVERDETERMINED = 1, TIME_AND_UTC_KNOWN = 0x18 };

static bool is_overdetermined(const struct fix *fix)
{
    return fix->satellites_used >= 5;
}

/* enum sirf_mode */
static int64_t mode_of(const struct sim_receiver *receiver)
{
    const struct fix *fix = &receiver->fix;
    if (!fix_has_position(fix))
        return SIRF_NO_SOLUTION;
    return (fix->mode == MODE_3D ? SIRF_KALMAN_3D : KALMAN_2D | ALTITUDE_HELD) |
           (fix->quality == QUALITY_AUTONOMOUS ? 0 : SIRF_DGPS) |
           (receiver->phase == POWER_STEADY ? 0 : TRICKLE_POWER) |
           (is_overdetermined(fix) ? OVERDETERMINED : 0);
}

/* The clock gains steadily, and is set back when it is a tenth of a second ahead. */
static double clock_bias_s(const struct sim_receiver *receiver)
{
    double running_s = fabs((double)(receiver->fix.time.gps_ms - receiver->first_gps_ms)) / 1000;
    return fmod(0.02 + running_s * CLOCK_DRIFT_HZ / L1_HZ, 0.1);
}

/* Bit 0 stands for satellite 1. */
static int64_t used_bits(const struct sky *sky, enum constellation constellation)
{
    int64_t bits = 0;
    for (const struct satellite *s = sky->satellites; s < sky->satellites + sky->count; s++)
        if (s->used && s->id.constellation == constellation)
            bits |= INT64_C(1) << (s->id.number - 1);
    return bits;
}

static void put_used_ids(const struct sim_receiver *receiver, struct text *out)
{
    const struct sky *sky = &receiver->sky;
    uint8_t svids[OSP_CHANNELS] = {0};
    for (size_t i = 0, count = 0; i < sky->count && count < OSP_CHANNELS; i++)
        if (sky->satellites[i].used)
            svids[count++] = (uint8_t)sim_sirf_svid(sky->satellites[i].id);
    text_bytes(out, svids, sim_sirf_channels(receiver));
}

/* Here and below, a value that is absent from the fix is written as 0. */
static void send_navigation(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct geodetic wgs84 = receiver->motion.position;
    wgs84.height_m = fix->ellipsoid_height_m;
    struct ecef at = ecef_from_geodetic(wgs84);
    struct local_axes axes = local_axes_at(wgs84.latitude_deg, wgs84.longitude_deg);
    struct ecef velocity =
        ecef_from_ned((struct ned){fix->north_mps, fix->east_mps, -fix->climb_mps}, &axes);
    struct sirf_navigation message = {.x = at.x,
                                      .y = at.y,
                                      .z = at.z,
                                      .vx = velocity.x,
                                      .vy = velocity.y,
                                      .vz = velocity.z,
                                      .mode1 = mode_of(receiver) & 0xFF,
                                      .hdop = fix->dops.horizontal,
                                      .mode2 = is_overdetermined(fix) ? VALIDATED : 0,
                                      .week = sim_short_week(receiver),
                                      .tow = sim_tow_s(receiver),
                                      .svs_in_fix = fix->satellites_used};
    size_t begun_at = sirf_begin(out, MID_NAVIGATION);
    sirf_navigation_write(out, &message);
    put_used_ids(receiver, out);
    sirf_end(out, begun_at);
}

static void send_geodetic(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct date date = date_from_day(fix->time.utc.day);
    struct time_of_day clock = time_of_day_from_ms(fix->time.utc.ms);
    struct sirf_geodetic message = {.nav_valid = is_overdetermined(fix) ? 0 : NOT_OVERDETERMINED,
                                    .nav_type = mode_of(receiver),
                                    .week = sim_week(receiver),
                                    .tow = sim_tow_s(receiver),
                                    .utc_year = date.year,
                                    .utc_month = date.month,
                                    .utc_day = date.day,
                                    .utc_hour = clock.hour,
                                    .utc_minute = clock.minute,
                                    .utc_second = clock.second + clock.ms / 1000.0,
                                    .satellites_used = used_bits(&receiver->sky, GNSS_GPS),
                                    .latitude = fix->latitude_deg,
                                    .longitude = fix->longitude_deg,
                                    .altitude_ellipsoid = fix->ellipsoid_height_m,
                                    .altitude_msl = fix->sea_level_height_m,
                                    .datum = receiver->settings.datum,
                                    .speed = fix->speed_mps,
                                    .course = fix->track_deg,
                                    .climb_rate = fix->climb_mps,
                                    .ehpe = fix->errors.horizontal_m,
                                    .evpe = fix->errors.vertical_m,
                                    .ehve = fix->errors.speed_mps,
                                    .clock_bias = clock_bias_s(receiver) * LIGHT_MPS,
                                    .clock_drift = CLOCK_DRIFT_HZ / L1_HZ * LIGHT_MPS,
                                    .distance = (int64_t)receiver->odometer_m,
                                    .svs_in_fix = fix->satellites_used,
                                    .hdop = fix->dops.horizontal,
                                    .additional_mode = TIME_AND_UTC_KNOWN};
    size_t begun_at = sirf_begin(out, MID_GEODETIC);
    sirf_geodetic_write(out, &message);
    sirf_end(out, begun_at);
}

static void send_gnss_navigation(const struct sim_receiver *receiver, struct text *out)
{
    const struct fix *fix = &receiver->fix;
    struct date date = date_from_day(fix->time.utc.day);
    struct time_of_day clock = time_of_day_from_ms(fix->time.utc.ms);
    struct osp_navigation message = {.solution_validity =
                                         is_overdetermined(fix) ? 0 : NOT_OVERDETERMINED,
                                     .solution_info = mode_of(receiver),
                                     .gps_week = sim_week(receiver),
                                     .tow = sim_tow_s(receiver),
                                     .utc_year = date.year,
                                     .utc_month = date.month,
                                     .utc_day = date.day,
                                     .utc_hour = clock.hour,
                                     .utc_min = clock.minute,
                                     .utc_sec = clock.second + clock.ms / 1000.0,
                                     .utc_offset = fix->time.leap_count,
                                     .datum = receiver->settings.datum,
                                     .clk_offset = CLOCK_DRIFT_HZ / L1_HZ * LIGHT_MPS,
                                     .lat = fix->latitude_deg,
                                     .lon = fix->longitude_deg,
                                     .alt_ellips = fix->ellipsoid_height_m,
                                     .alt_msl = fix->sea_level_height_m,
                                     .sog = fix->speed_mps,
                                     .cog = fix->track_deg,
                                     .climb_rate = fix->climb_mps,
                                     .distance_travel = (int64_t)receiver->odometer_m,
                                     .ehpe = fix->errors.horizontal_m,
                                     .evpe = fix->errors.vertical_m,
                                     .ehve = fix->errors.speed_mps,
                                     .gdop = fix->dops.geometric,
                                     .pdop = fix->dops.position,
                                     .hdop = fix->dops.horizontal,
                                     .vdop = fix->dops.vertical,
                                     .tdop = fix->dops.time,
                                     .num_svs_in_sol = fix->satellites_used,
                                     .sv_list_1 = used_bits(&receiver->sky, GNSS_GPS),
                                     .sv_list_3 = used_bits(&receiver->sky, GNSS_GLONASS),
                                     .sv_list_5 = used_bits(&receiver->sky, GNSS_BEIDOU) >> 5,
                                     .additional_info = TIME_AND_UTC_KNOWN};
    size_t begun_at = sirf_begin(out, MID_GNSS);
    text_char(out, SID_GNSS_NAVIGATION);
    osp_navigation_write(out, &message);
    sirf_end(out, begun_at);
}

static void send_clock_status(const struct sim_receiver *receiver, struct text *out)
{
    struct sirf_clock_status message = {.week = sim_week(receiver),
                                        .tow = sim_tow_s(receiver),
                                        .svs = receiver->fix.satellites_used,
                                        .clock_drift = CLOCK_DRIFT_HZ,
                                        .clock_bias = (int64_t)(clock_bias_s(receiver) * 1e9),
                                        .estimated_gps_time = receiver->fix.time.gps_ms % WEEK_MS};
    size_t begun_at = sirf_begin(out, MID_CLOCK_STATUS);
    sirf_clock_status_write(out, &message);
    sirf_end(out, begun_at);
}

static void send_sbas(const struct sim_receiver *receiver, struct text *out)
{
    struct sirf_sbas message = {.sbas_prn = receiver->facts.sbas_prn,
                                .sbas_mode = receiver->settings.dgps.sbas_mode,
                                .dgps_timeout = receiver->settings.dgps.timeout_s,
                                .flags = receiver->settings.dgps.sbas_flags};
    size_t begun_at = sirf_begin(out, MID_SBAS);
    sirf_sbas_write(out, &message);
    sirf_end(out, begun_at);
}

static void send_pps_time(const struct sim_receiver *receiver, struct text *out)
{
    enum { VALID_AND_UTC = 7 };
    struct date date = date_from_day(receiver->fix.time.utc.day);
    struct time_of_day clock = time_of_day_from_ms(receiver->fix.time.utc.ms);
    struct sirf_pps_time message = {.hour = clock.hour,
                                    .minute = clock.minute,
                                    .second = clock.second,
                                    .day = date.day,
                                    .month = date.month,
                                    .year = date.year,
                                    .utc_offset = receiver->fix.time.leap_count,
                                    .status = fix_has_position(&receiver->fix) ? VALID_AND_UTC : 0};
    size_t begun_at = sirf_begin(out, MID_PPS_TIME);
    sirf_pps_time_write(out, &message);
    sirf_end(out, begun_at);
}

static void send_throughput(const struct sim_receiver *receiver, struct text *out)
{
    int used = receiver->fix.satellites_used;
    sim_send(receiver, "cpu_throughput",
             json_pack("{sf sf sf si}", "seg_stat_max", 0.03 * used, "seg_stat_latency", 0.09,
                       "average_track_time", 0.01 * used, "last_millisecond", 50 + 10 * used),
             out);
}

static void send_development_data(const struct sim_receiver *receiver, struct text *out)
{
    sim_send(receiver, "development_data",
             json_pack("{so}", "text", json_sprintf("%zu satellites in view", receiver->sky.count)),
             out);
}

/* In the order of real receivers. */
static const struct {
    uint8_t id;
    bool per_epoch;
    sim_sender *send;
} cycle[] = {
    {MID_GEODETIC, true, send_geodetic},
    {MID_GNSS, true, sim_osp_send_satellites},
    {MID_TRACKER, false, sim_sirf_send_tracker},
    {MID_VISIBLE_LIST, false, sim_sirf_send_visible_list},
    {MID_NAVIGATION, true, send_navigation},
    {MID_GNSS, true, send_gnss_navigation},
    {MID_CLOCK_STATUS, false, send_clock_status},
    {MID_THROUGHPUT, false, send_throughput},
    {MID_SBAS, false, send_sbas},
    {MID_PPS_TIME, false, send_pps_time},
    {MID_DEVELOPMENT_DATA, false, send_development_data},
};

void sim_sirf_send_cycle(const struct sim_receiver *receiver, struct text *out)
{
    for (size_t i = 0; i < COUNT_OF(cycle); i++)
        if (sim_is_due(receiver, receiver->settings.sirf_periods[cycle[i].id], cycle[i].per_epoch))
            cycle[i].send(receiver, out);
}

bool sim_sirf_send_now(const struct sim_receiver *receiver, uint8_t id, struct text *out)
{
    size_t length = text_length(out);
    for (size_t i = 0; i < COUNT_OF(cycle); i++)
        if (cycle[i].id == id)
            cycle[i].send(receiver, out);
    return text_length(out) > length;
}

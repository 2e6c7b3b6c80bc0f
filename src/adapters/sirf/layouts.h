/* The SiRF binary and OSP output messages that feed the model. A layout starts after the id,
 * and after the sub-id where there is one. */
#pragma once

#include "adapters/schema/layout.h"

enum sirf_id {
    MID_NAVIGATION = 2,
    MID_TRACKER = 4,
    MID_VERSION = 6,
    MID_CLOCK_STATUS = 7,
    MID_ERROR = 10,
    MID_VISIBLE_LIST = 13,
    MID_GEODETIC = 41,
    MID_SBAS = 50,
    MID_PPS_TIME = 52,
    MID_GNSS = 67,
    MID_AIDING_RESPONSE = 69,
    MID_INTERFERENCE = 92,
};

enum osp_sub_id {
    SID_GNSS_NAVIGATION = 1,
    SID_GNSS_SATELLITES = 16,
    SID_POSITION_RESPONSE = 1,
};

/* Bits of MID 2's mode1, MID 41's nav_type and MID 67,1's solution_info. */
enum sirf_mode {
    SIRF_SOLUTION_MASK = 0x07,
    SIRF_ALTITUDE_HOLD_MASK = 0x30,
    SIRF_DGPS = 0x80,
    SIRF_SENSOR_DR = 0x100,
};

enum sirf_solution {
    SIRF_NO_SOLUTION = 0,
    SIRF_KALMAN_3D = 4,
    SIRF_LEAST_SQUARES_2D = 5,
    SIRF_LEAST_SQUARES_3D = 6,
    SIRF_DEAD_RECKONING = 7,
};

enum { SIRF_DATUM_WGS84 = 21, OSP_SATELLITE_USED = 0x8000, OSP_SATELLITES_PER_MESSAGE = 15 };

/* clang-format off */

/* MID 2. One satellite id per channel follows: 12, or 18 in OSP. */
#define SIRF_NAVIGATION(F) \
    F(NUM, S32, x, 1, "m") \
    F(NUM, S32, y, 1, "m") \
    F(NUM, S32, z, 1, "m") \
    F(NUM, S16, vx, 0.125, "m/s") \
    F(NUM, S16, vy, 0.125, "m/s") \
    F(NUM, S16, vz, 0.125, "m/s") \
    F(INT, U8, mode1, "") \
    F(NUM, U8, hdop, 0.2, "") \
    F(INT, U8, mode2, "") \
    F(INT, U16, week, "") \
    F(NUM, U32, tow, 0.01, "s") \
    F(INT, U8, svs_in_fix, "")
DEFINE_LAYOUT(sirf_navigation, SIRF_NAVIGATION, MSB_FIRST)

/* MID 4. Its channels follow. */
#define SIRF_TRACKER(F) \
    F(INT, U16, week, "") \
    F(NUM, U32, tow, 0.01, "s") \
    F(INT, U8, channel_count, "")
DEFINE_LAYOUT(sirf_tracker, SIRF_TRACKER, MSB_FIRST)

#define SIRF_TRACKER_CHANNEL(F) \
    F(INT, U8, svid, "") \
    F(NUM, U8, azimuth, 1.5, "deg") \
    F(NUM, U8, elevation, 0.5, "deg") \
    F(INT, U16, state, "") \
    F(OCTETS, cn0, 10, "dB-Hz")
DEFINE_LAYOUT(sirf_tracker_channel, SIRF_TRACKER_CHANNEL, MSB_FIRST)

/* MID 6 in OSP. The two strings follow; SiRF binary sends one string and no lengths. */
#define OSP_VERSION(F) \
    F(INT, U8, sirf_version_length, "") \
    F(INT, U8, customer_version_length, "")
DEFINE_LAYOUT(osp_version, OSP_VERSION, MSB_FIRST)

/* MID 7 */
#define SIRF_CLOCK_STATUS(F) \
    F(INT, U16, week, "") \
    F(NUM, U32, tow, 0.01, "s") \
    F(INT, U8, svs, "") \
    F(INT, U32, clock_drift, "Hz") \
    F(INT, U32, clock_bias, "ns") \
    F(INT, U32, estimated_gps_time, "ms")
DEFINE_LAYOUT(sirf_clock_status, SIRF_CLOCK_STATUS, MSB_FIRST)

/* MID 13. Its satellites follow. */
#define SIRF_VISIBLE_LIST(F) \
    F(INT, U8, visible_count, "")
DEFINE_LAYOUT(sirf_visible_list, SIRF_VISIBLE_LIST, MSB_FIRST)

#define SIRF_VISIBLE_SATELLITE(F) \
    F(INT, U8, svid, "") \
    F(NUM, S16, azimuth, 1, "deg") \
    F(NUM, S16, elevation, 1, "deg")
DEFINE_LAYOUT(sirf_visible_satellite, SIRF_VISIBLE_SATELLITE, MSB_FIRST)

/* MID 41. Loggers append 4 or 6 bytes of their own. */
#define SIRF_GEODETIC(F) \
    F(INT, U16, nav_valid, "") \
    F(INT, U16, nav_type, "") \
    F(INT, U16, week, "") \
    F(NUM, U32, tow, 0.001, "s") \
    F(INT, U16, utc_year, "") \
    F(INT, U8, utc_month, "") \
    F(INT, U8, utc_day, "") \
    F(INT, U8, utc_hour, "") \
    F(INT, U8, utc_minute, "") \
    F(NUM, U16, utc_second, 0.001, "s") \
    F(INT, U32, satellites_used, "") \
    F(NUM, S32, latitude, 1e-7, "deg") \
    F(NUM, S32, longitude, 1e-7, "deg") \
    F(NUM, S32, altitude_ellipsoid, 0.01, "m") \
    F(NUM, S32, altitude_msl, 0.01, "m") \
    F(INT, U8, datum, "") \
    F(NUM, U16, speed, 0.01, "m/s") \
    F(NUM, U16, course, 0.01, "deg") \
    F(INT, S16, magnetic_variation, "") \
    F(NUM, S16, climb_rate, 0.01, "m/s") \
    F(NUM, S16, heading_rate, 0.01, "deg/s") \
    F(NUM, U32, ehpe, 0.01, "m") \
    F(NUM, U32, evpe, 0.01, "m") \
    F(NUM, U32, ete, 0.01, "s") \
    F(NUM, U16, ehve, 0.01, "m/s") \
    F(NUM, U32, clock_bias, 0.01, "m") \
    F(NUM, U32, clock_bias_error, 0.01, "m") \
    F(NUM, S32, clock_drift, 0.01, "m/s") \
    F(NUM, U32, clock_drift_error, 0.01, "m/s") \
    F(INT, U32, distance, "m") \
    F(INT, U16, distance_error, "m") \
    F(NUM, U16, heading_error, 0.01, "deg") \
    F(INT, U8, svs_in_fix, "") \
    F(NUM, U8, hdop, 0.2, "") \
    F(INT, U8, additional_mode, "")
DEFINE_LAYOUT(sirf_geodetic, SIRF_GEODETIC, MSB_FIRST)

/* MID 50 */
#define SIRF_SBAS(F) \
    F(INT, U8, sbas_prn, "") \
    F(INT, U8, sbas_mode, "") \
    F(INT, U8, dgps_timeout, "s") \
    F(INT, U8, flags, "") \
    F(OCTETS, spare, 8, "")
DEFINE_LAYOUT(sirf_sbas, SIRF_SBAS, MSB_FIRST)

/* MID 52 */
#define SIRF_PPS_TIME(F) \
    F(INT, U8, hour, "") \
    F(INT, U8, minute, "") \
    F(INT, U8, second, "") \
    F(INT, U8, day, "") \
    F(INT, U8, month, "") \
    F(INT, U16, year, "") \
    F(INT, S16, utc_offset, "s") \
    F(NUM, U32, utc_offset_fraction, 1e-9, "s") \
    F(INT, U8, status, "") \
    F(INT, U32, reserved, "")
DEFINE_LAYOUT(sirf_pps_time, SIRF_PPS_TIME, MSB_FIRST)

#define OSP_GNSS_TIME(F) \
    F(INT, U16, gps_week, "") \
    F(NUM, U32, tow, 0.001, "s") \
    F(INT, U32, tow_sub_ms, "ns") \
    F(INT, S16, time_bias, "ns") \
    F(INT, U8, time_accuracy, "") \
    F(INT, U8, time_source, "")

/* MID 67,1 */
#define OSP_NAVIGATION_TIME(F) \
    F(INT, U32, solution_validity, "") \
    F(INT, U32, solution_info, "") \
    OSP_GNSS_TIME(F) \
    F(INT, U16, utc_year, "") \
    F(INT, U8, utc_month, "") \
    F(INT, U8, utc_day, "") \
    F(INT, U8, utc_hour, "") \
    F(INT, U8, utc_min, "") \
    F(NUM, U16, utc_sec, 0.001, "s") \
    F(INT, U8, utc_offset, "s") \
    F(INT, U8, datum, "")

#define OSP_NAVIGATION_SOLUTION(F) \
    F(NUM, U32, clk_bias_error, 0.01, "m") \
    F(NUM, S32, clk_offset, 0.01, "m/s") \
    F(NUM, U32, clk_offset_error, 0.01, "m/s") \
    F(NUM, S32, lat, 1e-7, "deg") \
    F(NUM, S32, lon, 1e-7, "deg") \
    F(NUM, S32, alt_ellips, 0.01, "m") \
    F(NUM, S32, alt_msl, 0.01, "m") \
    F(NUM, U16, sog, 0.01, "m/s") \
    F(NUM, U16, cog, 0.01, "deg") \
    F(NUM, S16, climb_rate, 0.01, "m/s") \
    F(NUM, S16, heading_rate, 0.01, "deg/s") \
    F(INT, U32, distance_travel, "m") \
    F(NUM, U16, heading_error, 0.01, "deg") \
    F(INT, U16, distance_travel_error, "m") \
    F(NUM, U32, ehpe, 0.01, "m") \
    F(NUM, U32, evpe, 0.01, "m") \
    F(NUM, U16, ehve, 0.01, "m/s") \
    F(NUM, U8, gdop, 0.2, "") \
    F(NUM, U8, pdop, 0.2, "") \
    F(NUM, U8, hdop, 0.2, "") \
    F(NUM, U8, vdop, 0.2, "") \
    F(NUM, U8, tdop, 0.2, "") \
    F(INT, U8, num_svs_in_sol, "") \
    F(INT, U32, sv_list_1, "") \
    F(INT, U32, sv_list_2, "") \
    F(INT, U32, sv_list_3, "") \
    F(INT, U32, sv_list_4, "") \
    F(INT, U32, sv_list_5, "") \
    F(INT, U32, additional_info, "")

/* The clock bias is an integer in the manual, and a double with its words exchanged from receivers.
 * Only the message table reads it. */
#define OSP_NAVIGATION(F) \
    OSP_NAVIGATION_TIME(F) \
    F(OCTETS, clk_bias, 8, "") \
    OSP_NAVIGATION_SOLUTION(F)
DEFINE_LAYOUT(osp_navigation, OSP_NAVIGATION, MSB_FIRST)

/* MID 67,16. Fifteen satellites follow, the unused ones zero. */
#define OSP_SATELLITES(F) \
    OSP_GNSS_TIME(F) \
    F(INT, U8, msg_info, "") \
    F(INT, U8, num_of_sats, "")
DEFINE_LAYOUT(osp_satellites, OSP_SATELLITES, MSB_FIRST)

#define OSP_SATELLITE(F) \
    F(INT, U16, sat_info, "") \
    F(NUM, U16, azimuth, 0.1, "deg") \
    F(NUM, S16, elevation, 0.1, "deg") \
    F(NUM, U16, avg_cno, 0.1, "dB-Hz") \
    F(INT, U32, status, "")
DEFINE_LAYOUT(osp_satellite, OSP_SATELLITE, MSB_FIRST)

/* MID 69,1. Its satellites follow. */
enum { OSP_LOWEST_HEIGHT_M = -500 }; /* from which vert_pos_height counts */

#define OSP_POSITION_UP_TO_HEIGHT(F) \
    F(INT, U8, pos_req_id, "") \
    F(INT, U8, pos_results_flag, "") \
    F(INT, U8, pos_err_status, "") \
    F(INT, U8, qos_pass_flag, "") \
    F(INT, U8, pos_type, "") \
    F(INT, U8, dgps_cor, "") \
    F(INT, U16, gps_week, "") \
    F(NUM, U32, time_of_week, 0.001, "s") \
    F(NUM, S32, lat, 180 / 0x1p32, "deg") \
    F(NUM, S32, lon, 360 / 0x1p32, "deg") \
    F(INT, U8, other_sections, "") \
    F(NUM, U8, hor_err_angle, 180 / 0x1p8, "deg") \
    F(INT, U8, hor_err_major, "") \
    F(INT, U8, hor_err_minor, "") \
    F(NUM, U16, vert_pos_height, 0.1, "m")

#define OSP_POSITION_AFTER_HEIGHT(F) \
    F(INT, U8, vert_pos_std, "") \
    F(NUM, U16, velocity_horizontal, 0.0625, "m/s") \
    F(NUM, U16, velocity_heading, 360 / 0x1p16, "deg") \
    F(NUM, S8, velocity_vertical, 0.5, "m/s") \
    F(NUM, U8, velocity_hor_err_ang, 0.75, "deg") \
    F(INT, U8, velocity_hor_err_maj_std, "") \
    F(INT, U8, velocity_hor_err_min_std, "") \
    F(INT, U8, velocity_ver_err, "") \
    F(INT, U8, clk_cor_time_ref, "") \
    F(INT, U16, clk_cor_clk_bias, "") \
    F(INT, U16, clk_cor_clk_drift, "") \
    F(INT, U8, clk_cor_clk_std_err, "") \
    F(INT, U8, clk_cor_utc_off, "s") \
    F(INT, U8, pos_corr_num_sat, "")

#define OSP_POSITION(F) \
    OSP_POSITION_UP_TO_HEIGHT(F) \
    OSP_POSITION_AFTER_HEIGHT(F)
DEFINE_LAYOUT(osp_position, OSP_POSITION, MSB_FIRST)

#define OSP_POSITION_SATELLITE(F) \
    F(INT, U8, sv_prn, "") \
    F(INT, U8, c_n0, "dB-Hz") \
    F(INT, U8, inv_weights, "")
DEFINE_LAYOUT(osp_position_satellite, OSP_POSITION_SATELLITE, MSB_FIRST)

/* clang-format on */

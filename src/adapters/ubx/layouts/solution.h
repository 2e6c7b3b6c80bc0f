/* The NAV messages that give position, velocity and attitude. `itow` is the GPS time of week of the
 * epoch. A field that ends in _hp is to be added to its namesake. */
#pragma once

#include "adapters/schema/layout.h"
#include "adapters/ubx/layouts/ids.h"
#include "adapters/ubx/layouts/time.h"

enum ubx_fix_type {
    UBX_NO_FIX,
    UBX_DEAD_RECKONING,
    UBX_FIX_2D,
    UBX_FIX_3D,
    UBX_GNSS_AND_DEAD_RECKONING,
    UBX_TIME_ONLY,
};

enum ubx_carrier_solution { UBX_CARRIER_NONE, UBX_CARRIER_FLOAT, UBX_CARRIER_FIXED };

enum ubx_solution_bits {
    /* The flags of NAV-PVT, NAV-SOL, NAV-STATUS and NAV-RELPOSNED. */
    UBX_FIX_OK = 0x01,
    UBX_DIFFERENTIAL = 0x02,
    /* Those of NAV-SOL and NAV-STATUS. */
    UBX_WEEK_SET = 0x04,
    UBX_TOW_SET = 0x08,
    /* Those of NAV-PVT, then its `valid` and its `flags3`. */
    UBX_PVT_HEADING_VALID = 0x20,
    UBX_PVT_CARRIER_SHIFT = 6,
    UBX_PVT_DATE_VALID = 0x01,
    UBX_PVT_TIME_VALID = 0x02,
    UBX_PVT_TIME_RESOLVED = 0x04,
    UBX_PVT_DECLINATION_VALID = 0x08,
    UBX_INVALID_LLH = 0x01, /* also in the flags of NAV-HPPOSLLH */
    /* NAV-STATUS's `fix_stat`, then its `flags2`. */
    UBX_STATUS_CARRIER_VALID = 0x02,
    UBX_STATUS_SPOOFING_SHIFT = 3,
    UBX_STATUS_CARRIER_SHIFT = 6,
    /* The flags of NAV-RELPOSNED. */
    UBX_BASELINE_VALID = 0x04,
    UBX_BASE_IS_MOVING = 0x20,
    UBX_BASELINE_HEADING_VALID = 0x100,
};

/* clang-format off */

#define UBX_NAV_PVT_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    UBX_UTC_FIELDS(F) \
    F(INT, U32, t_acc, "ns") \
    F(INT, S32, nano, "ns") \
    F(INT, U8, fix_type, "") \
    F(INT, U8, flags, "") \
    F(INT, U8, flags2, "") \
    F(INT, U8, num_sv, "") \
    F(NUM, S32, lon, 1e-7, "deg") \
    F(NUM, S32, lat, 1e-7, "deg") \
    F(NUM, S32, height, 1e-3, "m") \
    F(NUM, S32, h_msl, 1e-3, "m") \
    F(NUM, U32, h_acc, 1e-3, "m") \
    F(NUM, U32, v_acc, 1e-3, "m") \
    F(NUM, S32, vel_n, 1e-3, "m/s") \
    F(NUM, S32, vel_e, 1e-3, "m/s") \
    F(NUM, S32, vel_d, 1e-3, "m/s") \
    F(NUM, S32, g_speed, 1e-3, "m/s") \
    F(NUM, S32, head_mot, 1e-5, "deg") \
    F(NUM, U32, s_acc, 1e-3, "m/s") \
    F(NUM, U32, head_acc, 1e-5, "deg") \
    F(NUM, U16, pdop, 0.01, "") \
    F(INT, U16, flags3, "") \
    F(INT, U32, reserved, "")
DEFINE_LAYOUT(ubx_nav_pvt, UBX_NAV_PVT_FIELDS, LSB_FIRST)

/* What NAV-PVT adds from u-blox 8 on. */
#define UBX_NAV_PVT_TAIL_FIELDS(F) \
    F(NUM, S32, head_veh, 1e-5, "deg") \
    F(NUM, S16, mag_dec, 0.01, "deg") \
    F(NUM, U16, mag_acc, 0.01, "deg")
DEFINE_LAYOUT(ubx_nav_pvt_tail, UBX_NAV_PVT_TAIL_FIELDS, LSB_FIRST)

#define UBX_NAV_SOL_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, S32, ftow, "ns") \
    F(INT, S16, week, "") \
    F(INT, U8, gps_fix, "") \
    F(INT, U8, flags, "") \
    F(NUM, S32, ecef_x, 0.01, "m") \
    F(NUM, S32, ecef_y, 0.01, "m") \
    F(NUM, S32, ecef_z, 0.01, "m") \
    F(NUM, U32, p_acc, 0.01, "m") \
    F(NUM, S32, ecef_vx, 0.01, "m/s") \
    F(NUM, S32, ecef_vy, 0.01, "m/s") \
    F(NUM, S32, ecef_vz, 0.01, "m/s") \
    F(NUM, U32, s_acc, 0.01, "m/s") \
    F(NUM, U16, pdop, 0.01, "") \
    F(INT, U8, reserved1, "") \
    F(INT, U8, num_sv, "") \
    F(INT, U32, reserved2, "")
DEFINE_LAYOUT(ubx_nav_sol, UBX_NAV_SOL_FIELDS, LSB_FIRST)

#define UBX_NAV_STATUS_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, U8, gps_fix, "") \
    F(INT, U8, flags, "") \
    F(INT, U8, fix_stat, "") \
    F(INT, U8, flags2, "") \
    F(INT, U32, ttff, "ms") \
    F(INT, U32, msss, "ms")
DEFINE_LAYOUT(ubx_nav_status, UBX_NAV_STATUS_FIELDS, LSB_FIRST)

#define UBX_NAV_POSLLH_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(NUM, S32, lon, 1e-7, "deg") \
    F(NUM, S32, lat, 1e-7, "deg") \
    F(NUM, S32, height, 1e-3, "m") \
    F(NUM, S32, h_msl, 1e-3, "m") \
    F(NUM, U32, h_acc, 1e-3, "m") \
    F(NUM, U32, v_acc, 1e-3, "m")
DEFINE_LAYOUT(ubx_nav_posllh, UBX_NAV_POSLLH_FIELDS, LSB_FIRST)

#define UBX_NAV_HPPOSLLH_FIELDS(F) \
    F(INT, U8, version, "") \
    F(INT, U16, reserved, "") \
    F(INT, U8, flags, "") \
    F(INT, U32, itow, "ms") \
    F(NUM, S32, lon, 1e-7, "deg") \
    F(NUM, S32, lat, 1e-7, "deg") \
    F(NUM, S32, height, 1e-3, "m") \
    F(NUM, S32, h_msl, 1e-3, "m") \
    F(NUM, S8, lon_hp, 1e-9, "deg") \
    F(NUM, S8, lat_hp, 1e-9, "deg") \
    F(NUM, S8, height_hp, 1e-4, "m") \
    F(NUM, S8, h_msl_hp, 1e-4, "m") \
    F(NUM, U32, h_acc, 1e-4, "m") \
    F(NUM, U32, v_acc, 1e-4, "m")
DEFINE_LAYOUT(ubx_nav_hpposllh, UBX_NAV_HPPOSLLH_FIELDS, LSB_FIRST)

#define UBX_NAV_POSECEF_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(NUM, S32, ecef_x, 0.01, "m") \
    F(NUM, S32, ecef_y, 0.01, "m") \
    F(NUM, S32, ecef_z, 0.01, "m") \
    F(NUM, U32, p_acc, 0.01, "m")
DEFINE_LAYOUT(ubx_nav_posecef, UBX_NAV_POSECEF_FIELDS, LSB_FIRST)

#define UBX_NAV_VELNED_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(NUM, S32, vel_n, 0.01, "m/s") \
    F(NUM, S32, vel_e, 0.01, "m/s") \
    F(NUM, S32, vel_d, 0.01, "m/s") \
    F(NUM, U32, speed, 0.01, "m/s") \
    F(NUM, U32, g_speed, 0.01, "m/s") \
    F(NUM, S32, heading, 1e-5, "deg") \
    F(NUM, U32, s_acc, 0.01, "m/s") \
    F(NUM, U32, c_acc, 1e-5, "deg")
DEFINE_LAYOUT(ubx_nav_velned, UBX_NAV_VELNED_FIELDS, LSB_FIRST)

#define UBX_NAV_VELECEF_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(NUM, S32, ecef_vx, 0.01, "m/s") \
    F(NUM, S32, ecef_vy, 0.01, "m/s") \
    F(NUM, S32, ecef_vz, 0.01, "m/s") \
    F(NUM, U32, s_acc, 0.01, "m/s")
DEFINE_LAYOUT(ubx_nav_velecef, UBX_NAV_VELECEF_FIELDS, LSB_FIRST)

#define UBX_NAV_DOP_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(NUM, U16, gdop, 0.01, "") \
    F(NUM, U16, pdop, 0.01, "") \
    F(NUM, U16, tdop, 0.01, "") \
    F(NUM, U16, vdop, 0.01, "") \
    F(NUM, U16, hdop, 0.01, "") \
    F(NUM, U16, ndop, 0.01, "") \
    F(NUM, U16, edop, 0.01, "")
DEFINE_LAYOUT(ubx_nav_dop, UBX_NAV_DOP_FIELDS, LSB_FIRST)

#define UBX_NAV_COV_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, U8, version, "") \
    F(INT, U8, pos_cov_valid, "") \
    F(INT, U8, vel_cov_valid, "") \
    F(OCTETS, reserved, 9, "") \
    F(NUM, F32, pos_cov_nn, 1, "m^2") \
    F(NUM, F32, pos_cov_ne, 1, "m^2") \
    F(NUM, F32, pos_cov_nd, 1, "m^2") \
    F(NUM, F32, pos_cov_ee, 1, "m^2") \
    F(NUM, F32, pos_cov_ed, 1, "m^2") \
    F(NUM, F32, pos_cov_dd, 1, "m^2") \
    F(NUM, F32, vel_cov_nn, 1, "m^2/s^2") \
    F(NUM, F32, vel_cov_ne, 1, "m^2/s^2") \
    F(NUM, F32, vel_cov_nd, 1, "m^2/s^2") \
    F(NUM, F32, vel_cov_ee, 1, "m^2/s^2") \
    F(NUM, F32, vel_cov_ed, 1, "m^2/s^2") \
    F(NUM, F32, vel_cov_dd, 1, "m^2/s^2")
DEFINE_LAYOUT(ubx_nav_cov, UBX_NAV_COV_FIELDS, LSB_FIRST)

#define UBX_NAV_ATT_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, U8, version, "") \
    F(INT, U24, reserved, "") \
    F(NUM, S32, roll, 1e-5, "deg") \
    F(NUM, S32, pitch, 1e-5, "deg") \
    F(NUM, S32, heading, 1e-5, "deg") \
    F(NUM, U32, acc_roll, 1e-5, "deg") \
    F(NUM, U32, acc_pitch, 1e-5, "deg") \
    F(NUM, U32, acc_heading, 1e-5, "deg")
DEFINE_LAYOUT(ubx_nav_att, UBX_NAV_ATT_FIELDS, LSB_FIRST)

/* One of the next two follows, by the version. */
#define UBX_NAV_RELPOSNED_FIELDS(F) \
    F(INT, U8, version, "") \
    F(INT, U8, reserved1, "") \
    F(INT, U16, ref_station_id, "") \
    F(INT, U32, itow, "ms") \
    F(NUM, S32, rel_pos_n, 0.01, "m") \
    F(NUM, S32, rel_pos_e, 0.01, "m") \
    F(NUM, S32, rel_pos_d, 0.01, "m")
DEFINE_LAYOUT(ubx_nav_relposned, UBX_NAV_RELPOSNED_FIELDS, LSB_FIRST)

#define UBX_NAV_RELPOSNED_V0_FIELDS(F) \
    F(NUM, S8, rel_pos_n_hp, 1e-4, "m") \
    F(NUM, S8, rel_pos_e_hp, 1e-4, "m") \
    F(NUM, S8, rel_pos_d_hp, 1e-4, "m") \
    F(INT, U8, reserved2, "") \
    F(NUM, U32, acc_n, 1e-4, "m") \
    F(NUM, U32, acc_e, 1e-4, "m") \
    F(NUM, U32, acc_d, 1e-4, "m") \
    F(INT, U32, flags, "")
DEFINE_LAYOUT(ubx_nav_relposned_v0, UBX_NAV_RELPOSNED_V0_FIELDS, LSB_FIRST)

#define UBX_NAV_RELPOSNED_V1_FIELDS(F) \
    F(NUM, S32, rel_pos_length, 0.01, "m") \
    F(NUM, S32, rel_pos_heading, 1e-5, "deg") \
    F(INT, U32, reserved2, "") \
    F(NUM, S8, rel_pos_n_hp, 1e-4, "m") \
    F(NUM, S8, rel_pos_e_hp, 1e-4, "m") \
    F(NUM, S8, rel_pos_d_hp, 1e-4, "m") \
    F(NUM, S8, rel_pos_length_hp, 1e-4, "m") \
    F(NUM, U32, acc_n, 1e-4, "m") \
    F(NUM, U32, acc_e, 1e-4, "m") \
    F(NUM, U32, acc_d, 1e-4, "m") \
    F(NUM, U32, acc_length, 1e-4, "m") \
    F(NUM, U32, acc_heading, 1e-5, "deg") \
    F(INT, U32, reserved3, "") \
    F(INT, U32, flags, "")
DEFINE_LAYOUT(ubx_nav_relposned_v1, UBX_NAV_RELPOSNED_V1_FIELDS, LSB_FIRST)

#define UBX_NAV_EOE_FIELDS(F) \
    F(INT, U32, itow, "ms")
DEFINE_LAYOUT(ubx_nav_eoe, UBX_NAV_EOE_FIELDS, LSB_FIRST)

/* clang-format on */

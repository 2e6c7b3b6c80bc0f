/* The messages that give time. */
#pragma once

#include "adapters/schema/layout.h"
#include "adapters/ubx/layouts/ids.h"

/* Bits of each message's `valid`. */
enum ubx_time_bits {
    UBX_TOW_VALID = 0x01, /* NAV-TIMEGPS and NAV-TIMEUTC */
    UBX_WEEK_VALID = 0x02,
    UBX_LEAP_VALID = 0x04,
    UBX_CURRENT_LEAP_VALID = 0x01, /* NAV-TIMELS */
};

/* clang-format off */

#define UBX_NAV_TIMEGPS_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, S32, ftow, "ns") \
    F(INT, S16, week, "") \
    F(INT, S8, leap_s, "s") \
    F(INT, U8, valid, "") \
    F(INT, U32, t_acc, "ns")
DEFINE_LAYOUT(ubx_nav_timegps, UBX_NAV_TIMEGPS_FIELDS, LSB_FIRST)

/* Also in NAV-PVT, whose `valid` has other bits. */
#define UBX_UTC_FIELDS(F) \
    F(INT, U16, year, "") \
    F(INT, U8, month, "") \
    F(INT, U8, day, "") \
    F(INT, U8, hour, "") \
    F(INT, U8, min, "") \
    F(INT, U8, sec, "") \
    F(INT, U8, valid, "")

#define UBX_NAV_TIMEUTC_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, U32, t_acc, "ns") \
    F(INT, S32, nano, "ns") \
    UBX_UTC_FIELDS(F)
DEFINE_LAYOUT(ubx_nav_timeutc, UBX_NAV_TIMEUTC_FIELDS, LSB_FIRST)

#define UBX_NAV_TIMELS_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, U8, version, "") \
    F(INT, U24, reserved1, "") \
    F(INT, U8, src_of_curr_ls, "") \
    F(INT, S8, curr_ls, "s") \
    F(INT, U8, src_of_ls_change, "") \
    F(INT, S8, ls_change, "s") \
    F(INT, S32, time_to_ls_event, "s") \
    F(INT, U16, date_of_ls_gps_wn, "") \
    F(INT, U16, date_of_ls_gps_dn, "") \
    F(INT, U24, reserved2, "") \
    F(INT, U8, valid, "")
DEFINE_LAYOUT(ubx_nav_timels, UBX_NAV_TIMELS_FIELDS, LSB_FIRST)

/* clang-format on */

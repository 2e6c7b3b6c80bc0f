/* How far a receiver has come in surveying its own position. */
#pragma once

#include "adapters/schema/layout.h"
#include "adapters/ubx/layouts/ids.h"

/* clang-format off */

/* A base station's. */
#define UBX_NAV_SVIN_FIELDS(F) \
    F(INT, U8, version, "") \
    F(INT, U24, reserved1, "") \
    F(INT, U32, itow, "ms") \
    F(INT, U32, dur, "s") \
    F(NUM, S32, mean_x, 0.01, "m") \
    F(NUM, S32, mean_y, 0.01, "m") \
    F(NUM, S32, mean_z, 0.01, "m") \
    F(NUM, S8, mean_x_hp, 1e-4, "m") \
    F(NUM, S8, mean_y_hp, 1e-4, "m") \
    F(NUM, S8, mean_z_hp, 1e-4, "m") \
    F(INT, U8, reserved2, "") \
    F(NUM, U32, mean_acc, 1e-4, "m") \
    F(INT, U32, obs, "") \
    F(INT, U8, valid, "") \
    F(INT, U8, active, "") \
    F(INT, U16, reserved3, "")
DEFINE_LAYOUT(ubx_nav_svin, UBX_NAV_SVIN_FIELDS, LSB_FIRST)

/* A timing receiver's. */
#define UBX_TIM_SVIN_FIELDS(F) \
    F(INT, U32, dur, "s") \
    F(NUM, S32, mean_x, 0.01, "m") \
    F(NUM, S32, mean_y, 0.01, "m") \
    F(NUM, S32, mean_z, 0.01, "m") \
    F(NUM, U32, mean_v, 1e-6, "m^2") \
    F(INT, U32, obs, "") \
    F(INT, U8, valid, "") \
    F(INT, U8, active, "") \
    F(INT, U16, reserved, "")
DEFINE_LAYOUT(ubx_tim_svin, UBX_TIM_SVIN_FIELDS, LSB_FIRST)

/* clang-format on */

/* What a receiver says about itself. */
#pragma once

#include "adapters/schema/layout.h"
#include "adapters/ubx/layouts/ids.h"

/* MON-VER: two texts, then any number of extensions. NULs fill each up. */
enum { UBX_SOFTWARE_SIZE = 30, UBX_HARDWARE_SIZE = 10, UBX_EXTENSION_SIZE = 30 };

enum ubx_antenna {
    UBX_ANTENNA_STARTING,
    UBX_ANTENNA_UNKNOWN,
    UBX_ANTENNA_OK,
    UBX_ANTENNA_SHORT,
    UBX_ANTENNA_OPEN,
};

/* clang-format off */

/* ACK-ACK and ACK-NAK. */
#define UBX_ACK_FIELDS(F) \
    F(INT, U8, cls_id, "") \
    F(INT, U8, msg_id, "")

/* The start of MON-HW, which all generations share. */
#define UBX_MON_HW_FIELDS(F) \
    F(INT, U32, pin_sel, "") \
    F(INT, U32, pin_bank, "") \
    F(INT, U32, pin_dir, "") \
    F(INT, U32, pin_val, "") \
    F(INT, U16, noise_per_ms, "") \
    F(INT, U16, agc_cnt, "") \
    F(INT, U8, a_status, "") \
    F(INT, U8, a_power, "") \
    F(INT, U8, flags, "") \
    F(INT, U8, reserved1, "") \
    F(INT, U32, used_mask, "")
DEFINE_LAYOUT(ubx_mon_hw, UBX_MON_HW_FIELDS, LSB_FIRST)

/* Its blocks follow. */
#define UBX_MON_RF_FIELDS(F) \
    F(INT, U8, version, "") \
    F(INT, U8, n_blocks, "") \
    F(INT, U16, reserved, "")
DEFINE_LAYOUT(ubx_mon_rf, UBX_MON_RF_FIELDS, LSB_FIRST)

#define UBX_MON_RF_BLOCK_FIELDS(F) \
    F(INT, U8, block_id, "") \
    F(INT, U8, flags, "") \
    F(INT, U8, ant_status, "") \
    F(INT, U8, ant_power, "") \
    F(INT, U32, post_status, "") \
    F(INT, U32, reserved1, "") \
    F(INT, U16, noise_per_ms, "") \
    F(INT, U16, agc_cnt, "") \
    F(INT, U8, jam_ind, "") \
    F(INT, S8, ofs_i, "") \
    F(INT, U8, mag_i, "") \
    F(INT, S8, ofs_q, "") \
    F(INT, U8, mag_q, "") \
    F(INT, U24, reserved2, "")
DEFINE_LAYOUT(ubx_mon_rf_block, UBX_MON_RF_BLOCK_FIELDS, LSB_FIRST)

/* Some firmware of the ZED-F9R sends these instead, under the same version. */
#define UBX_MON_RF_SHORT_BLOCK_FIELDS(F) \
    F(INT, U8, block_id, "") \
    F(INT, U8, ant_status, "") \
    F(INT, U8, ant_power, "") \
    F(INT, U8, jam_ind, "") \
    F(INT, U32, post_status, "") \
    F(INT, U32, reserved, "") \
    F(INT, U16, noise_per_ms, "") \
    F(INT, U16, agc_cnt, "") \
    F(INT, S8, ofs_i, "") \
    F(INT, U8, mag_i, "") \
    F(INT, S8, ofs_q, "") \
    F(INT, U8, mag_q, "")
DEFINE_LAYOUT(ubx_mon_rf_short_block, UBX_MON_RF_SHORT_BLOCK_FIELDS, LSB_FIRST)

/* One of the next two follows: the second serves version 3 too. */
#define UBX_SEC_SIG_FIELDS(F) \
    F(INT, U8, version, "")
DEFINE_LAYOUT(ubx_sec_sig, UBX_SEC_SIG_FIELDS, LSB_FIRST)

#define UBX_SEC_SIG_V1_FIELDS(F) \
    F(INT, U24, reserved1, "") \
    F(INT, U8, jam_flags, "") \
    F(INT, U24, reserved2, "") \
    F(INT, U8, spf_flags, "") \
    F(INT, U24, reserved3, "")
DEFINE_LAYOUT(ubx_sec_sig_v1, UBX_SEC_SIG_V1_FIELDS, LSB_FIRST)

/* Its frequencies follow. */
#define UBX_SEC_SIG_V2_FIELDS(F) \
    F(INT, U8, sig_sec_flags, "") \
    F(INT, U8, reserved, "") \
    F(INT, U8, jam_num_cent_freqs, "")
DEFINE_LAYOUT(ubx_sec_sig_v2, UBX_SEC_SIG_V2_FIELDS, LSB_FIRST)

#define UBX_SEC_SIG_FREQUENCY_FIELDS(F) \
    F(INT, U24, cent_freq, "kHz") \
    F(INT, U8, jammed, "")

/* clang-format on */

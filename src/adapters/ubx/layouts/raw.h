/* Raw measurements and subframes. Each message is a head, then the entries it counts. */
#pragma once

#include "adapters/schema/layout.h"
#include "adapters/ubx/layouts/ids.h"

/* clang-format off */

#define UBX_RXM_RAWX_FIELDS(F) \
    F(NUM, F64, rcv_tow, 1, "s") \
    F(INT, U16, week, "") \
    F(INT, S8, leap_s, "s") \
    F(INT, U8, num_meas, "") \
    F(INT, U8, rec_stat, "") \
    F(INT, U8, version, "") \
    F(INT, U16, reserved, "")
DEFINE_LAYOUT(ubx_rxm_rawx, UBX_RXM_RAWX_FIELDS, LSB_FIRST)

#define UBX_RXM_RAWX_ENTRY_FIELDS(F) \
    F(NUM, F64, pr_mes, 1, "m") \
    F(NUM, F64, cp_mes, 1, "cycles") \
    F(NUM, F32, do_mes, 1, "Hz") \
    F(INT, U8, gnss_id, "") \
    F(INT, U8, sv_id, "") \
    F(INT, U8, sig_id, "") \
    F(INT, U8, freq_id, "") \
    F(INT, U16, locktime, "ms") \
    F(INT, U8, cno, "dB-Hz") \
    F(INT, U8, pr_stdev, "") \
    F(INT, U8, cp_stdev, "") \
    F(INT, U8, do_stdev, "") \
    F(INT, U8, trk_stat, "") \
    F(INT, U8, reserved, "")
DEFINE_LAYOUT(ubx_rxm_rawx_entry, UBX_RXM_RAWX_ENTRY_FIELDS, LSB_FIRST)

/* Its entries are words of 32 bits. */
#define UBX_RXM_SFRBX_FIELDS(F) \
    F(INT, U8, gnss_id, "") \
    F(INT, U8, sv_id, "") \
    F(INT, U8, sig_id, "") \
    F(INT, U8, freq_id, "") \
    F(INT, U8, num_words, "") \
    F(INT, U8, chn, "") \
    F(INT, U8, version, "") \
    F(INT, U8, reserved, "")
DEFINE_LAYOUT(ubx_rxm_sfrbx, UBX_RXM_SFRBX_FIELDS, LSB_FIRST)

/* Of u-blox 4 to 7. */
#define UBX_RXM_RAW_FIELDS(F) \
    F(INT, S32, itow, "ms") \
    F(INT, S16, week, "") \
    F(INT, U8, num_sv, "") \
    F(INT, U8, reserved, "")
DEFINE_LAYOUT(ubx_rxm_raw, UBX_RXM_RAW_FIELDS, LSB_FIRST)

#define UBX_RXM_RAW_ENTRY_FIELDS(F) \
    F(NUM, F64, cp_mes, 1, "cycles") \
    F(NUM, F64, pr_mes, 1, "m") \
    F(NUM, F32, do_mes, 1, "Hz") \
    F(INT, U8, sv, "") \
    F(INT, S8, mes_qi, "") \
    F(INT, S8, cno, "dB-Hz") \
    F(INT, U8, lli, "")
DEFINE_LAYOUT(ubx_rxm_raw_entry, UBX_RXM_RAW_ENTRY_FIELDS, LSB_FIRST)

/* clang-format on */

/* The messages about satellites and their signals. Each is a head, then the entries it counts. */
#pragma once

#include "adapters/schema/layout.h"
#include "adapters/ubx/layouts/ids.h"

enum ubx_gnss {
    UBX_GPS,
    UBX_SBAS,
    UBX_GALILEO,
    UBX_BEIDOU,
    UBX_IMES,
    UBX_QZSS,
    UBX_GLONASS,
    UBX_NAVIC,
};

/* Bits of each entry's flags. */
enum ubx_satellite_bits {
    UBX_SVINFO_USED = 0x01,
    UBX_SVINFO_HAS_ORBIT = 0x04,
    UBX_SAT_USED = 0x08,
    UBX_SAT_HEALTH_SHIFT = 4,
    UBX_SIG_RANGE_USED = 0x08,
};

/* clang-format off */

#define UBX_NAV_SVINFO_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, U8, num_ch, "") \
    F(INT, U8, global_flags, "") \
    F(INT, U16, reserved, "")
DEFINE_LAYOUT(ubx_nav_svinfo, UBX_NAV_SVINFO_FIELDS, LSB_FIRST)

#define UBX_NAV_SVINFO_ENTRY_FIELDS(F) \
    F(INT, U8, chn, "") \
    F(INT, U8, svid, "") \
    F(INT, U8, flags, "") \
    F(INT, U8, quality, "") \
    F(INT, U8, cno, "dB-Hz") \
    F(INT, S8, elev, "deg") \
    F(INT, S16, azim, "deg") \
    F(NUM, S32, pr_res, 0.01, "m")
DEFINE_LAYOUT(ubx_nav_svinfo_entry, UBX_NAV_SVINFO_ENTRY_FIELDS, LSB_FIRST)

#define UBX_NAV_SAT_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, U8, version, "") \
    F(INT, U8, num_svs, "") \
    F(INT, U16, reserved, "")
DEFINE_LAYOUT(ubx_nav_sat, UBX_NAV_SAT_FIELDS, LSB_FIRST)

#define UBX_NAV_SAT_ENTRY_FIELDS(F) \
    F(INT, U8, gnss_id, "") \
    F(INT, U8, sv_id, "") \
    F(INT, U8, cno, "dB-Hz") \
    F(INT, S8, elev, "deg") \
    F(INT, S16, azim, "deg") \
    F(NUM, S16, pr_res, 0.1, "m") \
    F(INT, U32, flags, "")
DEFINE_LAYOUT(ubx_nav_sat_entry, UBX_NAV_SAT_ENTRY_FIELDS, LSB_FIRST)

#define UBX_NAV_SIG_FIELDS(F) \
    F(INT, U32, itow, "ms") \
    F(INT, U8, version, "") \
    F(INT, U8, num_sigs, "") \
    F(INT, U16, reserved, "")
DEFINE_LAYOUT(ubx_nav_sig, UBX_NAV_SIG_FIELDS, LSB_FIRST)

#define UBX_NAV_SIG_ENTRY_FIELDS(F) \
    F(INT, U8, gnss_id, "") \
    F(INT, U8, sv_id, "") \
    F(INT, U8, sig_id, "") \
    F(INT, U8, freq_id, "") \
    F(NUM, S16, pr_res, 0.1, "m") \
    F(INT, U8, cno, "dB-Hz") \
    F(INT, U8, quality_ind, "") \
    F(INT, U8, corr_source, "") \
    F(INT, U8, iono_model, "") \
    F(INT, U16, sig_flags, "") \
    F(INT, U32, reserved, "")
DEFINE_LAYOUT(ubx_nav_sig_entry, UBX_NAV_SIG_ENTRY_FIELDS, LSB_FIRST)

/* clang-format on */

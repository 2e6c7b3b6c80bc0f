/* The NAV and TIM classes. */
#include "adapters/ubx/layouts/satellites.h"
#include "adapters/ubx/layouts/solution.h"
#include "adapters/ubx/layouts/survey.h"
#include "adapters/ubx/layouts/time.h"
#include "adapters/ubx/tables/chapters.h"

/* clang-format off */

const union row ubx_navigation_table[] = {
    POLLED_OUTPUT(UBX_NAV_POSECEF, UBX-NAV-POSECEF)   LAYOUT(UBX_NAV_POSECEF_FIELDS)
    POLLED_OUTPUT(UBX_NAV_POSLLH, UBX-NAV-POSLLH)     LAYOUT(UBX_NAV_POSLLH_FIELDS)
    POLLED_OUTPUT(UBX_NAV_STATUS, UBX-NAV-STATUS)     LAYOUT(UBX_NAV_STATUS_FIELDS)
    POLLED_OUTPUT(UBX_NAV_DOP, UBX-NAV-DOP)           LAYOUT(UBX_NAV_DOP_FIELDS)
    POLLED_OUTPUT(UBX_NAV_ATT, UBX-NAV-ATT)           LAYOUT(UBX_NAV_ATT_FIELDS)
    POLLED_OUTPUT(UBX_NAV_SOL, UBX-NAV-SOL)           LAYOUT(UBX_NAV_SOL_FIELDS)
    POLLED_OUTPUT(UBX_NAV_VELECEF, UBX-NAV-VELECEF)   LAYOUT(UBX_NAV_VELECEF_FIELDS)
    POLLED_OUTPUT(UBX_NAV_VELNED, UBX-NAV-VELNED)     LAYOUT(UBX_NAV_VELNED_FIELDS)
    POLLED_OUTPUT(UBX_NAV_HPPOSLLH, UBX-NAV-HPPOSLLH) LAYOUT(UBX_NAV_HPPOSLLH_FIELDS)
    POLLED_OUTPUT(UBX_NAV_TIMEGPS, UBX-NAV-TIMEGPS)   LAYOUT(UBX_NAV_TIMEGPS_FIELDS)
    POLLED_OUTPUT(UBX_NAV_TIMEUTC, UBX-NAV-TIMEUTC)   LAYOUT(UBX_NAV_TIMEUTC_FIELDS)
    POLLED_OUTPUT(UBX_NAV_TIMELS, UBX-NAV-TIMELS)     LAYOUT(UBX_NAV_TIMELS_FIELDS)
    POLLED_OUTPUT(UBX_NAV_COV, UBX-NAV-COV)           LAYOUT(UBX_NAV_COV_FIELDS)
    POLLED_OUTPUT(UBX_NAV_SVIN, UBX-NAV-SVIN)         LAYOUT(UBX_NAV_SVIN_FIELDS)
    OUTPUT(UBX_NAV_EOE, UBX-NAV-EOE)                  LAYOUT(UBX_NAV_EOE_FIELDS)

    POLLED_OUTPUT(UBX_NAV_PVT, UBX-NAV-PVT)
        LAYOUT(UBX_NAV_PVT_FIELDS)
        OPTIONAL
        LAYOUT(UBX_NAV_PVT_TAIL_FIELDS)

    POLLED_OUTPUT(UBX_NAV_HPPOSECEF, UBX-NAV-HPPOSECEF)
        INT(U8, version, "")
        INT(U24, reserved, "")
        INT(U32, itow, "ms")
        NUM(S32, ecef_x, 0.01, "m")
        NUM(S32, ecef_y, 0.01, "m")
        NUM(S32, ecef_z, 0.01, "m")
        NUM(S8, ecef_x_hp, 1e-4, "m")
        NUM(S8, ecef_y_hp, 1e-4, "m")
        NUM(S8, ecef_z_hp, 1e-4, "m")
        INT(U8, flags, "")                 NOTE("bit 0: the position is void")
        NUM(U32, p_acc, 1e-4, "m")

    POLLED_OUTPUT(UBX_NAV_CLOCK, UBX-NAV-CLOCK)
        INT(U32, itow, "ms")
        INT(S32, clk_b, "ns")
        INT(S32, clk_d, "ns/s")
        INT(U32, t_acc, "ns")
        INT(U32, f_acc, "ps/s")

    POLL(UBX_NAV_RELPOSNED, UBX-NAV-RELPOSNED)
    OUTPUT(UBX_NAV_RELPOSNED, UBX-NAV-RELPOSNED-V0) ONLY_IF_EXACT
        LAYOUT(UBX_NAV_RELPOSNED_FIELDS)
        LAYOUT(UBX_NAV_RELPOSNED_V0_FIELDS)
    OUTPUT(UBX_NAV_RELPOSNED, UBX-NAV-RELPOSNED)
        LAYOUT(UBX_NAV_RELPOSNED_FIELDS)
        LAYOUT(UBX_NAV_RELPOSNED_V1_FIELDS)

    POLLED_OUTPUT(UBX_NAV_SVINFO, UBX-NAV-SVINFO)
        LAYOUT(UBX_NAV_SVINFO_FIELDS)
        GROUP(channels)                    COUNTED_BY(num_ch)
            LAYOUT(UBX_NAV_SVINFO_ENTRY_FIELDS)
        END_GROUP

    POLLED_OUTPUT(UBX_NAV_SAT, UBX-NAV-SAT)
        LAYOUT(UBX_NAV_SAT_FIELDS)
        GROUP(satellites)                  COUNTED_BY(num_svs) GNSS_IDS
            LAYOUT(UBX_NAV_SAT_ENTRY_FIELDS)
        END_GROUP

    POLLED_OUTPUT(UBX_NAV_SIG, UBX-NAV-SIG)
        LAYOUT(UBX_NAV_SIG_FIELDS)
        GROUP(signals)                     COUNTED_BY(num_sigs) GNSS_IDS
            LAYOUT(UBX_NAV_SIG_ENTRY_FIELDS)
        END_GROUP

    POLLED_OUTPUT(UBX_TIM_SVIN, UBX-TIM-SVIN)         LAYOUT(UBX_TIM_SVIN_FIELDS)

    POLLED_OUTPUT(UBX_TIM_TP, UBX-TIM-TP)
        INT(U32, tow_ms, "ms")
        NUM(U32, tow_sub_ms, 0x1p-32, "ms")
        INT(S32, q_err, "ps")
        INT(U16, week, "")
        INT(U8, flags, "")
        INT(U8, ref_info, "")
    END_TABLE
};

/* clang-format on */

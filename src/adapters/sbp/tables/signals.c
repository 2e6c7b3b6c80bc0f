/* Sections 7.1, 7.5 and 7.7: acquisition, raw SBAS data and tracking. */
#include "adapters/sbp/tables/chapters.h"

/* clang-format off */

#define CORRELATIONS(type) \
    INT(U8, channel, "") \
    SIGNAL(sid) \
    GROUP(corrs) TO_END \
        INT(type, I, "") \
        INT(type, Q, "") \
    END_GROUP

const union row sbp_acquisition[] = {
    OUTPUT(0x002F, MSG_ACQ_RESULT)
        NUM(F32, cn0, 1, "dB-Hz")
        NUM(F32, cp, 1, "chips")
        NUM(F32, cf, 1, "Hz")
        SIGNAL(sid)

    OUTPUT(0x002E, MSG_ACQ_SV_PROFILE)
        GROUP(acq_sv_profile) TO_END
            INT(U8, job_type, "")
            INT(U8, status, "") NOTE("0 failed, 1 acquired")
            NUM(U16, cn0, 0.1, "dB-Hz")
            INT(U8, int_time, "ms")
            SIGNAL(sid)
            INT(U16, bin_width, "Hz")
            INT(U32, timestamp, "ms")
            INT(U32, time_spent, "us")
            INT(S32, cf_min, "Hz")
            INT(S32, cf_max, "Hz")
            INT(S32, cf, "Hz")
            NUM(U32, cp, 0.1, "chips")
        END_GROUP
    END_TABLE
};

const union row sbp_sbas[] = {
    OUTPUT(0x7777, MSG_SBAS_RAW)
        SIGNAL(sid)
        INT(U32, tow, "ms")
        INT(U8, message_type, "")
        OCTETS(data, 27, "")
    END_TABLE
};

const union row sbp_tracking[] = {
    OUTPUT(0x0041, MSG_TRACKING_STATE)
        GROUP(states) TO_END
            SIGNAL(sid)
            LAYOUT(SBP_TRACKING)
        END_GROUP

    OUTPUT(0x0061, MSG_MEASUREMENT_STATE)
        GROUP(states) TO_END
            SIGNAL(mesid)
            LAYOUT(SBP_MEASUREMENT)
        END_GROUP

    OUTPUT(0x002D, MSG_TRACKING_IQ)
        CORRELATIONS(S16)

    OUTPUT(0x002C, MSG_TRACKING_IQ_DEP_B)
        CORRELATIONS(S32)
    END_TABLE
};

/* clang-format on */

/* OSP's GLONASS almanac, ephemeris and clock messages. */
#include "adapters/sirf/tables/tables.h"

/* clang-format off */

#define TAU_GPS NUM(S24, tau_gps, 0x1p-30, "s")
#define TAU_UTC NUM(S32, tau_utc, 0x1p-31, "s")

#define UT1_OFFSET \
    NUM(S16, b1, 0x1p-10, "s") \
    NUM(S16, b2, 0x1p-16, "s/day")

#define COMMON_CLOCK \
    INT(U8, clock_valid, "") \
    TAU_GPS \
    TAU_UTC \
    UT1_OFFSET

#define SATELLITE_IDENTITY \
    INT(U8, valid, "") \
    INT(U8, slot, "") \
    INT(S8, frequency_channel, "") \
    INT(U8, healthy, "")

#define POSITION_AND_VELOCITY \
    NUM(S32, position, 0x1p-11, "km")           TIMES(3) \
    NUM(S24, velocity, 0x1p-20, "km/s")         TIMES(3)

#define ACCELERATION NUM(S8, acceleration, 0x1p-30, "km/s^2") TIMES(3)

const union row osp_glonass_table[] = {
    SUB_OUTPUT(70, 11, glonass_almanac)
        COMMON_CLOCK
        INT(U16, na, "days")
        INT(U8, n4, "")
        INT(U8, kp, "")
        INT(U8, sv_count, "")
        GROUP(satellites)                       TIMES(24) DEFAULT(0)
            SATELLITE_IDENTITY
            NUM(S24, t_lambda, 0x1p-5, "s")
            /* The manual's step of 2^-30 cannot reach its range; this is the broadcast step. */
            NUM(S24, lambda, 0x1p-20, "semicircles")
            NUM(S24, delta_t, 0x1p-9, "s/orbit")
            NUM(S24, delta_i, 0x1p-20, "semicircles")
            NUM(S16, omega, 0x1p-15, "semicircles")
            NUM(S16, tau_n, 0x1p-18, "s")
            NUM(U16, eccentricity, 0x1p-20, "")
            NUM(S8, delta_t_dot, 0x1p-14, "s/orbit^2")
        END_GROUP

    SUB_OUTPUT(70, 12, glonass_ephemeris)
        COMMON_CLOCK
        INT(U8, n4, "")
        INT(S8, kp, "")
        INT(U8, sv_count, "")
        GROUP(satellites)                       TIMES(14) DEFAULT(0)
            SATELLITE_IDENTITY
            INT(U16, day, "")
            NUM(U8, tb, 900, "s")
            INT(U8, age, "days")
            POSITION_AND_VELOCITY
            ACCELERATION
            NUM(S8, group_delay, 0x1p-30, "s")
            NUM(S24, clock_offset, 0x1p-30, "s")
            NUM(S16, clock_drift, 0x1p-40, "s/s")
            INT(U8, accuracy, "m")
            INT(U8, flags, "")
        END_GROUP

    SUB_INPUT(211, 11, set_glonass_ephemeris)
        INT(U8, sv_count, "")
        RESERVED(reserved, 1)
        GROUP(satellites)                       COUNTED_BY(sv_count)
            INT(U8, valid, "")                  RANGE(0, 1) DEFAULT(1)
            INT(S8, frequency_channel, "")      RANGE(-7, 6)
            INT(U8, slot, "")
            RESERVED(reserved1, 1)
            INT(U16, reference_time, "")
            INT(U16, day, "")                   NOTE("65535 unknown")
            POSITION_AND_VELOCITY
            INT(S24, clock_offset, "")
            INT(S16, clock_drift, "")
            INT(U16, health_flags, "")
            ACCELERATION
            INT(U8, accuracy, "")
            INT(U8, age, "days")
            INT(U8, flags, "")
            RESERVED(reserved2, 2)
        END_GROUP

    SUB_INPUT(211, 12, set_glonass_clock)
        NUM(U8, tb, 900, "s")
        INT(U16, day, "")
        TAU_UTC
        TAU_GPS
        UT1_OFFSET
        INT(U16, na, "days")
        INT(U8, n4, "")
        INT(U8, kp, "")
        RESERVED(reserved, 2)

    SUB_INPUT(212, 11, poll_glonass_almanac)

    SUB_INPUT(212, 12, poll_glonass_ephemeris)

    END_TABLE
};

/* clang-format on */

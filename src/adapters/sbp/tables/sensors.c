/* Sections 6.1, 6.2, 6.4, 7.3 and 7.9: events, inertial and magnetic sensors, attitude, wheels. */
#include "adapters/sbp/tables/chapters.h"

/* clang-format off */

const union row sbp_ext_events[] = {
    OUTPUT(0x0101, MSG_EXT_EVENT)
        LAYOUT(SBP_GPS_TIME)            NOTE("bit 0: the pin's new level; 1: time is good")
        INT(U8, pin, "")
    END_TABLE
};

const union row sbp_imu[] = {
    OUTPUT(0x0900, MSG_IMU_RAW)
        INT(U32, tow, "ms")             NOTE("bits 30-31 name the reference epoch")
        NUM(U8, tow_f, 0x1p-8, "ms")
        INT(S16, acc_x, "")
        INT(S16, acc_y, "")
        INT(S16, acc_z, "")
        INT(S16, gyr_x, "")
        INT(S16, gyr_y, "")
        INT(S16, gyr_z, "")

    OUTPUT(0x0901, MSG_IMU_AUX)
        INT(U8, imu_type, "")           NOTE("0 BMI160, 1 ASM330LLH")
        INT(S16, temp, "")
        INT(U8, imu_conf, "")           NOTE("ranges: bits 0-3 accelerometer, 4-7 gyroscope")
    END_TABLE
};

const union row sbp_mag[] = {
    OUTPUT(0x0902, MSG_MAG_RAW)
        INT(U32, tow, "ms")             NOTE("unknown if bit 31 is set")
        NUM(U8, tow_f, 0x1p-8, "ms")
        INT(S16, mag_x, "uT")
        INT(S16, mag_y, "uT")
        INT(S16, mag_z, "uT")
    END_TABLE
};

const union row sbp_orientation[] = {
    OUTPUT(0x020F, MSG_BASELINE_HEADING)
        LAYOUT(SBP_BASELINE_HEADING)    FIX_MODES

    OUTPUT(0x0220, MSG_ORIENT_QUAT)
        INT(U32, tow, "ms")
        NUM(S32, w, 0x1p-31, "")
        NUM(S32, x, 0x1p-31, "")
        NUM(S32, y, 0x1p-31, "")
        NUM(S32, z, 0x1p-31, "")
        NUM(F32, w_accuracy, 1, "")
        NUM(F32, x_accuracy, 1, "")
        NUM(F32, y_accuracy, 1, "")
        NUM(F32, z_accuracy, 1, "")
        INT(U8, flags, "")              NOTE("bits 0-2: 0 void, 1 valid")

    OUTPUT(0x0221, MSG_ORIENT_EULER)
        LAYOUT(SBP_ORIENT_EULER)        NOTE("bits 0-2: 0 void, 1 valid")

    OUTPUT(0x0222, MSG_ANGULAR_RATE)
        INT(U32, tow, "ms")
        NUM(S32, x, 1e-6, "deg/s")
        NUM(S32, y, 1e-6, "deg/s")
        NUM(S32, z, 1e-6, "deg/s")
        INT(U8, flags, "")              NOTE("bits 0-2: 0 void, 1 valid")
    END_TABLE
};

const union row sbp_vehicle[] = {
    IN_OUT(0x0903, MSG_ODOMETRY)
        INT(U32, tow, "ms")
        INT(S32, velocity, "mm/s")
        INT(U8, flags, "")              NOTE("bits 0-2: time source; 3-4: sensor; 5-6: gear")

    IN_OUT(0x0904, MSG_WHEELTICK)
        INT(U64, time, "us")
        INT(U8, flags, "")              NOTE("bits 0-1: time source; 2-3: gear")
        INT(U8, source, "")
        INT(S32, ticks, "")
    END_TABLE
};

/* clang-format on */

/* The output messages that OSP adds: navigation, interference and the data logger. */
#include "adapters/sirf/health_layouts.h"
#include "adapters/sirf/layouts.h"
#include "adapters/sirf/tables/tables.h"

/* clang-format off */

#define CW_PEAKS \
    LAYOUT(OSP_TONE_FREQUENCY)                  TIMES(OSP_TONES) \
    LAYOUT(OSP_TONE_LEVEL)                      TIMES(OSP_TONES)

/* The manual gives 16 entries, but a frame may end after those that are counted. */
#define UNUSED_ENTRIES OPTIONAL HEX(spare) TO_END

const union row osp_output_table[] = {
    SUB_OUTPUT(65, 192, gpio_state)
        INT(U16, gpio_state, "")                NOTE("bit N is GPIO N")

    SUB_OUTPUT(MID_GNSS, SID_GNSS_NAVIGATION, gnss_navigation)
        WORD_ORDER(low_word_first)
        LAYOUT(OSP_NAVIGATION_TIME)
        NUM(F64, clk_bias, 1, "cm")             TYPICAL(1e9)
        LAYOUT(OSP_NAVIGATION_SOLUTION)

    SUB_OUTPUT(MID_GNSS, SID_GNSS_SATELLITES, gnss_satellites)
        LAYOUT(OSP_SATELLITES)
        GROUP(satellites)                       TIMES(OSP_SATELLITES_PER_MESSAGE) DEFAULT(0)
            LAYOUT(OSP_SATELLITE)
        END_GROUP

    SUB_OUTPUT(MID_AIDING_RESPONSE, SID_POSITION_RESPONSE, position_response)
        LAYOUT(OSP_POSITION_UP_TO_HEIGHT)       OFFSET(OSP_LOWEST_HEIGHT_M) RANGE(-500, 6053.5)
        LAYOUT(OSP_POSITION_AFTER_HEIGHT)
        GROUP(satellites)                       COUNTED_BY(pos_corr_num_sat)
            LAYOUT(OSP_POSITION_SATELLITE)
        END_GROUP
        UNUSED_ENTRIES

    SUB_OUTPUT(MID_AIDING_RESPONSE, 2, measurement_response)
        INT(U8, pos_req_id, "")
        INT(U8, valid, "")
        INT(U8, error_status, "")               NOTE("0 none, 1 too few satellites, 2 no aiding,")
                                                NOTE("3 needs more time, 255 not supported")
        INT(U16, week, "")
        NUM(U32, tow, 0.001, "s")
        INT(U8, time_accuracy, "")
        INT(U8, sv_count, "")
        GROUP(satellites)                       COUNTED_BY(sv_count)
            INT(U8, svid, "")
            INT(U8, cn0, "dB-Hz")
            INT(S16, doppler, "")
            INT(U16, code_phase_whole, "chips")
            NUM(U16, code_phase_fraction, 0x1p-10, "chips")
            INT(U8, multipath, "")              NOTE("0 not measured, 1 low, 2 medium, 3 high")
            INT(U8, pseudorange_rms_error, "")  NOTE("three bits each of exponent and mantissa")
        END_GROUP
        UNUSED_ENTRIES

    SUB_OUTPUT(75, 1, ack_nack_error)
        INT(U8, message_id, "")
        INT(U8, message_sub_id, "")
        INT(U8, reason, "")                     NOTE("0 accepted, 250 unknown message, 251 invalid")
                                                NOTE("value, 252 to 254 not supported, 255 refused")
        RESERVED(reserved, 2)

    SUB_OUTPUT(78, 17, location_technology_status)
        INT(U8, pos_req_id, "")
        INT(U16, week, "")
        NUM(U32, tow, 0.001, "s")
        INT(U32, technologies, "")
        INT(U8, extension_count, "")
        RESERVED(reserved, 4)

    SUB_OUTPUT(92, 1, gps_cw_interference)
        CW_PEAKS

    SUB_OUTPUT(92, 2, gps_cw_mitigation)
        INT(U8, sampling, "")                   NOTE("0 8f0, 1 2f0, 2 2 MHz filter, 3 OFFT filter")
        INT(U8, adc, "")                        NOTE("0 two bits, 1 four bits")
        INT(S8, center_bins, "")                TIMES(8)
        INT(U8, excised_bins, "")               TIMES(8) NOTE("on each side of the centre")

    SUB_OUTPUT(92, 3, glonass_cw_interference)
        CW_PEAKS

    SUB_OUTPUT(225, 32, data_log_record)
        NUM(S32, latitude, 1e-7, "deg")
        NUM(S32, longitude, 1e-7, "deg")
        NUM(S32, altitude_msl, 0.01, "m")
        INT(U16, utc_year, "")
        INT(U8, utc_month, "")
        INT(U8, utc_day, "")
        INT(U8, utc_hour, "")
        INT(U8, utc_minute, "")
        NUM(U16, utc_second, 0.001, "s")
        INT(U8, svs_in_fix, "")
        NUM(U8, hdop, 0.2, "")
        INT(U16, crc, "")

    SUB_OUTPUT(225, 33, data_log_end)

    END_TABLE
};

/* clang-format on */

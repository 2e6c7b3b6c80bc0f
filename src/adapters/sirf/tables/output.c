/* The everyday output messages of SiRF binary, with their TF30 and OSP forms. */
#include "adapters/sirf/layouts.h"
#include "adapters/sirf/tables/tables.h"

/* clang-format off */

#define ANSWERED_COMMAND \
    INT(U8, message_id, "") \
    OPTIONAL \
    INT(U8, message_sub_id, "")

const union row sirf_output_table[] = {
    OUTPUT(MID_NAVIGATION, measured_navigation)
        LAYOUT(SIRF_NAVIGATION)
        INT(U8, svids, "")                      TO_END NOTE("12 channels, or 18 in OSP")

    /* SiRFstarV counts 12 channels and fills 18. */
    OUTPUT(MID_TRACKER, measured_tracker)
        LAYOUT(SIRF_TRACKER)
        GROUP(channels)                         TO_END
            LAYOUT(SIRF_TRACKER_CHANNEL)
        END_GROUP

    OUTPUT(MID_VERSION, osp_version)            ONLY_IF_EXACT
        LAYOUT(OSP_VERSION)
        TEXT(sirf_version)                      COUNTED_BY(sirf_version_length)
        TEXT(customer_version)                  COUNTED_BY(customer_version_length)

    OUTPUT(MID_VERSION, version)
        TEXT(version)                           TO_END

    OUTPUT(MID_CLOCK_STATUS, clock_status)
        LAYOUT(SIRF_CLOCK_STATUS)

    OUTPUT(8, subframe_data)
        INT(U8, channel, "")
        INT(U8, svid, "")
        INT(U32, words, "")                     TIMES(10)

    OUTPUT(9, cpu_throughput)
        NUM(U16, seg_stat_max, 1 / 186.0, "ms")
        NUM(U16, seg_stat_latency, 1 / 186.0, "ms")
        NUM(U16, average_track_time, 1 / 186.0, "ms")
        INT(U16, last_millisecond, "ms")

    OUTPUT(11, ack)
        ANSWERED_COMMAND

    OUTPUT(12, nack)
        ANSWERED_COMMAND

    OUTPUT(MID_VISIBLE_LIST, visible_list)
        LAYOUT(SIRF_VISIBLE_LIST)
        GROUP(satellites)                       COUNTED_BY(visible_count)
            LAYOUT(SIRF_VISIBLE_SATELLITE)
        END_GROUP

    OUTPUT(14, almanac)
        INT(U8, svid, "")
        ALMANAC_ENTRY

    OUTPUT(15, ephemeris)
        INT(U8, svid, "")
        EPHEMERIS_SUBFRAMES

    OUTPUT(17, differential_corrections)
        INT(U16, size, "bytes")
        HEX(rtcm)                               COUNTED_BY(size)

    OUTPUT(18, ok_to_send)
        INT(U8, ok, "")                         NOTE("0 about to sleep, 1 awake")

    /* The TF30's example has a shorter layout than its table, and nothing describes it. */
    OUTPUT(19, tf30_navigation_parameters)      ONLY_IF_EXACT
        HEX(data)                               TIMES(23)

    OUTPUT(19, navigation_parameters)
        INT(U8, definition, "")                 NOTE("0 GSW2, 1 advanced power management")
        RESERVED(reserved1, 3)
        INT(U8, altitude_hold_mode, "")
        INT(U8, altitude_source, "")
        INT(S16, altitude, "m")
        INT(U8, degraded_mode, "")
        INT(U8, degraded_timeout, "s")
        INT(U8, dr_timeout, "s")
        INT(U8, track_smoothing, "")
        INT(U8, static_navigation, "")
        INT(U8, least_squares_3sv, "")
        RESERVED(reserved2, 4)
        INT(U8, dop_selection, "")
        NUM(S16, elevation_mask, 0.1, "deg")
        INT(U8, power_mask, "dB-Hz")
        RESERVED(reserved3, 4)
        INT(U8, dgps_source, "")
        INT(U8, dgps_selection, "")
        INT(U8, dgps_timeout, "s")
        RESERVED(reserved4, 4)
        INT(U8, push_to_fix, "")
        INT(U32, on_time, "ms")
        INT(U32, interval, "ms")
        INT(U8, user_tasks_enabled, "")
        INT(U32, user_task_interval, "")
        INT(U8, power_cycling_enabled, "")
        INT(U32, max_search_time, "")           NOTE("from MID 167")
        INT(U32, max_off_time, "")              NOTE("from MID 167")
        /* The rest is reserved on the TF30. */
        INT(U8, apm_duty_cycle, "")             NOTE("0x80 enabled; low five bits in steps of 5 %")
        INT(U16, apm_fix_count, "")
        INT(U16, apm_time_between_fixes, "s")
        INT(U8, apm_max_error, "")
        INT(U8, apm_max_response_time, "s")
        INT(U8, apm_priorities, "")

    OUTPUT(MID_GEODETIC, geodetic_navigation)
        LAYOUT(SIRF_GEODETIC)

    OUTPUT(43, command_parameters)
        INT(U8, message_id, "")
        HEX(data)                               TO_END NOTE("the fields of that input message")

    OUTPUT(MID_SBAS, sbas_parameters)
        LAYOUT(SIRF_SBAS)

    OUTPUT(MID_PPS_TIME, pps_time)
        LAYOUT(SIRF_PPS_TIME)

    SUB_OUTPUT(225, 6, statistics)
        NUM(U16, ttff_since_reset, 0.1, "s")
        NUM(U16, ttff_since_aiding, 0.1, "s")
        NUM(U16, ttff_first_navigation, 0.1, "s")
        INT(S32, aiding_error_north, "")
        INT(S32, aiding_error_east, "")
        INT(S32, aiding_error_down, "")
        INT(S32, aiding_error_time, "")
        INT(S16, aiding_error_frequency, "")
        INT(U8, horizontal_uncertainty, "")
        INT(U16, vertical_uncertainty, "")
        INT(U8, time_uncertainty, "")
        INT(U8, frequency_uncertainty, "")
        INT(U8, aided_ephemerides, "")
        INT(U8, aided_acquisitions, "")
        INT(U8, navigation_mode, "")
        INT(U8, position_mode, "")
        INT(U16, status, "")
        INT(U8, start_mode, "")                 NOTE("0 cold, 1 warm, 2 hot, 3 fast")
        RESERVED(reserved, 1)

    OUTPUT(255, development_data)
        TEXT(text)                              TO_END

    END_TABLE
};

/* clang-format on */

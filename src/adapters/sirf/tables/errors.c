/* MID 10: one message for each error id, and the general form for the rest. */
#include "adapters/sirf/health_layouts.h"
#include "adapters/sirf/tables/tables.h"

/* clang-format off */

#define ERROR(id, name) \
    OUTPUT(10, name)                            ONLY_IF_EXACT \
    LAYOUT(SIRF_ERROR_ID)                       FIXED(id)

#define VALUES(how_many) LAYOUT(SIRF_ERROR_COUNT) FIXED(how_many)

#define COUNTED_VALUES \
    LAYOUT(SIRF_ERROR_COUNT) \
    LAYOUT(SIRF_ERROR_VALUE)                       COUNTED_BY(count)

const union row sirf_error_table[] = {
    ERROR(2, error_sv_parity)                   VALUES(2)
        INT(U32, svid, "")
        INT(U32, subframe, "")

    ERROR(9, error_getting_position)            VALUES(1)
        INT(U32, svid, "")

    ERROR(10, error_time_exceeded)              VALUES(1)
        INT(U32, pseudorange, "")               NOTE("in OSP, a satellite id")

    ERROR(11, error_doppler_overflow)           VALUES(1)
        INT(S32, doppler, "")                   NOTE("in OSP, a satellite id")

    ERROR(12, error_ephemeris_expired)          VALUES(2)
        INT(U32, svid, "")
        INT(U32, age, "s")

    ERROR(13, error_bad_stored_position)        VALUES(3)
        INT(S32, x, "")
        INT(S32, y, "")
        INT(S32, z, "")

    ERROR(4097, error_vco_lock_lost)            VALUES(1)
        INT(U32, vco_lost, "")

    ERROR(4099, error_false_acquisition)        VALUES(1)
        INT(U32, in_track_count, "")

    ERROR(4104, error_sram_checksum)
        COUNTED_VALUES                          NOTE("4 about the receiver's control flags, 3 its")
                                                NOTE("clock offset, 2 its position and time")

    ERROR(4105, error_rtc_time_invalid)         VALUES(2)
        INT(U32, tow, "s")
        INT(U32, week, "")

    ERROR(4106, error_backup_failed_velocity)   VALUES(0)

    ERROR(4107, error_backup_failed_no_fix)     VALUES(0)

    ERROR(8193, error_buffer_allocation)        VALUES(1)
        INT(U32, uart_error, "")

    ERROR(8194, error_update_overrun)           VALUES(2)
        INT(U32, unfinished_updates, "")
        INT(U32, millisecond_errors, "")

    ERROR(8195, error_memory_test)              VALUES(0)

    /* An exception code and an NMEA sentence, of sizes that the manual leaves open. */
    ERROR(8196, error_watchdog_or_exception)
        OPAQUE

    OUTPUT(10, error)
        LAYOUT(SIRF_ERROR_ID)
        COUNTED_VALUES

    END_TABLE
};

/* clang-format on */

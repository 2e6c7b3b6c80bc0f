/* OSP MID 178: memory access, GPIO, the configuration of the tracker, and backups of its RAM. */
#include "adapters/sirf/tables/tables.h"

/* clang-format off */

/* The receiver answers a peek with the same message. */
#define MEMORY_ACCESS(name, access_type) \
    MESSAGE(BOTH_WAYS, 178, 3, name) \
    INT(U8, type, "")                           FIXED(access_type) \
    INT(U8, width, "bytes")                     ONE_OF(1, 2, 4) DEFAULT(4) \
    INT(U32, address, "")

#define TRACKER_CONFIGURATION \
    INT(U32, reference_frequency, "Hz") \
    INT(U16, reference_startup_delay, "")       DEFAULT(0x3FF) NOTE("in cycles of the RTC") \
    INT(U32, reference_uncertainty, "ppb")      DEFAULT(UINT32_MAX) \
    INT(S32, clock_drift, "Hz")                 DEFAULT(INT32_MAX) \
    INT(U8, lna, "")                            NOTE("0 internal, 1 external") \
    INT(U8, io_pins_enabled, "")                ON_OR_OFF DEFAULT(1) \
    INT(U16, io_pins, "")                       TIMES(14) \
    INT(U8, uart_max_preamble, "") \
    INT(U8, uart_wake_up_delay, "") \
    INT(U32, uart_baud, "")                     OSP_BAUD_RATES \
    INT(U8, uart_flow_control, "")              ON_OR_OFF DEFAULT(0) \
    INT(U16, i2c_master_address, "") \
    INT(U16, i2c_slave_address, "") \
    INT(U8, i2c_rate, "")                       RANGE(0, 1) DEFAULT(1) NOTE("0 100, 1 400 kbit/s") \
    INT(U8, i2c_multi_master, "")               ON_OR_OFF DEFAULT(1) \
    INT(U16, i2c_max_length, "bytes")           DEFAULT(500) \
    INT(U8, power_control, "") \
    INT(U8, tcxo_control, "") \
    INT(U8, sniffers_disabled, "")              RANGE(0, 1) \
    INT(U8, voltage_control, "") \
    INT(U8, power_supply, "") \
    NUM(U16, message_waiting_delay, 0.1, "ms") \
    INT(U8, temperature_sensors, "") \
    RESERVED(reserved, 1) \
    INT(U16, pin_functions, "")

#define BACKUP_SEGMENT \
    INT(U8, segment, "")                        RANGE(1, 255) \
    INT(U32, bytes_sent, "")                    RANGE(1, 16384) \
    INT(U32, bytes_remaining, "")               RANGE(0, 16384)

#define BACKUP_TIME \
    INT(U8, utc_week, "")                       RANGE(0, 51) NOTE("of the year") \
    INT(U8, utc_hour, "")                       RANGE(0, 167) NOTE("of the week") \
    INT(U8, utc_minute, "")                     RANGE(0, 59) \
    INT(U8, utc_second, "")                     RANGE(0, 59)

const union row osp_tracker_table[] = {
    MEMORY_ACCESS(peek, 0)
        INT(U32, value, "")                     DEFAULT(0)

    MEMORY_ACCESS(poke, 1)
        INT(U32, value, "")

    MEMORY_ACCESS(multi_peek, 2)
        INT(U32, size, "bytes")                 RANGE(0, 1000)
        HEX(data)                               COUNTED_BY(size) DEFAULT(0)

    MEMORY_ACCESS(multi_poke, 3)
        INT(U32, size, "bytes")                 RANGE(0, 1000)
        HEX(data)                               COUNTED_BY(size)

    SUB_INPUT(178, 9, poll_tracker_configuration)

    SUB_OUTPUT(178, 10, tracker_configuration)  ONLY_IF_EXACT
        TRACKER_CONFIGURATION

    /* SiRFstarIV's form, which is in another manual. */
    SUB_OUTPUT(178, 10, tracker_configuration_4)
        OPAQUE

    SUB_INPUT(178, 11, poll_cck_parameters)

    SUB_OUTPUT(178, 13, cck_parameters)
        INT(U8, uart_flow_control_disabled, "")
        INT(U8, tcxo_frequency, "")
        INT(U8, tcxo_uncertainty, "")
        INT(U8, track_smoothing_disabled, "")
        INT(U8, static_navigation_disabled, "")
        INT(U8, dr_timeout, "")                 NOTE("0 to 7: 0, 1, 4, 8, 15, 32, 64, 120 s")
        INT(U8, reverse_ee_disabled, "")
        INT(U8, fast_time_sync_disabled, "")
        INT(U8, low_power_control, "")
        INT(U8, startup_power_mode, "")         NOTE("0 full, 1 TricklePower, 2 push-to-fix")
        INT(U8, power_cycle_time, "")
        INT(U8, lna, "")
        OCTETS(mems_i2c_addresses, 4, "")
        INT(U8, protocol, "")                   NOTE("0 OSP, 1 NMEA, 2 MEI")
        INT(U8, rates, "")                      TIMES(11)
                                                NOTE("of MID 8, MID 28 to 31, debug, GGA, GLL,")
                                                NOTE("GSA, GSV, RMC, VTG, ZDA and GNS: 0 off, or")
                                                NOTE("1, 2, 3 for each 1, 2, 5 cycles")
        INT(U8, flash_i2c_address, "")
        INT(U8, spi_lsb_first, "")
        INT(U8, spi_mode, "")
        INT(U8, ee_storage, "")                 NOTE("0 host, 1 EEPROM, 2 flash, 3 none")
        INT(U8, i2c_rate, "")
        INT(U8, i2c_multi_master, "")
        INT(U8, i2c_10_bit_addresses, "")
        INT(U8, io_pins_invalid, "")
        INT(U8, host_port, "")                  NOTE("0 I2C, 1 SPI, 2 UART on ECLK, 3 UART on DLL")
        INT(U8, dr_i2c_rate, "")
        INT(U8, cgee_disabled, "")
        INT(U8, glonass_cgee_disabled, "")
        INT(U8, navigation_5hz_disabled, "")
        INT(U8, sgee, "")                       NOTE("0 off; 1 to 3: 7, 14, 31 days")
        INT(U8, glonass_sgee, "")
        INT(U8, i2c_eeprom_part, "")
        INT(U8, logger_record_type, "")
        INT(U8, logger_stop_when_full, "")
        INT(U8, voltage_control, "")
        INT(U8, temperature_sensors, "")
        INT(U8, altitude_source, "")
        INT(U8, altitude_hold_mode, "")
        INT(U8, navigation_mode, "")
        INT(U8, power_mask, "dB-Hz")
        INT(U8, least_squares_3sv_disabled, "")
        INT(U8, dgps_selection, "")
        INT(U8, smooth_measurements_disabled, "")
        INT(U8, parity, "")                     NOTE("0 none, 2 even, 3 odd")
        INT(U8, two_stop_bits, "")
        INT(U8, position_modes, "")
        INT(U8, host_wake_control, "")
        INT(U8, uart_max_preamble, "")
        INT(U8, uart_wake_up_delay, "")
        INT(U8, io_pin_control, "")
        INT(U8, dop_selection, "")
        INT(U8, gdop, "")
        INT(U8, pdop, "")
        INT(U8, hdop, "")
        NUM(S16, elevation_mask, 0.1, "deg")
        NUM(S16, tracking_elevation_mask, 0.1, "deg")
        NUM(S16, min_altitude, 0.1, "m")
        INT(U16, max_speed, "m/s")
        INT(U16, pin_functions, "")
        INT(U16, gpio_pins, "")                 TIMES(12)
        INT(U16, rx_pin, "")
        INT(U16, tx_pin, "")
        INT(U16, max_altitude, "m")
        INT(U16, logger_distance_threshold, "m")
        INT(U16, logger_speed_threshold, "m/s")
        INT(U16, logger_interval, "s")
        INT(U16, message_wait_control, "")
        INT(U16, technologies, "")
        NUM(U16, io_delay, 0.1, "ms")
        INT(U16, break_length, "ms")
        INT(U16, pause_length, "ms")
        INT(U16, sleep_length, "ms")
        INT(U16, stream_ack_timeout, "")
        INT(U32, wait_states, "")
        INT(U32, tcxo_warm_up_delay, "")        NOTE("in cycles of the RTC")
        INT(U32, baud, "")
        INT(U32, i2c_host_address, "")
        INT(U32, i2c_receiver_address, "")
        INT(U32, cgee_disable_delay, "s")
        INT(U32, glonass_cgee_disable_delay, "s")
        INT(U32, host_wake_events, "")
        INT(S32, max_position_error, "m")

    SUB_INPUT(178, 49, set_gpio_mode)
        INT(U16, gpio_to_set, "")               NOTE("bit N is GPIO N")
        INT(U16, gpio_mode, "")                 NOTE("each bit: 0 input, 1 output")
        INT(U16, gpio_state, "")                NOTE("each bit: an output's level; 1 gives an")
                                                NOTE("input its first mode back")

    SUB_INPUT(178, 62, poll_gpio_trigger_source)

    SUB_OUTPUT(178, 63, gpio_trigger_source)
        INT(U32, reason, "")                    NOTE("1 needs CGEE, 2 has CGEE, 4 log full,")
                                                NOTE("8 watchdog reset")
        RESERVED(reserved, 32)

    SUB_INPUT(178, 67, set_tracker_only_mode)
        INT(U8, enabled, "")                    ON_OR_OFF

    SUB_INPUT(178, 70, set_tracker_configuration)
        TRACKER_CONFIGURATION

    SUB_INPUT(178, 74, set_bbram_backup)
        INT(U16, interval, "min")               NOTE("0 once, now")
        INT(U16, destination, "")               RANGE(0, 1) NOTE("0 host, 1 flash")

    SUB_INPUT(178, 75, bbram_restore_data)
        BACKUP_SEGMENT
        HEX(data)                               TIMES(1024)
        INT(U32, crc, "")

    SUB_INPUT(178, 76, bbram_restore_end)
        BACKUP_TIME

    /* The manual's text has 256 words before the CRC, and its table 128. */
    SUB_OUTPUT(178, 77, bbram_backup_data)
        BACKUP_SEGMENT
        HEX(data_and_crc)                       TO_END

    SUB_OUTPUT(178, 78, bbram_backup_end)
        BACKUP_TIME

    SUB_OUTPUT(178, 79, bbram_restore_request)

    END_TABLE
};

/* clang-format on */

/* Section 7.4. */
#include "adapters/sbp/tables/chapters.h"

/* clang-format off */

#define UART(name) \
    GROUP(name) \
        NUM(F32, tx_throughput, 1, "kB/s") \
        NUM(F32, rx_throughput, 1, "kB/s") \
        INT(U16, crc_error_count, "") \
        INT(U16, io_error_count, "") \
        INT(U8, tx_buffer_level, "") NOTE("255 is full") \
        INT(U8, rx_buffer_level, "") NOTE("255 is full") \
    END_GROUP

#define DURATIONS(name, shortest, longest) \
    GROUP(name) \
        INT(S32, avg, "ms") \
        INT(S32, shortest, "ms") \
        INT(S32, longest, "ms") \
        INT(S32, current, "ms") \
    END_GROUP

#define UART_STATE \
    UART(uart_a) \
    UART(uart_b) \
    UART(uart_ftdi) \
    DURATIONS(latency, lmin, lmax)

const union row sbp_piksi[] = {
    INPUT(0x0069, MSG_ALMANAC)
    INPUT(0x0068, MSG_SET_TIME)

    INPUT(0x00B6, MSG_RESET)
        INT(U32, flags, "")             NOTE("bit 0 restores the default settings")

    INPUT(0x00B2, MSG_RESET_DEP)
    OUTPUT(0x00C0, MSG_CW_RESULTS)
    INPUT(0x00C1, MSG_CW_START)

    INPUT(0x0022, MSG_RESET_FILTERS)
        INT(U8, filter, "") RANGE(0, 2) NOTE("0 DGNSS, 1 ambiguities, 2 inertial")

    INPUT(0x0023, MSG_INIT_BASE_DEP)

    OUTPUT(0x0017, MSG_THREAD_STATE)
        TEXT(name) TIMES(20)
        NUM(U16, cpu, 0.1, "%")
        INT(U32, stack_free, "bytes")

    OUTPUT(0x001D, MSG_UART_STATE)
        UART_STATE
        DURATIONS(obs_period, pmin, pmax)

    OUTPUT(0x0018, MSG_UART_STATE_DEPA)
        UART_STATE

    OUTPUT(0x0019, MSG_IAR_STATE)
        INT(U32, num_hyps, "")

    INPUT(0x002B, MSG_MASK_SATELLITE)
        INT(U8, mask, "") RANGE(0, 3)   NOTE("bit 0: do not acquire; 1: do not track")
        SIGNAL(sid)

    OUTPUT(0x00B5, MSG_DEVICE_MONITOR)
        INT(S16, dev_vin, "mV")
        INT(S16, cpu_vint, "mV")
        INT(S16, cpu_vaux, "mV")
        NUM(S16, cpu_temperature, 0.01, "degC")
        NUM(S16, fe_temperature, 0.01, "degC")

    INPUT(0x00B8, MSG_COMMAND_REQ)
        INT(U32, sequence, "")
        TEXT(command) TO_END

    OUTPUT(0x00B9, MSG_COMMAND_RESP)
        INT(U32, sequence, "")
        INT(S32, code, "")

    OUTPUT(0x00BC, MSG_COMMAND_OUTPUT)
        INT(U32, sequence, "")
        TEXT(line) TO_END

    INPUT(0x00BA, MSG_NETWORK_STATE_REQ)

    OUTPUT(0x00BB, MSG_NETWORK_STATE_RESP)
        OCTETS(ipv4_address, 4, "")
        INT(U8, ipv4_mask_size, "bits")
        OCTETS(ipv6_address, 16, "")
        INT(U8, ipv6_mask_size, "bits")
        INT(U32, rx_bytes, "")
        INT(U32, tx_bytes, "")
        TEXT(interface_name) TIMES(16)
        INT(U32, flags, "")

    OUTPUT(0x00BD, MSG_NETWORK_BANDWIDTH_USAGE)
        GROUP(interfaces) TO_END
            INT(U64, duration, "ms")
            INT(U64, total_bytes, "")
            INT(U32, rx_bytes, "")
            INT(U32, tx_bytes, "")
            TEXT(interface_name) TIMES(16)
        END_GROUP

    OUTPUT(0x00BE, MSG_CELL_MODEM_STATUS)
        INT(S8, signal_strength, "dBm") NOTE("0 for unknown")
        NUM(F32, signal_error_rate, 1, "")
        INT(U8, reserved, "") TO_END

    OUTPUT(0x0051, MSG_SPECAN)
        INT(U16, channel_tag, "")
        PRECISE_TIME(t)
        NUM(F32, freq_ref, 1, "MHz")
        NUM(F32, freq_step, 1, "MHz")
        NUM(F32, amplitude_ref, 1, "dB")
        NUM(F32, amplitude_unit, 1, "dB")
        INT(U8, amplitude_value, "") TO_END

    OUTPUT(0x00BF, MSG_FRONT_END_GAIN)
        INT(S8, rf_gain, "%") TIMES(8)  NOTE("127 for no such channel, negative for an error")
        INT(S8, if_gain, "%") TIMES(8)
    END_TABLE
};

/* clang-format on */

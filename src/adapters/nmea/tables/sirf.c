/* SiRF's proprietary sentences. The TF30 has PSRF100 to PSRF105, laid out alike. */
#include "adapters/nmea/tables/notation.h"

/* clang-format off */

#define PROPRIETARY REST(data) NOTE("proprietary; the manual gives no layout")

#define PORT_SETTINGS \
    INTEGER(baud, "bit/s")  ONE_OF(1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200) \
    INTEGER(data_bits, "")  ONE_OF(7, 8) DEFAULT(8) \
    INTEGER(stop_bits, "")  ONE_OF(0, 1) DEFAULT(1) \
    INTEGER(parity, "")     RANGE(0, 2) DEFAULT(0) NOTE("0 none, 1 odd, 2 even")

#define RESTART \
    INTEGER(clock_drift, "Hz")  DEFAULT(0) NOTE("0 for the saved value") \
    INTEGER(tow, "s")           RANGE(0, 604799) \
    INTEGER(week, "")           RANGE(0, 65535) \
    INTEGER(channels, "")       RANGE(1, 12) DEFAULT(12) \
    INTEGER(reset_config, "")   RANGE(0, 31) NOTE("bit 0 use the data, 1 clear ephemeris,") \
                                NOTE("2 clear history, 3 factory reset,") \
                                NOTE("4 navigation library data")

#define BY_PRN NOTE("bit 0 is PRN 1")

const union row nmea_sirf[] = {
    SENTENCE(TO_RECEIVER, PSRF100)
        INTEGER(protocol, "")       ONE_OF(0, 1) NOTE("0 SiRF binary, 1 NMEA")
        PORT_SETTINGS

    SENTENCE(TO_RECEIVER, PSRF101)
        INTEGER(x, "m")
        INTEGER(y, "m")
        INTEGER(z, "m")
        RESTART

    SENTENCE(TO_RECEIVER, PSRF102)
        PORT_SETTINGS

    SENTENCE(TO_RECEIVER, PSRF103)
        TWO_DIGITS(message, "")     ONE_OF(0, 1, 2, 3, 4, 5, 6, 8)
                                    NOTE("0 GGA, 1 GLL, 2 GSA, 3 GSV, 4 RMC, 5 VTG,")
                                    NOTE("6 MSS, 8 ZDA")
        TWO_DIGITS(mode, "")        ONE_OF(0, 1) DEFAULT(0) NOTE("0 set the rate, 1 send once")
        TWO_DIGITS(rate, "s")       RANGE(0, 255) NOTE("0 off")
        TWO_DIGITS(checksum, "")    ONE_OF(0, 1) DEFAULT(1)

    SENTENCE(TO_RECEIVER, PSRF104)
        DECIMAL(lat, "deg")         RANGE(-90, 90)
        DECIMAL(lon, "deg")         RANGE(-180, 180)
        DECIMAL(altitude, "m")
        RESTART

    SENTENCE(TO_RECEIVER, PSRF105)
        INTEGER(debug, "")          ONE_OF(0, 1)

    /* A build may have datums that the manual does not list. */
    SENTENCE(TO_RECEIVER, PSRF106)
        INTEGER(datum, "")          RANGE(0, 255) NOTE("21 WGS-84; Tokyo: 178 mean, 179 Japan,")
                                    NOTE("180 Korea, 181 Okinawa")

    SENTENCE(TO_RECEIVER, PSRF107)  PROPRIETARY
    SENTENCE(TO_RECEIVER, PSRF108)  PROPRIETARY

    SENTENCE(TO_RECEIVER, PSRF110)
        MASK(debug_flag)            ONE_OF(0, 0x01000000)
                                    NOTE("0x01000000 ignores broadcast ephemeris")

    SENTENCE(TO_RECEIVER, PSRF112)
        INTEGER(message, "")        ONE_OF(140) DEFAULT(140)
        INTEGER(rate, "s")          ONE_OF(0, 6) NOTE("0 off")
        INTEGER(send_now, "")       ONE_OF(0, 1) DEFAULT(0)

    SENTENCE(FROM_RECEIVER, PSRF140) PROPRIETARY

    SENTENCE(FROM_RECEIVER, PSRF150)
        INTEGER(ok_to_send, "")     ONE_OF(0, 1)

    SENTENCE(FROM_RECEIVER, PSRF151)
        INTEGER(time_valid, "")     NOTE("bit 0: the week is valid")
        INTEGER(week, "")
        DECIMAL(tow, "s")
        MASK(ephemeris_wanted)      BY_PRN

    SENTENCE(FROM_RECEIVER, PSRF152)
        MASK(invalid_position)      BY_PRN
        MASK(invalid_clock)         BY_PRN
        MASK(unhealthy)             BY_PRN

    SENTENCE(FROM_RECEIVER, PSRF154)
        INTEGER(ack_id, "")         ONE_OF(107, 108, 110)

    SENTENCE(FROM_RECEIVER, PSRF155) PROPRIETARY

    SENTENCE(TO_RECEIVER, PSRF200)
        REST(data)                  NOTE("laid out in each product's data sheet")

    SENTENCE(FROM_RECEIVER, PSRF225) PROPRIETARY
    END_TABLE
};

/* clang-format on */

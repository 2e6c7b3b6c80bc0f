/* The sentences of NMEA 0183 that a GNSS receiver uses. Each OPTIONAL marks a later version. */
#include "adapters/nmea/tables/notation.h"

/* clang-format off */

#define POSITION LATITUDE(lat) LONGITUDE(lon)
#define STATUS   LETTER(status) NOTE("A valid, V void")
#define MODES    NOTE("A autonomous, D differential, E estimated,") \
                 NOTE("F RTK float, R RTK fixed, N no fix")
#define SAFETY   LETTER(nav_status) NOTE("S safe, C caution, U unsafe, V not given")

const union row nmea_standard[] = {
    SENTENCE(FROM_RECEIVER, DTM)
        WORD(datum)                     NOTE("W84 is WGS-84, 999 the user's own")
        WORD(subdivision)
        OPTIONAL /* A Saab R4 stops here. */
        DECIMAL(lat_offset, "arcmin")
        LETTER(lat_direction)
        DECIMAL(lon_offset, "arcmin")
        LETTER(lon_direction)
        DECIMAL(altitude_offset, "m")
        WORD(reference_datum)

    SENTENCE(FROM_RECEIVER, GGA)
        TIME(time)
        POSITION
        INTEGER(quality, "")            NOTE("0 no fix, 1 autonomous, 2 differential,")
                                        NOTE("4 RTK fixed, 5 RTK float, 6 dead reckoning")
        TWO_DIGITS(satellites_used, "")
        DECIMAL(hdop, "")
        DECIMAL(altitude, "m")          NOTE("above mean sea level")
        UNIT(altitude_unit, 'M')
        DECIMAL(geoid_separation, "m")
        UNIT(separation_unit, 'M')
        DECIMAL(correction_age, "s")
        OPTIONAL /* A Saab R4 stops here. */
        WORD(station)                   MAY_BE_EMPTY

    SENTENCE(FROM_RECEIVER, GLL)
        POSITION
        TIME(time)
        STATUS
        OPTIONAL
        LETTER(mode)                    MODES

    SENTENCE(FROM_RECEIVER, GNS)
        TIME(time)
        POSITION
        WORD(modes)                     NOTE("a letter for each constellation:") MODES
        TWO_DIGITS(satellites_used, "")
        DECIMAL(hdop, "")
        DECIMAL(altitude, "m")          NOTE("above mean sea level")
        DECIMAL(geoid_separation, "m")
        DECIMAL(correction_age, "s")
        WORD(station)
        OPTIONAL
        SAFETY

    SENTENCE(FROM_RECEIVER, GSA)
        LETTER(selection)               NOTE("of 2D or 3D: A automatic, M manual")
        INTEGER(fix, "")                NOTE("1 none, 2 2D, 3 3D")
        TWO_DIGITS(satellites, "")      TIMES(12)
        DECIMAL(pdop, "")
        DECIMAL(hdop, "")
        DECIMAL(vdop, "")
        OPTIONAL
        HEX_DIGIT(system_id)            NOTE("1 GPS, 2 GLONASS, 3 Galileo, 4 BeiDou,")
                                        NOTE("5 QZSS, 6 NavIC")

    SENTENCE(FROM_RECEIVER, GST)
        TIME(time)
        DECIMAL(range_rms, "m")
        DECIMAL(major_sigma, "m")
        DECIMAL(minor_sigma, "m")
        DECIMAL(major_orientation, "deg")
        DECIMAL(lat_sigma, "m")
        DECIMAL(lon_sigma, "m")
        DECIMAL(altitude_sigma, "m")

    SENTENCE(FROM_RECEIVER, GSV)
        INTEGER(message_count, "")
        INTEGER(message_number, "")
        TWO_DIGITS(satellites_in_view, "")
        GROUP(satellites) TO_END
            TWO_DIGITS(id, "")
            INTEGER(elevation, "deg")
            TWO_DIGITS(azimuth, "deg")
            TWO_DIGITS(snr, "dB-Hz")
        END_GROUP
        OPTIONAL
        HEX_DIGIT(signal_id)

    SENTENCE(FROM_RECEIVER, HDT)
        DECIMAL(heading, "deg")
        UNIT(reference, 'T')

    SENTENCE(TO_RECEIVER, MSK)
        DECIMAL(frequency, "kHz")       RANGE(283.5, 325)
        LETTER(frequency_mode)          ONE_OF('A', 'M') NOTE("automatic or manual")
        INTEGER(bit_rate, "bit/s")      ONE_OF(25, 50, 100, 200)
        LETTER(bit_rate_mode)           ONE_OF('A', 'M') NOTE("automatic or manual")
        INTEGER(mss_interval, "s")      RANGE(0, 255) MAY_BE_EMPTY
        OPTIONAL
        TWO_DIGITS(channel, "")         MAY_BE_EMPTY

    SENTENCE(FROM_RECEIVER, MSS)
        DECIMAL(signal_strength, "dB")
        DECIMAL(snr, "dB")
        DECIMAL(frequency, "kHz")
        INTEGER(bit_rate, "bit/s")
        OPTIONAL
        INTEGER(channel, "")

    SENTENCE(FROM_RECEIVER, RMC)
        TIME(time)
        STATUS
        POSITION
        DECIMAL(speed, "knots")
        DECIMAL(course, "deg")
        WORD(date)                      NOTE("ddmmyy")
        DECIMAL(variation, "deg")
        LETTER(variation_direction)     NOTE("E or W")
        OPTIONAL
        LETTER(mode)                    MODES
        OPTIONAL
        SAFETY

    SENTENCE(FROM_RECEIVER, VTG)
        DECIMAL(course, "deg")
        UNIT(course_reference, 'T')
        DECIMAL(magnetic_course, "deg")
        UNIT(magnetic_reference, 'M')
        DECIMAL(speed_knots, "knots")
        UNIT(knots_unit, 'N')
        DECIMAL(speed_kmh, "km/h")
        UNIT(kmh_unit, 'K')
        OPTIONAL
        LETTER(mode)                    MODES

    SENTENCE(FROM_RECEIVER, ZDA)
        TIME(time)
        TWO_DIGITS(day, "")             RANGE(1, 31)
        TWO_DIGITS(month, "")           RANGE(1, 12)
        INTEGER(year, "")
        INTEGER(zone_hours, "h")
        INTEGER(zone_minutes, "min")
    END_TABLE
};

/* clang-format on */

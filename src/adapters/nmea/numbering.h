/* NMEA's names and numbers for constellations, satellites, signals and kinds of fix. */
#pragma once

#include "translate/fix.h"
#include "translate/sky.h"

/* The system ids of NMEA 4.11. SBAS counts as GPS. */
enum nmea_system {
    SYSTEM_ANY,
    SYSTEM_GPS,
    SYSTEM_GLONASS,
    SYSTEM_GALILEO,
    SYSTEM_BEIDOU,
    SYSTEM_QZSS,
    SYSTEM_NAVIC,
    SYSTEM_COUNT
};

enum nmea_system nmea_system_of_talker(const char talker[2]);
enum nmea_system nmea_system_of(struct satellite_id id);
const char *nmea_talker(enum nmea_system system);

/* Takes the standard's numbers and the makers' extended ones. */
struct satellite_id nmea_satellite(enum nmea_system system, int number);
int nmea_satellite_number(struct satellite_id id);

/* `signal_id` is -1 where the sentence has none. */
enum signal_kind nmea_signal(enum nmea_system system, int signal_id);
int nmea_signal_id(enum nmea_system system, enum signal_kind kind);

struct nmea_quality {
    int digit;   /* in GGA */
    char letter; /* the mode indicator of RMC, GLL, VTG and GNS */
};

struct nmea_quality nmea_quality_of(enum fix_quality quality);

/* False for a digit or letter that means no fix. */
bool nmea_quality_from_digit(int digit, enum fix_quality *quality);
bool nmea_quality_from_letter(char letter, enum fix_quality *quality);

/* The parts of the SiRF catalog, one to a file, and the rows that several of them have. */
#pragma once

#include "adapters/schema/notation.h"

extern const union row sirf_output_table[], sirf_error_table[], sirf_navigation_library_table[],
    sirf_test_mode_table[], sirf_dead_reckoning_table[], sirf_input_table[], sirf_opaque_table[];

extern const union row osp_output_table[], osp_input_table[], osp_tracker_table[],
    osp_glonass_table[], osp_extended_ephemeris_table[];

/* clang-format off */

/* For a payload whose layout is not known. */
#define OPAQUE HEX(data) TO_END

#define ON_OR_OFF RANGE(0, 1) NOTE("0 off, 1 on")
#define NAV_SYSTEM INT(U8, nav_system, "") RANGE(0, 1) NOTE("0 GPS, 1 GLONASS")
#define OSP_BAUD_RATES \
    ONE_OF(4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600, 1228800)

#define RESET_FLAGS \
    INT(U8, reset_flags, "")                    NOTE("1 use the data, 2 warm, 4 cold, 8 factory,") \
                                                NOTE("0x10 navigation library on, 0x20 debug on")

#define ALMANAC_ENTRY \
    INT(U16, week_and_status, "") \
    INT(U16, data, "")                          TIMES(12) \
    INT(U16, checksum, "")

#define EPHEMERIS_SUBFRAMES \
    INT(U16, data, "")                          TIMES(45) NOTE("three subframes of 15 words")

/* clang-format on */

/* The SiRF messages that tell of errors and interference. */
#pragma once

#include "adapters/sirf/layouts.h"

enum { SID_GPS_TONES = 1, SID_GLONASS_TONES = 3 };

/* clang-format off */

/* MID 10. Its values follow. */
#define SIRF_ERROR_ID(F) \
    F(INT, U16, error_id, "")
#define SIRF_ERROR_COUNT(F) \
    F(INT, U16, count, "")
#define SIRF_ERROR(F) \
    SIRF_ERROR_ID(F) \
    SIRF_ERROR_COUNT(F)
DEFINE_LAYOUT(sirf_error, SIRF_ERROR, MSB_FIRST)

#define SIRF_ERROR_VALUE(F) \
    F(INT, U32, values, "")
DEFINE_LAYOUT(sirf_error_value, SIRF_ERROR_VALUE, MSB_FIRST)

/* MID 92,1 and 92,3: the frequencies of all tones, then their levels. */
enum { OSP_TONES = 8 };

#define OSP_TONE_FREQUENCY(F) \
    F(INT, U32, frequencies, "Hz")
DEFINE_LAYOUT(osp_tone_frequency, OSP_TONE_FREQUENCY, MSB_FIRST)

#define OSP_TONE_LEVEL(F) \
    F(INT, U16, cn0, "")
DEFINE_LAYOUT(osp_tone_level, OSP_TONE_LEVEL, MSB_FIRST)

/* clang-format on */

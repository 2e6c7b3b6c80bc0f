#include "adapters/rtcm/msm_signals.h"

/* Each row has the codes of signals 1 to 32. */
static const struct {
    unsigned first_type;
    const char *codes;
} systems[GNSS_COUNT] = {
    /* clang-format off */
    [GNSS_GPS]     = {1070, "..1C1P1W......2C2P2W........2S2L2X........5I5Q5X..........1S1L1X"},
    [GNSS_GLONASS] = {1080, "..1C1P........2C2P.............................................."},
    [GNSS_GALILEO] = {1090, "..1C1A1B1X1Z..6C6A6B6X6Z..7I7Q7X..8I8Q8X..5I5Q5X................"},
    [GNSS_SBAS]    = {1100, "..1C......................................5I5Q5X................"},
    [GNSS_QZSS]    = {1110, "..1C............6S6L6X......2S2L2X........5I5Q5X..........1S1L1X"},
    [GNSS_BEIDOU]  = {1120, "..2I2Q2X......6I6Q6X......7I7Q7X..........5D5P5X7D........1D1P1X"},
    [GNSS_NAVIC]   = {1130, "..........................................5A...................."},
    /* clang-format on */
};

unsigned msm_first_type(enum constellation constellation)
{
    return systems[constellation].first_type;
}

enum constellation msm_constellation(unsigned type)
{
    for (enum constellation each = 0; each < GNSS_COUNT; each++)
        if (systems[each].first_type == type - type % 10)
            return each;
    return GNSS_GPS;
}

unsigned msm_signal_number(const struct measurement *m)
{
    const char *code = systems[m->id.constellation].codes;
    for (unsigned number = 1; *code; number++, code += 2)
        if (same_code(signal_code(code), m->code))
            return number;
    return 0;
}

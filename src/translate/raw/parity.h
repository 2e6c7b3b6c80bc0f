/* The parity of GPS's 30-bit words (IS-GPS-200, section 20.3.5), which RTCM 2 uses too. */
#pragma once

#include <stdint.h>

enum { GPS_PARITY_BITS = 6 };

/* Of 24 data bits before any inversion. `before` ends in the last two bits of the previous word. */
static inline uint32_t gps_parity(uint32_t data, uint32_t before)
{
    static const uint32_t covered[GPS_PARITY_BITS] = {0x2EC7CD2, 0x1763E69, 0x2BB1F34,
                                                      0x15D8F9A, 0x1AEC7CD, 0x22DEA27};
    uint32_t parity = 0;
    for (int i = 0; i < GPS_PARITY_BITS; i++)
        parity = parity << 1 | (uint32_t)__builtin_parity((before << 24 | data) & covered[i]);
    return parity;
}

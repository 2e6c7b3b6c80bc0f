/* Writes a sentence field by field. An absent value makes an empty field. */
#pragma once

#include <math.h>

#include "adapters/nmea/frame.h"

static inline size_t nmea_open(struct text *out, const char talker[2], const char type[3])
{
    size_t begun_at = nmea_begin(out);
    text_bytes(out, talker, 2);
    text_bytes(out, type, 3);
    return begun_at;
}

static inline void nmea_put_letter(struct text *out, char letter)
{
    text_char(out, ',');
    if (letter)
        text_char(out, letter);
}

static inline void nmea_put_integer(struct text *out, long value, int width)
{
    text_char(out, ',');
    if (value >= 0)
        text_uint(out, (uint64_t)value, width);
}

static inline void nmea_put_number(struct text *out, double value, int decimals)
{
    text_char(out, ',');
    if (!isnan(value))
        text_fixed(out, value, decimals);
}

/* [d]ddmm.m, without a comma or a sign. Returns it in the last decimal's units, to which it is
 * rounded as a whole, so that 59.99999996 minutes carry into the degrees. */
static inline uint64_t nmea_add_angle(struct text *out, double degrees, int width, int decimals)
{
    uint64_t per_minute = power_of_ten(decimals);
    uint64_t units = (uint64_t)llround(fabs(degrees) * 60 * (double)per_minute);
    uint64_t minutes = units / per_minute;
    text_uint(out, minutes / 60 * 100 + minutes % 60, width + 2);
    text_char(out, '.');
    text_uint(out, units % per_minute, decimals);
    return units;
}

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

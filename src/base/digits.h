/* Decimal numbers, written where the caller has made sure of DIGITS_ROOM bytes. Each function
 * returns the number's end, and may have scribbled on the rest of that room. Reports are mostly
 * digits, so this is where converting spends its time. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define ALWAYS_INLINE __attribute__((always_inline)) static inline

enum { DIGITS_ROOM = 28 };

/* "000" to "999", each followed by its length without the zeros in front. One load fetches a
 * number's digits, and no branch has to guess how many they are. */
extern const char digit_triples[1001][4];

/* For an exponent from 0 to 9. */
static inline uint64_t power_of_ten(int exponent)
{
    static const uint32_t powers[] = {1,      10,      100,      1000,      10000,
                                      100000, 1000000, 10000000, 100000000, 1000000000};
    return powers[exponent];
}

/* The last `count` (1 to 3) digits of a value below 1000. */
ALWAYS_INLINE char *digits_last(char *at, uint64_t value, int count)
{
    memcpy(at, (const char *)digit_triples + 4 * value + 3 - count, 4);
    return at + count;
}

/* A value below 1000, with no zeros in front. */
ALWAYS_INLINE char *digits_short(char *at, uint64_t value)
{
    return digits_last(at, value, (uint8_t)digit_triples[value][3]);
}

/* The general case of digits_uint(). */
char *digits_long_uint(char *at, uint64_t value, int width);

/* With zeros in front up to `width` digits, which is at most 20. */
ALWAYS_INLINE char *digits_uint(char *at, uint64_t value, int width)
{
    if (value >= 1000 || width > 3)
        return digits_long_uint(at, value, width);
    return width > 1 && value < 100 ? digits_last(at, value, width) : digits_short(at, value);
}

/* Exactly `count` (1 to 9) digits. */
ALWAYS_INLINE char *digits_fraction(char *at, uint32_t value, int count)
{
    if (count > 6)
        at = digits_last(at, value / 1000000, count - 6);
    if (count > 3)
        at = digits_last(at, count > 6 ? value / 1000 % 1000 : value / 1000,
                         count > 6 ? 3 : count - 3);
    return digits_last(at, count > 3 ? value % 1000 : value, count > 3 ? 3 : count);
}

/* With exactly `decimals` (0 to 9) decimals. NULL for a value that is not finite, or that has more
 * than 18 digits. Inlined, it divides only by constants. */
ALWAYS_INLINE char *digits_fixed(char *at, double value, int decimals)
{
    uint64_t unit = power_of_ten(decimals);
    double scaled = fabs(value) * (double)unit + 0.5;
    if (!(scaled < 1e18))
        return NULL;
    uint64_t digits = (uint64_t)(int64_t)scaled;
    if (value < 0 && digits != 0)
        *at++ = '-';
    at = digits_uint(at, digits / unit, 1);
    if (decimals == 0)
        return at;
    *at = '.';
    return digits_fraction(at + 1, (uint32_t)(digits % unit), decimals);
}

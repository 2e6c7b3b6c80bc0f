#include "base/digits.h"

#define ROW(a, b, c)                                           \
    {                                                          \
        '0' + (a), '0' + (b), '0' + (c), (a) ? 3 : (b) ? 2 : 1 \
    }
#define TEN(a, b)                                                                       \
    ROW(a, b, 0), ROW(a, b, 1), ROW(a, b, 2), ROW(a, b, 3), ROW(a, b, 4), ROW(a, b, 5), \
        ROW(a, b, 6), ROW(a, b, 7), ROW(a, b, 8), ROW(a, b, 9)
#define HUNDRED(a)                                                                          \
    TEN(a, 0), TEN(a, 1), TEN(a, 2), TEN(a, 3), TEN(a, 4), TEN(a, 5), TEN(a, 6), TEN(a, 7), \
        TEN(a, 8), TEN(a, 9)

/* The last row is empty: a load from within "999" reaches into it. */
const char digit_triples[1001][4] = {HUNDRED(0), HUNDRED(1), HUNDRED(2), HUNDRED(3), HUNDRED(4),
                                     HUNDRED(5), HUNDRED(6), HUNDRED(7), HUNDRED(8), HUNDRED(9)};

char *digits_long_uint(char *at, uint64_t value, int width)
{
    return digits_last(digits_uint(at, value / 1000, width - 3), value % 1000, 3);
}

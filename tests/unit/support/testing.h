/* cmocka, with the headers that it needs first, and a few more assertions. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* Ours first: cmocka has a fail() of its own. */
#include "base/util.h"

#include <cmocka.h>
#include <math.h>
#include <string.h>

#define assert_near(value, expected, tolerance)                          \
    do {                                                                 \
        double got_ = (value), expected_ = (expected);                   \
        if (!(fabs(got_ - expected_) <= (tolerance)))                    \
            fail_msg("%s is %.12g, not %.12g", #value, got_, expected_); \
    } while (0)

#define assert_absent(value) assert_true(isnan(value))

#define assert_contains(text, part)                            \
    do {                                                       \
        const char *text_ = (text), *part_ = (part);           \
        if (!strstr(text_, part_))                             \
            fail_msg("\"%s\" is not in \"%s\"", part_, text_); \
    } while (0)

#define RUN_TESTS(...)                                    \
    int main(void)                                        \
    {                                                     \
        const struct CMUnitTest tests[] = {__VA_ARGS__};  \
        return cmocka_run_group_tests(tests, NULL, NULL); \
    }

#define TEST cmocka_unit_test
#define UNUSED_STATE __attribute__((unused)) void **state

/* splitmix64, so that a seed gives the same run everywhere. */
static inline uint64_t random_next(uint64_t *seed)
{
    uint64_t bits = *seed += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

static inline size_t random_below(uint64_t *seed, size_t limit)
{
    return (size_t)(random_next(seed) % limit);
}

static inline double random_between(uint64_t *seed, double lowest, double highest)
{
    return lowest + (highest - lowest) * (double)(random_next(seed) >> 11) / 0x1p53;
}

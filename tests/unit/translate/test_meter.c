#include "translate/meter.h"

#include "support/testing.h"

static const double DEGREES_PER_METRE = 1 / 110574.0; /* north, at the equator */

static struct fix fix_at(double second, double north_m)
{
    struct fix fix = fix_unknown;
    fix.time.utc = utc_from_unix_ms(1700006400000 + llround(second * 1000));
    fix.mode = isnan(north_m) ? MODE_NO_FIX : MODE_3D;
    fix.latitude_deg = north_m * DEGREES_PER_METRE;
    fix.longitude_deg = 180;
    return fix;
}

static bool passes(struct meter *meter, struct meter_rule rule, double second, double north_m)
{
    struct fix fix = fix_at(second, north_m);
    return meter_pass(meter, rule, &fix, 0);
}

static void no_rule_passes_everything(UNUSED_STATE)
{
    struct meter meter = {0};
    static const double seconds[] = {5, 5, 4, 4.001};
    for (size_t i = 0; i < COUNT_OF(seconds); i++)
        assert_true(passes(&meter, (struct meter_rule){0}, seconds[i], 0));
}

static void an_interval_allows_for_jitter_and_midnight(UNUSED_STATE)
{
    struct meter meter = {0};
    struct meter_rule rule = {.interval_s = 10, .heartbeat_s = 1};
    assert_true(passes(&meter, rule, -5, 0));
    assert_false(passes(&meter, rule, 4.9, 1000));
    assert_true(passes(&meter, rule, 4.995, 0));
}

static void distance_counts_from_the_last_that_passed(UNUSED_STATE)
{
    struct meter meter = {0};
    struct meter_rule rule = {.distance_m = 25, .heartbeat_s = 300};
    for (int second = 0; second < 20; second++)
        assert_int_equal(passes(&meter, rule, second, second * 10), second % 3 == 0);
    assert_false(passes(&meter, rule, 317, 190));
    assert_true(passes(&meter, rule, 318, 190));
}

static void the_date_line_is_no_distance(UNUSED_STATE)
{
    struct meter meter = {0};
    struct meter_rule rule = {.distance_m = 25, .heartbeat_s = INFINITY};
    assert_true(passes(&meter, rule, 0, 0));
    struct fix across = fix_at(86400, 0);
    across.longitude_deg = -179.9999;
    assert_false(meter_pass(&meter, rule, &across, 0));
}

static void gaining_and_losing_the_fix_pass_at_once(UNUSED_STATE)
{
    struct meter meter = {0};
    struct meter_rule rule = {60, 100, 300};
    assert_true(passes(&meter, rule, 0, NAN));
    assert_false(passes(&meter, rule, 100, NAN));
    assert_true(passes(&meter, rule, 300, NAN));
    assert_true(passes(&meter, rule, 301, 0));
    assert_true(passes(&meter, rule, 302, NAN));
}

static void a_time_that_is_absent_or_goes_back_stalls_nothing(UNUSED_STATE)
{
    struct meter meter = {0};
    struct meter_rule rule = {.interval_s = 10};
    assert_true(passes(&meter, rule, 1000, 0));
    assert_true(passes(&meter, rule, 0, 0));
    struct fix timeless = fix_at(0, 0);
    timeless.time.utc = UTC_UNKNOWN;
    assert_false(meter_pass(&meter, rule, &timeless, 9000));
    assert_true(meter_pass(&meter, rule, &timeless, 10000));
}

RUN_TESTS(TEST(no_rule_passes_everything), TEST(an_interval_allows_for_jitter_and_midnight),
          TEST(distance_counts_from_the_last_that_passed), TEST(the_date_line_is_no_distance),
          TEST(gaining_and_losing_the_fix_pass_at_once),
          TEST(a_time_that_is_absent_or_goes_back_stalls_nothing))

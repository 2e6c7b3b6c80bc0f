#include "support/sentences.h"
#include "support/testing.h"

static void a_pause_ends_the_epoch(UNUSED_STATE)
{
    hear_live();
    rmc(0);
    say_nothing_for(199);
    gga(0);
    say_nothing_for(199);
    assert_int_equal(heard.fix_count, 0);
    say_nothing_for(1);
    assert_int_equal(heard.fix_count, 1);
    assert_near(heard.fix.sea_level_height_m, 545.4, 1e-9);
}

static void a_rest_within_the_epoch_is_learned(UNUSED_STATE)
{
    hear_live();
    for (int second = 0; second < 6; second++) {
        rmc(second);
        say_nothing_for(300);
        gga(second);
        say_nothing_for(700);
    }
    assert_int_equal(heard.fix_count, 6);
    assert_absent(heard.fixes[0].sea_level_height_m);
    for (int second = 1; second < 6; second++)
        assert_near(heard.fixes[second].sea_level_height_m, 545.4, 1e-9);
}

static void a_fix_goes_stale_once_and_takes_the_sky_along(UNUSED_STATE)
{
    hear_live();
    gga(0);
    say_nmea("GPGSV,1,1,01,05,40,083,46");
    say_nothing_for(60000);
    assert_int_equal(heard.stale_count, 1);
    assert_int_equal(heard.stale_at_ms - heard.fix_at_ms, 2501);
    assert_int_equal(heard.stream.assembler.sky.sky.count, 0);
    assert_true(timing_deadline_ms(&heard.live.timing) == TIMING_NEVER);
}

static void a_slow_receiver_is_given_two_and_a_half_cycles(UNUSED_STATE)
{
    hear_live();
    for (int second = 0; second < 30; second += 5) {
        gga(second);
        say_nothing_for(5000);
    }
    assert_int_equal(heard.live.timing.cycle_ms, 5000);
    assert_int_equal(heard.stale_count, 2); /* before the cycle was known */
    say_nothing_for(60000);
    assert_int_equal(heard.stale_at_ms - heard.fix_at_ms, 12501);
}

static void neither_a_gap_nor_a_burst_changes_the_cycle(UNUSED_STATE)
{
    static const int seconds[] = {0, 1, 2, 3, 13, 14, 15};
    hear_live();
    for (size_t i = 0; i < COUNT_OF(seconds); i++) {
        gga(seconds[i]);
        if (i >= 3)
            assert_int_equal(heard.live.timing.cycle_ms, 1000);
    }
}

/* Returns the last one's time, in ms after noon. */
static int epochs_after(int ms, int count, int step_ms)
{
    for (int i = 0; i < count; i++) {
        char body[120];
        ms += step_ms;
        say_nothing_for(step_ms);
        snprintf(body, sizeof body, "GPGGA,12%02d%02d.%03d," PLACE ",1,08,0.9,545.4,M,46.9,M,,",
                 ms / 60000, ms / 1000 % 60, ms % 1000);
        say_nmea(body);
    }
    return ms;
}

static void a_commanded_cycle_outlasts_the_epochs_on_their_way(UNUSED_STATE)
{
    static const struct {
        int old_ms, old_epochs, odd_ms, new_ms;
    } changes[] = {{1000, 1, 3000, 10000}, {1000, 2, 3000, 10000}, {50, 2, 50, 100},
                   {50, 21, 100, 1000},    {1000, 2, 200, 200},    {5000, 2, 5000, 10000}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        hear_live();
        int ms = epochs_after(0, 5, changes[i].old_ms);
        timing_follow_cycle(&heard.live.timing, changes[i].new_ms);
        for (int late = changes[i].old_epochs; late > -30; late--) {
            int step_ms = late > 0 ? changes[i].old_ms : changes[i].new_ms;
            ms = epochs_after(ms, 1, late == 0 ? changes[i].odd_ms : step_ms);
            assert_int_equal(heard.live.timing.cycle_ms, changes[i].new_ms);
        }
    }
}

static void a_commanded_cycle_that_never_comes_is_given_up(UNUSED_STATE)
{
    hear_live();
    int ms = epochs_after(0, 5, 200);
    timing_follow_cycle(&heard.live.timing, 100);
    epochs_after(ms, 15, 200);
    assert_int_equal(heard.live.timing.cycle_ms, 200);
}

static void a_busy_line_holds_no_fix_back_and_keeps_none_current(UNUSED_STATE)
{
    hear_live();
    gga(0);
    while (heard.now_ms < 5000) {
        say_nothing_for(100);
        say_nmea("SDDPT,12.3,0.5");
    }
    assert_int_equal(heard.fix_count, 1);
    assert_int_equal(heard.fix_at_ms, 1501);
    assert_int_equal(heard.stale_count, 1);
}

static void a_false_start_is_given_up(UNUSED_STATE)
{
    for (int is_busy = 0; is_busy < 2; is_busy++) {
        hear_live();
        say_bytes("\xA0\xA2\x03\x00", 4);
        gga(0);
        assert_int_equal(heard.stream.scanner.counts.frames, 0);
        while (heard.now_ms < 600) {
            say_nothing_for(100);
            if (is_busy)
                say_bytes("\n", 1);
        }
        assert_int_equal(heard.stream.scanner.counts.frames, 1);
    }
}

static void an_epoch_begins_with_its_first_byte(UNUSED_STATE)
{
    hear_live();
    say_nothing_for(7000);
    say_bytes("$GPGGA,120000.00,", 17);
    say_nothing_for(50);
    const char *rest = PLACE ",1,08,0.9,545.4,M,46.9,M,,\r\n";
    say_bytes(rest, strlen(rest));
    say_nothing_for(50);
    rmc(0);
    assert_int_equal(heard.live.epoch_began.tv_sec, 7);
    assert_int_equal(heard.live.epoch_began.tv_nsec, 0);
}

static void a_lost_line_hands_on_its_fix_and_withdraws_it(UNUSED_STATE)
{
    hear_live();
    gga(0);
    live_stream_end(&heard.live, 10);
    assert_int_equal(heard.fix_count, 1);
    assert_int_equal(heard.stale_count, 1);
    assert_true(timing_deadline_ms(&heard.live.timing) == TIMING_NEVER);
}

RUN_TESTS(TEST(a_pause_ends_the_epoch), TEST(a_rest_within_the_epoch_is_learned),
          TEST(a_fix_goes_stale_once_and_takes_the_sky_along),
          TEST(a_slow_receiver_is_given_two_and_a_half_cycles),
          TEST(neither_a_gap_nor_a_burst_changes_the_cycle),
          TEST(a_commanded_cycle_outlasts_the_epochs_on_their_way),
          TEST(a_commanded_cycle_that_never_comes_is_given_up),
          TEST(a_busy_line_holds_no_fix_back_and_keeps_none_current),
          TEST(a_false_start_is_given_up), TEST(an_epoch_begins_with_its_first_byte),
          TEST(a_lost_line_hands_on_its_fix_and_withdraws_it))

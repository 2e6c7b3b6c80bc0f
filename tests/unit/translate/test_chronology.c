#include <stdio.h>

#include "support/line.h"
#include "support/testing.h"

#define PLACE "4800.000,N,01100.000,E"

static const struct speaker gp = {.talker = "GP", .latitude_deg = 48};

/* One epoch a second, whose clock reads the given seconds. */
static const char *hear_clock(enum manner manner, const int *seconds, size_t count)
{
    line_open(manner);
    for (size_t i = 0; i < count; i++) {
        line_at((int32_t)i * 1000);
        line_say((struct speaker){"GP", 48, (seconds[i] - (int)i) * 1000, false, false}, "RMC GGA");
    }
    return line_close();
}

#define assert_clock_gives(expected, ...)                                              \
    for (enum manner manner = 0; manner < MANNER_COUNT; manner++) {                    \
        const int seconds[] = {__VA_ARGS__};                                           \
        assert_string_equal(hear_clock(manner, seconds, COUNT_OF(seconds)), expected); \
    }

static void a_step_of_the_clock_loses_no_fix(UNUSED_STATE)
{
    assert_clock_gives("0:48 1:48 3600:48 3601:48", 0, 1, 3600, 3601);
    assert_clock_gives("0:48 1:48 -3600:48 -3599:48", 0, 1, -3600, -3599);
    assert_clock_gives("0:48 1:48 2:48 3:48 0:48 1:48 2:48 3:48 0:48", 0, 1, 2, 3, 0, 1, 2, 3, 0);
}

static void a_small_step_back_is_waited_out(UNUSED_STATE)
{
    assert_clock_gives("0:48 1:48 2:48 3:48", 0, 1, 2, 2, 3);
    assert_string_equal(hear_clock(AS_RECORDING, (int[]){0, 1, 2, 0, 1, 2, 3}, 7),
                        "0:48 1:48 2:48 3:48");
    assert_string_equal(hear_clock(LIVE_IN_BURSTS, (int[]){0, 1, 2, 3, 1, 2, 3, 4}, 8),
                        "0:48 1:48 2:48 3:48 ?:48 ?:48 4:48");
    assert_int_equal(heard.stale_count, 0);
}

static void a_step_back_by_less_than_a_cycle_is_followed(UNUSED_STATE)
{
    for (enum manner manner = 0; manner < MANNER_COUNT; manner++) {
        line_open(manner);
        for (int second = 0; second < 5; second++) {
            line_at(second * 1000);
            line_say((struct speaker){"GP", 48, second < 3 ? 0 : -1300, false, false}, "GGA");
        }
        assert_string_equal(line_close(), "0:48 1:48 2:48 1.7:48 2.7:48");
    }
}

static void one_epoch_with_a_wild_time_is_dropped(UNUSED_STATE)
{
    assert_clock_gives("0:48 1:48 3:48 4:48", 0, 1, 5000, 3, 4);
    assert_clock_gives("0:48 1:48 3:48 4:48", 0, 1, -5000, 3, 4);
}

static void a_fix_in_doubt_leaves_when_nothing_follows(UNUSED_STATE)
{
    line_open(LIVE_IN_BURSTS);
    line_say(gp, "GGA");
    line_at(1000);
    line_say((struct speaker){"GP", 48, 60000, false, false}, "GGA");
    say_nothing_for(1500);
    assert_int_equal(heard.fix_count, 1);
    say_nothing_for(1);
    assert_int_equal(heard.fix_count, 2);
}

static void the_first_fix_after_a_silence_is_not_in_doubt(UNUSED_STATE)
{
    line_open(LIVE_WITH_PAUSES);
    line_say(gp, "GGA");
    line_at(60000);
    line_say(gp, "GGA");
    assert_int_equal(heard.fix_count, 2);
}

static void a_clock_that_stands_still_silences_nothing_for_good(UNUSED_STATE)
{
    static const int stopped[100];
    for (enum manner manner = 0; manner < MANNER_COUNT; manner++) {
        const char *reports = hear_clock(manner, stopped, COUNT_OF(stopped));
        assert_memory_equal(reports, "0:48 ?:48", 9);
        assert_null(strchr(reports + 1, '0'));
        assert_in_range(heard.fix_count, manner == AS_RECORDING ? 65 : 97, 99);
    }
}

static void a_lost_fix_is_told_even_with_the_time_of_the_last(UNUSED_STATE)
{
    for (enum manner manner = 0; manner < MANNER_COUNT; manner++) {
        line_open(manner);
        for (int second = 0; second < 4; second++) {
            line_at(second * 1000);
            line_say(second < 2 ? gp
                                : (struct speaker){"GP", 0, 1000 - second * 1000, false, false},
                     "RMC GGA");
        }
        assert_memory_equal(line_close(), "0:48 1:48 ?:-", 13);
    }
}

static void two_receivers_under_one_name_give_one_track(UNUSED_STATE)
{
    static const struct speaker others[] = {
        {"GP", 10, 7000, false, false}, {"GP", 10, -7000, false, false},
        {"GP", 10, 0, false, false},    {"GP", 10, -1000, false, false},
        {"GP", 0, 0, true, false},      {"GP", 0, -LINE_START_MS, false, false},
        {"GP", 0, 0, false, false},     {"GP", 10, 2000, false, false},
        {"GP", 10, 3000, false, false}};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        for (enum manner manner = 0; manner < MANNER_COUNT; manner++) {
            line_open(manner);
            for (int second = 0; second < 5; second++) {
                line_at(second * 1000);
                line_say(gp, "RMC GGA");
                if (second < 4)
                    line_say(others[i], "RMC GGA");
            }
            assert_string_equal(line_close(), "0:48 1:48 2:48 3:48 4:48");
        }
}

static void an_echo_under_the_same_name_gives_way_to_the_source_with_a_height(UNUSED_STATE)
{
    for (enum manner manner = 0; manner < MANNER_COUNT; manner++) {
        line_open(manner);
        for (int second = 0; second < 7; second++) {
            line_at(second * 1000);
            line_say((struct speaker){"GP", 10, 7000, false, false}, "RMC");
            line_say(gp, "GGA RMC");
        }
        const char *reports = line_close();
        assert_non_null(strstr(reports, "2:48"));
        assert_string_equal(strstr(reports, "2:48"), "2:48 3:48 4:48 5:48 6:48");
    }
}

static void an_echo_a_little_ahead_takes_no_sentence_from_the_receiver(UNUSED_STATE)
{
    for (enum manner manner = 0; manner < MANNER_COUNT; manner++) {
        line_open(manner);
        for (int second = 0; second < 6; second++) {
            line_at(second * 1000);
            line_say(gp, "GGA RMC");
            line_say((struct speaker){"GP", 10, 3000, false, false}, "RMC");
        }
        assert_string_equal(line_close(), "0:48 1:48 2:48 3:48 4:48 5:48");
        for (size_t fix = 0; fix < 6; fix++)
            assert_near(heard.fixes[fix].sea_level_height_m, 48, 0);
    }
}

static void a_slow_receiver_is_followed_once_the_other_clock_has_gone(UNUSED_STATE)
{
    line_open(AS_RECORDING);
    for (int second = 0; second <= 30; second++) {
        line_at(second * 1000);
        if (second < 12)
            line_say((struct speaker){"GP", 10, 45000, false, false}, "RMC GGA");
        if (second % 5 == 0)
            line_say(gp, "RMC GGA");
    }
    assert_contains(line_close(), "20:48 25:48 30:48");
}

static void two_slow_clocks_leave_a_fix_in_every_cycle(UNUSED_STATE)
{
    static const int32_t steps_s[] = {2, 3, 5, 10, 30, 60, 240};
    static const int32_t offsets_s[] = {-3600, -45, -7, -4, -3, -1, 1, 3, 7, 45, 3600};
    for (size_t i = 0; i < COUNT_OF(steps_s) * COUNT_OF(offsets_s); i++)
        for (enum manner manner = AS_RECORDING; manner <= LIVE_IN_BURSTS; manner++) {
            int32_t step_s = steps_s[i / COUNT_OF(offsets_s)];
            int32_t offset_s = offsets_s[i % COUNT_OF(offsets_s)];
            line_open(manner);
            for (int cycle = 0; cycle < 20; cycle++) {
                line_at(cycle * step_s * 1000);
                line_say(gp, "RMC GGA");
                line_say((struct speaker){"GP", 10, offset_s * 1000, false, false}, "RMC GGA");
            }
            const char *reports = line_close();
            /* A clock that is ahead by less than a cycle passes for the same one. */
            bool interleave = offset_s > 0 && offset_s < step_s;
            if (heard.fix_count < 20 || heard.fix_count > (interleave ? 40 : 22))
                fail_msg("every %d s, %d s apart: %s", (int)step_s, (int)offset_s, reports);
        }
}

static void lost_epochs_cost_no_more(UNUSED_STATE)
{
    assert_clock_gives("0:48 1:48 3:48 4:48 7:48 8:48 10:48", 0, 1, 3, 4, 7, 8, 10);
}

static void copies_do_not_cut_an_epoch(UNUSED_STATE)
{
    static const char *const orders[] = {"RMC VTG RMC VTG GGA", "RMC RMC VTG VTG GGA GGA",
                                         "RMC GGA GSA RMC GGA GSA", "VTG RMC GGA RMC"};
    for (size_t i = 0; i < COUNT_OF(orders) * 2; i++)
        for (enum manner manner = 0; manner < MANNER_COUNT; manner++) {
            line_open(manner);
            for (int second = 0; second < 5; second++) {
                line_at(second * 1000);
                line_say((struct speaker){"GP", 48, 0, false, i & 1}, orders[i / 2]);
            }
            assert_string_equal(line_close(), "0:48 1:48 2:48 3:48 4:48");
            for (size_t fix = 0; fix < 5; fix++)
                assert_near(heard.fixes[fix].sea_level_height_m, 48, 0);
        }
}

static void nor_does_a_copy_from_the_epoch_before(UNUSED_STATE)
{
    for (enum manner manner = AS_RECORDING; manner <= LIVE_IN_BURSTS; manner++) {
        line_open(manner);
        for (int second = 0; second < 5; second++) {
            line_at(second * 1000);
            line_say(gp, "GGA");
            if (second > 0)
                line_say((struct speaker){"GP", 48, -1000, false, false}, "GGA");
            line_say(gp, "RMC");
        }
        assert_string_equal(line_close(), "0:48 1:48 2:48 3:48 4:48");
        for (size_t fix = 0; fix < 5; fix++)
            assert_near(heard.fixes[fix].track_deg, 84.4, 1e-9);
    }
}

static void fast_receivers_keep_every_fix(UNUSED_STATE)
{
    static const int32_t steps_ms[] = {10, 20, 50, 200};
    for (size_t i = 0; i < COUNT_OF(steps_ms) * 2; i++) {
        line_open(i & 1 ? LIVE_IN_BURSTS : AS_RECORDING);
        for (int32_t epoch = 0; epoch < 120; epoch++) {
            line_at(epoch * steps_ms[i / 2]);
            line_say((struct speaker){"GP", 48, 0, false, true}, "RMC");
            line_say(gp, "GGA");
        }
        hear_end();
        assert_int_equal(heard.fix_count, 120);
    }
}

static void midnight_a_leap_second_and_a_date_that_turns_late(UNUSED_STATE)
{
    hear_recording();
    say_nmea("GPRMC,235959,A," PLACE ",,,311216,,");
    say_nmea("GPRMC,235960,A," PLACE ",,,311216,,");
    say_nmea("GPRMC,235959,A," PLACE ",,,311216,,");
    say_nmea("GPRMC,000000,A," PLACE ",,,311216,,");
    say_nmea("GPRMC,000001,A," PLACE ",,,010117,,");
    say_nmea("GPRMC,000001,A," PLACE ",,,050117,,");
    hear_end();
    assert_int_equal(heard.fix_count, 5);
    assert_string_equal(iso(heard.fixes[1].time.utc), "2016-12-31T23:59:60.000Z");
    assert_string_equal(iso(heard.fixes[2].time.utc), "2017-01-01T00:00:00.000Z");
    assert_string_equal(iso(heard.fixes[4].time.utc), "2017-01-05T00:00:01.000Z");
}

/* MSG_POS_LLH at latitude 32, at a time of the line. */
static void say_sbp_position(int32_t ms)
{
    uint32_t tow_ms = (uint32_t)(LINE_START_MS + ms + 18000);
    char hex[100];
    snprintf(hex, sizeof hex, "%02x%02x%02x%02x 0000000000004040 %032d 0000 0000 08 01",
             tow_ms & 255, tow_ms >> 8 & 255, tow_ms >> 16 & 255, tow_ms >> 24, 0);
    say_sbp(0x020A, 66, hex);
}

static void two_protocols_and_their_repeats_give_one_fix_with_the_best_of_both(UNUSED_STATE)
{
    for (enum manner manner = AS_RECORDING; manner <= LIVE_IN_BURSTS; manner++) {
        line_open(manner);
        for (int32_t ms = 0; ms < 3000; ms += 500) {
            line_at(ms);
            if (ms % 1000 == 0)
                line_say(gp, "RMC");
            say_sbp_position(ms);
            if (ms == 1500)
                say_sbp_position(ms);
        }
        assert_string_equal(line_close(), "0:32 0.5:32 1:32 1.5:32 2:32 2.5:32");
        assert_near(heard.fixes[4].track_deg, 84.4, 1e-9);
    }
}

/* A receiver with a fix, and three others at most, or one with the same name. They have any clock,
 * rate and sentences, and may say an epoch twice. */
static void say_random_line(uint64_t *seed, bool names_differ)
{
    static const char *const names[] = {"GP", "GN", "EC", "II"};
    static const char *const types[] = {"RMC GGA", "GGA VTG RMC GSA", "GLL", "RMC", "GSA GGA GLL"};
    static const int32_t offsets_ms[] = {0, 0, 300, -1000, 1000, 7000, -7000, 7200000};
    struct speaker speakers[4];
    const char *says[4];
    size_t count = names_differ ? 1 + random_below(seed, 4) : 2, periods[4];
    size_t first_name = random_below(seed, 4);
    for (size_t i = 0; i < count; i++) {
        speakers[i] = (struct speaker){names[(first_name + (names_differ ? i : 0)) % 4],
                                       i && random_below(seed, 3) == 0 ? 0 : 48 + (int)i,
                                       i ? offsets_ms[random_below(seed, 8)] : 0, false,
                                       random_below(seed, 4) == 0};
        says[i] = types[random_below(seed, COUNT_OF(types))];
        periods[i] = 1 + random_below(seed, 2);
    }
    for (size_t tick = 0; tick < 30; tick++) {
        line_at((int32_t)tick * 500);
        for (size_t i = 0; i < count; i++)
            for (size_t times = random_below(seed, 20) ? 1 : 2; times && tick % periods[i] == 0;
                 times--)
                line_say(speakers[i], says[i]);
    }
}

static void no_line_gives_two_fixes_for_one_moment(UNUSED_STATE)
{
    for (uint64_t run = 0; run < 2000; run++) {
        uint64_t seed = run;
        bool names_differ = run & 2;
        line_open(run & 1 ? LIVE_IN_BURSTS : AS_RECORDING);
        say_random_line(&seed, names_differ);
        const char *reports = line_close();
        size_t fixes = 0, steps_back = 0;
        int32_t last_ms = NO_TIME;
        for (const struct fix *fix = heard.fixes; fix < heard.fixes + heard.fix_count; fix++) {
            fixes += fix_has_position(fix);
            if (!fix_has_position(fix) || fix->time.utc.ms == NO_TIME)
                continue;
            if (fix->time.utc.ms == last_ms)
                fail_msg("seed %d repeats a moment: %s", (int)run, reports);
            steps_back += fix->time.utc.ms < last_ms;
            last_ms = fix->time.utc.ms;
        }
        /* Clocks under one name can be told apart only after they have taken turns. */
        if (fixes < 10 || steps_back > (names_differ ? 0 : 2))
            fail_msg("seed %d: %s", (int)run, reports);
    }
}

RUN_TESTS(TEST(a_step_of_the_clock_loses_no_fix), TEST(a_small_step_back_is_waited_out),
          TEST(a_step_back_by_less_than_a_cycle_is_followed),
          TEST(one_epoch_with_a_wild_time_is_dropped),
          TEST(a_fix_in_doubt_leaves_when_nothing_follows),
          TEST(the_first_fix_after_a_silence_is_not_in_doubt),
          TEST(a_clock_that_stands_still_silences_nothing_for_good),
          TEST(a_lost_fix_is_told_even_with_the_time_of_the_last),
          TEST(two_receivers_under_one_name_give_one_track),
          TEST(an_echo_under_the_same_name_gives_way_to_the_source_with_a_height),
          TEST(an_echo_a_little_ahead_takes_no_sentence_from_the_receiver),
          TEST(a_slow_receiver_is_followed_once_the_other_clock_has_gone),
          TEST(two_slow_clocks_leave_a_fix_in_every_cycle), TEST(lost_epochs_cost_no_more),
          TEST(copies_do_not_cut_an_epoch), TEST(nor_does_a_copy_from_the_epoch_before),
          TEST(fast_receivers_keep_every_fix),
          TEST(midnight_a_leap_second_and_a_date_that_turns_late),
          TEST(two_protocols_and_their_repeats_give_one_fix_with_the_best_of_both),
          TEST(no_line_gives_two_fixes_for_one_moment))

#include <stdio.h>

#include "support/sentences.h"
#include "support/testing.h"
#include "translate/pacer.h"

static void gsv(void)
{
    say_nmea("GPGSV,1,1,01,05,40,083,46");
}

static void a_recording_waits_for_the_next_tag(UNUSED_STATE)
{
    hear_recording();
    for (int second = 0; second < 9; second++) {
        rmc(second);
        gga(second);
        assert_int_equal(heard.fix_count, second);
    }
}

static void live_it_learns_the_last_message(UNUSED_STATE)
{
    hear_live();
    for (int second = 0; second < 9; second++) {
        rmc(second);
        gga(second);
        assert_int_equal(heard.fix_count, second);
        gsv();
        assert_int_equal(heard.fix_count, second + (second >= 2));
        assert_int_equal(heard.sky_count, heard.fix_count);
    }
}

static void a_sky_every_fifth_epoch_delays_no_fix(UNUSED_STATE)
{
    hear_live();
    for (int second = 0; second < 30; second++) {
        rmc(second);
        gga(second);
        if (second >= 3)
            assert_int_equal(heard.fix_count, second + 1);
        if (second % 5 == 0)
            gsv();
    }
    assert_int_equal(heard.sky_count, 6);
}

static void a_message_that_adds_to_some_fixes_is_waited_for(UNUSED_STATE)
{
    hear_live();
    for (int second = 0; second < 100; second++) {
        rmc(second);
        if (second % 5 == 0)
            gga(second);
    }
    hear_end();
    assert_int_equal(heard.fix_count, 100);
    for (int second = 0; second < 100; second += 5)
        assert_near(heard.fixes[second].sea_level_height_m, 545.4, 1e-9);
}

static void it_follows_a_changed_cycle(UNUSED_STATE)
{
    hear_live();
    for (int second = 0; second < 10; second++) {
        rmc(second);
        if (second >= 5)
            gga(second);
    }
    assert_int_equal(heard.fix_count, 10);
    assert_near(heard.fixes[6].sea_level_height_m, 545.4, 1e-9);
}

static void a_pause_within_an_epoch_makes_no_second_fix(UNUSED_STATE)
{
    hear_live();
    rmc(0);
    assembler_pause(&heard.stream.assembler);
    assert_int_equal(heard.fix_count, 1);
    gsv();
    gga(0);
    hear_end();
    assert_int_equal(heard.fix_count, 1);
    assert_int_equal(heard.live.timing.pause_ms, 400);
}

static void after_a_pause_an_untimed_sentence_opens_the_next_epoch(UNUSED_STATE)
{
    hear_live();
    gga(0);
    assembler_pause(&heard.stream.assembler);
    say_nmea("GPVTG,54.7,T,,M,5.5,N,10.2,K");
    gga(1);
    assert_near(hear_end()->track_deg, 54.7, 1e-9);
    assert_absent(heard.fixes[0].track_deg);
}

static void nothing_of_one_fix_leaks_into_the_next(UNUSED_STATE)
{
    hear_recording();
    rmc(0);
    gga(0);
    say_at("RMC", 1, "V," PLACE ",10.0,84.4,050324,,");
    const struct fix *fix = hear_end();
    assert_int_equal(fix->mode, MODE_NO_FIX);
    assert_absent(fix->latitude_deg);
    assert_absent(fix->speed_mps);
    assert_absent(fix->sea_level_height_m);
    assert_string_equal(iso(fix->time.utc), "2024-03-05T12:00:01.000Z");
}

static void a_fast_compass_does_not_split_an_epoch(UNUSED_STATE)
{
    hear_recording();
    rmc(0);
    say_nmea("HEHDT,10.0,T");
    say_nmea("HEHDT,11.0,T");
    gga(0);
    assert_near(hear_end()->sea_level_height_m, 545.4, 1e-9);
    assert_int_equal(heard.fix_count, 1);
    assert_near(heard.attitude.heading_deg, 11, 0);
}

static void a_list_that_stops_coming_is_forgotten(UNUSED_STATE)
{
    hear_recording();
    gsv();
    for (int second = 0; second < 60; second++) {
        gga(second);
        if (second == 30)
            assert_int_equal(heard.sky.count, 1);
    }
    assert_int_equal(heard.sky.count, 0);
}

static void a_fast_receivers_once_a_second_sentence_is_neither_missed_nor_waited_for(UNUSED_STATE)
{
    hear_live();
    for (int tenth = 5; tenth < 40; tenth++) {
        char body[100];
        snprintf(body, sizeof body, "GPGGA,12000%d.%d0," PLACE ",1", tenth / 10, tenth % 10);
        say_nmea(body);
        if (tenth % 10 == 0)
            rmc(tenth / 10);
        if (tenth > 20)
            assert_int_equal(heard.fix_count, tenth - 4);
    }
    for (int fix = 5; fix < 35; fix += 10)
        assert_near(heard.fixes[fix].track_deg, 84.4, 1e-9);
}

static void a_list_does_not_outlast_a_gap(UNUSED_STATE)
{
    hear_recording();
    gga(0);
    gsv();
    gga(3000);
    hear_end();
    assert_int_equal(heard.sky.count, 0);
}

static void a_rare_message_is_soon_waited_for_and_its_date_is_never_lost(UNUSED_STATE)
{
    hear_live();
    for (int second = 0; second < 120; second++) {
        gga(second);
        if (second % 50 == 10)
            rmc(second);
    }
    assert_string_equal(iso(heard.fixes[11].time.utc), "2024-03-05T12:00:11.000Z");
    assert_near(heard.fixes[60].track_deg, 84.4, 1e-9);
    assert_near(heard.fixes[110].track_deg, 84.4, 1e-9);
}

static void a_sentence_of_another_moment_does_not_split_an_epoch(UNUSED_STATE)
{
    hear_recording();
    for (int second = 1; second <= 3; second++) {
        gga(second);
        say_at("ZDA", second + 1, "05,03,2024,00,00");
        say_at("GST", second - 1, "1,1,1,0,1,1,1");
        rmc(second);
        char echo[80];
        snprintf(echo, sizeof echo, "IIRMC,1200%02d.00,A,4807.0,N,01131.0,E,,,050324,,",
                 second - 1);
        say_nmea(echo);
    }
    const struct fix *fix = hear_end();
    assert_int_equal(heard.fix_count, 3);
    assert_string_equal(iso(fix->time.utc), "2024-03-05T12:00:03.000Z");
    assert_near(fix->track_deg, 84.4, 1e-9);
    assert_near(fix->sea_level_height_m, 545.4, 1e-9);
}

static void a_clock_that_steps_back_loses_no_fix(UNUSED_STATE)
{
    hear_recording();
    for (int second = 5; second > 0; second--) {
        gga(second);
        rmc(second);
    }
    hear_end();
    assert_int_equal(heard.fix_count, 5);
}

static void a_heading_long_after_the_last_fix_has_no_time(UNUSED_STATE)
{
    hear_live();
    rmc(0);
    for (int i = 0; i < 2; i++) {
        assembler_pause(&heard.stream.assembler);
        say_nmea("HEHDT,10.0,T");
    }
    assert_int_equal(heard.attitude_count, 1);
    assert_int_equal(heard.stream.assembler.fix.time.utc.ms, NO_TIME);
}

static void the_pacer_keeps_its_rate_but_never_holds_back_a_change(UNUSED_STATE)
{
    struct pacer pacer = {0};
    struct fix fix = fix_unknown;
    char passed[21] = "";
    for (int i = 0; i < 20; i++) {
        fix.mode = i == 13 ? MODE_NO_FIX : MODE_3D;
        fix.time.utc.ms = 200 * i - i % 2;
        struct epoch epoch = {.news = NEWS_FIX | (i == 2 ? NEWS_SKY : 0), .fix = &fix};
        passed[i] = ".f?s"[pacer_pass(&pacer, 1, &epoch, 0)];
    }
    assert_string_equal(passed, "f....s....f..ff....f");
}

RUN_TESTS(TEST(a_fast_receivers_once_a_second_sentence_is_neither_missed_nor_waited_for),
          TEST(a_list_does_not_outlast_a_gap),
          TEST(a_rare_message_is_soon_waited_for_and_its_date_is_never_lost),
          TEST(a_sentence_of_another_moment_does_not_split_an_epoch),
          TEST(a_clock_that_steps_back_loses_no_fix),
          TEST(a_heading_long_after_the_last_fix_has_no_time),
          TEST(a_recording_waits_for_the_next_tag), TEST(live_it_learns_the_last_message),
          TEST(a_sky_every_fifth_epoch_delays_no_fix),
          TEST(a_message_that_adds_to_some_fixes_is_waited_for), TEST(it_follows_a_changed_cycle),
          TEST(a_pause_within_an_epoch_makes_no_second_fix),
          TEST(after_a_pause_an_untimed_sentence_opens_the_next_epoch),
          TEST(nothing_of_one_fix_leaks_into_the_next),
          TEST(a_fast_compass_does_not_split_an_epoch), TEST(a_list_that_stops_coming_is_forgotten),
          TEST(the_pacer_keeps_its_rate_but_never_holds_back_a_change))

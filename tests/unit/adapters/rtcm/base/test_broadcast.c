#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "adapters/rtcm/base/broadcast.h"
#include "adapters/rtcm/base/contents.h"
#include "adapters/rtcm/writer.h"

/* After our headers, since cmocka's fail() is a macro. */
#include <cmocka.h>

static const struct ecef here = {4177000, 855000, 4727000}, there = {4178000, 855000, 4726000};

static struct broadcast broadcast;
static struct station first, spare;
static struct receiver_facts first_facts, spare_facts;
static char buffer[4 * BROADCAST_ADDED_MAX];
static struct text out;
static int64_t now_ms;

static int set_up(void **state)
{
    (void)state;
    memset(&broadcast, 0, sizeof broadcast);
    broadcast.return_after_ms = 10000;
    first_facts = spare_facts = (struct receiver_facts){0};
    first = (struct station){.setup = {.facts = &first_facts, .style.station = 7}};
    spare = (struct station){.setup = {.facts = &spare_facts, .style.station = 8, .rank = 1}};
    out = text_over(buffer, sizeof buffer);
    now_ms = 100000;
    return 0;
}

/* What went out since the last call, as TYPE/STATION, and for a position its X in km. */
static const char *sent(void)
{
    static char words[2000];
    struct text list = text_over(words, sizeof words);
    struct frame frame;
    for (size_t at = 0; at < text_length(&out); at += frame.size) {
        assert_int_equal(rtcm_match((uint8_t *)buffer + at, text_length(&out) - at, &frame),
                         MATCH_FRAME);
        struct rtcm_summary summary = rtcm_summarize(&frame);
        text_format(&list, "%s%u/%u", at ? " " : "", frame.id, summary.station);
        if (summary.topic == RTCM_POSITION)
            text_format(&list, "@%.0f", summary.position.x / 1000);
    }
    out = text_over(buffer, sizeof buffer);
    return text_string(&list);
}

static void take(struct station *station, const struct text *bytes)
{
    struct frame frame;
    assert_int_equal(rtcm_match((uint8_t *)bytes->start, text_length(bytes), &frame), MATCH_FRAME);
    broadcast_take_frame(&broadcast, station, &frame, now_ms, &out);
}

static uint16_t id_of(const struct station *station)
{
    return station == &first ? 1 : 2;
}

static void say_position(struct station *station, struct ecef position)
{
    char bytes[64];
    struct text text = text_over(bytes, sizeof bytes);
    rtcm_encode_position(&text, id_of(station), position, 1);
    take(station, &text);
}

static void say_msm(struct station *station, unsigned type, bool more_follow)
{
    struct rtcm_writer writer = {0};
    put_bits(&writer, 12, type);
    put_bits(&writer, 12, id_of(station));
    put_bits(&writer, 30, (uint64_t)now_ms);
    put_bits(&writer, 1, more_follow);
    writer.bit_count = 169;
    char bytes[64];
    struct text text = text_over(bytes, sizeof bytes);
    rtcm_send(&text, &writer);
    take(station, &text);
}

static void measure(struct station *station)
{
    static struct measurements epoch;
    epoch.gps_ms = INT64_C(1400000000000) + now_ms;
    epoch.count = 1;
    epoch.signals[0] = (struct measurement){.id = satellite_id(GNSS_GPS, 5),
                                            .code = {'1', 'C'},
                                            .pseudorange_m = 2.1e7,
                                            .phase_cycles = NAN,
                                            .doppler_hz = NAN,
                                            .cn0_dbhz = 40};
    broadcast_take_news(&broadcast, station, &(struct raw_news){.measurements = &epoch}, now_ms,
                        &out);
}

static void survey(struct receiver_facts *facts, struct ecef position)
{
    facts->is_surveyed = true;
    facts->surveyed = position;
}

static void own_observations_keep_ours_out_until_they_stop(void **state)
{
    (void)state;
    for (int i = 0; i < 3; i++, now_ms += 1000) {
        measure(&first);
        say_msm(&first, 1074, false);
        assert_string_equal(sent(), "1074/1");
    }
    for (int i = 0; i < 9; i++, now_ms += 1000)
        measure(&first);
    assert_string_equal(sent(), "");
    measure(&first);
    assert_string_equal(sent(), "1077/7");
    say_msm(&first, 1074, false);
    now_ms += 1000;
    measure(&first);
    assert_string_equal(sent(), "1074/1");
}

static void made_observations_get_the_surveyed_position_every_ten_seconds(void **state)
{
    (void)state;
    survey(&first_facts, here);
    for (int i = 0; i <= 21; i++, now_ms += 1000) {
        measure(&first);
        assert_string_equal(sent(), i == 0 ? "" : i % 10 == 1 ? "1005/7@4177 1077/7" : "1077/7");
    }
    survey(&first_facts, there);
    measure(&first);
    assert_string_equal(sent(), "1005/7@4178 1077/7");
}

static void an_own_position_takes_the_number_of_made_observations(void **state)
{
    (void)state;
    measure(&first);
    now_ms += 1000;
    measure(&first);
    say_position(&first, here);
    now_ms += 1000;
    measure(&first);
    assert_string_equal(sent(), "1077/7 1005/7@4177 1077/7");
}

static void a_given_position_replaces_the_receivers_own(void **state)
{
    (void)state;
    first.setup.style.has_position = true;
    first.setup.style.position = there;
    say_position(&first, here);
    say_msm(&first, 1077, false);
    say_position(&first, here);
    assert_string_equal(sent(), "1005/1@4178 1077/1 1005/1@4178");
    broadcast_greet(&broadcast, now_ms, &out);
    assert_string_equal(sent(), "1005/1@4178");
}

static void own_observations_without_a_1005_get_the_surveyed_position(void **state)
{
    (void)state;
    survey(&first_facts, here);
    for (int i = 0; i <= 11; i++, now_ms += 1000) {
        say_msm(&first, 1077, false);
        assert_string_equal(sent(), i < 11 ? "1077/1" : "1005/1@4177 1077/1");
    }
}

static void both_observe(void)
{
    now_ms += 1000;
    say_msm(&first, 1077, false);
    say_msm(&spare, 1077, false);
}

static void a_change_of_station_begins_with_its_position(void **state)
{
    (void)state;
    say_position(&first, here);
    say_position(&spare, there);
    both_observe();
    assert_string_equal(sent(), "1005/1@4177 1077/1");
    for (int i = 1; i <= 13; i++) {
        now_ms += 1000;
        say_msm(&spare, 1077, true);
        say_msm(&spare, 1097, false);
        assert_string_equal(sent(), i < 3    ? ""
                                    : i < 13 ? "1005/2@4178 1077/2 1097/2"
                                             : "1077/2 1097/2");
    }
    for (int i = 0; i < 10; i++) {
        both_observe();
        assert_string_equal(sent(), "1077/2");
    }
    both_observe();
    assert_string_equal(sent(), "1005/1@4177 1077/1");
}

static void a_spare_without_a_position_is_held_back(void **state)
{
    (void)state;
    say_position(&first, here);
    both_observe();
    sent();
    broadcast_leave(&broadcast, &first);
    station_lose(&first);
    now_ms += 1000;
    say_msm(&spare, 1077, true);
    broadcast_greet(&broadcast, now_ms, &out);
    assert_string_equal(sent(), "");
    say_position(&spare, there);
    say_msm(&spare, 1097, false);
    assert_string_equal(sent(), "1005/2@4178");
    now_ms += 1000;
    say_msm(&spare, 1077, false);
    assert_string_equal(sent(), "1005/2@4178 1077/2");
}

static void a_position_that_is_not_on_earth_reaches_no_rover(void **state)
{
    (void)state;
    say_position(&first, (struct ecef){0});
    both_observe();
    assert_string_equal(sent(), "1077/1");
    say_position(&first, here);
    assert_string_equal(sent(), "1005/1@4177");
}

static void the_rate_keeps_whole_epochs_at_round_times(void **state)
{
    (void)state;
    first.setup.max_rate_hz = 1;
    for (int i = 0; i < 12; i++, now_ms += 200) {
        say_msm(&first, 1077, true);
        say_msm(&first, 1097, i == 4); /* as if its last message were lost */
        assert_string_equal(sent(), i % 5 ? "" : "1077/1 1097/1");
    }
}

static void the_contents_are_what_was_lately_sent(void **state)
{
    (void)state;
    static struct rtcm_contents contents;
    for (int i = 0; i < 200; i++, now_ms += 1000) {
        if (i % 5 == 0)
            say_position(&first, here);
        if (i < 50)
            say_msm(&first, 1087, true);
        say_msm(&first, 1077, true);
        say_msm(&first, 1127, false);
        contents_note(&contents, (uint8_t *)buffer, text_length(&out), now_ms);
        contents_review(&contents, now_ms);
        sent();
    }
    contents_write_types(&contents, &out);
    text_char(&out, ' ');
    contents_write_constellations(&contents, &out);
    assert_string_equal(text_string(&out), "1005(5),1077(1),1127(1) GPS+BDS");
    assert_int_equal(contents.bits_per_second, 8 * (2 * 28 + 25 / 5));
}

static void the_rate_of_observations_is_not_that_of_their_arrival(void **state)
{
    (void)state;
    static const int64_t heard_after_ms[] = {0, 0, 4000, 0, 300, 2000};
    static struct rtcm_contents contents;
    now_ms = WEEK_MS - 5000;
    int64_t heard_ms = 1;
    for (size_t i = 0; i < COUNT_OF(heard_after_ms); i++, now_ms += 2000) {
        say_position(&first, here);
        say_msm(&first, 1077, false);
        heard_ms += heard_after_ms[i];
        contents_note(&contents, (uint8_t *)buffer, text_length(&out), heard_ms);
        sent();
        contents_write_types(&contents, &out);
        assert_string_equal(strchr(text_string(&out), ','), i ? ",1077(2)" : ",1077");
        out = text_over(buffer, sizeof buffer);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(own_observations_keep_ours_out_until_they_stop, set_up),
        cmocka_unit_test_setup(made_observations_get_the_surveyed_position_every_ten_seconds,
                               set_up),
        cmocka_unit_test_setup(an_own_position_takes_the_number_of_made_observations, set_up),
        cmocka_unit_test_setup(a_given_position_replaces_the_receivers_own, set_up),
        cmocka_unit_test_setup(own_observations_without_a_1005_get_the_surveyed_position, set_up),
        cmocka_unit_test_setup(a_change_of_station_begins_with_its_position, set_up),
        cmocka_unit_test_setup(a_spare_without_a_position_is_held_back, set_up),
        cmocka_unit_test_setup(a_position_that_is_not_on_earth_reaches_no_rover, set_up),
        cmocka_unit_test_setup(the_rate_keeps_whole_epochs_at_round_times, set_up),
        cmocka_unit_test_setup(the_contents_are_what_was_lately_sent, set_up),
        cmocka_unit_test_setup(the_rate_of_observations_is_not_that_of_their_arrival, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

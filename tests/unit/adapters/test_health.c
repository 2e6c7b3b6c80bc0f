#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "adapters/health.h"

/* After our headers, since cmocka's fail() is a macro. */
#include <cmocka.h>

static struct health_memory memory;
static struct health_report report;

static int forget(void **state)
{
    (void)state;
    memory = (struct health_memory){0};
    return 0;
}

/* The payload lies in a block of exactly its size, so that ASan sees a read past it. */
static bool check(enum protocol protocol, uint16_t id, uint16_t sender, const void *bytes,
                  size_t size)
{
    uint8_t *payload = memcpy(must_allocate(size), bytes, size);
    struct frame frame = {
        .protocol = protocol, .payload = {payload, size}, .id = id, .sender = sender};
    bool news = health_check(&frame, &memory, &report);
    free(payload);
    return news;
}

#define SIRF(bytes) check(PROTOCOL_SIRF, (uint8_t)(bytes)[0], 0, bytes, sizeof(bytes) - 1)
#define LOG(bytes) check(PROTOCOL_SBP, 0x0401, 1, bytes, sizeof(bytes) - 1)

static bool heartbeat(uint16_t sender, uint32_t flags)
{
    uint8_t payload[4];
    bytes_store(payload, 4, LSB_FIRST, flags);
    return check(PROTOCOL_SBP, 0xFFFF, sender, payload, 4);
}

static bool tones(uint8_t sub_id, uint32_t weak_hz, uint32_t strong_hz)
{
    uint8_t payload[50] = {92, sub_id};
    bytes_store(payload + 2, 4, MSB_FIRST, weak_hz);
    bytes_store(payload + 30, 4, MSB_FIRST, strong_hz);
    bytes_store(payload + 34, 2, MSB_FIRST, weak_hz ? 4000 : 0);
    bytes_store(payload + 48, 2, MSB_FIRST, strong_hz ? 6000 : 0);
    return check(PROTOCOL_SIRF, 92, 0, payload, sizeof payload);
}

static void assert_report(bool news, const char *kind, enum log_level level, const char *text)
{
    assert_true(news);
    assert_string_equal(health_kind_name(report.kind), kind);
    assert_int_equal(report.level, level);
    assert_string_equal(report.text, text);
}

static void errors_are_explained_with_their_data(void **state)
{
    (void)state;
    assert_report(SIRF("\x0A\0\x02\0\x02\0\0\0\x11\0\0\0\x03"), "error", LEVEL_INFO,
                  "error 2: a satellite's subframe failed its parity check; data 17, 3");
    assert_report(SIRF("\x0A\x77\x77\xFF\xFF\0\0\0\x01\0"), "error", LEVEL_WARNING,
                  "error 30583: not in the manuals; data 1");
}

static void only_routine_errors_are_not_repeated(void **state)
{
    (void)state;
    assert_true(SIRF("\x0A\x10\x0B\0\0"));
    assert_false(SIRF("\x0A\x10\x0B\0\0"));
    for (int i = 0; i < 2; i++)
        assert_report(SIRF("\x0A\x20\x03\0\0"), "error", LEVEL_ERROR,
                      "error 8195: the memory test failed");
}

static void interference_is_news_when_it_comes_and_goes(void **state)
{
    (void)state;
    assert_false(tones(1, 0, 0));
    assert_report(tones(1, 1574000000, 1575500000), "interference", LEVEL_WARNING,
                  "CW interference at 1575.500 MHz (GPS)");
    assert_false(tones(1, 1574000000, 0));
    assert_false(tones(2, 0, 0));
    assert_report(tones(3, 0, 1600000000), "interference", LEVEL_WARNING,
                  "CW interference at 1574.000 MHz (GPS) and at 1600.000 MHz (GLONASS or BeiDou)");
    assert_report(tones(1, 0, 0), "interference", LEVEL_WARNING,
                  "CW interference at 1600.000 MHz (GLONASS or BeiDou)");
    assert_report(tones(3, 0, 0), "interference", LEVEL_INFO, "the CW interference has ended");
}

static void log_lines_keep_their_level_and_stay_one_line(void **state)
{
    (void)state;
    assert_report(LOG("\x04one\ntwo\xFF\n\0"), "log", LEVEL_WARNING, "one\\x0Atwo\\xFF");
    assert_report(LOG("\0halt"), "log", LEVEL_ERROR, "halt");
    assert_report(LOG("\x07step"), "log", LEVEL_DEBUG, "step");
    assert_false(LOG("\x06\n"));
}

static void heartbeat_flags_are_news_when_they_change(void **state)
{
    (void)state;
    assert_report(heartbeat(1, 0x80020500), "antenna", LEVEL_INFO, "external antenna present");
    assert_false(heartbeat(1, 0x80020500));
    assert_false(heartbeat(0, 0x40000007));
    assert_report(heartbeat(1, 0xC0000005), "system", LEVEL_ERROR, "system error, SwiftNAP error");
    assert_report(heartbeat(1, 0xC0000005), "antenna", LEVEL_ERROR,
                  "short circuit at the external antenna");
    assert_false(heartbeat(1, 0xC0000005));
    assert_report(heartbeat(1, 0), "system", LEVEL_INFO, "the error flags have cleared");
    assert_report(heartbeat(1, 0), "antenna", LEVEL_WARNING, "no external antenna detected");
}

static void short_payloads_and_other_frames_say_nothing(void **state)
{
    (void)state;
    uint8_t ones[49];
    memset(ones, 1, sizeof ones);
    for (size_t size = 0; size <= sizeof ones; size++) {
        assert_false(check(PROTOCOL_SIRF, 92, 0, ones, size));
        assert_int_equal(check(PROTOCOL_SIRF, 10, 0, ones, size), size >= 5);
        assert_false(check(PROTOCOL_SBP, 10, 1, ones, size));
    }
    assert_false(check(PROTOCOL_SBP, 0xFFFF, 1, ones, 3));
    assert_false(check(PROTOCOL_SBP, 0x0401, 1, ones, 0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(errors_are_explained_with_their_data, forget),
        cmocka_unit_test_setup(only_routine_errors_are_not_repeated, forget),
        cmocka_unit_test_setup(interference_is_news_when_it_comes_and_goes, forget),
        cmocka_unit_test_setup(log_lines_keep_their_level_and_stay_one_line, forget),
        cmocka_unit_test_setup(heartbeat_flags_are_news_when_they_change, forget),
        cmocka_unit_test_setup(short_payloads_and_other_frames_say_nothing, forget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

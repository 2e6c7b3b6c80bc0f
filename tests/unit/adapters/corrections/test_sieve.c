/* The sieve and the guard together: what of a stream would reach the receiver. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "adapters/corrections/guard.h"
#include "adapters/sbp/frame.h"
#include "adapters/sbp/tables/catalog.h"
#include "adapters/sirf/frame.h"

/* After our headers, since cmocka's fail() is a macro. */
#include <cmocka.h>

enum { MSG_OBS = 0x4A, MSG_BASE_POS_ECEF = 0x48, MSG_EPHEMERIS_GPS = 0x8A, MSG_RESET = 0xB6 };

static struct sieve sieve;
static struct guard guard;
static char passed_buffer[4096];
static struct text passed;
static enum correction_kind last_kind;

static void on_message(void *context, const struct correction *message)
{
    (void)context;
    last_kind = message->kind;
    if (message->kind == CORRECTION_TIMELY || message->kind == CORRECTION_STATION)
        guard_pass(&guard, message, &passed);
}

static int start_anew(void **state)
{
    (void)state;
    sieve_init(&sieve, on_message, NULL);
    guard = (struct guard){0};
    return 0;
}

struct bytes {
    size_t size;
    uint8_t at[1100];
};

static struct bytes bytes_of(const void *at, size_t size)
{
    struct bytes bytes = {size, {0}};
    memcpy(bytes.at, at, size);
    return bytes;
}

#define LITERAL(text) bytes_of(text, sizeof(text) - 1)

static void feed(struct bytes bytes)
{
    passed = text_over(passed_buffer, sizeof passed_buffer);
    sieve_feed(&sieve, bytes.at, bytes.size);
    scanner_finish(&sieve.scanner);
}

/* Either all of it passes unchanged, or nothing does. */
static bool passes(struct bytes bytes)
{
    feed(bytes);
    if (text_length(&passed) == 0)
        return false;
    assert_int_equal(text_length(&passed), bytes.size);
    assert_memory_equal(passed_buffer, bytes.at, bytes.size);
    return true;
}

static struct bytes rtcm3(unsigned type, struct bytes body)
{
    struct bytes frame = {body.size + 8, {0xD3}};
    bytes_store(frame.at + 1, 2, MSB_FIRST, body.size + 2);
    bytes_store(frame.at + 3, 2, MSB_FIRST, type << 4);
    memcpy(frame.at + 5, body.at, body.size);
    uint32_t crc = 0;
    for (size_t i = 0; i < frame.size - 3; i++) {
        crc ^= (uint32_t)frame.at[i] << 16;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc & 0x800000 ? 0x1864CFB : 0);
    }
    bytes_store(frame.at + frame.size - 3, 3, MSB_FIRST, crc);
    return frame;
}

static struct bytes sbp(uint16_t type, uint16_t sender, struct bytes payload)
{
    struct bytes frame = {0};
    struct text out = text_over((char *)frame.at, sizeof frame.at);
    sbp_begin(&out, type, sender);
    text_bytes(&out, payload.at, payload.size);
    sbp_end(&out, 0);
    frame.size = text_length(&out);
    return frame;
}

static void rtcm3_passes_whole_or_not_at_all(void **state)
{
    (void)state;
    /* The standard's example of message 1005. */
    struct bytes base = LITERAL("\xD3\x00\x13\x3E\xD7\xD3\x02\x02\x98\x0E\xDE\xEF\x34\xB4\xBD\x62"
                                "\xAC\x09\x41\x98\x6F\x33\x36\x0B\x98");
    assert_true(passes(base));
    assert_int_equal(last_kind, CORRECTION_STATION);
    base.at[9] ^= 1;
    assert_false(passes(base));
    assert_true(passes(rtcm3(1077, (struct bytes){.size = 1021})));
    assert_int_equal(last_kind, CORRECTION_TIMELY);
    assert_false(passes(LITERAL("\xD3\x00\x00\x47\xEA\x4B")));
}

static bool is_named_as_correction(const char *name)
{
    static const char *const parts[] = {"MSG_OBS",          "BASE_POS",  "EPHEMERIS",  "MSG_IONO",
                                        "SV_CONFIGURATION", "GNSS_CAPB", "ALMANAC_",   "GLO_BIASES",
                                        "MSG_OSR",          "MSG_SSR_",  "GROUP_DELAY"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (strstr(name, parts[i]))
            return true;
    return false;
}

static void of_the_sbp_specification_only_corrections_pass(void **state)
{
    (void)state;
    struct catalog_walk walk = catalog_walk(&sbp_catalog);
    for (const struct message *message; (message = catalog_next(&walk));)
        if (passes(sbp(message->id, SBP_SENDER_HOST, LITERAL("1234"))) !=
            is_named_as_correction(message->name))
            fail_msg("%s", message->name);
}

static void what_a_rover_echoes_is_left_out(void **state)
{
    (void)state;
    assert_false(passes(sbp(MSG_OBS, 0, LITERAL("1234"))));
    assert_int_equal(last_kind, CORRECTION_ECHO);
    assert_false(passes(sbp(MSG_BASE_POS_ECEF, 0, LITERAL("1234"))));
    assert_true(passes(sbp(MSG_EPHEMERIS_GPS, 0, LITERAL("1234"))));
}

static void commands_pass_neither_bare_nor_wrapped(void **state)
{
    (void)state;
    const struct bytes commands[] = {
        LITERAL("\xA0\xA2\x00\x02\x8F\x01\x00\x90\xB0\xB3"),
        LITERAL("$PSRF100,0,9600,8,1,0*0C\r\n"),
        LITERAL("$PSRF101,0,0,0,0,0,0,12,8*00\r\n"), /* with a wrong checksum */
        LITERAL("$PMTK104*37\r\n"),
        LITERAL("\xB5\x62\x06\x04\x04\x00\xFF\xFF\x02\x00\x0E\x61"),
        sbp(MSG_RESET, SBP_SENDER_HOST, LITERAL("\x01\0\0\0")),
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        assert_false(passes(commands[i]));
        assert_false(passes(rtcm3(1077, commands[i])));
        assert_false(passes(sbp(MSG_OBS, 7, commands[i])));
        assert_true(passes(rtcm3(1077, LITERAL("$PSR \xA0\xA2"))));
    }
}

static void swifts_rtcm_message_is_judged_by_what_it_wraps(void **state)
{
    (void)state;
    assert_true(passes(rtcm3(4062, LITERAL("\x00\x8A\x00\x42\x02xy"))));
    assert_false(passes(rtcm3(4062, LITERAL("\x00\xB6\x00\x42\x02xy"))));
    assert_false(passes(rtcm3(4062, LITERAL("\x00\x8A\x00\x42\x02xy\x00\xB6\x00\x42\x00"))));
    assert_false(passes(rtcm3(4062, LITERAL("\x00\x8A\x00\x42\x03xy"))));
}

/* The command's payload takes in the end of the first frame, all of the second and the start of
 * the third. */
static void a_command_across_frames_is_never_completed(void **state)
{
    (void)state;
    struct bytes first = rtcm3(1077, LITERAL("\xA0\xA2\x00\x12\x80"));
    struct bytes second = rtcm3(1087, LITERAL("x")), third = rtcm3(1097, LITERAL("1234"));
    char buffer[64];
    struct text command = text_over(buffer, sizeof buffer);
    sirf_begin(&command, 0x80);
    text_bytes(&command, first.at + first.size - 3, 3);
    text_bytes(&command, second.at, second.size);
    text_bytes(&command, third.at, 5);
    sirf_end(&command, 0);
    assert_memory_equal(buffer, first.at + 5, 5);
    struct bytes ending = rtcm3(1097, bytes_of(command.at - 4, 4));
    assert_true(passes(ending));
    assert_true(passes(first));
    assert_true(passes(second));
    assert_false(passes(ending));
    assert_true(passes(third));
}

static void random_payloads_are_seldom_taken_for_commands(void **state)
{
    (void)state;
    unsigned seed = 1, refused = 0;
    for (int round = 0; round < 4000; round++) {
        struct bytes body = {(size_t)rand_r(&seed) % 1022, {0}};
        for (size_t i = 0; i < body.size; i++)
            body.at[i] = (uint8_t)(rand_r(&seed) >> 8);
        refused += !passes(rtcm3(1077, body));
    }
    assert_in_range(refused, 0, 2); /* 0.12 are expected in 2 MB */
}

static struct bytes rtcm2(uint8_t type, uint32_t *last_word)
{
    const uint8_t words[] = {0x66, (uint8_t)(type << 2), 1, 2, 3, 1 << 3, type, 5, 6};
    struct bytes message = {0};
    struct text out = text_over((char *)message.at, sizeof message.at);
    rtcm2_write(&out, words, sizeof words, last_word);
    message.size = text_length(&out);
    return message;
}

static void rtcm2_keeps_its_parity_when_messages_are_lost(void **state)
{
    (void)state;
    uint32_t sent_word = 0, passed_word = 0;
    for (uint8_t type = 1; type < 64; type++) {
        struct bytes message = rtcm2(type, &sent_word);
        if (type % 4 == 0) {
            message.at[type % message.size] ^= 4;
            assert_false(passes(message));
            continue;
        }
        feed(message);
        struct bytes expected = rtcm2(type, &passed_word);
        assert_int_equal(text_length(&passed), expected.size);
        assert_memory_equal(passed_buffer, expected.at, expected.size);
        assert_int_equal(last_kind == CORRECTION_STATION, type == 3 || type == 22 || type == 23);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(rtcm3_passes_whole_or_not_at_all, start_anew),
        cmocka_unit_test_setup(of_the_sbp_specification_only_corrections_pass, start_anew),
        cmocka_unit_test_setup(what_a_rover_echoes_is_left_out, start_anew),
        cmocka_unit_test_setup(commands_pass_neither_bare_nor_wrapped, start_anew),
        cmocka_unit_test_setup(swifts_rtcm_message_is_judged_by_what_it_wraps, start_anew),
        cmocka_unit_test_setup(a_command_across_frames_is_never_completed, start_anew),
        cmocka_unit_test_setup(random_payloads_are_seldom_taken_for_commands, start_anew),
        cmocka_unit_test_setup(rtcm2_keeps_its_parity_when_messages_are_lost, start_anew),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A simulated receiver on the bench. What it last sent is kept as `navgate decode` prints it. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>

#include "adapters/catalog.h"
#include "adapters/nmea/frame.h"
#include "adapters/sirf/frame.h"
#include "base/log.h"
#include "sim/state.h"
#include "support/decoded.h"

#include <cmocka.h>

static struct {
    struct sim_receiver *receiver;
    int64_t gps_ms; /* of the next step */
    struct text sent, printed;
    char sent_buffer[EPOCH_ENCODED_MAX], printed_buffer[1 << 17];
} rig;

static inline int switch_off(void **state)
{
    (void)state;
    free(rig.receiver);
    rig.receiver = NULL;
    return 0;
}

static inline void switch_on(enum sim_protocol protocol)
{
    switch_off(NULL);
    log_set_level(LEVEL_WARNING);
    rig.gps_ms = INT64_C(2314) * WEEK_MS + 475218000; /* 2024-05-17T12:00:00Z */
    struct sim_setup setup = {.protocol = protocol,
                              .rate_mhz = 1000,
                              .origin = {35.68, 139.77},
                              .leaps = &leap_table_built_in};
    rig.receiver = sim_receiver_new(&setup, rig.gps_ms);
}

static inline struct text *begin_sending(void)
{
    rig.sent = text_over(rig.sent_buffer, sizeof rig.sent_buffer);
    return &rig.sent;
}

static inline void print_frame(void *context, const struct frame *frame)
{
    catalog_print(frame, context);
}

static inline void print_sent(void)
{
    static struct scanner scanner;
    rig.printed = text_over(rig.printed_buffer, sizeof rig.printed_buffer);
    scanner_init(&scanner, print_frame, &rig.printed);
    scanner_feed(&scanner, (const uint8_t *)rig.sent_buffer, text_length(&rig.sent));
    scanner_finish(&scanner);
    assert_int_equal(scanner.counts.skipped, 0);
    assert_null(strstr(text_string(&rig.printed), "\"short\""));
    assert_null(strstr(rig.printed_buffer, "\"extra\""));
}

/* Returns the milliseconds to the next step. */
static inline int64_t step(void)
{
    int64_t now_ms = rig.gps_ms;
    sim_receiver_step(rig.receiver, now_ms, begin_sending());
    print_sent();
    rig.gps_ms = sim_receiver_next_step(rig.receiver, now_ms);
    return rig.gps_ms - now_ms;
}

static inline const struct fix *fix_after(int steps)
{
    while (steps-- > 0)
        step();
    return &rig.receiver->fix;
}

static inline void tell_bytes(const void *bytes, size_t size)
{
    sim_receiver_hear(rig.receiver, bytes, size, begin_sending());
    print_sent();
}

static inline void add_hex(struct text *out, const char *hex)
{
    for (; *hex; hex += 2)
        text_char(out, (char)(16 * hex_digit_value(hex[0]) + hex_digit_value(hex[1])));
}

/* A SiRF payload from its id on. */
static inline void tell_hex(const char *hex)
{
    char buffer[FRAME_MAX];
    struct text frame = text_over(buffer, sizeof buffer);
    size_t begun_at = sirf_begin(&frame, (uint8_t)strtol((char[]){hex[0], hex[1], 0}, NULL, 16));
    add_hex(&frame, hex + 2);
    sirf_end(&frame, begun_at);
    tell_bytes(buffer, text_length(&frame));
}

/* Between the '$' and the '*'. */
static inline void tell_sentence(const char *sentence)
{
    char buffer[FRAME_MAX];
    struct text frame = text_over(buffer, sizeof buffer);
    size_t begun_at = nmea_begin(&frame);
    text_add(&frame, sentence);
    nmea_end(&frame, begun_at);
    tell_bytes(buffer, text_length(&frame));
}

/* Here and below, JSON has ' for ". */
static inline void tell(const char *name, const char *json)
{
    char buffer[FRAME_MAX];
    struct text frame = text_over(buffer, sizeof buffer);
    struct error error;
    json_t *fields = json_loads(with_quotes(json), JSON_ALLOW_NUL, NULL);
    assert_non_null(fields);
    if (!catalog_build(name, fields, &frame, &error))
        fail_msg("%s", error.message);
    json_decref(fields);
    tell_bytes(buffer, text_length(&frame));
}

static inline void tell_correction(void)
{
    tell_bytes("\xD3\x00\x00\x47\xEA\x4B", 6); /* the empty RTCM 3 frame */
}

static inline int count_sent(const char *json)
{
    int count = 0;
    const char *wanted = with_quotes(json);
    for (const char *at = rig.printed_buffer; (at = strstr(at, wanted)) != NULL; at++)
        count++;
    return count;
}

static inline void expect_sent(const char *json)
{
    if (count_sent(json) == 0)
        fail_msg("no %s in:\n%.900s", json, rig.printed_buffer);
}

static inline void expect_silence(void)
{
    assert_string_equal(rig.printed_buffer, "");
}

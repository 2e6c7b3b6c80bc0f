/* Raw measurements, subframes and ephemerides through all their encoders. The input is a byte of
 * `enum settings`, then messages: each a byte that picks from `kinds`, a byte that gives the size
 * (in fours for RAWX), and the payload.
 *
 * RINEX keeps its columns. Frames are whole, and fit their buffer. */
#include "adapters/encoder.h"
#include "adapters/raw_reader.h"
#include "adapters/scanner.h"
#include "support/framing.h"
#include "support/fuzz.h"

enum settings { MSM4 = 1, LIVE = 2, PACED = 4, NEAR_DAY = 8 };
enum { RAWX = 0x0215, OTHER_RECEIVER = 0x80, DAY_IN_2024 = 19787, RINEX_LINE_MAX = 3 + 16 * 64 };

static const struct {
    enum protocol protocol;
    uint16_t id;
} kinds[] = {
    {PROTOCOL_UBX, RAWX}, {PROTOCOL_UBX, 0x0213}, {PROTOCOL_UBX, 0x0210}, {PROTOCOL_UBX, 0x0211},
    {PROTOCOL_SIRF, 28},  {PROTOCOL_SIRF, 7},     {PROTOCOL_SIRF, 8},     {PROTOCOL_SIRF, 15},
    {PROTOCOL_SBP, 0x4A}, {PROTOCOL_SBP, 0x75},   {PROTOCOL_SBP, 0x81},   {PROTOCOL_SBP, 0x86},
    {PROTOCOL_SBP, 0x87}, {PROTOCOL_SBP, 0x88},   {PROTOCOL_SBP, 0x89},   {PROTOCOL_SBP, 0x8A},
    {PROTOCOL_SBP, 0x8B}, {PROTOCOL_SBP, 0x8D},   {PROTOCOL_SBP, 0x8E},   {PROTOCOL_SBP, 0x90},
    {PROTOCOL_SBP, 0x95},
};

static const char *const formats[] = {"rinex", "rinex-nav", "rtcm3", "sbp"};

struct run {
    struct raw_reader reader;
    const struct timekeeper *timekeeper;
    struct encoder_options options[COUNT_OF(formats)];
};

static char buffer[RAW_ENCODED_MAX + 1];

static void check_frames(const uint8_t *bytes, size_t size)
{
    REQUIRE(size <= EPOCH_ENCODED_MAX, bytes, size);
    struct frame frame;
    for (size_t at = 0; at < size; at += frame.size)
        REQUIRE(frame_match(bytes + at, size - at, &frame) == MATCH_FRAME, bytes, size);
}

/* RINEX is read by columns: each kind of line has its decimal points at a fixed distance. */
static void check_lines(const char *text, size_t first_point, size_t step, size_t length_max)
{
    for (size_t length; *text; text += length + 1) {
        length = strcspn(text, "\n");
        REQUIRE(text[length] == '\n' && length <= length_max, text, length);
        REQUIRE(strspn(text, "0123456789 .+->GRECJIS") == length, text, length);
        for (size_t at = 0; at < length && text[0] != '>'; at++)
            REQUIRE(text[at] != '.' || at % step == first_point, text, length);
        REQUIRE(text[0] != '>' || length == 35, text, length);
    }
}

static void check_order(const struct measurements *epoch)
{
    REQUIRE(epoch->count > 0 && fabs(epoch->residual_s) < 0.000501, NULL, 0);
    for (const struct measurement *m = epoch->signals; m < epoch->signals + epoch->count; m++) {
        REQUIRE(m == epoch->signals || measurement_key(m - 1) < measurement_key(m), m, sizeof *m);
        REQUIRE(m->pseudorange_m != 0 && m->phase_cycles != 0 && m->lock_ms >= 0, m, sizeof *m);
    }
}

static void on_news(void *context, const struct raw_news *news)
{
    static const struct receiver_facts facts;
    struct run *run = context;
    if (news->measurements)
        check_order(news->measurements);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const struct encoder *encoder = encoder_named(formats[i]);
        struct text out = text_over(buffer, sizeof buffer);
        encoder->encode_raw(&out, news, &facts, &run->options[i]);
        REQUIRE(!out.overflowed, buffer, text_length(&out));
        if (encoder->is_binary)
            check_frames((const uint8_t *)buffer, text_length(&out));
        else if (encoder->made_of == MADE_OF_MEASUREMENTS)
            check_lines(text_string(&out), 13, 16, RINEX_LINE_MAX);
        else
            check_lines(text_string(&out), 6, 19, 80);
    }
}

static void check_header(const struct encoder *encoder, const struct encoder_options *options)
{
    struct text out = text_over(buffer, EPOCH_ENCODED_MAX);
    encoder->header(&out, options);
    REQUIRE(!out.overflowed, buffer, text_length(&out));
    for (const char *line = text_string(&out); *line; line += 81)
        REQUIRE(strcspn(line, "\n") == 80, buffer, text_length(&out));
}

static void on_frame(void *context, const struct frame *frame)
{
    struct run *run = context;
    raw_reader_take(&run->reader, frame, run->timekeeper);
}

static void take_messages(struct run *run, struct cursor input, const struct timekeeper keepers[2])
{
    while (input.left > 0) {
        uint8_t choice = take_setting(&input);
        size_t kind = (size_t)(choice % OTHER_RECEIVER) % COUNT_OF(kinds);
        size_t size = (size_t)take_setting(&input) * (kinds[kind].id == RAWX ? 4 : 1);
        size = size < input.left ? size : input.left;
        const uint8_t *payload = cursor_take(&input, size);
        struct frame frame = {.protocol = kinds[kind].protocol,
                              .bytes = payload,
                              .size = size,
                              .payload = {payload, size},
                              .id = kinds[kind].id,
                              .sender = 1};
        run->timekeeper = &keepers[choice >= OTHER_RECEIVER];
        hand_on_isolated(&frame, on_frame, run);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cursor input = {data, size};
    uint8_t settings = take_setting(&input);
    struct run run = {.reader = {on_news, &run, settings & LIVE, settings & PACED ? 0.5 : 0, NULL}};
    struct timekeeper keepers[2];
    for (size_t i = 0; i < COUNT_OF(keepers); i++)
        timekeeper_init(&keepers[i],
                        (struct calendar){settings & NEAR_DAY ? DATES_NEAR_DAY : DATES_AS_SENT,
                                          DAY_IN_2024, &leap_table_built_in});
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        run.options[i] =
            (struct encoder_options){.rtcm = {.msm4 = settings & MSM4, .has_position = true},
                                     .created = {DAY_IN_2024, 0},
                                     .state = encoder_new_state(encoder_named(formats[i]))};
    take_messages(&run, input, keepers);
    raw_reader_finish(&run.reader);
    raw_reader_free(&run.reader);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (encoder_named(formats[i])->header)
            check_header(encoder_named(formats[i]), &run.options[i]);
        free(run.options[i].state);
    }
    return 0;
}

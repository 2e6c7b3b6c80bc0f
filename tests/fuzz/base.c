/* Two receivers' own RTCM 3 through a base station's output. The input is a byte of `enum
 * settings`, then messages: each a byte of `enum circumstances`, a byte that gives the size, and
 * the payload.
 *
 * What is sent is whole frames, no observations follow another station's position, and the source
 * table's texts fit. */
#include "adapters/rtcm/base/broadcast.h"
#include "adapters/rtcm/base/contents.h"
#include "adapters/rtcm/frame.h"
#include "adapters/rtcm/worth.h"
#include "support/formats.h"
#include "support/framing.h"
#include "support/fuzz.h"

enum settings { POSITION_GIVEN_TO_FIRST = 1, SECOND_IS_SURVEYED = 2, PACED = 4, RETURNS_LATE = 8 };
enum circumstances { DELAY = 7, FROM_SECOND = 8, AFTER_A_LOSS = 16 };

struct run {
    struct broadcast broadcast;
    struct rtcm_contents contents;
    struct station stations[2], *speaker;
    const struct station *placed; /* whose position the rovers have, or NULL */
    int64_t now_ms;
};

static void check_sent(struct run *run, const struct text *out)
{
    const uint8_t *bytes = (const uint8_t *)out->start;
    size_t size = text_length(out);
    REQUIRE(!out->overflowed, bytes, size);
    struct frame frame;
    for (size_t at = 0; at < size; at += frame.size) {
        REQUIRE(rtcm_match(bytes + at, size - at, &frame) == MATCH_FRAME, bytes, size);
        enum rtcm_topic topic = rtcm_summarize(&frame).topic;
        if (topic == RTCM_POSITION)
            run->placed = run->broadcast.followed;
        REQUIRE(topic != RTCM_OBSERVATIONS || !run->placed || run->placed == run->speaker, bytes,
                size);
        check_printable(rtcm_worth_of(&frame).name);
    }
}

static void on_frame(void *context, const struct frame *frame)
{
    struct run *run = context;
    char buffer[BROADCAST_ADDED_MAX + 1];
    struct text out = text_over(buffer, sizeof buffer);
    broadcast_take_frame(&run->broadcast, run->speaker, frame, run->now_ms, &out);
    check_sent(run, &out);
    contents_note(&run->contents, (const uint8_t *)buffer, text_length(&out), run->now_ms);
    out = text_over(buffer, POSITION_FRAME_MAX + 1);
    broadcast_greet(&run->broadcast, run->now_ms, &out);
    REQUIRE(!out.overflowed, frame->bytes, frame->size);
}

static void take_message(struct run *run, struct cursor *input)
{
    static const int64_t delays_ms[DELAY + 1] = {0, 1, 100, 1000, 3000, 11000, 70000, 4000000};
    uint8_t circumstances = take_setting(input);
    size_t size = take_setting(input);
    size = size < input->left ? size : input->left;
    run->now_ms += delays_ms[circumstances & DELAY];
    contents_review(&run->contents, run->now_ms);
    run->speaker = &run->stations[(circumstances & FROM_SECOND) != 0];
    if (circumstances & AFTER_A_LOSS) {
        broadcast_leave(&run->broadcast, run->speaker);
        station_lose(run->speaker);
    }
    char buffer[FRAME_MAX];
    struct text whole = text_over(buffer, sizeof buffer);
    rtcm_frame_write(&whole, cursor_take(input, size), size);
    struct frame frame;
    REQUIRE(rtcm_match((const uint8_t *)buffer, text_length(&whole), &frame) == MATCH_FRAME, buffer,
            text_length(&whole));
    hand_on_isolated(&frame, on_frame, run);
}

static void check_source_table(const struct rtcm_contents *contents)
{
    char buffer[CONTENTS_TEXT_MAX];
    struct text types = text_over(buffer, sizeof buffer);
    contents_write_types(contents, &types);
    REQUIRE(!types.overflowed && !strchr(text_string(&types), ';'), buffer, text_length(&types));
    struct text systems = text_over(buffer, sizeof buffer);
    contents_write_constellations(contents, &systems);
    check_printable(text_string(&systems));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct ecef antenna = {3574000, -199000, 5261000};
    struct cursor input = {data, size};
    uint8_t settings = take_setting(&input);
    struct receiver_facts facts[2] = {
        [1] = {.is_surveyed = settings & SECOND_IS_SURVEYED, .surveyed = antenna}};
    struct run run = {.broadcast.return_after_ms = settings & RETURNS_LATE ? 10000 : 0,
                      .now_ms = 1};
    for (long i = 0; i < 2; i++)
        run.stations[i].setup = (struct station_setup){
            .facts = &facts[i], .max_rate_hz = settings & PACED ? 0.5 : 0, .rank = i};
    if (settings & POSITION_GIVEN_TO_FIRST)
        run.stations[0].setup.style =
            (struct rtcm_style){.has_position = true, .position = antenna};
    while (input.left > 0)
        take_message(&run, &input);
    check_source_table(&run.contents);
    return 0;
}

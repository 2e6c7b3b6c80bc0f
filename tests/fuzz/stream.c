/* A receiver's bytes through the scanner, the decoders, the assembler and every encoder.
 * The input is a byte of `enum settings`, a byte that picks the pieces, and the stream.
 *
 * JSON parses, and is under 10,240 bytes. NMEA has a right checksum and at most 100 characters
 * (legacy: 82). SBP frames and tracks are whole, an epoch fits its buffer, and the model's values
 * are in range. Whole or in pieces, an input gives the same result. */
#include "adapters/adapter.h"
#include "adapters/diagnosis.h"
#include "adapters/json/reports.h"
#include "adapters/live_stream.h"
#include "adapters/nmea/encode.h"
#include "adapters/passthrough.h"
#include "adapters/sbp/encode.h"
#include "net/receivers/reference.h"
#include "support/formats.h"
#include "support/framing.h"
#include "support/fuzz.h"
#include "support/tracks.h"

enum settings {
    AS_IT_IS = 1,
    LIVE = 2,
    WITH_PAUSES = 4,
    DAY_GIVEN = 8,
    NO_GEOID = 16,
    IN_DATAGRAMS = 32 /* with pauses */
};

enum { DEVICE_JSON_MAX = 127, LONGER_THAN_ANY_FIX_HOLDS_MS = 80000 };

struct run {
    struct live_stream live; /* a recording uses only its stream */
    frame_handler *decode;   /* the stream's own handler, which isolate() stands in front of */
    bool checks_formats, is_live, pauses, in_datagrams, has_current_fix;
    int64_t now_ms;
    uint64_t silences; /* picks the one after each piece */
    uint64_t digest;
    struct utc last_fix_time;
    struct passthrough passthrough;
    unsigned epochs;
};

static bool absent_or_within(double value, double lowest, double highest)
{
    return isnan(value) || (value >= lowest && value <= highest);
}

static void check_model(const struct epoch *epoch, const struct text *shown)
{
#define REQUIRE_OF_MODEL(condition) REQUIRE(condition, shown->start, text_length(shown))
    const struct fix *fix = epoch->fix;
    if (fix_has_position(fix))
        REQUIRE_OF_MODEL(fabs(fix->latitude_deg) <= 90 && fabs(fix->longitude_deg) <= 180);
    else
        REQUIRE_OF_MODEL(isnan(fix->latitude_deg) && isnan(fix->speed_mps));
    REQUIRE_OF_MODEL(absent_or_within(fix->track_deg, 0, 360));
    REQUIRE_OF_MODEL(absent_or_within(fix->attitude.heading_deg, 0, 360));
    struct utc time = fix->time.utc;
    REQUIRE_OF_MODEL(time.ms == NO_TIME || (time.ms >= 0 && time.ms < DAY_MS + 1000));
    REQUIRE_OF_MODEL(!utc_is_complete(time) || fix->time.gps_ms >= 0);
    REQUIRE_OF_MODEL(epoch->sky->count <= SKY_SATELLITES_MAX);
    int previous_rank = 0;
    for (size_t i = 0; i < epoch->sky->count; i++) {
        const struct satellite *satellite = &epoch->sky->satellites[i];
        int rank = satellite->id.constellation << 8 | satellite->id.number;
        REQUIRE_OF_MODEL(satellite->id.number > 0 && rank > previous_rank);
        REQUIRE_OF_MODEL(absent_or_within(satellite->azimuth_deg, 0, 360));
        REQUIRE_OF_MODEL(absent_or_within(satellite->elevation_deg, -90, 90));
        previous_rank = rank;
    }
}

static struct text empty_output(void)
{
    static char buffer[EPOCH_ENCODED_MAX];
    return text_over(buffer, sizeof buffer);
}

/* Returns whether to check its format as well. */
static bool note_output(struct run *run, const struct text *out)
{
    REQUIRE(!out->overflowed, out->start, text_length(out));
    digest_add(&run->digest, out->start, text_length(out));
    return run->checks_formats;
}

static void encode_json(struct run *run, const struct epoch *epoch)
{
    char longest_device[DEVICE_JSON_MAX + 1] = {0};
    memset(longest_device, 'x', DEVICE_JSON_MAX);
    longest_device[0] = longest_device[DEVICE_JSON_MAX - 1] = '"';
    struct text out = empty_output();
    json_encode(&out, epoch, longest_device, "\r\n");
    if (utc_is_complete(epoch->fix->time.utc)) {
        json_write_toff(&out, epoch->fix, (struct timespec){0}, longest_device);
        text_add(&out, "\r\n");
    }
    if (note_output(run, &out))
        check_json_lines(&out, JSON_REPORT_MAX);
    check_model(epoch, &out);
}

static void encode_nmea(struct run *run, const struct epoch *epoch, enum nmea_dialect dialect)
{
    struct text out = empty_output();
    nmea_encode(&out, epoch, (struct nmea_style){dialect, DEFAULT_SENTENCES | 1 << SENTENCE_GLL});
    if (note_output(run, &out))
        check_nmea_lines(&out, dialect == DIALECT_LEGACY ? 82 : 100);
}

/* As an SBP output that serves every other epoch. It takes an epoch or a frame. */
static void pass_through(struct run *run, const struct epoch *epoch, const struct frame *frame)
{
    static char buffer[PASSTHROUGH_ADDED_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    struct passthrough_rules rules = {
        .encoder = encoder_named("sbp"), .holds = true, .is_paced = true};
    if (epoch)
        passthrough_epoch(&run->passthrough, &rules, &out, epoch,
                          run->epochs++ % 2 ? 0 : epoch->news);
    else
        passthrough_frame(&run->passthrough, &rules, &out, frame, false, true);
    if (note_output(run, &out))
        check_sbp_frames(&out);
}

/* A clock may step back, so only successive fixes can be held to this. */
static void check_moment(struct run *run, const struct fix *fix)
{
    struct utc time = fix->time.utc, last = run->last_fix_time;
    if (!fix_has_position(fix) || time.ms == NO_TIME)
        return;
    REQUIRE(time.ms != last.ms || time.day != last.day, &time, sizeof time);
    run->last_fix_time = time;
}

static void on_epoch(void *context, const struct epoch *epoch)
{
    struct run *run = context;
    run->has_current_fix |= epoch->news & NEWS_FIX;
    if (epoch->news & NEWS_FIX)
        check_moment(run, epoch->fix);
    encode_json(run, epoch);
    encode_nmea(run, epoch, DIALECT_4_11);
    encode_nmea(run, epoch, DIALECT_LEGACY);
    struct text out = empty_output();
    sbp_encode(&out, epoch);
    sbp_encode_heartbeat(&out, epoch->facts);
    if (note_output(run, &out))
        check_sbp_frames(&out);
    pass_through(run, epoch, NULL);
    if (run->checks_formats)
        tracks_add(epoch);
}

static void on_frame(void *context, const struct frame *frame, bool covered)
{
    struct run *run = context;
    REQUIRE(frame->size <= FRAME_LONG_MAX, frame->bytes, frame->size);
    digest_add(&run->digest, frame->bytes, frame->size);
    digest_add(&run->digest, &covered, sizeof covered);
    digest_add(&run->digest, frame->label.at, frame->label.left);
    const struct encoder *encoder = encoder_named(protocol_name(frame->protocol));
    if (encoder && encoder->worth_of)
        check_printable(encoder->worth_of(frame).name);
    if (frame->protocol == PROTOCOL_SBP)
        pass_through(run, NULL, frame);
}

static void on_pause(void *context)
{
    (void)context;
}

static void on_stale(void *context)
{
    struct run *run = context;
    REQUIRE(run->has_current_fix, "", 0);
    run->has_current_fix = false;
}

static void isolate(void *context, const struct frame *frame)
{
    struct run *run = context;
    hand_on_isolated(frame, run->decode, &run->live.stream);
}

/* Lets time pass as the daemon's timer does. */
static void keep_silent(struct run *run, int64_t for_ms)
{
    run->now_ms += for_ms;
    for (int64_t at_ms; (at_ms = timing_deadline_ms(&run->live.timing)) <= run->now_ms;) {
        live_stream_wake(&run->live, at_ms);
        REQUIRE(timing_deadline_ms(&run->live.timing) > at_ms, "", 0);
    }
}

static void on_piece(void *context, const uint8_t *bytes, size_t size)
{
    static const int64_t silences_ms[] = {0, 10, 150, 250, 450, 900, 1600, 3000};
    struct run *run = context;
    if (!run->is_live) {
        scanner_feed(&run->live.stream.scanner, bytes, size);
        return;
    }
    live_stream_feed(&run->live, bytes, size, run->now_ms, (struct timespec){0});
    digest_add(&run->silences, bytes, size);
    if (run->pauses && run->in_datagrams)
        scanner_end_line(&run->live.stream.scanner);
    if (run->pauses)
        keep_silent(run, silences_ms[(run->silences >> 32) % COUNT_OF(silences_ms)]);
}

static struct calendar calendar_for(unsigned settings)
{
    if (settings & DAY_GIVEN)
        return (struct calendar){DATES_NEAR_DAY, day_from_date(2005, 6, 9), &leap_table_built_in};
    return (struct calendar){settings & LIVE ? DATES_LIVE : DATES_AS_SENT,
                             day_from_date(2026, 1, 1), &leap_table_built_in};
}

static uint64_t run_stream(struct cursor bytes, unsigned settings, uint8_t pieces, bool checks)
{
    static struct run run;
    static const struct live_handler handler = {on_frame, on_epoch, on_pause, on_stale};
    run = (struct run){.checks_formats = checks,
                       .last_fix_time = UTC_UNKNOWN,
                       .is_live = settings & (LIVE | WITH_PAUSES),
                       .pauses = settings & WITH_PAUSES,
                       .in_datagrams = settings & IN_DATAGRAMS};
    struct assembler_setup setup = {.calendar = calendar_for(settings),
                                    .geoid = settings & NO_GEOID ? NULL : reference_geoid(),
                                    .on_epoch = on_epoch,
                                    .context = &run};
    struct stream *stream = &run.live.stream;
    if (run.is_live)
        live_stream_init(&run.live, setup, &handler, 0);
    else
        stream_init(stream, &setup, on_frame);
    run.decode = stream->scanner.on_frame;
    stream->scanner.on_frame = isolate;
    stream->scanner.context = &run;
    feed_in_pieces(bytes, pieces, on_piece, &run);
    if (run.is_live) {
        keep_silent(&run, LONGER_THAN_ANY_FIX_HOLDS_MS);
        REQUIRE(!run.has_current_fix, bytes.at, bytes.left);
    }
    stream_finish(stream);
    digest_add(&run.digest, &stream->scanner.counts, sizeof stream->scanner.counts);
    return run.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cursor input = {data, size};
    uint8_t settings = take_setting(&input), pieces = take_setting(&input);
    check_printable(diagnose_undecodable(input.at, input.left));
    struct cursor bytes = settings & AS_IT_IS ? input : mend_frames(input);
    tracks_begin();
    uint64_t in_pieces = run_stream(bytes, settings, pieces, true);
    tracks_finish();
    /* Only a pause may change what comes out. */
    if (pieces && !(settings & WITH_PAUSES))
        REQUIRE(run_stream(bytes, settings, 0, false) == in_pieces, bytes.at, bytes.left);
    return 0;
}

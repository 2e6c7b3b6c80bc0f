/* A command from its text to its outcome. The input is a byte of `enum settings`; one of `enum
 * ublox`; a line with the request, as JSON or as words; and the frames that the receiver then
 * sends.
 *
 * Each command ends in one valid reply. A verb writes sound frames, and nothing that the guard
 * refuses is written without --force. */
#include "adapters/scanner.h"
#include "adapters/schema/print.h"
#include "adapters/sirf/generation.h"
#include "adapters/ubx/frame.h"
#include "base/log.h"
#include "commands/drivers.h"
#include "commands/guard.h"
#include "commands/queue.h"
#include "commands/verbs/verbs.h"
#include "sim/receiver.h"
#include "support/formats.h"
#include "support/framing.h"
#include "support/fuzz.h"
#include "translate/epoch.h"

enum settings {
    SPEECH_BITS = 3,
    LOCAL = 4,
    NO_SPEED = 8,
    FROM_CLIENT = 16,    /* the frames are a client's, written to a writable port */
    SPEECH_FOLLOWS = 32, /* the receiver is taken to speak what it last sent */
    VANISHES = 64,       /* after its frames */
    ASKED_TWICE = 128,
};

/* In place of the settings' speech. The simulator answers once the input's frames have ended,
 * which takes a verb through all its rounds. */
enum ublox { NO_UBLOX, MUTE_UBLOX, SIMULATED_9, SIMULATED_8, UBLOX_KINDS };

enum { FRAME_GAP_MS = 50, SILENT_STEP_MS = 1000, PATIENCE_MS = 3600 * 1000 };

struct run {
    unsigned settings;
    enum clearance clearance;
    struct line line;
    struct queue queue;
    int64_t now_ms;
    uint8_t written[2];             /* the id of the latest SiRF frame, and the byte after it */
    struct sim_receiver *simulated; /* or NULL */
    struct text answers;
};

static bool on_write(void *context, const void *bytes, size_t size)
{
    struct run *run = context;
    struct text frame = {.start = (char *)bytes, .at = (char *)bytes + size};
    REQUIRE(size > 0, bytes, size);
    REQUIRE(run->clearance == CLEARANCE_FORCED || !guard_danger(bytes, size), bytes, size);
    if (run->simulated)
        sim_receiver_hear(run->simulated, bytes, size, &run->answers);
    if (run->settings & FROM_CLIENT)
        return true;
    enum protocol protocol = protocol_starting_with(*(const uint8_t *)bytes);
    enum protocol spoken = run->line.target.driver->protocol;
    /* A u-blox takes both of its protocols, whichever it sends. */
    REQUIRE(protocol == spoken || (protocol == PROTOCOL_UBX && spoken == PROTOCOL_NMEA) ||
                (protocol == PROTOCOL_NMEA && spoken == PROTOCOL_UBX),
            bytes, size);
    struct frame whole;
    if (protocol == PROTOCOL_NMEA)
        check_nmea_lines(&frame, FRAME_MAX);
    else if (protocol == PROTOCOL_UBX)
        REQUIRE(ubx_match(bytes, size, &whole) == MATCH_FRAME && whole.size == size, bytes, size);
    else
        (protocol == PROTOCOL_SBP ? check_sbp_frames : check_sirf_frames)(&frame);
    if (protocol == PROTOCOL_SIRF)
        memcpy(run->written, frame.start + 4, sizeof run->written);
    return true;
}

static size_t unsent(void *context)
{
    (void)context;
    return 0;
}

static void follow_baud(void *context, unsigned baud)
{
    ((struct run *)context)->line.target.baud = baud;
}

static void advance(struct run *run, int64_t by_ms)
{
    run->now_ms += by_ms;
    queue_run(&run->queue, run->now_ms);
}

/* A SiRF reply about id 0 is made to fit what was asked, which a mutation would seldom do. */
static void aim_reply(const struct run *run, const struct frame *frame)
{
    enum { ACK = 11, NACK = 12, PARAMETERS = 43 };
    uint8_t *payload = (uint8_t *)frame->payload.at;
    if (frame->protocol != PROTOCOL_SIRF || frame->payload.left < 2 || payload[1] != 0)
        return;
    if (frame->id == ACK || frame->id == NACK || frame->id == PARAMETERS)
        payload[1] = run->written[frame->id == PARAMETERS];
}

static void take_frame(void *context, const struct frame *frame)
{
    const struct command_driver *driver = command_driver_of(frame->protocol);
    struct run *run = context;
    struct error error = unset_error();
    if ((run->settings & SPEECH_FOLLOWS) && driver) {
        run->line.target.driver = driver;
        run->line.target.generation = 0;
    }
    if (!(run->settings & FROM_CLIENT)) {
        aim_reply(run, frame);
        queue_hear(&run->queue, frame, run->now_ms);
    } else if (!queue_forward(&run->queue, frame, run->now_ms, &error)) {
        check_error(&error);
    }
    advance(run, FRAME_GAP_MS);
}

static void on_frame(void *context, const struct frame *frame)
{
    hand_on_isolated(frame, take_frame, context);
}

static void start_simulator(struct run *run, enum sim_protocol model)
{
    static char buffer[EPOCH_ENCODED_MAX];
    struct sim_setup setup = {
        .protocol = model, .rate_mhz = 1000, .leaps = &leap_table_built_in, .port = UBX_UART1};
    log_set_level(LEVEL_ERROR);
    run->simulated = sim_receiver_new(&setup, 2400 * (int64_t)WEEK_MS);
    run->answers = text_over(buffer, sizeof buffer);
}

/* Hearing an answer writes the next frame, and so adds to the answers. */
static void hear_simulator(struct run *run)
{
    struct frame frame;
    run->settings &= ~(unsigned)FROM_CLIENT;
    for (const char *at = run->answers.start; at < run->answers.at; at += frame.size) {
        size_t left = (size_t)(run->answers.at - at);
        REQUIRE(ubx_match((const uint8_t *)at, left, &frame) == MATCH_FRAME, at, left);
        queue_hear(&run->queue, &frame, run->now_ms);
        advance(run, FRAME_GAP_MS);
    }
    run->answers.at = run->answers.start;
    sim_receiver_step(run->simulated, 2401 * (int64_t)WEEK_MS, &run->answers);
    free(run->simulated);
    run->simulated = NULL;
}

/* Returns whether it became a job. */
static bool submit(struct run *run, const json_t *json)
{
    struct request request;
    struct error error = unset_error();
    bool readable = request_read(&request, json, &error);
    if (readable) {
        char described[200];
        struct text text = text_over(described, sizeof described);
        request_describe(&request, &text);
        if (run->settings & LOCAL)
            run->clearance = request.force ? CLEARANCE_FORCED : CLEARANCE_LOCAL;
        if (verb_check(&request, run->clearance, &error) != VERB_POSSIBLE)
            check_error(&error);
        queue_add(&run->queue, job_open(&request, run->clearance, run), run->now_ms);
    } else {
        check_error(&error);
    }
    request_free(&request);
    return readable;
}

static json_t *read_request(struct cursor *input)
{
    const uint8_t *line_end = memchr(input->at, '\n', input->left);
    size_t length = line_end ? (size_t)(line_end - input->at) : input->left;
    char *line = string_copy((struct cursor){cursor_take(input, length), length});
    struct error error = unset_error();
    json_t *json = NULL;
    if (line[0] == '{')
        json = json_loads(line, JSON_ALLOW_NUL, NULL);
    else if (!(json = request_json_from_line(line, &error)))
        check_error(&error);
    free(line);
    return json;
}

static void check_reply(const struct job *job)
{
    static char buffer[1 << 20];
    struct text out = text_over(buffer, sizeof buffer);
    json_t *reply = job_reply(job);
    REQUIRE(reply, job->reason.message, strlen(job->reason.message));
    print_json(&out, reply);
    text_char(&out, '\n');
    check_json_lines(&out, sizeof buffer);
    if (job->outcome == OUTCOME_REJECTED || job->outcome == OUTCOME_TIMED_OUT)
        check_error(&job->reason);
    json_decref(reply);
}

/* However the receiver behaved, its silence ends each command. Returns how many were ours. */
static size_t await_replies(struct run *run)
{
    for (int64_t limit_ms = run->now_ms + PATIENCE_MS; queue_is_busy(&run->queue);) {
        REQUIRE(run->now_ms < limit_ms, "", 0);
        advance(run, SILENT_STEP_MS);
    }
    size_t replies = 0;
    for (struct job *job; (job = queue_take_finished(&run->queue)) != NULL; job_free(job)) {
        check_reply(job);
        replies += job->owner == run;
    }
    return replies;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct speech {
        enum protocol protocol;
        unsigned generation;
    } speeches[SPEECH_BITS + 1] = {{PROTOCOL_SIRF, SIRF_STAR_I_TO_III},
                                   {PROTOCOL_SIRF, SIRF_STAR_IV},
                                   {PROTOCOL_NMEA, 0},
                                   {PROTOCOL_SBP, 0}};
    struct cursor input = {data, size};
    struct run run = {.settings = take_setting(&input), .now_ms = 1};
    enum ublox ublox = take_setting(&input) % UBLOX_KINDS;
    const struct speech *speech =
        ublox ? &(struct speech){PROTOCOL_UBX, 0} : &speeches[run.settings & SPEECH_BITS];
    if (ublox >= SIMULATED_9)
        start_simulator(&run, ublox == SIMULATED_9 ? SIM_UBX : SIM_UBX8);
    struct target target = {.driver = command_driver_of(speech->protocol),
                            .generation = speech->generation,
                            .firmware = "",
                            .is_there = true,
                            .baud = run.settings & NO_SPEED ? 0 : 4800,
                            .cycle_ms = 1000,
                            .now = {day_from_date(2026, 1, 1), 0},
                            .leaps = &leap_table_built_in};
    run.line = (struct line){target, "", on_write, unsent, follow_baud, &run};
    queue_init(&run.queue, &run.line);

    json_t *request = read_request(&input);
    size_t submitted = request && submit(&run, request);
    submitted += request && (run.settings & ASKED_TWICE) && submit(&run, request);
    json_decref(request);
    advance(&run, FRAME_GAP_MS);

    struct cursor frames = mend_frames(input);
    struct scanner scanner;
    scanner_init(&scanner, on_frame, &run);
    scanner_feed(&scanner, frames.at, frames.left);
    scanner_finish(&scanner);
    if (run.simulated)
        hear_simulator(&run);
    if (run.settings & VANISHES)
        queue_abandon(&run.queue, "unplugged");
    REQUIRE(await_replies(&run) == submitted, data, size);
    return 0;
}

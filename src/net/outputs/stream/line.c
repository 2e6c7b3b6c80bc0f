#include "net/outputs/stream/line.h"

#include <errno.h>
#include <stdlib.h>

#include "base/clock.h"
#include "net/io/link/link.h"
#include "net/io/problem.h"
#include "net/outputs/stream/frames.h"
#include "net/outputs/stream/ration.h"
#include "net/receivers/status_json.h"

enum { BEHIND_BYTES = 16384, REVIEW_EVERY_S = 3, REVIEWS_TO_RECOVER = 3 };
enum { USUAL_TEXT_BAUD = 4800, USUAL_BINARY_BAUD = 115200 };

struct line {
    struct loop *loop;
    const struct output_config *config;
    struct link *link;
    line_input_handler *on_input;
    void *context;
    struct tick tick;
    unsigned ticks, ticks_behind, good_reviews;
    struct ration ration;
    int64_t cycle_ms;
    uint64_t bytes, datagrams, opens, reviewed_left_out;
    bool knows_peer;
    bool was_clogged;      /* since the last review */
    struct error absence;  /* why nothing gets through */
    struct error slowness; /* why not all does */
    struct log_limit log;
};

static bool sends_datagrams(const struct line *line)
{
    return line->config->endpoint.kind == LINK_UDP;
}

/* An empty problem is the end of one. */
static void note(struct line *line, struct error *noted, const char *problem)
{
    if (!problem_update(noted, problem))
        return;
    if (*problem)
        log_limited(&line->log, LEVEL_WARNING, "%s: %s", line->config->name, problem);
    else
        log_limited(&line->log, LEVEL_INFO, "%s: sending to %s again", line->config->name,
                    link_spec_text(&line->config->endpoint).text);
}

static void on_open(void *context)
{
    struct line *line = context;
    line->opens++;
    line->knows_peer = false;
    line->ticks_behind = 0;
    note(line, &line->absence, "");
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size)
{
    struct line *line = context;
    line->on_input(line->context, bytes, size);
}

static void on_absent(void *context, const char *problem)
{
    struct line *line = context;
    line->slowness.message[0] = '\0';
    line->was_clogged = false;
    note(line, &line->absence, problem);
}

static void write_frames(void *context, const uint8_t *frames, size_t size)
{
    struct line *line = context;
    if (link_write(line->link, frames, size)) {
        line->bytes += size;
        return;
    }
    line->was_clogged |= errno == EAGAIN;
    line->ration.left_out += frames_count(frames, size);
}

/* Each frame gets a datagram of its own, as plotters expect. */
static void send_datagrams(struct line *line, const uint8_t *frames, size_t size)
{
    for (size_t length; size > 0; frames += length, size -= length) {
        length = frames_first_size(frames, size);
        struct error problem;
        if (link_write(line->link, frames, length)) {
            line->datagrams++;
            line->bytes += length;
            note(line, &line->absence, "");
        } else if (!errno_is_transient()) {
            fail(&problem, "sending to %s fails: %s", link_device(line->link), strerror(errno));
            note(line, &line->absence, problem.message);
        }
    }
}

static struct line_state state_of(const struct line *line)
{
    return (struct line_state){.now_ms = clock_monotonic_ms(),
                               .cycle_ms = line->cycle_ms,
                               .baud = link_baud(line->link),
                               .unsent = link_unsent(line->link),
                               .has_receiver = link_is_shared(line->link)};
}

void line_send(struct line *line, const uint8_t *frames, size_t size, int64_t cycle_ms)
{
    double rate_hz = line->config->max_rate_hz;
    line->cycle_ms =
        rate_hz > 0 ? (int64_t)fmin(fmax((double)cycle_ms, 1000 / rate_hz), DAY_MS) : cycle_ms;
    if (!link_is_open(line->link))
        return;
    if (sends_datagrams(line)) {
        send_datagrams(line, frames, size);
    } else if (link_baud(line->link) || link_is_shared(line->link) || line->ticks_behind > 1) {
        struct line_state state = state_of(line);
        ration_offer(&line->ration, &state, frames, size, write_frames, line);
    } else {
        write_frames(line, frames, size);
    }
}

/* The first advice stands while the trouble lasts, so that the log gets it once. */
static void review(struct line *line)
{
    struct line_state state = state_of(line);
    struct error advice = ration_review(&line->ration, &state), problem;
    bool has_left_out = line->ration.left_out > line->reviewed_left_out;
    line->good_reviews = has_left_out ? 0 : line->good_reviews + 1;
    if (has_left_out && link_is_open(line->link) && !line->slowness.message[0]) {
        fail(&problem, "%s: %s", link_spec_text(&line->config->endpoint).text,
             line->was_clogged ? "it takes no more for now, so the rest is left out"
                               : advice.message);
        note(line, &line->slowness, problem.message);
    } else if (line->good_reviews >= REVIEWS_TO_RECOVER) {
        note(line, &line->slowness, "");
    }
    line->reviewed_left_out = line->ration.left_out;
    line->was_clogged = false;
}

static void on_tick(void *context)
{
    struct line *line = context;
    line->ticks_behind = link_unsent(line->link) > BEHIND_BYTES ? line->ticks_behind + 1 : 0;
    if (++line->ticks % REVIEW_EVERY_S == 0)
        review(line);
}

struct line *line_open(struct loop *loop, const struct output_config *config,
                       const struct encoder *encoder, line_input_handler *on_input, void *context)
{
    static const struct link_handler handler = {on_open, on_bytes, on_absent};
    struct line *line = must_allocate(sizeof *line);
    *line = (struct line){.loop = loop, .config = config, .on_input = on_input, .context = context};
    line->ration.worth_of = encoder->worth_of;
    line->ration.thinning_keys = encoder->thinning_keys;
    struct link_options options = {
        .is_output = true, .usual_baud = encoder->is_binary ? USUAL_BINARY_BAUD : USUAL_TEXT_BAUD};
    line->link = link_open(loop, &config->endpoint, options, &handler, line);
    loop_add_tick(loop, &line->tick, on_tick, line);
    return line;
}

void line_close(struct line *line)
{
    loop_remove_tick(line->loop, &line->tick);
    link_close(line->link);
    free(line);
}

bool line_has_peer(const struct line *line)
{
    return link_has_peer(line->link);
}

bool line_take_new_peer(struct line *line)
{
    bool knew_peer = line->knows_peer;
    line->knows_peer = line_has_peer(line);
    return line->knows_peer && !knew_peer;
}

void line_add_status(const struct line *line, json_t *status)
{
    const char *problem = line->absence.message[0] ? line->absence.message : line->slowness.message;
    status_set_text(status, "problem", problem);
    status_set_count(status, "bytes", line->bytes);
    if (sends_datagrams(line)) {
        status_set_count(status, "datagrams", line->datagrams);
        return;
    }
    /* A pty without a reader is as well as a port without a client. */
    if (line->config->endpoint.kind == LINK_PTY)
        status_set_count(status, "clients", line_has_peer(line));
    else
        json_object_set_new(status, "connected", json_boolean(line_has_peer(line)));
    status_set_count(status, "left_out", line->ration.left_out);
    json_object_set_new(status, "reconnects", json_integer(reconnects_among(line->opens)));
    if (link_is_open(line->link) && link_baud(line->link))
        status_set_count(status, "baud", link_baud(line->link));
}

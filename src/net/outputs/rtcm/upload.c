/* Pushes the stream to another's NTRIP caster, and keeps trying. */
#include "adapters/ntrip/upload.h"

#include <stdlib.h>

#include "adapters/ntrip/chunks.h"
#include "base/version.h"
#include "config/sections/rtcm.h"
#include "net/io/back_off.h"
#include "net/io/problem.h"
#include "net/outputs/rtcm/carrier.h"
#include "net/outputs/stream/frames.h"
#include "net/receivers/status_json.h"

enum { ANSWER_WITHIN_S = 10, PROVEN_AFTER_S = 10, STALLED_AFTER_S = 20, BEHIND_BYTES = 32768 };

struct upload {
    const struct output_config *config;
    struct loop *loop;
    const struct bases *bases;
    struct tick tick;
    char password[URL_PASSWORD_MAX + 1];

    struct link *link; /* NULL between tries */
    bool has_asked;
    int version; /* of this connection or the next */
    struct upload_answer answer;
    int open_s, behind_s, wait_s;
    bool has_sent, needs_greeting;
    bool awaits_data; /* casters hang up on a silent base, and ban one that keeps coming back */
    struct back_off back_off;

    json_int_t bytes, left_out;
    uint64_t streams;
    struct error problem; /* the latest, until the caster takes the stream */
    struct log_limit log;
    char chunk[BASES_SENT_MAX + CHUNK_FRAMING_MAX];
};

static bool is_streaming(const struct upload *upload)
{
    return upload->link && upload->answer.outcome == UPLOAD_ACCEPTED;
}

static void disconnect(struct upload *upload)
{
    if (is_streaming(upload) && upload->open_s >= PROVEN_AFTER_S)
        upload->back_off = (struct back_off){0};
    upload->awaits_data = is_streaming(upload) && !upload->has_sent;
    if (upload->link)
        link_close(upload->link);
    upload->link = NULL;
}

static void give_up(struct upload *upload, bool is_lasting, const char *problem)
{
    /* `problem` may be the link's, so it is copied first. */
    bool is_news = problem_update(&upload->problem, problem);
    disconnect(upload);
    upload->version = upload->config->endpoint.ntrip_version;
    upload->wait_s = back_off_next_s(&upload->back_off, is_lasting);
    if (is_news)
        log_limited(&upload->log, LEVEL_WARNING, "%s: %s: %s (next try in %d s)",
                    upload->config->name, upload->config->endpoint.path, upload->problem.message,
                    upload->wait_s);
}

/* A password without a user is version 1's kind of login. */
static bool may_want_version_1(const struct upload *upload)
{
    enum upload_outcome outcome = upload->answer.outcome;
    return upload->version == 2 && upload_suits_version_1(upload->password) &&
           (outcome == UPLOAD_NO_ANSWER || outcome == UPLOAD_MISUNDERSTOOD ||
            (outcome == UPLOAD_UNAUTHORIZED && !upload->config->endpoint.user[0]));
}

static void take_refusal(struct upload *upload)
{
    enum upload_outcome outcome = upload->answer.outcome;
    if (may_want_version_1(upload)) {
        disconnect(upload);
        upload->version = 1;
    } else {
        give_up(upload, outcome >= UPLOAD_UNAUTHORIZED, upload_advice(outcome));
    }
}

/* Late corrections are of no use, so what a slow connection cannot take is left out. */
static bool write_frames(struct upload *upload, const void *frames, size_t size)
{
    struct text out = text_over(upload->chunk, sizeof upload->chunk);
    (upload->version == 2 ? chunk_write : text_bytes)(&out, frames, size);
    if (link_unsent(upload->link) > BEHIND_BYTES ||
        !link_write(upload->link, upload->chunk, text_length(&out)))
        return false;
    upload->bytes += (json_int_t)size;
    upload->has_sent = true;
    return true;
}

/* Also after a gap, in which the base may have changed. */
static void greet(struct upload *upload)
{
    struct greeting greeting = bases_greeting(upload->bases);
    upload->needs_greeting = greeting.size && !write_frames(upload, greeting.bytes, greeting.size);
}

static void send_to_caster(void *carrier, const uint8_t *frames, size_t size, int64_t cycle_ms)
{
    (void)cycle_ms;
    struct upload *upload = carrier;
    upload->awaits_data = false;
    if (!is_streaming(upload))
        return;
    if (upload->needs_greeting)
        greet(upload);
    if (!upload->needs_greeting && write_frames(upload, frames, size))
        return;
    upload->needs_greeting = true;
    upload->left_out += (json_int_t)frames_count(frames, size);
}

static void on_open(void *context)
{
    struct upload *upload = context;
    const struct link_spec *url = &upload->config->endpoint;
    struct address_text host = address_text(&url->address);
    struct ntrip_request request = {.version = upload->version,
                                    .host = host.text,
                                    .mountpoint = url->resource,
                                    .user = url->user,
                                    .password = upload->password,
                                    .client_version = navgate_version};
    char buffer[NTRIP_REQUEST_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    upload_write_request(&out, &request);
    link_write(upload->link, buffer, text_length(&out));
    explicit_bzero(buffer, sizeof buffer);
    upload->has_asked = true;
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size)
{
    struct upload *upload = context;
    if (is_streaming(upload))
        return;
    upload_answer_feed(&upload->answer, bytes, size);
    if (is_streaming(upload)) {
        upload->streams++;
        upload->problem.message[0] = '\0';
        log_limited(&upload->log, LEVEL_INFO, "%s: sending to %s in NTRIP %d", upload->config->name,
                    upload->config->endpoint.path, upload->version);
        greet(upload);
    } else if (upload->answer.outcome != UPLOAD_PENDING) {
        take_refusal(upload);
    }
}

static void on_absent(void *context, const char *problem)
{
    struct upload *upload = context;
    if (is_streaming(upload)) {
        give_up(upload, false,
                "the connection has ended; if this repeats, check that no other base uses the "
                "mountpoint");
    } else if (upload->has_asked) {
        upload_answer_finish(&upload->answer);
        if (upload->answer.outcome == UPLOAD_ACCEPTED)
            upload->answer.outcome = UPLOAD_UNAVAILABLE;
        take_refusal(upload);
    } else {
        give_up(upload, false, problem_without_name(problem, &upload->config->endpoint));
    }
}

static void connect_now(struct upload *upload)
{
    static const struct link_handler handler = {on_open, on_bytes, on_absent};
    const struct output_config *config = upload->config;
    struct error error;
    if (!rtcm_read_password(config, upload->password, &error)) {
        give_up(upload, false, error.message);
    } else if (upload->version == 1 && !upload_suits_version_1(upload->password)) {
        give_up(upload, true, "NTRIP 1 cannot send a password with a blank; use ntrip://");
    } else {
        upload->answer = (struct upload_answer){.version = upload->version};
        upload->has_asked = upload->has_sent = false;
        upload->open_s = upload->behind_s = upload->wait_s = 0;
        struct link_options options = {.is_output = true, .ca_file = &config->rtcm.ca_file};
        upload->link = link_open(upload->loop, &config->endpoint, options, &handler, upload);
    }
}

/* A corrected password need not sit out the wait that the wrong one earned. */
static bool has_new_password(const struct upload *upload)
{
    char password[URL_PASSWORD_MAX + 1];
    struct error ignored;
    bool is_new = upload->answer.outcome == UPLOAD_UNAUTHORIZED &&
                  rtcm_read_password(upload->config, password, &ignored) &&
                  strcmp(password, upload->password) != 0;
    explicit_bzero(password, sizeof password);
    return is_new;
}

static void on_tick(void *context)
{
    struct upload *upload = context;
    if (!upload->link) {
        upload->wait_s -= upload->wait_s > 0;
        if ((upload->wait_s == 0 && !upload->awaits_data) || has_new_password(upload))
            connect_now(upload);
        return;
    }
    upload->open_s += upload->has_asked && upload->open_s < ANSWER_WITHIN_S + PROVEN_AFTER_S;
    upload->behind_s = link_unsent(upload->link) > BEHIND_BYTES ? upload->behind_s + 1 : 0;
    if (upload->behind_s >= STALLED_AFTER_S)
        give_up(upload, false, "the caster takes no more data; check the network");
    else if (!is_streaming(upload) && upload->open_s > ANSWER_WITHIN_S)
        on_absent(upload, "");
}

static void *open_upload(const struct output_config *config, const struct services *services,
                         const struct bases *bases, struct error *error)
{
    (void)error;
    struct upload *upload = must_allocate(sizeof *upload);
    upload->config = config;
    upload->loop = services->loop;
    upload->bases = bases;
    upload->version = config->endpoint.ntrip_version;
    loop_add_tick(upload->loop, &upload->tick, on_tick, upload);
    connect_now(upload);
    return upload;
}

static void add_status(const void *carrier, json_t *status)
{
    const struct upload *upload = carrier;
    json_object_update_new(status, json_pack("{sb sI sI sI}", "connected", is_streaming(upload),
                                             "bytes", upload->bytes, "left_out", upload->left_out,
                                             "reconnects", reconnects_among(upload->streams)));
    status_set_text(status, "problem", upload->problem.message);
}

static void close_upload(void *carrier)
{
    struct upload *upload = carrier;
    loop_remove_tick(upload->loop, &upload->tick);
    if (is_streaming(upload) && upload->version == 2)
        link_write(upload->link, LAST_CHUNK, strlen(LAST_CHUNK));
    disconnect(upload);
    explicit_bzero(upload->password, sizeof upload->password);
    free(upload);
}

const struct carrier upload_carrier = {open_upload, send_to_caster, add_status, close_upload};

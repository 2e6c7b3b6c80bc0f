/* Our own NTRIP caster, with one mountpoint. */
#include <stdlib.h>

#include "adapters/ntrip/caster/answer.h"
#include "adapters/ntrip/caster/logins.h"
#include "adapters/ntrip/chunks.h"
#include "base/clock.h"
#include "base/version.h"
#include "config/sections/rtcm.h"
#include "net/io/server/server.h"
#include "net/outputs/rtcm/carrier.h"
#include "net/receivers/status_json.h"

enum { ASK_WITHIN_MS = 10000, IDLE_AFTER_MS = 5000 };

struct rover {
    struct petition *petition; /* from its first byte until it is answered */
    int64_t accepted_ms;
    bool is_streaming, takes_chunks, has_ended;
};

struct caster {
    const struct output_config *config;
    const struct services *services;
    const struct bases *bases;
    struct server *server;
    struct tick tick;
    struct logins logins;
    bool has_read_password; /* in this second */
    struct error password_problem;
    int64_t sent_ms;
    json_int_t rovers, requests, bad_requests, failed_logins;
    struct log_limit login_log;
    char chunk[BASES_SENT_MAX + CHUNK_FRAMING_MAX];
};

static bool needs_login(const struct caster *caster)
{
    return caster->config->endpoint.password[0] ||
           file_is_named(&caster->config->rtcm.password_file);
}

/* The file is read again for new clients, so that a new password needs no reload. */
static bool knows_password(struct caster *caster)
{
    if (caster->has_read_password)
        return !caster->password_problem.message[0];
    caster->has_read_password = true;
    char password[URL_PASSWORD_MAX + 1];
    struct error problem = {""};
    if (rtcm_read_password(caster->config, password, &problem))
        logins_expect(&caster->logins, caster->config->endpoint.user, password);
    else
        fail(&problem, "%s; no rover can log in", problem.message);
    if (problem.message[0] && !caster->password_problem.message[0])
        log_warning("%s: %s", caster->config->name, problem.message);
    explicit_bzero(password, sizeof password);
    caster->password_problem = problem;
    return !problem.message[0];
}

/* Whoever has one IPv6 address has the whole of its /64. */
static struct client_place place_of(const struct client *client)
{
    struct client_place place = {0};
    union socket_address peer = {0};
    getpeername(client_fd(client), &peer.any, &(socklen_t){sizeof peer});
    if (peer.any.sa_family == AF_INET6)
        memcpy(place.bytes, &peer.v6.sin6_addr, IN6_IS_ADDR_V4MAPPED(&peer.v6.sin6_addr) ? 16 : 8);
    else
        memcpy(place.bytes + 12, &peer.v4.sin_addr, 4);
    return place;
}

static bool admits(struct caster *caster, struct client *client, const struct petition *petition,
                   enum refusal *refusal)
{
    *refusal = REFUSAL_UNAVAILABLE;
    if (!needs_login(caster))
        return true;
    if (!knows_password(caster))
        return false;
    enum login_verdict verdict =
        logins_check(&caster->logins, petition, place_of(client), clock_monotonic_ms());
    *refusal = verdict == LOGIN_BARRED ? REFUSAL_BARRED : REFUSAL_LOGIN;
    if (verdict == LOGIN_WRONG || verdict == LOGIN_BARRED) {
        caster->failed_logins++;
        log_limited(&caster->login_log, LEVEL_WARNING, "%s: refused %s: %s", caster->config->name,
                    client_address(client).text,
                    verdict == LOGIN_WRONG ? "wrong user name or password"
                                           : "too many failed logins from its address");
    }
    return verdict == LOGIN_GOOD;
}

static void write_table(const struct caster *caster, const struct petition *petition,
                        struct text *out)
{
    const struct rtcm_contents *contents = bases_contents(caster->bases);
    char type_buffer[CONTENTS_TEXT_MAX], constellation_buffer[64];
    struct text types = text_over(type_buffer, sizeof type_buffer);
    struct text constellations = text_over(constellation_buffer, sizeof constellation_buffer);
    contents_write_types(contents, &types);
    contents_write_constellations(contents, &constellations);
    struct stream_listing listing = {.mountpoint = caster->config->endpoint.resource,
                                     .identifier = caster->services->gateway->name,
                                     .format = contents_format(contents),
                                     .messages = text_string(&types),
                                     .constellations = text_string(&constellations),
                                     .carriers = contents_carriers(contents),
                                     .bits_per_second = contents->bits_per_second,
                                     .needs_login = needs_login(caster)};
    bases_position(caster->bases, &listing.position);
    answer_with_table(out, petition, navgate_version, &listing);
}

static void begin_stream(struct caster *caster, struct rover *rover, struct text *out)
{
    rover->is_streaming = true;
    rover->takes_chunks = petition_takes_chunks(rover->petition);
    caster->rovers++;
    answer_with_stream(out, rover->petition, navgate_version);
    struct greeting greeting = bases_greeting(caster->bases);
    (rover->takes_chunks ? chunk_write : text_bytes)(out, greeting.bytes, greeting.size);
}

static void write_answer(struct caster *caster, struct client *client, struct text *out)
{
    struct rover *rover = client_state(client);
    const struct petition *petition = rover->petition;
    bool is_ours = strcmp(petition->mountpoint, caster->config->endpoint.resource) == 0;
    enum refusal refusal = REFUSAL_NO_MOUNTPOINT;
    caster->requests++;
    /* Version 1 has no other way to say that a mountpoint is unknown. */
    if (!is_ours && (!petition->mountpoint[0] || petition_dialect(petition) == NTRIP_DIALECT_1))
        write_table(caster, petition, out);
    else if (is_ours && admits(caster, client, petition, &refusal))
        begin_stream(caster, rover, out);
    else
        answer_with_refusal(out, petition, navgate_version, refusal);
}

static void forget_petition(struct rover *rover)
{
    if (rover->petition)
        explicit_bzero(rover->petition, sizeof *rover->petition);
    free(rover->petition);
    rover->petition = NULL;
}

static void answer(struct caster *caster, struct client *client)
{
    static const enum refusal refusals[] = {[PETITION_PENDING] = REFUSAL_TOO_SLOW,
                                            [PETITION_MALFORMED] = REFUSAL_MALFORMED,
                                            [PETITION_TOO_LONG] = REFUSAL_TOO_LONG,
                                            [PETITION_NOT_A_GET] = REFUSAL_NOT_A_GET};
    static const struct petition unspoken;
    struct rover *rover = client_state(client);
    const struct petition *petition = rover->petition ? rover->petition : &unspoken;
    char buffer[ANSWER_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    if (petition->state == PETITION_WHOLE) {
        write_answer(caster, client, &out);
    } else {
        caster->bad_requests++;
        answer_with_refusal(&out, petition, navgate_version, refusals[petition->state]);
    }
    forget_petition(rover);
    client_send(client, buffer, text_length(&out));
    if (!rover->is_streaming)
        client_close(client);
}

static void on_accept(void *context, struct client *client)
{
    (void)context;
    ((struct rover *)client_state(client))->accepted_ms = clock_monotonic_ms();
}

/* With one base there is no use for a rover's GGA, so all that follows the request is dropped. */
static void on_data(void *context, struct client *client, const uint8_t *bytes, size_t size)
{
    struct rover *rover = client_state(client);
    if (rover->is_streaming)
        return;
    if (!rover->petition)
        rover->petition = must_allocate(sizeof *rover->petition);
    petition_feed(rover->petition, bytes, size);
    if (rover->petition->state != PETITION_PENDING)
        answer(context, client);
}

static void on_end(void *context, struct client *client)
{
    (void)context;
    struct rover *rover = client_state(client);
    rover->has_ended = true;
    if (!rover->is_streaming)
        client_close(client);
}

static void on_close(void *context, struct client *client)
{
    struct rover *rover = client_state(client);
    ((struct caster *)context)->rovers -= rover->is_streaming;
    forget_petition(rover);
}

/* Only a write tells a rover that has gone from one that has merely stopped sending. While the base
 * is down there is none, and rovers that keep trying would use up the places. */
static void on_tick(void *context)
{
    struct caster *caster = context;
    int64_t now_ms = clock_monotonic_ms();
    caster->has_read_password = false;
    if (caster->password_problem.message[0])
        knows_password(caster);
    bool is_idle = now_ms - caster->sent_ms >= IDLE_AFTER_MS;
    if (!is_idle && (size_t)caster->rovers == server_client_count(caster->server))
        return;
    for (struct client *at = server_first_client(caster->server); at; at = client_next(at)) {
        const struct rover *rover = client_state(at);
        if (client_is_closing(at) || now_ms - rover->accepted_ms < ASK_WITHIN_MS)
            continue;
        if (!rover->is_streaming)
            answer(caster, at);
        else if (rover->has_ended && is_idle)
            client_close(at);
    }
}

static void send_to_rovers(void *carrier, const uint8_t *frames, size_t size, int64_t cycle_ms)
{
    (void)cycle_ms;
    struct caster *caster = carrier;
    struct text chunk = text_over(caster->chunk, sizeof caster->chunk);
    chunk_write(&chunk, frames, size);
    caster->sent_ms = clock_monotonic_ms();
    for (struct client *at = server_first_client(caster->server); at; at = client_next(at)) {
        const struct rover *rover = client_state(at);
        if (rover->takes_chunks)
            client_send(at, caster->chunk, text_length(&chunk));
        else if (rover->is_streaming)
            client_send(at, frames, size);
    }
}

static void *open_caster(const struct output_config *config, const struct services *services,
                         const struct bases *bases, struct error *error)
{
    static const struct server_protocol protocol = {
        sizeof(struct rover),
        "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nContent-Length: 0\r\n\r\n",
        on_accept,
        on_data,
        on_end,
        on_close};
    struct listening listening;
    if (!listen_tcp(&config->endpoint.address, &listening, error))
        return NULL;
    struct caster *caster = must_allocate(sizeof *caster);
    caster->config = config;
    caster->services = services;
    caster->bases = bases;
    caster->server = server_open(services->loop, config, &listening, &protocol, caster);
    loop_add_tick(services->loop, &caster->tick, on_tick, caster);
    log_info("%s: listening on %s", config->name, config->endpoint.path);
    if (needs_login(caster))
        knows_password(caster);
    return caster;
}

static void add_status(const void *carrier, json_t *status)
{
    const struct caster *caster = carrier;
    server_add_status(caster->server, status);
    json_object_update_new(status, json_pack("{sI sI sI sI}", "rovers", caster->rovers, "requests",
                                             caster->requests, "bad_requests", caster->bad_requests,
                                             "failed_logins", caster->failed_logins));
    status_set_text(status, "problem", caster->password_problem.message);
}

static void close_caster(void *carrier)
{
    struct caster *caster = carrier;
    loop_remove_tick(caster->services->loop, &caster->tick);
    for (struct client *at = server_first_client(caster->server); at; at = client_next(at))
        if (((struct rover *)client_state(at))->takes_chunks)
            client_send(at, LAST_CHUNK, strlen(LAST_CHUNK));
    server_close(caster->server);
    explicit_bzero(caster->logins.expected, sizeof caster->logins.expected);
    free(caster);
}

const struct carrier caster_carrier = {open_caster, send_to_rovers, add_status, close_caster};

#include "net/receivers/corrections/upstream.h"

#include <stdlib.h>

#include "adapters/corrections/sieve.h"
#include "adapters/ntrip/reply.h"
#include "adapters/ntrip/request.h"
#include "base/clock.h"
#include "base/version.h"
#include "net/io/link/link.h"
#include "net/io/problem.h"
#include "net/receivers/baud_hunter.h"

enum { ANSWER_WITHIN_MS = 10000, GGA_EVERY_MS = 10000 };

struct upstream {
    const struct receiver_status *receiver;
    const struct upstream_handler *handler;
    void *context;
    struct link_spec spec;
    int ntrip_version;

    struct link *link;
    bool was_open;
    struct baud_hunter hunter; /* for a radio without a speed */
    int64_t waiting_since_ms;  /* for the answer, and then for the next correction */
    int64_t gga_due_ms;        /* 0 before the first */
    bool has_delivered;
    bool heard_other; /* bytes since the last correction */
    struct ntrip_reply reply;
    struct sieve sieve;
};

bool upstream_is_up(const struct upstream *upstream)
{
    return link_is_open(upstream->link) &&
           (!upstream->ntrip_version || upstream->reply.outcome == NTRIP_STREAMING);
}

static void end(struct upstream *upstream, enum ending ending, const char *problem)
{
    if (link_spec_dials(&upstream->spec))
        upstream->handler->on_end(upstream->context, ending, problem);
    else
        upstream->handler->on_trouble(upstream->context, problem);
}

static void end_as_replied(struct upstream *upstream)
{
    enum ntrip_outcome outcome = upstream->reply.outcome;
    enum ending ending = ntrip_is_lasting(outcome) ? ENDING_LASTING : ENDING_PASSING;
    if (outcome == NTRIP_NO_ANSWER || outcome == NTRIP_BAD_REQUEST)
        ending = ENDING_MISUNDERSTOOD;
    end(upstream, ending, ntrip_reply_problem(&upstream->reply).message);
}

/* A failure to send shows on the reading side. */
static void send_text(const struct upstream *upstream, const struct text *text)
{
    link_write(upstream->link, text->start, text_length(text));
}

void upstream_report_position(struct upstream *upstream)
{
    if (!upstream->ntrip_version || !upstream_is_up(upstream) ||
        !fix_has_position(&upstream->receiver->fix))
        return;
    int64_t now_ms = clock_monotonic_ms();
    /* Behind one that has not left, a position would only grow stale. */
    if (now_ms < upstream->gga_due_ms || link_unsent(upstream->link) > 0)
        return;
    char buffer[128];
    struct text gga = text_over(buffer, sizeof buffer);
    ntrip_write_gga(&gga, &upstream->receiver->fix);
    send_text(upstream, &gga);
    if (!upstream->gga_due_ms)
        upstream->waiting_since_ms = now_ms;
    /* It leaves with an epoch, the one nearest to its time. */
    upstream->gga_due_ms = now_ms + GGA_EVERY_MS - upstream->receiver->cycle_ms / 2;
}

static void on_message(void *context, const struct correction *message)
{
    struct upstream *upstream = context;
    baud_hunter_saw_frame(&upstream->hunter);
    link_confirm_baud(upstream->link);
    if (!upstream->handler->on_message(upstream->context, message))
        return;
    upstream->waiting_since_ms = clock_monotonic_ms();
    upstream->has_delivered = true;
    upstream->heard_other = false;
}

static void on_data(void *context, const uint8_t *bytes, size_t size)
{
    struct upstream *upstream = context;
    upstream->heard_other = true;
    sieve_feed(&upstream->sieve, bytes, size);
}

static void take_reply(struct upstream *upstream, const uint8_t *bytes, size_t size)
{
    bool was_up = upstream_is_up(upstream);
    ntrip_reply_feed(&upstream->reply, bytes, size);
    if (ntrip_is_final(upstream->reply.outcome)) {
        end_as_replied(upstream);
    } else if (!was_up && upstream_is_up(upstream)) {
        upstream->waiting_since_ms = clock_monotonic_ms();
        upstream_report_position(upstream);
    }
}

static void end_by_peer(struct upstream *upstream)
{
    scanner_finish(&upstream->sieve.scanner);
    if (upstream->ntrip_version) {
        ntrip_reply_finish(&upstream->reply);
        end_as_replied(upstream);
    } else {
        end(upstream, ENDING_PASSING, "closed by the other end; check that the base is running");
    }
}

static void hunt(struct upstream *upstream)
{
    if (upstream->spec.baud || !link_baud_matters(upstream->link))
        return;
    unsigned next =
        baud_hunter_advise(&upstream->hunter, link_baud(upstream->link), clock_monotonic_ms());
    if (next)
        link_set_baud(upstream->link, next);
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size)
{
    struct upstream *upstream = context;
    if (upstream->ntrip_version) {
        take_reply(upstream, bytes, size);
        return;
    }
    baud_hunter_saw_bytes(&upstream->hunter, size, clock_monotonic_ms());
    on_data(upstream, bytes, size);
    hunt(upstream);
}

static void send_request(struct upstream *upstream)
{
    const struct link_spec *url = &upstream->spec;
    struct address_text host = address_text(&url->address);
    struct ntrip_request request = {.version = upstream->ntrip_version,
                                    .host = host.text,
                                    .mountpoint = url->resource,
                                    .user = url->user,
                                    .password = url->password,
                                    .client_version = navgate_version,
                                    .fix = &upstream->receiver->fix};
    char buffer[NTRIP_REQUEST_MAX];
    struct text text = text_over(buffer, sizeof buffer);
    ntrip_write_request(&text, &request);
    send_text(upstream, &text);
    explicit_bzero(buffer, sizeof buffer);
}

static void on_open(void *context)
{
    struct upstream *upstream = context;
    upstream->was_open = true;
    upstream->waiting_since_ms = clock_monotonic_ms();
    baud_hunter_start(&upstream->hunter, upstream->waiting_since_ms);
    if (upstream->ntrip_version)
        send_request(upstream);
    else if (!link_spec_dials(&upstream->spec))
        upstream->handler->on_trouble(upstream->context, "");
}

static void on_absent(void *context, const char *problem)
{
    struct upstream *upstream = context;
    bool dials = link_spec_dials(&upstream->spec);
    if (dials && upstream->was_open) {
        end_by_peer(upstream);
        return;
    }
    problem = problem_without_name(problem, &upstream->spec);
    struct error advice;
    fail(&advice, "%s%s", problem,
         dials && !strchr(problem, ';') ? "; check the address and the network" : "");
    end(upstream, ENDING_PASSING, advice.message);
}

static void judge_silence(struct upstream *upstream, int64_t waited_ms)
{
    int64_t limit_ms = (int64_t)(upstream->receiver->config.timeout_s * 1000);
    /* A network of bases sends nothing before it knows where we are. */
    bool awaits_position = upstream->ntrip_version && !upstream->gga_due_ms &&
                           !upstream->has_delivered && !upstream->heard_other;
    if (waited_ms < limit_ms || awaits_position)
        return;
    end(upstream, ENDING_PASSING,
        upstream->heard_other && link_baud(upstream->link)
            ? "data arrives, but no corrections; check the speed, and that the radio carries RTCM "
              "2, RTCM 3 or SBP"
        : upstream->heard_other
            ? "data arrives, but no corrections; choose a stream of RTCM 2, RTCM 3 or SBP"
            : "the stream is silent; check that the base is running, and that it covers this "
              "place");
}

void upstream_tick(struct upstream *upstream)
{
    if (!link_is_open(upstream->link))
        return;
    /* After a false start, whole frames would otherwise wait for a frame's worth of bytes. */
    scanner_doubt_held(&upstream->sieve.scanner);
    hunt(upstream);
    int64_t waited_ms = clock_monotonic_ms() - upstream->waiting_since_ms;
    if (upstream_is_up(upstream))
        judge_silence(upstream, waited_ms);
    else if (waited_ms >= ANSWER_WITHIN_MS)
        end_by_peer(upstream);
}

struct upstream *upstream_open(struct loop *loop, const struct receiver_status *receiver,
                               int ntrip_version, const struct upstream_handler *handler,
                               void *context, struct error *error)
{
    static const struct link_handler link_handler = {on_open, on_bytes, on_absent};
    struct upstream *upstream = must_allocate(sizeof *upstream);
    *upstream = (struct upstream){.receiver = receiver,
                                  .handler = handler,
                                  .context = context,
                                  .spec = receiver->config.corrections,
                                  .ntrip_version = ntrip_version};
    struct link_spec *url = &upstream->spec;
    const struct file_name *file = &receiver->config.corrections_password_file;
    if (ntrip_version && file_is_named(file) &&
        !file_read_secret(file, url->password, sizeof url->password, error)) {
        upstream_close(upstream);
        return NULL;
    }
    ntrip_reply_init(&upstream->reply, url->resource, on_data, upstream);
    sieve_init(&upstream->sieve, on_message, upstream);
    struct link_options options = {.ca_file = &receiver->config.corrections_ca_file};
    upstream->link = link_open(loop, url, options, &link_handler, upstream);
    return upstream;
}

void upstream_close(struct upstream *upstream)
{
    if (!upstream)
        return;
    if (upstream->link)
        link_close(upstream->link);
    explicit_bzero(upstream->spec.password, sizeof upstream->spec.password);
    free(upstream);
}

/* The gpsd server: its clients' comings and goings. */
#include "net/outputs/gpsd/gpsd.h"

#include <stdlib.h>

#include "base/clock.h"

enum { IDLE_MINUTES_MAX = 15, RELEASE_REFRESH_S = 5 };

struct asking {
    struct gpsd *gpsd;
    struct client *client;
};

static void on_accept(void *context, struct client *client)
{
    gpsd_greet(context, client);
}

static void on_request(void *context, const struct gpsd_request *request)
{
    struct asking *asking = context;
    if (!client_is_closing(asking->client))
        gpsd_answer(asking->gpsd, asking->client, request);
}

static void on_data(void *context, struct client *client, const uint8_t *bytes, size_t size)
{
    struct gpsd_client *state = client_state(client);
    state->idle_minutes = 0;
    if (!state->reader)
        state->reader = must_allocate(sizeof *state->reader);
    gpsd_requests_feed(state->reader, bytes, size, on_request, &(struct asking){context, client});
    if (state->reader->length == 0) {
        free(state->reader);
        state->reader = NULL;
    }
}

/* `echo '?WATCH=...' | nc` has nothing more to say, but goes on reading. */
static void on_end(void *context, struct client *client)
{
    struct gpsd_client *state = client_state(client);
    on_data(context, client, (const uint8_t *)"\n", 1);
    const struct watch *watch = &state->watch;
    bool streams = (watch->enable && watch->json) || watch_wants_frames(watch);
    state->leaves_when_answered = !streams;
    if (!streams && !state->change)
        client_close(client);
}

static void on_close(void *context, struct client *client)
{
    struct gpsd *gpsd = context;
    struct gpsd_client *state = client_state(client);
    gpsd->frame_watchers -= watch_wants_frames(&state->watch);
    free(state->reader);
    gpsd_forget_client(gpsd, client);
}

/* A client that neither watches nor asks only takes up a place. */
static void close_idle_clients(struct gpsd *gpsd)
{
    for (struct client *at = server_first_client(gpsd->server); at; at = client_next(at)) {
        struct gpsd_client *state = client_state(at);
        if (!state->watch.enable && ++state->idle_minutes > IDLE_MINUTES_MAX)
            client_close(at);
    }
}

static void match_late_links(struct gpsd *gpsd)
{
    const struct receivers *receivers = gpsd->services->receivers;
    time_t now_s = clock_wall().tv_sec;
    for (size_t i = 0; i < receivers_count(receivers); i++) {
        const struct receiver *receiver = receivers_at(receivers, i);
        const struct receiver_status *status = receiver_status(receiver);
        if (now_s - status->opened_at.tv_sec <= LINKS_SETTLE_S && gpsd_serves(gpsd, receiver))
            gpsd_match_watchers(gpsd, status);
    }
}

/* True if cgps is now being asked. */
static bool refresh_release(struct gpsd *gpsd)
{
    return !gpsd->config->gpsd_release[0] && installed_release_refresh(&gpsd->installed);
}

static void on_tick(void *context)
{
    struct gpsd *gpsd = context;
    if (++gpsd->ticks <= gpsd->match_until_tick)
        match_late_links(gpsd);
    if (gpsd->ticks % RELEASE_REFRESH_S == 0)
        refresh_release(gpsd);
    if (gpsd->ticks % 60 == 0)
        close_idle_clients(gpsd);
}

static void serve(struct gpsd *gpsd, struct listening listening)
{
    static const struct server_protocol protocol = {
        sizeof(struct gpsd_client),
        "{\"class\":\"ERROR\",\"message\":\"Too many clients\"}" LINE_END,
        on_accept,
        on_data,
        on_end,
        on_close};
    gpsd->server = server_open(gpsd->services->loop, gpsd->config, &listening, &protocol, gpsd);
}

/* Until the greeting is known the server has no sockets, and clients wait in the kernel's queue. */
static void start_accepting(void *context)
{
    struct gpsd *gpsd = context;
    if (gpsd->waiting.count == 0)
        return;
    server_close(gpsd->server);
    serve(gpsd, gpsd->waiting);
    gpsd->waiting.count = 0;
}

static void *open_gpsd(const struct output_config *config, const struct services *services,
                       struct error *error)
{
    struct listening listening;
    if (!listen_tcp(&config->endpoint.address, &listening, error))
        return NULL;
    struct gpsd *gpsd = must_allocate(sizeof *gpsd);
    gpsd->config = config;
    gpsd->services = services;
    gpsd->sentences.text = text_over(gpsd->sentences.buffer, sizeof gpsd->sentences.buffer);
    gpsd->hex_lines.text = text_over(gpsd->hex_lines.buffer, sizeof gpsd->hex_lines.buffer);
    gpsd->waiting = listening;
    serve(gpsd, (struct listening){0});
    installed_release_init(&gpsd->installed, services->loop, start_accepting, gpsd);
    if (!refresh_release(gpsd))
        start_accepting(gpsd);
    receivers_observe(services->receivers, &gpsd->observer, &gpsd_receiver_events, gpsd);
    loop_add_tick(services->loop, &gpsd->tick, on_tick, gpsd);
    log_info("%s: listening on %s", config->name, address_text(&config->endpoint.address).text);
    return gpsd;
}

static void add_status(void *handle, json_t *status)
{
    server_add_status(((struct gpsd *)handle)->server, status);
}

static void close_gpsd(void *handle)
{
    struct gpsd *gpsd = handle;
    loop_remove_tick(gpsd->services->loop, &gpsd->tick);
    receivers_unobserve(gpsd->services->receivers, &gpsd->observer);
    installed_release_free(&gpsd->installed);
    start_accepting(gpsd); /* so that the server has the sockets to close */
    server_close(gpsd->server);
    free(gpsd->pacers);
    free(gpsd);
}

const struct output_driver gpsd_output = {open_gpsd, add_status, close_gpsd,
                                          .follows_config = true};

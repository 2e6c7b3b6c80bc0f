#include "gateway.h"

#include <signal.h>

#include "base/clock.h"
#include "base/version.h"
#include "config/private_tmp.h"
#include "net/io/descriptors.h"
#include "net/outputs/notify.h"
#include "net/outputs/outputs.h"
#include "net/outputs/survey/survey.h"
#include "net/receivers/corrections/corrections.h"
#include "net/receivers/dispatch/dispatcher.h"
#include "net/receivers/reference.h"
#include "net/receivers/report.h"

enum { LEAP_REFRESH_S = 86400 };

struct gateway {
    const struct arguments *arguments;
    struct gateway_config settings;
    struct services services;
    struct outputs *outputs;
    struct corrections *corrections;
    struct tick tick;
    int64_t started_ms, ticks;
};

static json_t *status_of_receiver(void *context, const struct receiver *receiver)
{
    const struct gateway *gateway = context;
    json_t *status = receiver_status_json(receiver);
    corrections_add_status(gateway->corrections, receiver, status);
    return status;
}

static json_t *gateway_status(void *context, const struct receiver *only)
{
    const struct gateway *gateway = context;
    json_t *list = json_pack("[o*]", only ? status_of_receiver(context, only) : NULL);
    return json_pack("{ss ss sI so so}", "gateway", gateway->settings.name, "version",
                     navgate_version, "uptime_s",
                     (json_int_t)((clock_monotonic_ms() - gateway->started_ms) / 1000), "receivers",
                     list, "outputs", outputs_status(gateway->outputs));
}

static size_t connection_count(const struct config *config)
{
    size_t count = 0;
    for (size_t i = 0; i < config->receiver_count; i++)
        count += config->receivers[i].corrections.kind == LINK_NONE ? 1 : 2;
    for (size_t i = 0; i < config->output_count; i++) {
        const struct link_spec *endpoint = &config->outputs[i].endpoint;
        count += endpoint->kind != LINK_NONE && !link_spec_listens(endpoint);
    }
    return count;
}

enum outcome { APPLIED, APPLIED_IN_PART, REFUSED };

static enum outcome apply(struct gateway *gateway, const struct config *config)
{
    struct gateway_config before = gateway->settings;
    gateway->settings = config->gateway;
    struct error error;
    if (!outputs_prepare(gateway->outputs, config, &error)) {
        gateway->settings = before;
        log_error("%s", error.message);
        return REFUSED;
    }
    log_set_level(config->gateway.log_level);
    warn_of_private_tmp(config);
    descriptors_reserve(connection_count(config));
    receivers_configure(gateway->services.receivers, config);
    corrections_configure(gateway->corrections);
    bool moved = strcmp(before.name, config->gateway.name) != 0 ||
                 strcmp(before.state_dir, config->gateway.state_dir) != 0;
    return outputs_commit(gateway->outputs, config, moved) ? APPLIED : APPLIED_IN_PART;
}

/* An empty file is well-formed, but it is what a failed write leaves. */
static bool load_again(const struct gateway *gateway, struct config *config)
{
    if (!config_load(config, gateway->arguments))
        return false;
    if (config->receiver_count == 0 && receivers_count(gateway->services.receivers) > 0) {
        log_error("%s has no [receiver] any more", gateway->arguments->config_path);
        return false;
    }
    return true;
}

static bool reload(void *context, struct error *error)
{
    struct gateway *gateway = context;
    notify_reloading();
    reference_refresh_leaps();
    struct error causes = {""};
    log_copy_errors(&causes);
    struct config config;
    enum outcome outcome = load_again(gateway, &config) ? apply(gateway, &config) : REFUSED;
    config_free(&config);
    log_copy_errors(NULL);
    if (outcome == REFUSED) {
        log_error("not reloaded: the old configuration keeps running");
        fail(error, "the old configuration keeps running: %s", causes.message);
    } else if (outcome == APPLIED_IN_PART) {
        log_error("reloaded, but without the output named above; reload again once it can open");
        fail(error, "reloaded only in part: %s", causes.message);
    } else {
        log_info("reloaded");
    }
    notify_ready();
    return outcome == APPLIED;
}

static void on_reload(evutil_socket_t signal_number, short what, void *context)
{
    (void)signal_number, (void)what;
    struct error already_logged;
    reload(context, &already_logged);
}

static void on_stop(evutil_socket_t signal_number, short what, void *context)
{
    (void)signal_number, (void)what;
    event_base_loopbreak(((struct gateway *)context)->services.loop->base);
}

static void on_tick(void *context)
{
    struct gateway *gateway = context;
    if (++gateway->ticks % LEAP_REFRESH_S == 0)
        reference_refresh_leaps();
}

static void serve(struct gateway *gateway)
{
    struct loop *loop = gateway->services.loop;
    struct notifier *notifier = notifier_open(loop, gateway->services.receivers);
    loop_add_tick(loop, &gateway->tick, on_tick, gateway);
    /* One turn, in which the receivers that are there get opened. */
    event_base_loop(loop->base, EVLOOP_NONBLOCK | EVLOOP_ONCE);
    log_info("%s is ready (navgate %s)", gateway->settings.name, navgate_version);
    notify_ready();
    if (!event_base_got_break(loop->base))
        event_base_dispatch(loop->base);
    notify_stopping();
    loop_remove_tick(loop, &gateway->tick);
    notifier_close(notifier);
}

bool gateway_run(struct config *config, const struct arguments *arguments)
{
    descriptors_raise_limit();
    log_set_level(config->gateway.log_level);
    struct gateway gateway = {.arguments = arguments, .started_ms = clock_monotonic_ms()};
    struct loop *loop = loop_open();
    struct event *signals[] = {
        loop_event(loop, SIGHUP, EV_SIGNAL | EV_PERSIST, on_reload, &gateway),
        loop_event(loop, SIGTERM, EV_SIGNAL, on_stop, &gateway),
        loop_event(loop, SIGINT, EV_SIGNAL, on_stop, &gateway)};
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        event_add(signals[i], NULL);
    gateway.services = (struct services){.loop = loop,
                                         .receivers = receivers_open(loop),
                                         .gateway = &gateway.settings,
                                         .reload = reload,
                                         .context = &gateway};
    gateway.services.dispatcher =
        dispatcher_open(loop, gateway.services.receivers, gateway_status, &gateway);
    gateway.services.surveyor =
        surveyor_open(loop, gateway.services.receivers,
                      (struct status_source){gateway_status, status_of_receiver, &gateway});
    gateway.corrections = corrections_open(loop, gateway.services.receivers);
    gateway.outputs = outputs_open(&gateway.services);

    bool started = apply(&gateway, config) == APPLIED;
    config_free(config);
    if (started)
        serve(&gateway);

    outputs_close(gateway.outputs);
    surveyor_close(gateway.services.surveyor);
    corrections_close(gateway.corrections);
    dispatcher_close(gateway.services.dispatcher);
    receivers_close(gateway.services.receivers);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        event_free(signals[i]);
    loop_close(loop);
    return started;
}

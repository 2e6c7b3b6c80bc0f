#include "net/outputs/outputs.h"

#include <stdlib.h>

#include "config/index.h"
#include "net/receivers/status_json.h"

static const struct output_driver *const drivers[OUTPUT_TYPE_COUNT] = {
    [OUTPUT_GPSD] = &gpsd_output, [OUTPUT_NMEA] = &stream_output,     [OUTPUT_SBP] = &stream_output,
    [OUTPUT_MQTT] = &mqtt_output, [OUTPUT_CHRONY] = &chrony_output,   [OUTPUT_NTP] = &ntp_output,
    [OUTPUT_HTTP] = &http_output, [OUTPUT_CONTROL] = &control_output, [OUTPUT_RTCM] = &rtcm_output,
};

struct output {
    struct output_config config;
    void *handle;
    bool stopped;
    bool wanted; /* by the configuration being applied */
};

struct outputs {
    const struct services *services;
    struct output **running, **next; /* `next` has a place for each of the new configuration's */
    size_t count;
};

struct outputs *outputs_open(const struct services *services)
{
    struct outputs *outputs = must_allocate(sizeof *outputs);
    outputs->services = services;
    return outputs;
}

static struct output *open_output(struct outputs *outputs, const struct output_config *config,
                                  struct error *error)
{
    struct output *output = must_allocate(sizeof *output);
    memcpy(&output->config, config, sizeof *config);
    output->handle = drivers[config->type]->open(&output->config, outputs->services, error);
    if (output->handle)
        return output;
    fail(error, "%s: %s", config->name, error->message);
    free(output);
    return NULL;
}

static void stop_output(struct output *output)
{
    if (!output->stopped && drivers[output->config.type]->stop)
        drivers[output->config.type]->stop(output->handle);
    output->stopped = true;
}

static void close_output(struct output *output)
{
    stop_output(output);
    drivers[output->config.type]->close(output->handle);
    free(output);
}

void outputs_close(struct outputs *outputs)
{
    for (size_t i = 0; i < outputs->count; i++)
        stop_output(outputs->running[i]);
    while (outputs->count > 0)
        close_output(outputs->running[--outputs->count]);
    free(outputs->running);
    free(outputs);
}

static bool same_place(const struct output_config *a, const struct output_config *b)
{
    return a->type == b->type && link_spec_equal(&a->endpoint, &b->endpoint) &&
           strcmp(a->socket, b->socket) == 0 &&
           (!drivers[a->type]->known_by_name || strcmp(a->name, b->name) == 0);
}

/* Equal for outputs in the same place. */
static struct index_key place_key(const struct output_config *config)
{
    const struct link_spec *at = &config->endpoint;
    return index_key("%d %u %s %s %s %s", config->type, at->address.port,
                     at->address.port ? at->address.host : at->path, at->resource, config->socket,
                     drivers[config->type]->known_by_name ? config->name : "");
}

static struct output *claim_running(struct outputs *outputs, const struct index *places,
                                    const struct output_config *config)
{
    struct index_key key = place_key(config);
    for (size_t i = 0, position; index_get(places, key, i, &position); i++) {
        struct output *output = outputs->running[position];
        if (!output->wanted && same_place(&output->config, config)) {
            output->wanted = true;
            return output;
        }
    }
    return NULL;
}

/* Puts into `next` the running outputs that the new configuration has too. */
static void match_running(struct outputs *outputs, const struct config *config,
                          struct output **next)
{
    struct index *places = NULL;
    for (size_t i = 0; i < outputs->count; i++) {
        outputs->running[i]->wanted = false;
        index_add(&places, place_key(&outputs->running[i]->config), i);
    }
    for (size_t i = 0; i < config->output_count; i++)
        next[i] = claim_running(outputs, places, &config->outputs[i]);
    index_free(places);
}

static bool same_config(const struct output_config *a, const struct output_config *b)
{
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison,cert-*): both began as zeros */
    return memcmp(a, b, sizeof *a) == 0;
}

/* `running` is the output in its place, or NULL. */
static bool can_open(const struct outputs *outputs, const struct output *running,
                     const struct output_config *config, struct error *error)
{
    const struct output_driver *driver = drivers[config->type];
    bool is_new_in_reload = running ? !same_config(&running->config, config) : outputs->count > 0;
    if (driver->can_read_files && is_new_in_reload && !driver->can_read_files(config, error))
        return false;
    return !driver->can_open || driver->can_open(config, outputs->services, error);
}

static bool all_can_open(const struct outputs *outputs, const struct config *config,
                         struct output *const *next, struct error *error)
{
    for (size_t i = 0; i < config->output_count; i++)
        if (!can_open(outputs, next[i], &config->outputs[i], error))
            return fail(error, "%s: %s", config->outputs[i].name, error->message);
    return true;
}

static struct index_key port_key(const struct link_spec *spec)
{
    return index_key("port %u", spec->address.port);
}

static struct index_key type_key(const struct output_config *config)
{
    return index_key("type %d", config->type);
}

static void note_port(struct index **held, const struct link_spec *spec)
{
    if (link_spec_listens(spec))
        index_add(held, port_key(spec), 0);
}

/* What is free only at the commit: the ports of the outputs that leave and of the receivers, and
 * whatever else an output that leaves may share with a new one of its type. */
static struct index *held_until_commit(const struct outputs *outputs)
{
    struct index *held = NULL;
    for (size_t i = 0; i < outputs->count; i++) {
        const struct output *old = outputs->running[i];
        if (old->wanted)
            continue;
        note_port(&held, &old->config.endpoint);
        index_add(&held, type_key(&old->config), 0);
    }
    const struct receivers *receivers = outputs->services->receivers;
    for (size_t i = 0; i < receivers_count(receivers); i++) {
        const struct receiver_config *old = &receiver_status(receivers_at(receivers, i))->config;
        note_port(&held, &old->source);
        note_port(&held, &old->corrections);
    }
    return held;
}

static bool must_wait(const struct index *held, const struct output_config *config)
{
    const struct link_spec *at = &config->endpoint;
    return index_count(held, link_spec_listens(at) ? port_key(at) : type_key(config)) > 0;
}

/* Fills the gaps in `next` with those that can run beside the old ones: all of them, or none. */
static bool open_new(struct outputs *outputs, const struct config *config, struct output **next,
                     struct error *error)
{
    struct index *held = held_until_commit(outputs);
    bool good = true;
    for (size_t i = 0; i < config->output_count && good; i++)
        if (!next[i] && !must_wait(held, &config->outputs[i]))
            good = (next[i] = open_output(outputs, &config->outputs[i], error)) != NULL;
    index_free(held);
    for (size_t i = 0; i < config->output_count && !good; i++)
        if (next[i] && !next[i]->wanted)
            close_output(next[i]);
    return good;
}

bool outputs_prepare(struct outputs *outputs, const struct config *config, struct error *error)
{
    struct output **next = must_allocate(config->output_count * sizeof(struct output *));
    match_running(outputs, config, next);
    bool good =
        all_can_open(outputs, config, next, error) && open_new(outputs, config, next, error);
    if (good)
        outputs->next = next;
    else
        free(next);
    return good;
}

/* False if it must be opened anew. */
static bool update_in_place(struct output *output, const struct output_config *config,
                            bool gateway_changed)
{
    const struct output_driver *driver = drivers[config->type];
    if (same_config(&output->config, config) && !(gateway_changed && driver->copies_gateway))
        return true;
    if (!driver->follows_config)
        return false;
    memcpy(&output->config, config, sizeof *config);
    return true;
}

bool outputs_commit(struct outputs *outputs, const struct config *config, bool gateway_changed)
{
    while (outputs->count > 0)
        if (!outputs->running[--outputs->count]->wanted)
            close_output(outputs->running[outputs->count]);
    free(outputs->running);
    outputs->running = outputs->next;
    for (size_t i = 0; i < config->output_count; i++) {
        struct output *output = outputs->next[i];
        if (output && output->wanted &&
            !update_in_place(output, &config->outputs[i], gateway_changed)) {
            close_output(output);
            output = NULL;
        }
        struct error error;
        if (output || (output = open_output(outputs, &config->outputs[i], &error)) != NULL)
            outputs->running[outputs->count++] = output;
        else
            log_error("%s", error.message);
    }
    return outputs->count == config->output_count;
}

json_t *outputs_status(const struct outputs *outputs)
{
    json_t *list = json_array();
    for (size_t i = 0; i < outputs->count; i++) {
        const struct output *output = outputs->running[i];
        const struct output_config *config = &output->config;
        json_t *status =
            json_pack("{ss ss}", "type", output_type_name(config->type), "name", config->name);
        if (config->endpoint.kind)
            status_set_text(status, "address", link_spec_text(&config->endpoint).text);
        drivers[config->type]->add_status(output->handle, status);
        json_array_append_new(list, status);
    }
    return list;
}

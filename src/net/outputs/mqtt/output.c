/* An MQTT output. On the event loop, topics/ makes messages and hands them to sender/. Its thread
 * keeps them in queue/, in memory or on disk, and sends them as scheduler/ says, until connection/
 * has them acknowledged. */
#include "net/outputs/output.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "net/outputs/mqtt/connection/client.h"
#include "net/outputs/mqtt/queue/spool.h"
#include "net/outputs/mqtt/topics/command_topic.h"
#include "net/outputs/mqtt/topics/publisher.h"
#include "net/outputs/mqtt/topics/topic.h"
#include "net/receivers/status_json.h"

struct mqtt {
    struct mqtt_setup setup;
    struct sender *sender;
    struct publisher *publisher;
    struct command_topic *commands;
};

static void on_greeting(void *context)
{
    publisher_refresh(((struct mqtt *)context)->publisher);
}

static void on_command(void *context, const struct message *command)
{
    command_topic_receive(((struct mqtt *)context)->commands, command);
}

/* A mistake here would otherwise show only in the first outage. A disk that has turned read-only
 * is no mistake, and must not keep the gateway from starting. */
static bool prepare_state_dir(const char *path, struct error *error)
{
    struct stat status;
    if (!path[0])
        return true;
    if (spool_make_directory(path) && stat(path, &status) == 0) {
        errno = ENOTDIR;
        if (S_ISDIR(status.st_mode) && access(path, W_OK | X_OK) == 0)
            return true;
    }
    bool disk_is_at_fault = errno == EROFS || errno == ENOSPC || errno == EIO;
    fail(error, "cannot write in the state directory %s: %s", path, strerror(errno));
    if (disk_is_at_fault)
        log_error("%s", error->message);
    return disk_is_at_fault;
}

static bool can_open(const struct output_config *config, const struct services *services,
                     struct error *error)
{
    (void)config;
    return prepare_state_dir(services->gateway->state_dir, error);
}

static bool can_read_files(const struct output_config *config, struct error *error)
{
    return client_check_files(&config->mqtt, error);
}

/* Two outputs may lead to one broker, where equal ids would throw each other out. */
static void choose_client_id(struct mqtt_setup *setup)
{
    const struct output_config *output = &setup->output;
    bool named = strcmp(output->name, output_type_name(output->type)) != 0;
    if (output->mqtt.client_id[0])
        snprintf(setup->client_id, sizeof setup->client_id, "%s", output->mqtt.client_id);
    else
        snprintf(setup->client_id, sizeof setup->client_id, "navgate-%s%s%s", setup->gateway.name,
                 named ? ":" : "", named ? output->name : "");
}

static void *open_mqtt(const struct output_config *config, const struct services *services,
                       struct error *error)
{
    static const struct sender_events events = {on_greeting, on_command};
    struct mqtt *mqtt = must_allocate(sizeof *mqtt);
    struct mqtt_setup *setup = &mqtt->setup;
    setup->output = *config;
    setup->gateway = *services->gateway;
    choose_client_id(setup);
    memcpy(setup->status_topic, topic_of(setup, NULL, "status").text, TOPIC_MAX);
    memcpy(setup->command_topics, topic_of(setup, "+", "command").text, TOPIC_MAX);
    mqtt->sender = sender_open(services->loop, setup, &events, mqtt, error);
    if (!mqtt->sender) {
        free(mqtt);
        return NULL;
    }
    mqtt->publisher = publisher_open(setup, services, mqtt->sender);
    mqtt->commands = command_topic_open(setup, services, mqtt->sender);
    return mqtt;
}

static void add_status(void *handle, json_t *status)
{
    struct mqtt *mqtt = handle;
    const struct url *url = &mqtt->setup.output.mqtt.url;
    struct sender_status now = sender_status(mqtt->sender);
    json_object_update_new(
        status,
        json_pack("{so sb sI sI sI sI sI}", "broker",
                  json_sprintf("%s://%s", url->scheme, address_text(&url->address).text),
                  "connected", now.connected, "published", (json_int_t)now.published, "reconnects",
                  reconnects_among(now.connections), "spool_depth", (json_int_t)now.depth,
                  "spool_bytes", (json_int_t)now.bytes, "dropped", (json_int_t)now.dropped));
    status_set_count(status, "topics_set_aside", now.topics_set_aside);
    status_set_count(status, "held", now.held);
    if (isfinite(now.rate))
        json_object_set_new(status, "publish_rate", json_integer((json_int_t)ceil(now.rate)));
    status_set_text(status, "problem", now.problem.message);
    status_set_text(status, "spool_problem", now.spool_problem.message);
}

static void stop_mqtt(void *handle)
{
    struct mqtt *mqtt = handle;
    command_topic_close(mqtt->commands);
    publisher_close(mqtt->publisher);
    sender_stop(mqtt->sender);
}

static void close_mqtt(void *handle)
{
    struct mqtt *mqtt = handle;
    sender_close(mqtt->sender);
    free(mqtt);
}

const struct output_driver mqtt_output = {
    .open = open_mqtt,
    .add_status = add_status,
    .close = close_mqtt,
    .known_by_name = true,
    .copies_gateway = true,
    .can_open = can_open,
    .can_read_files = can_read_files,
    .stop = stop_mqtt,
};

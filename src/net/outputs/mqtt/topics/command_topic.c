#include "net/outputs/mqtt/topics/command_topic.h"

#include <stdio.h>
#include <stdlib.h>

#include "net/outputs/json_line.h"
#include "net/outputs/mqtt/topics/topic.h"
#include "net/receivers/dispatch/dispatcher.h"
#include "net/receivers/status_json.h"

enum { UNDER_WAY_MAX = 32 };

/* A command whose reply is owed. */
struct caller {
    struct command_topic *commands; /* NULL while the place is free */
    char receiver[NAME_TEXT_MAX];
};

struct command_topic {
    const struct mqtt_setup *setup;
    const struct services *services;
    struct sender *sender;
    struct caller callers[UNDER_WAY_MAX];
    struct log_limit refusal_log;
};

struct command_topic *command_topic_open(const struct mqtt_setup *setup,
                                         const struct services *services, struct sender *sender)
{
    struct command_topic *commands = must_allocate(sizeof *commands);
    commands->setup = setup;
    commands->services = services;
    commands->sender = sender;
    return commands;
}

void command_topic_close(struct command_topic *commands)
{
    for (size_t i = 0; i < UNDER_WAY_MAX; i++)
        if (commands->callers[i].commands)
            dispatcher_forget(commands->services->dispatcher, &commands->callers[i]);
    free(commands);
}

static void post_reply(struct command_topic *commands, const char *receiver, const json_t *reply)
{
    struct topic topic = topic_of(commands->setup, receiver, "reply");
    char *line = json_line(reply);
    sender_post(commands->sender,
                &(struct publication){topic.text, line, strlen(line) - 1, {LANE_LIVE, 1, false}});
    free(line);
}

static void on_reply(void *context, json_t *reply)
{
    struct caller *caller = context;
    post_reply(caller->commands, caller->receiver, reply);
    caller->commands = NULL;
}

static void reject(struct command_topic *commands, const char *receiver, json_t *request,
                   const char *reason)
{
    json_t *reply = json_pack("{sO* ss ss so}", "id", json_object_get(request, "id"), "receiver",
                              receiver, "outcome", "rejected", "reason", json_from_bytes(reason));
    post_reply(commands, receiver, reply);
    json_decref(reply);
    log_limited(&commands->refusal_log, LEVEL_WARNING, "%s: a command from MQTT: rejected: %s",
                receiver, reason);
}

/* The level that the subscription leaves open. False if it could not be a receiver's name. */
static bool read_receiver(const struct command_topic *commands, const char *topic,
                          char name[NAME_TEXT_MAX])
{
    const char *filter = commands->setup->command_topics;
    size_t start = strcspn(filter, "+");
    if (strncmp(topic, filter, start) != 0)
        return false;
    size_t length = strcspn(topic + start, "/");
    char level[NAME_TEXT_MAX + 1];
    snprintf(level, sizeof level, "%.*s", (int)length, topic + start);
    return strcmp(topic + start + length, filter + start + 1) == 0 &&
           name_parse(level, name, &(struct error){""});
}

static json_t *read_request(const struct message *command, struct error *error)
{
    if (command->payload_size > COMMAND_MAX_BYTES) {
        fail(error, "a command may have at most %d bytes", COMMAND_MAX_BYTES);
        return NULL;
    }
    json_error_t problem;
    json_t *request = json_loadb(message_payload(command), command->payload_size, 0, &problem);
    if (json_is_object(request))
        return request;
    /* Not jansson's own words: they quote the text, which may hold a password. */
    if (request)
        fail(error, "a command is a JSON object with a \"verb\"");
    else
        fail(error, "the command is not valid JSON, near byte %d", problem.position);
    json_decref(request);
    return NULL;
}

/* In exact letters, since a broker's access rules go by the exact topic. */
static bool serves(const struct command_topic *commands, const char *name)
{
    const struct receiver *receiver = receivers_find(commands->services->receivers, name);
    return receiver && strcmp(receiver_status(receiver)->config.name, name) == 0 &&
           receiver_rank(receiver, &commands->setup->output.receivers) >= 0;
}

static bool submit(struct command_topic *commands, const char *receiver, json_t *request,
                   struct error *error)
{
    if (!serves(commands, receiver))
        return fail(error, "no receiver is named '%s' here", receiver);
    struct caller *caller = commands->callers;
    while (caller->commands)
        if (++caller == commands->callers + UNDER_WAY_MAX)
            return fail(error, "%d commands are under way already; wait for their replies",
                        UNDER_WAY_MAX);
    caller->commands = commands;
    snprintf(caller->receiver, sizeof caller->receiver, "%s", receiver);
    json_object_set_new(request, "receiver", json_string(receiver));
    dispatcher_submit(commands->services->dispatcher, request,
                      (struct command_origin){.local = false, .name = "MQTT"}, on_reply, caller);
    return true;
}

void command_topic_receive(struct command_topic *commands, const struct message *command)
{
    char receiver[NAME_TEXT_MAX];
    /* An empty message is how a retained one gets deleted. */
    if (!commands->setup->output.mqtt.commands || command->payload_size == 0 ||
        !read_receiver(commands, command->topic, receiver))
        return;
    if (command->options.retain) {
        log_limited(&commands->refusal_log, LEVEL_WARNING,
                    "%s: ignoring a retained command on %s; send commands without retain", receiver,
                    command->topic);
        return;
    }
    struct error error;
    json_t *request = read_request(command, &error);
    if (!request || !submit(commands, receiver, request, &error))
        reject(commands, receiver, request, error.message);
    json_decref(request);
}

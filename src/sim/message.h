/* Commands and answers, read and written through the message tables. */
#pragma once

#include <jansson.h>

#include "adapters/schema/catalog.h"
#include "sim/state.h"

/* Adds the named message to `out`, and releases `fields`. */
void sim_send(const struct sim_receiver *receiver, const char *name, json_t *fields,
              struct text *out);

/* A command that has its table's length, with every value in range. */
struct command {
    struct sim_receiver *receiver;
    const json_t *fields;
    struct text *out;
    struct error *why;
};

/* False, with the reason in `why`, if the receiver refuses. */
typedef bool command_handler(const struct command *command);

struct named_handler {
    const char *name; /* NULL ends a list */
    command_handler *obey;
};

/* NULL if there is none, or no name. */
command_handler *handler_named(const struct named_handler *handlers, const char *name);

/* 0 for a field that this form of the command lacks. */
static inline double command_number(const struct command *command, const char *field)
{
    return json_number_value(json_object_get(command->fields, field));
}

static inline int command_integer(const struct command *command, const char *field)
{
    return (int)fmin(command_number(command, field), INT32_MAX);
}

/* Whether a decoded frame is as long as its table, and well-formed. */
bool decoded_is_whole(const json_t *decoded);

/* One line: the command's name, its bytes, what became of it, and why, unless that is NULL. */
void sim_log_command(const char *name, const struct frame *frame, const char *outcome,
                     const char *why);

/* The same for one that was accepted if it is `done`, and else rejected. */
void sim_log_verdict(const char *name, const struct frame *frame, bool done,
                     const struct error *why);

/* The scanner's handler. */
frame_handler sim_take_frame;

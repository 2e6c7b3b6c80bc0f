#include "sim/message.h"

#include "adapters/catalog.h"
#include "base/log.h"

enum { LOGGED_BYTES_MAX = 96 };

static bool build(const struct sim_receiver *receiver, struct catalog_entry entry,
                  const json_t *fields, struct text *out, struct error *error)
{
    const struct sim_model *model = sim_model_of(receiver);
    return model->build ? model->build(receiver, entry.message, fields, out, error)
                        : catalog_entry_build(entry, fields, out, error);
}

void sim_send(const struct sim_receiver *receiver, const char *name, json_t *fields,
              struct text *out)
{
    struct catalog_entry entry;
    struct error error;
    if (!catalog_lookup(name, &entry, &error) || !build(receiver, entry, fields, out, &error))
        log_warning("cannot send %s: %s", name, error.message);
    json_decref(fields);
}

command_handler *handler_named(const struct named_handler *handlers, const char *name)
{
    for (; name && handlers->name; handlers++)
        if (strcmp(name, handlers->name) == 0)
            return handlers->obey;
    return NULL;
}

bool decoded_is_whole(const json_t *decoded)
{
    return json_object_get(decoded, "fields") && !json_object_get(decoded, "short") &&
           !json_object_get(decoded, "extra") && !json_object_get(decoded, "malformed");
}

void sim_log_command(const char *name, const struct frame *frame, const char *outcome,
                     const char *why)
{
    char buffer[2 * LOGGED_BYTES_MAX + 1];
    struct text bytes = text_over(buffer, sizeof buffer);
    size_t shown = frame->size < LOGGED_BYTES_MAX ? frame->size : LOGGED_BYTES_MAX;
    if (adapters[frame->protocol]->is_text)
        text_bytes(&bytes, frame->bytes, shown);
    else
        text_hex(&bytes, frame->bytes, shown);
    log_info("command %s %s%s: %s%s%s", name ? name : "unknown", text_string(&bytes),
             shown < frame->size ? "..." : "", outcome, why ? ", " : "", why ? why : "");
}

void sim_log_verdict(const char *name, const struct frame *frame, bool done,
                     const struct error *why)
{
    sim_log_command(name, frame, done ? "accepted" : "rejected", done ? NULL : why->message);
}

/* SBP's settings and reset messages. */
#include "sim/sbp/input.h"

#include "adapters/catalog.h"
#include "adapters/sbp/frame.h"
#include "sim/message.h"
#include "sim/sbp/settings.h"

enum { SECTION, NAME, VALUE, PARTS_MAX };

/* Finds the NUL-ended parts of the request's one string. Returns how many, or -1 if it is not made
 * of at most three such parts. */
static int split(const struct command *command, const char *parts[PARTS_MAX])
{
    const json_t *setting = json_object_get(command->fields, "setting");
    const char *text = json_string_value(setting);
    size_t length = json_string_length(setting), at = 0;
    int count = 0;
    for (; at < length && count < PARTS_MAX; at += strlen(text + at) + 1)
        parts[count++] = text + at;
    return at == length ? count : -1;
}

/* A reference to the request's own string if there is no such setting. */
static json_t *described(const struct command *command, int index, bool typed)
{
    char buffer[SBP_PAYLOAD_MAX];
    struct text text = text_over(buffer, sizeof buffer);
    if (!sbp_setting_describe(command->receiver, index, typed, &text))
        return json_incref(json_object_get(command->fields, "setting"));
    return json_stringn(buffer, text_length(&text));
}

static bool read_setting(const struct command *command)
{
    const char *parts[PARTS_MAX];
    if (split(command, parts) != NAME + 1)
        return fail(command->why, "it needs a section and a name, each ended by a NUL");
    int index = sbp_setting_find(parts[SECTION], parts[NAME]);
    sim_send(command->receiver, "MSG_SETTINGS_READ_RESP",
             json_pack("{so}", "setting", described(command, index, false)), command->out);
    return index >= 0 || fail(command->why, "there is no such setting");
}

static bool read_by_index(const struct command *command)
{
    int index = command_integer(command, "index");
    json_t *setting = described(command, index, true);
    if (setting)
        sim_send(command->receiver, "MSG_SETTINGS_READ_BY_INDEX_RESP",
                 json_pack("{si so}", "index", index, "setting", setting), command->out);
    else
        sim_send(command->receiver, "MSG_SETTINGS_READ_BY_INDEX_DONE", NULL, command->out);
    return true;
}

static bool write_setting(const struct command *command)
{
    const char *parts[PARTS_MAX];
    int index = -1;
    enum write_status status = WRITE_BAD_NAME;
    if (split(command, parts) == PARTS_MAX) {
        index = sbp_setting_find(parts[SECTION], parts[NAME]);
        status = sbp_setting_write(command->receiver, index, parts[VALUE]);
    }
    sim_send(command->receiver, "MSG_SETTINGS_WRITE_RESP",
             json_pack("{si so}", "status", status, "setting", described(command, index, false)),
             command->out);
    return status == WRITE_ACCEPTED || fail(command->why, "status %d", status);
}

static bool save_settings(const struct command *command)
{
    command->receiver->sbp_saved_values = command->receiver->sbp_values;
    return true;
}

/* Whatever was not saved is lost. */
static bool reset(const struct command *command)
{
    enum { RESTORE_DEFAULTS = 1, SOFTWARE_RESET = 1, COLD_START = 0 };
    struct sim_receiver *receiver = command->receiver;
    if ((int64_t)command_number(command, "flags") & RESTORE_DEFAULTS)
        receiver->sbp_saved_values = (struct sbp_values){0};
    sim_restart(receiver, RESTART_FACTORY);
    sbp_settings_load(receiver);
    sim_send(receiver, "MSG_STARTUP",
             json_pack("{si si}", "cause", SOFTWARE_RESET, "startup_type", COLD_START),
             command->out);
    return true;
}

static bool reset_filters(const struct command *command)
{
    command->receiver->corrections.epochs_used = 0;
    return true;
}

static const struct named_handler handlers[] = {
    {"MSG_SETTINGS_READ_REQ", read_setting},
    {"MSG_SETTINGS_READ_BY_INDEX_REQ", read_by_index},
    {"MSG_SETTINGS_WRITE", write_setting},
    {"MSG_SETTINGS_SAVE", save_settings},
    {"MSG_RESET", reset},
    {"MSG_RESET_DEP", reset},
    {"MSG_RESET_FILTERS", reset_filters},
    {0},
};

void sim_sbp_obey(struct sim_receiver *receiver, const struct frame *frame, struct text *out)
{
    struct error why;
    json_t *decoded = catalog_describe(frame);
    const char *name = json_string_value(json_object_get(decoded, "name"));
    struct command command = {receiver, json_object_get(decoded, "fields"), out, &why};
    command_handler *obey = handler_named(handlers, name);
    if (frame->sender != SBP_SENDER_HOST) {
        if (obey) /* the rest is a base station's chatter */
            sim_log_command(name, frame, "ignored", "its sender is not 0x42");
    } else if (!obey) {
        sim_log_command(name, frame, "ignored", "it is not simulated");
    } else {
        bool done = decoded_is_whole(decoded) ? obey(&command) : fail(&why, "its length is wrong");
        sim_log_verdict(name, frame, done, &why);
    }
    json_decref(decoded);
}

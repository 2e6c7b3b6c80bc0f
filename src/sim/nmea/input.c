/* $PSRF100 to $PSRF106. NMEA has no acknowledgements, so a refusal shows only in the log. */
#include "sim/nmea/input.h"

#include "adapters/nmea/tables/catalog.h"
#include "sim/message.h"
#include "sim/nmea/output.h"
#include "sim/world/datum.h"

static bool set_serial_port(const struct command *command)
{
    struct sim_receiver *receiver = command->receiver;
    if (command_integer(command, "protocol") == 0) {
        if (command_integer(command, "data_bits") != 8 ||
            command_integer(command, "stop_bits") != 1 || command_integer(command, "parity") != 0)
            return fail(command->why, "binary needs 8 data bits, 1 stop bit and no parity");
        receiver->settings.protocol = receiver->setup.protocol == SIM_SIRF ? SIM_SIRF : SIM_OSP;
    }
    receiver->settings.baud = command_integer(command, "baud");
    return true;
}

static bool initialize(const struct command *command)
{
    sim_restart(command->receiver, sim_restart_of_flags(command_integer(command, "reset_config")));
    return true;
}

/* The second port is not simulated, but setting it restarts the receiver. */
static bool set_dgps_port(const struct command *command)
{
    sim_restart(command->receiver, RESTART_HOT);
    return true;
}

static bool query_or_set_rate(const struct command *command)
{
    struct sim_settings *settings = &command->receiver->settings;
    int sentence = command_integer(command, "message");
    settings->sentences[sentence].unchecked = !command_integer(command, "checksum");
    if (command_integer(command, "mode") == 0)
        settings->sentences[sentence].period = (uint8_t)command_integer(command, "rate");
    else
        sim_nmea_send(command->receiver, 1U << sentence, command->out);
    return true;
}

static bool set_development_data(const struct command *command)
{
    command->receiver->settings.nmea_debug = command_integer(command, "debug");
    return true;
}

static bool select_datum(const struct command *command)
{
    int datum = command_integer(command, "datum");
    if (!sim_datum_exists(datum))
        return fail(command->why, "there is no datum %d", datum);
    command->receiver->settings.datum = datum;
    return true;
}

static const struct named_handler handlers[] = {
    {"PSRF100", set_serial_port}, {"PSRF101", initialize},
    {"PSRF102", set_dgps_port},   {"PSRF103", query_or_set_rate},
    {"PSRF104", initialize},      {"PSRF105", set_development_data},
    {"PSRF106", select_datum},    {0},
};

/* Building the sentence again checks every value against its table. */
static bool is_in_range(const char *name, const struct command *command)
{
    char buffer[FRAME_MAX];
    struct text scratch = text_over(buffer, sizeof buffer);
    return nmea_sentence_build(catalog_find(&nmea_catalog, name), command->fields, &scratch,
                               command->why);
}

static bool obey(const char *name, const json_t *decoded, const struct command *command)
{
    command_handler *handler = handler_named(handlers, name);
    if (!handler)
        return fail(command->why, "it is not one of $PSRF100 to $PSRF106");
    if (!decoded_is_whole(decoded))
        return fail(command->why, "its fields are malformed");
    return is_in_range(name, command) && handler(command);
}

void sim_nmea_obey(struct sim_receiver *receiver, const struct frame *frame, struct text *out)
{
    struct error why;
    json_t *decoded = nmea_sentence_decode(frame);
    const char *name = json_string_value(json_object_get(decoded, "name"));
    struct command command = {receiver, json_object_get(decoded, "fields"), out, &why};
    bool done = frame->unchecked ? fail(&why, "it has no checksum") : obey(name, decoded, &command);
    sim_log_verdict(name, frame, done, &why);
    json_decref(decoded);
}

/* Sorts a u-blox's commands, and acknowledges those of the CFG class. */
#include "adapters/catalog.h"
#include "sim/ubx/parts.h"

static bool poll_version(const struct command *command)
{
    bool is_9 = is_generation_9(command->receiver);
    sim_send(command->receiver, "UBX-MON-VER",
             json_pack("{ss ss s[{ss} {ss} {ss}]}", "sw_version", "navgate-sim", "hw_version",
                       is_9 ? "00190000" : "00080000", "extensions", "text",
                       is_9 ? "FWVER=HPG 1.32" : "FWVER=HPG 1.40", "text",
                       is_9 ? "PROTVER=27.31" : "PROTVER=20.30", "text",
                       is_9 ? "MOD=ZED-F9P" : "MOD=NEO-M8P-2"),
             command->out);
    return true;
}

/* A restart of more than the GNSS part loses what was not saved. */
static bool reset(const struct command *command)
{
    enum { GNSS_ONLY = 2, FIRST_STOP_OR_START = 8, EPHEMERIDES = 1 };
    struct sim_receiver *receiver = command->receiver;
    int mode = command_integer(command, "reset_mode");
    int forgotten = command_integer(command, "nav_bbr_mask");
    if (mode >= FIRST_STOP_OR_START)
        return fail(command->why, "stopping and starting are not simulated");
    sim_restart(receiver, forgotten == 0             ? RESTART_HOT
                          : forgotten == EPHEMERIDES ? RESTART_WARM
                                                     : RESTART_COLD);
    receiver->ubx.survey_began_gps_ms = receiver->fix.time.gps_ms;
    return mode == GNSS_ONLY || sim_ubx_adopt(receiver, &receiver->ubx.saved, command->why);
}

/* Any section stands for all of them, as in generation 9. */
static bool clear_save_and_load(const struct command *command)
{
    struct ubx_state *state = &command->receiver->ubx;
    if (command_integer(command, "clear_mask"))
        sim_ubx_defaults(command->receiver, &state->saved);
    if (command_integer(command, "save_mask"))
        state->saved = state->ram;
    return !command_integer(command, "load_mask") ||
           sim_ubx_adopt(command->receiver, &state->saved, command->why);
}

/* Generation 9 is held to its own way, though real ones still take some of the older messages. */
static const struct handler {
    const char *name;
    command_handler *obey;
    enum { BOTH, ONLY_8, ONLY_9 } generations;
} handlers[] = {
    {"UBX-MON-VER-POLL", poll_version, BOTH},
    {"UBX-CFG-RST", reset, BOTH},
    {"UBX-CFG-CFG", clear_save_and_load, BOTH},
    {"UBX-CFG-PRT-POLL", sim_ubx_poll_port, BOTH},
    {"UBX-CFG-VALGET-POLL", sim_ubx_get_values, ONLY_9},
    {"UBX-CFG-VALDEL", sim_ubx_delete_values, ONLY_9},
    {"UBX-CFG-PRT", sim_ubx_set_port, ONLY_8},
    {"UBX-CFG-MSG", sim_ubx_set_message, ONLY_8},
    {"UBX-CFG-MSG-PORTS", sim_ubx_set_message, ONLY_8},
    {"UBX-CFG-MSG-POLL", sim_ubx_poll_message, ONLY_8},
    {"UBX-CFG-RATE", sim_ubx_set_rate, ONLY_8},
    {"UBX-CFG-RATE-POLL", sim_ubx_poll_rate, ONLY_8},
    {"UBX-CFG-NAV5", sim_ubx_set_navigation, ONLY_8},
    {"UBX-CFG-NAV5-POLL", sim_ubx_poll_navigation, ONLY_8},
    {"UBX-CFG-SBAS", sim_ubx_set_sbas, ONLY_8},
    {"UBX-CFG-SBAS-POLL", sim_ubx_poll_sbas, ONLY_8},
    {"UBX-CFG-GNSS", sim_ubx_set_systems, ONLY_8},
    {"UBX-CFG-GNSS-POLL", sim_ubx_poll_systems, ONLY_8},
    {"UBX-CFG-TMODE3", sim_ubx_set_time_mode, ONLY_8},
    {"UBX-CFG-TMODE3-POLL", sim_ubx_poll_time_mode, ONLY_8},
};

static bool carry_out(const struct command *command, const char *name, const struct frame *frame)
{
    bool is_9 = is_generation_9(command->receiver);
    for (const struct handler *row = handlers; row < handlers + COUNT_OF(handlers); row++)
        if (strcmp(name, row->name) == 0 && row->generations != (is_9 ? ONLY_8 : ONLY_9))
            return row->obey(command);
    if (frame->id == UBX_CFG_VALSET && is_9)
        return sim_ubx_set_values(command, frame->payload);
    if (frame->payload.left > 0 || !sim_ubx_has_output(command->receiver, frame->id))
        return fail(command->why, "it is not simulated in this generation");
    sim_ubx_send_now(command->receiver, frame->id, command->out);
    return true;
}

void sim_ubx_obey(struct sim_receiver *receiver, const struct frame *frame, struct text *out)
{
    struct error why;
    json_t *decoded = catalog_describe(frame);
    const char *name = json_string_value(json_object_get(decoded, "name"));
    struct command command = {receiver, json_object_get(decoded, "fields"), out, &why};
    size_t length_before = text_length(out);
    bool done = !name                       ? fail(&why, "it is not simulated")
                : decoded_is_whole(decoded) ? carry_out(&command, name, frame)
                                            : fail(&why, "its length is wrong");
    if (frame->id >> 8 == UBX_CFG_PRT >> 8 && frame->id != UBX_CFG_RST)
        sim_send(receiver, done ? "UBX-ACK-ACK" : "UBX-ACK-NAK",
                 json_pack("{si si}", "cls_id", frame->id >> 8, "msg_id", frame->id & 0xFF), out);
    if (!port_sends(receiver, KEY_UART1OUTPROT_UBX)) /* then it does not even answer */
        out->at = out->start + length_before;
    sim_log_verdict(name, frame, done, &why);
    json_decref(decoded);
}

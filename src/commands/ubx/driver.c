#include "commands/ubx/driver.h"

#include "adapters/ubx/frame.h"
#include "commands/ubx/parts.h"

static bool verb_version(struct plan *plan)
{
    const json_t *version = ubx_ask_version(plan);
    if (!version)
        return plan->runs_again;
    const json_t *given = json_object_get(version, "extensions");
    json_t *extensions = json_array();
    for (size_t i = 0; i < json_array_size(given); i++)
        json_array_append(extensions, json_object_get(json_array_get(given, i), "text"));
    plan->data =
        json_pack("{sO* sO* so}", "version", json_object_get(version, "sw_version"), "hardware",
                  json_object_get(version, "hw_version"), "extensions", extensions);
    return true;
}

/* Restarting only the GNSS part keeps the port open, and the settings that were not saved. */
static bool verb_reset(struct plan *plan)
{
    enum { WHOLE_RECEIVER = 1, GNSS_ONLY = 2 };
    static const int forgotten[] = {
        [RESET_HOT] = 0, [RESET_WARM] = 1, [RESET_COLD] = 0xFFFF, [RESET_FACTORY] = 0xFFFF};
    struct reset reset;
    if (!read_reset(plan, &reset))
        return false;
    if (reset.is_aided)
        return fail(&plan->error, "a u-blox's reset takes no position or time; leave them out");
    bool wipes = reset.kind == RESET_FACTORY;
    if (wipes && !plan_add(plan, "UBX-CFG-CFG",
                           json_pack("{si si}", "clear_mask", UBX_ALL_SECTIONS, "device_mask",
                                     UBX_ALL_MEMORIES)))
        return false;
    return plan_add(plan, "UBX-CFG-RST",
                    json_pack("{si si}", "nav_bbr_mask", forgotten[reset.kind], "reset_mode",
                              wipes ? WHOLE_RECEIVER : GNSS_ONLY));
}

static bool verb_raw(struct plan *plan)
{
    static const struct raw_framing framing = {2, ubx_begin, ubx_end};
    return plan_raw(plan, &framing);
}

static const struct verb_binding verbs[] = {
    {"version", verb_version, 0},
    {"reset", verb_reset, 0},
    {"protocol", ubx_verb_protocol, 0},
    {"baud", ubx_verb_baud, 0},
    {"rate", ubx_verb_rate, 0},
    {"nav-rate", ubx_verb_nav_rate, 0},
    {"elevation-mask", ubx_verb_elevation_mask, 0},
    {"static-nav", ubx_verb_static_nav, 0},
    {"sbas", ubx_verb_sbas, 0},
    {"dynamics", ubx_verb_dynamics, 0},
    {"constellations", ubx_verb_constellations, 0},
    {"raw-measurements", ubx_verb_raw_measurements, 0},
    {"base", ubx_verb_base, 0},
    {"settings", ubx_verb_settings, 0},
    {"raw", verb_raw, 0},
    {"send", verb_send, 0},
    {0},
};

static const char *name(unsigned generation)
{
    (void)generation;
    return "UBX";
}

static bool is_only_reply(const struct frame *frame)
{
    return frame->id >> 8 == UBX_ACK_ACK >> 8 || frame->id >> 8 == UBX_CFG_PRT >> 8 ||
           frame->id == UBX_MON_VER || frame->id == UBX_MON_COMMS;
}

const struct command_driver ubx_commands = {
    .protocol = PROTOCOL_UBX,
    .beside = PROTOCOL_NMEA,
    .native = true,
    .maker = "u-blox",
    .last_generation = UBX_LAST_GENERATION,
    .name = name,
    .verbs = verbs,
    .expect = ubx_expect,
    .reply_to = ubx_reply_to,
    .settles = ubx_settles,
    .danger = ubx_danger,
    .is_only_reply = is_only_reply,
};

#include "commands/sbp/driver.h"

#include "adapters/sbp/frame.h"
#include "commands/sbp/parts.h"

static bool verb_reset(struct plan *plan)
{
    struct reset reset;
    if (!read_reset(plan, &reset))
        return false;
    if (reset.is_aided)
        return fail(&plan->error, "SBP's reset takes no position or time; leave them out");
    if (reset.kind < RESET_COLD)
        fail(&plan->note, "SBP has one kind of restart, a reboot");
    return plan_add(plan, "MSG_RESET", json_pack("{si}", "flags", reset.kind == RESET_FACTORY));
}

static size_t begin_frame(struct text *out, uint16_t id)
{
    return sbp_begin(out, id, SBP_SENDER_HOST);
}

static bool verb_raw(struct plan *plan)
{
    static const struct raw_framing framing = {2, begin_frame, sbp_end};
    return plan_raw(plan, &framing);
}

static const struct verb_binding verbs[] = {
    {"version", sbp_verb_version, 0},
    {"reset", verb_reset, 0},
    {"nav-rate", sbp_verb_nav_rate, 0},
    {"elevation-mask", sbp_verb_elevation_mask, 0},
    {"settings", sbp_verb_settings, 0},
    {"raw", verb_raw, 0},
    {"send", verb_send, 0},
    {0},
};

static const char *name(unsigned generation)
{
    (void)generation;
    return "SBP";
}

static const char *instead(const char *verb, enum protocol other)
{
    (void)other;
    return strcmp(verb, "baud") == 0
               ? "use 'settings set uart0 baudrate N', with the port that is in use"
               : NULL;
}

const struct command_driver sbp_commands = {
    .protocol = PROTOCOL_SBP,
    .beside = PROTOCOL_NMEA,
    .native = true,
    .name = name,
    .verbs = verbs,
    .instead = instead,
    .expect = sbp_expect,
    .reply_to = sbp_reply_to,
    .settles = sbp_settles,
    .danger = sbp_danger,
};

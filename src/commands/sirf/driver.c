#include "commands/sirf/driver.h"

#include <stdio.h>

#include "adapters/sirf/frame.h"
#include "adapters/sirf/layouts.h"
#include "commands/sirf/parts.h"
#include "commands/sirf/shared.h"

static bool verb_reset(struct plan *plan)
{
    struct reset reset;
    if (!read_reset(plan, &reset))
        return false;
    int flags = sirf_reset_flags(&reset);
    sirf_note_reset(plan, &reset, speaks_osp(&plan->target));
    if (!reset.is_aided)
        return plan_add(plan, "initialize", json_pack("{si}", "reset_flags", flags));
    struct ecef ecef = ecef_from_geodetic(reset.at);
    return plan_add(plan, "initialize",
                    json_pack("{sf sf sf si si si}", "x", round(ecef.x), "y", round(ecef.y), "z",
                              round(ecef.z), "tow", reset.tow_s, "week", reset.week, "reset_flags",
                              flags));
}

static size_t begin_frame(struct text *out, uint16_t id)
{
    return sirf_begin(out, (uint8_t)id);
}

static bool verb_raw(struct plan *plan)
{
    static const struct raw_framing framing = {1, begin_frame, sirf_end};
    return plan_raw(plan, &framing);
}

static const struct verb_binding verbs[] = {
    {"version", sirf_verb_version, 0},
    {"poll", sirf_verb_poll, 0},
    {"reset", verb_reset, 0},
    {"protocol", sirf_verb_protocol, 0},
    {"baud", sirf_verb_baud, 0},
    {"rate", sirf_verb_rate, 0},
    {"nav-rate", sirf_verb_nav_rate, SIRF_STAR_IV},
    {"elevation-mask", sirf_verb_elevation_mask, 0},
    {"power-mask", sirf_verb_power_mask, 0},
    {"dop-mask", sirf_verb_dop_mask, 0},
    {"static-nav", sirf_verb_static_nav, 0},
    {"sbas", sirf_verb_sbas, 0},
    {"dgps", sirf_verb_dgps, 0},
    {"power", sirf_verb_power, 0},
    {"almanac", sirf_verb_almanac, 0},
    {"ephemeris", sirf_verb_ephemeris, 0},
    {"raw-measurements", sirf_verb_raw_measurements, 0},
    {"raw", verb_raw, 0},
    {"send", verb_send, 0},
    {0},
};

static const char *name(unsigned generation)
{
    return generation == SIRF_STAR_I_TO_III ? "SiRF binary" : "OSP";
}

static const char *instead(const char *verb, enum protocol other)
{
    (void)verb;
    return other == PROTOCOL_NMEA ? "it works after 'protocol nmea'" : NULL;
}

static const struct message *variant(const char *plain, unsigned generation)
{
    if (generation == SIRF_STAR_I_TO_III)
        return NULL;
    char prefixed[64];
    snprintf(prefixed, sizeof prefixed, "osp_%s", plain);
    return catalog_find(catalog_of(PROTOCOL_SIRF), prefixed);
}

static int is_awake(const struct frame *frame)
{
    enum { OK_TO_SEND = 18 };
    return frame->id == OK_TO_SEND ? sirf_ok_to_send(frame, "ok") : -1;
}

/* The length of MID 2 gives a SiRFstarV away. A SiRFstarIV may have to be asked. */
static bool shows_generation(const struct frame *frame)
{
    return frame->id == MID_NAVIGATION;
}

static bool is_measurement(const struct frame *frame)
{
    enum { NAV_LIBRARY_MEASUREMENT = 28 };
    return frame->id == NAV_LIBRARY_MEASUREMENT;
}

static const struct sleep_signal sleep_signal = {is_awake, SIRF_LONGEST_SLEEP_MS, SIRF_ASLEEP};
static const struct generation_signal generation_signal = {
    shows_generation, "it is not clear yet whether the receiver speaks OSP", "poll_version"};

const struct command_driver sirf_commands = {
    .protocol = PROTOCOL_SIRF,
    .native = true,
    .last_generation = SIRF_STAR_V,
    .name = name,
    .verbs = verbs,
    .instead = instead,
    .expect = sirf_expect,
    .reply_to = sirf_reply_to,
    .settles = sirf_settles,
    .danger = sirf_danger,
    .variant = variant,
    .is_measurement = is_measurement,
    .worth_saving = sirf_worth_saving,
    .sleep = &sleep_signal,
    .generation = &generation_signal,
};

/* What each message does, and which reply is its own. */
#include "commands/sirf/parts.h"

enum { POSITION_MODES_AT = 4, FIRST_OSP_REASON = 0xFA };
enum { SAFE = TRAIT_REPEATABLE, MUTE = TRAIT_MAY_BE_MUTE };

/* clang-format off */
static const struct message_rule rules[] = {
    {"initialize",                     TRAIT_RESTARTS, NULL, NULL},
    {"initialize_dr",                  TRAIT_RESTARTS, NULL, NULL},
    {"flash_update",                   TRAIT_RESTARTS | MUTE, NULL, NULL},
    {"power_off",                      TRAIT_RESTARTS | MUTE, NULL, NULL},
    {"switch_to_nmea",                 MUTE, NULL, NULL},
    {"set_serial_port",                MUTE, NULL, NULL},
    {"set_uart_configuration",         TRAIT_MAY_MOVE, NULL, NULL},
    {"set_almanac",                    SAFE, NULL, NULL},
    {"set_ephemeris",                  SAFE, NULL, NULL},
    {"set_dgps_source",                SAFE, NULL, NULL},
    {"set_dgps_mode",                  SAFE, NULL, NULL},
    {"set_sbas",                       SAFE, NULL, NULL},
    {"set_mode",                       SAFE, NULL, NULL},
    {"set_dop_mask",                   SAFE, NULL, NULL},
    {"set_elevation_mask",             SAFE, NULL, NULL},
    {"set_power_mask",                 SAFE, NULL, NULL},
    {"set_static_navigation",          SAFE, NULL, NULL},
    {"set_message_rate",               SAFE, NULL, NULL},
    {"set_message_rate_long",          SAFE, NULL, NULL},
    {"set_trickle_power",              SAFE, NULL, NULL},
    {"set_low_power_acquisition",      SAFE, NULL, NULL},
    {"set_power_mode",                 SAFE, NULL, NULL},
    {"set_trickle_power_mode",         MUTE, NULL, NULL},
    {"set_push_to_fix",                MUTE, NULL, NULL},
    {"set_push_to_fix_2",              MUTE, NULL, NULL},
    {"set_full_power",                 MUTE, NULL, NULL},
    {"poll_version",                   SAFE, "version", NULL},
    {"poll_clock_status",              SAFE, "clock_status", NULL},
    {"poll_navigation_parameters",     SAFE, "navigation_parameters", NULL},
    {"poll_command_parameters",        SAFE, "command_parameters", "message_id"},
    {"poll_almanac",                   SAFE | TRAIT_SERIES, "almanac", NULL},
    {"poll_ephemeris",                 SAFE | TRAIT_SERIES, "ephemeris", NULL},
    {"poll_glonass_almanac",           SAFE | TRAIT_SERIES, "glonass_almanac", NULL},
    {"poll_glonass_ephemeris",         SAFE | TRAIT_SERIES, "glonass_ephemeris", NULL},
    {"poll_tracker_configuration",     SAFE, "tracker_configuration", NULL},
    {"poll_cck_parameters",            SAFE, "cck_parameters", NULL},
    {"poll_gpio_trigger_source",       SAFE, "gpio_trigger_source", NULL},
    {"poll_location_technologies",     SAFE, "location_technology_status", "pos_req_id"},
    {"peek",                           0, "peek", "address"},
    {"multi_peek",                     0, "multi_peek", "address"},
};
/* clang-format on */

/* Without the prefix of a variant. */
static const char *general_name(const json_t *decoded)
{
    static const char *const variants[] = {"osp_", "tf30_"};
    const char *name = decoded_name(decoded);
    for (size_t i = 0; i < COUNT_OF(variants); i++)
        if (strncmp(name, variants[i], strlen(variants[i])) == 0)
            return name + strlen(variants[i]);
    return name;
}

void sirf_expect(struct expectation *expected, const struct frame *frame, const json_t *decoded,
                 const struct target *target)
{
    const char *name = general_name(decoded);
    expect_by_rules(expected, rules, COUNT_OF(rules), name);
    expected->traits |= TRAIT_ACKED; /* by MID 11, 12 or 75,1 */
    bool to_nmea = strcmp(name, "switch_to_nmea") == 0;
    if (to_nmea || strcmp(name, "set_serial_port") == 0) {
        expected->new_protocol = to_nmea ? PROTOCOL_NMEA : PROTOCOL_SIRF;
        expected->new_baud = (unsigned)decoded_field(decoded, "baud");
    }
    if (strcmp(name, "poll_almanac") == 0)
        expected->answers_max = GPS_SATELLITES;
    if (strcmp(name, "poll_ephemeris") == 0 && decoded_field(decoded, "svid")) {
        expected->answers_max = 1;
        expected->echoed = "svid";
    }
    /* Only OSP's MID 136 holds a rate. By its place, since the bytes do not tell the two apart. */
    if (strcmp(name, "set_mode") == 0 && speaks_osp(target) &&
        frame->payload.left > POSITION_MODES_AT)
        expected->new_cycle_ms = frame->payload.at[POSITION_MODES_AT] & OSP_FIVE_HZ ? 200 : 1000;
}

static bool is_named(const json_t *decoded, const char *name)
{
    return strcmp(general_name(decoded), name) == 0;
}

/* Before OSP there is no sub-id in an acknowledgement, and some firmware pads with a zero. */
bool sirf_settles(const struct reply_key *key, const json_t *decoded)
{
    json_int_t sub_id = decoded_field(decoded, "message_sub_id");
    return (is_named(decoded, "ack") || is_named(decoded, "nack") ||
            is_named(decoded, "ack_nack_error")) &&
           decoded_field(decoded, "message_id") == key->id &&
           (key->sub_id == NO_SUB_ID || sub_id == 0 || sub_id == key->sub_id);
}

static struct reply read_verdict(const struct reply_key *key, const json_t *decoded)
{
    static const char *const reasons[] = {"it does not know the message",
                                          "a value is invalid",
                                          "it does not support this version of OSP",
                                          "it does not support navigation bit aiding",
                                          "it does not support ephemeris status",
                                          "it gives no reason"};
    struct reply reply = {.kind = REPLY_REFUSAL};
    json_int_t reason = decoded_field(decoded, "reason");
    if (is_named(decoded, "nack"))
        fail(&reply.reason, "the receiver refused MID %d (NACK)", key->id);
    else if (reason >= FIRST_OSP_REASON)
        fail(&reply.reason, "the receiver refused MID %d: %s", key->id,
             reasons[reason - FIRST_OSP_REASON]);
    else if (reason)
        fail(&reply.reason, "the receiver refused MID %d with code %d", key->id, (int)reason);
    else
        reply.kind = REPLY_ACK;
    return reply;
}

struct reply sirf_reply_to(const struct expectation *expected, const json_t *decoded)
{
    if (sirf_settles(&expected->key, decoded))
        return read_verdict(&expected->key, decoded);
    return reply_if_answer(expected, general_name(decoded), decoded, json_equal);
}

/* What each message does, and which reply is its own. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "adapters/sbp/frame.h"
#include "commands/sbp/parts.h"

enum { SAFE = TRAIT_REPEATABLE };

/* clang-format off */
static const struct message_rule rules[] = {
    {"MSG_RESET",                      TRAIT_RESTARTS, NULL, NULL},
    {"MSG_RESET_DEP",                  TRAIT_RESTARTS, NULL, NULL},
    {"MSG_SETTINGS_SAVE",              0, NULL, NULL},
    {"MSG_SETTINGS_WRITE",             0, "MSG_SETTINGS_WRITE_RESP", "setting"},
    {"MSG_SETTINGS_READ_REQ",          SAFE, "MSG_SETTINGS_READ_RESP", "setting"},
    {"MSG_SETTINGS_READ_BY_INDEX_REQ", SAFE, "MSG_SETTINGS_READ_BY_INDEX_RESP", "index"},
    {"MSG_FILEIO_READ_REQ",            SAFE, "MSG_FILEIO_READ_RESP", "sequence"},
    {"MSG_FILEIO_READ_DIR_REQ",        SAFE, "MSG_FILEIO_READ_DIR_RESP", "sequence"},
    {"MSG_FILEIO_CONFIG_REQ",          SAFE, "MSG_FILEIO_CONFIG_RESP", "sequence"},
    {"MSG_FILEIO_WRITE_REQ",           0, "MSG_FILEIO_WRITE_RESP", "sequence"},
    {"MSG_COMMAND_REQ",                TRAIT_UNKNOWN, "MSG_COMMAND_RESP", "sequence"},
    {"MSG_NETWORK_STATE_REQ",          SAFE | TRAIT_SERIES, "MSG_NETWORK_STATE_RESP", NULL},
};
/* clang-format on */

static void note_setting(struct expectation *expectation)
{
    const json_t *setting = json_object_get(expectation->fields, "setting");
    const char *name = sbp_setting_part(setting, PART_NAME);
    const char *written = sbp_setting_part(setting, PART_VALUE);
    if (!name)
        return;
    double value = written ? strtod(written, NULL) : 0;
    if (strcmp(name, "baudrate") == 0) {
        expectation->traits |= TRAIT_MAY_MOVE;
        expectation->likely_baud = value >= 1 && value <= INT_MAX ? (unsigned)value : 0;
    } else if (strcmp(name, "soln_freq") == 0 && value >= 0.1 && value <= 1000) {
        expectation->new_cycle_ms = lround(1000 / value);
    }
}

void sbp_expect(struct expectation *expected, const struct frame *frame, const json_t *decoded,
                const struct target *target)
{
    (void)frame, (void)target;
    const char *name = decoded_name(decoded);
    expect_by_rules(expected, rules, COUNT_OF(rules), name);
    if (strcmp(name, "MSG_SETTINGS_READ_BY_INDEX_REQ") == 0)
        expected->key.last_answer = "MSG_SETTINGS_READ_BY_INDEX_DONE";
    if (strcmp(name, "MSG_SETTINGS_WRITE") == 0)
        note_setting(expected);
}

static json_t *split_setting(const json_t *setting)
{
    static const char *const names[PART_COUNT] = {"section", "name", "value", "type"};
    json_t *parts = json_object();
    for (enum setting_part part = 0; part < PART_COUNT; part++) {
        const char *text = sbp_setting_part(setting, part);
        if (text && (part != PART_TYPE || *text))
            json_object_set_new(parts, names[part], json_string(text));
    }
    return parts;
}

static bool same_setting(const json_t *asked, const json_t *answered)
{
    json_t *a = split_setting(asked), *b = split_setting(answered);
    /* A receiver that could not make out the name cannot repeat it. */
    bool same = !json_object_get(b, "name") ||
                (json_equal(json_object_get(a, "section"), json_object_get(b, "section")) &&
                 json_equal(json_object_get(a, "name"), json_object_get(b, "name")));
    json_decref(a);
    json_decref(b);
    return same;
}

static int echoes(const json_t *asked, const json_t *answered)
{
    return json_is_string(asked) ? same_setting(asked, answered) : json_equal(asked, answered);
}

static struct reply read_setting(const json_t *fields)
{
    static const char *const problems[] = {NULL,
                                           "the value is not one that it takes",
                                           "it has no such setting",
                                           "it could not make out the name",
                                           "the setting is read-only",
                                           "the setting cannot be changed at present"};
    struct reply reply = {.kind = REPLY_ANSWER,
                          .data = split_setting(json_object_get(fields, "setting"))};
    size_t status = (size_t)json_integer_value(json_object_get(fields, "status"));
    bool is_read = !json_object_get(fields, "status") && !json_object_get(fields, "index");
    if (is_read && !json_object_get(reply.data, "value"))
        status = 2;
    if (status == 0)
        return reply;
    json_decref(reply.data);
    reply = (struct reply){.kind = REPLY_REFUSAL};
    fail(&reply.reason, "the receiver refused: %s",
         status < COUNT_OF(problems) ? problems[status] : "it gives no reason");
    return reply;
}

bool sbp_settles(const struct reply_key *key, const json_t *decoded)
{
    return is_answer_to(key, decoded_name(decoded)) &&
           json_integer_value(json_object_get(decoded, "sender")) != SBP_SENDER_BASE;
}

struct reply sbp_reply_to(const struct expectation *expected, const json_t *decoded)
{
    if (!sbp_settles(&expected->key, decoded))
        return (struct reply){.kind = REPLY_NONE};
    struct reply reply = reply_if_answer(expected, decoded_name(decoded), decoded, echoes);
    if (!json_object_get(reply.data, "setting"))
        return reply;
    struct reply setting = read_setting(reply.data);
    json_decref(reply.data);
    return setting;
}

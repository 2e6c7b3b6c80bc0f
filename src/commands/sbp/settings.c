/* SBP's settings, and the verbs that come down to one. */
#include <stdlib.h>

#include "commands/sbp/parts.h"

enum { LISTED_MAX = 2000 }; /* ten times what a Piksi Multi has */

const char *sbp_setting_part(const json_t *setting, enum setting_part part)
{
    const char *text = json_string_value(setting);
    size_t at = 0, length = json_string_length(setting);
    for (enum setting_part each = 0; each < part && at < length; each++)
        at += strlen(text + at) + 1;
    return at < length ? text + at : NULL;
}

/* The fields of a message that reads a setting, or with a `value` writes it. */
static json_t *setting_fields(const char *section, const char *name, const char *value)
{
    return json_pack("{ss#+#+#}", "setting", section, (int)strlen(section) + 1, name,
                     (int)strlen(name) + 1, value ? value : "", value ? (int)strlen(value) + 1 : 0);
}

/* One question a round, until the receiver says that there are no more. */
static bool list_settings(struct plan *plan)
{
    if (plan->round == 0)
        plan->data = json_array();
    else if (plan->answer)
        json_array_append(plan->data, plan->answer);
    else
        return true;
    if (plan->round == LISTED_MAX)
        return fail(&plan->error, "the list has not ended after %d settings", LISTED_MAX);
    return plan_ask(plan, "MSG_SETTINGS_READ_BY_INDEX_REQ",
                    json_pack("{si}", "index", (int)plan->round));
}

/* Takes SECTION NAME, or SECTION.NAME as the list shows it. */
static bool get_or_set(struct plan *plan, const struct settings_request *asked)
{
    const char *const *words = plan->request->args + 1;
    bool is_one_word = asked->name_words == 1;
    if (is_one_word && !strchr(words[0], '.'))
        return refuse_setting_name(plan, asked);
    char *section = must_copy(words[0]), *rest = section;
    if (is_one_word)
        strsep(&rest, ".");
    json_t *fields = setting_fields(section, is_one_word ? rest : words[1], asked->value);
    free(section);
    if (!asked->value)
        plan->advice = "some firmware is silent about a setting that it lacks";
    return plan_add(plan, asked->value ? "MSG_SETTINGS_WRITE" : "MSG_SETTINGS_READ_REQ", fields);
}

bool sbp_verb_settings(struct plan *plan)
{
    struct settings_request asked;
    if (!read_settings_request(plan, &asked))
        return false;
    if (asked.action == SETTINGS_SAVE)
        return plan_add(plan, "MSG_SETTINGS_SAVE", NULL);
    return asked.action == SETTINGS_LIST ? list_settings(plan) : get_or_set(plan, &asked);
}

bool sbp_verb_version(struct plan *plan)
{
    if (plan->round == 0)
        return plan_ask(plan, "MSG_SETTINGS_READ_REQ",
                        setting_fields("system_info", "firmware_version", NULL));
    plan->data = json_pack("{sO*}", "version", json_object_get(plan->answer, "value"));
    return true;
}

/* The receiver knows which values its firmware takes. */
static bool set_solution(struct plan *plan, const char *name)
{
    return plan_add(plan, "MSG_SETTINGS_WRITE",
                    setting_fields("solution", name, plan->request->args[0]));
}

bool sbp_verb_nav_rate(struct plan *plan)
{
    double hz = 0;
    return read_nav_rate(plan, &hz) && set_solution(plan, "soln_freq");
}

bool sbp_verb_elevation_mask(struct plan *plan)
{
    double degrees = 0;
    if (!read_elevation(plan, &degrees))
        return false;
    if (plan->request->count > 1)
        return fail(&plan->error, "SBP's tracking mask is 'settings set track elevation_mask N'");
    return set_solution(plan, "elevation_mask");
}

/* Any setting, by a section and a name. From generation 9 on they are a key's group and item, as in
 * CFG-RATE-MEAS; before, a CFG message and one of its fields, as in NAV5 min_elev. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/suggest.h"
#include "commands/ubx/parts.h"

enum { PAGES_MAX = 100 }; /* five times what a ZED-F9P has */

static const char *const topics[] = {"PRT",  "RATE", "NAV5",   "SBAS",
                                     "GNSS", "ITFM", "TMODE2", "TMODE3"};

struct setting {
    char section[64];
    const char *name;  /* in `section`'s buffer; empty for a key that is given by its number */
    const char *value; /* to set, or NULL */
};

/* Takes SECTION NAME, SECTION.NAME as the list shows it, CFG-SECTION-NAME, or a key's number. */
static bool read_setting(struct plan *plan, const struct settings_request *asked,
                         struct setting *setting)
{
    const char *first = plan->request->args[1];
    const char *second = asked->name_words == 2 ? plan->request->args[2] : NULL;
    first += strncasecmp(first, "CFG", 3) == 0 && first[3] ? strlen("CFG-") : 0;
    snprintf(setting->section, sizeof setting->section, "%s%s%s", first, second ? "." : "",
             second ? second : "");
    size_t length = strcspn(setting->section, ".-");
    if (!setting->section[length]) /* as C libraries write keys */
        length = strcspn(setting->section, "_");
    setting->name = setting->section + length + (setting->section[length] != '\0');
    setting->section[length] = '\0';
    setting->value = asked->value;
    return *setting->name || strncasecmp(first, "0x", 2) == 0 || refuse_setting_name(plan, asked);
}

static json_t *entry_of(const char *section, const char *name, json_t *value)
{
    return json_pack("{ss ss so*}", "section", section, "name", name, "value", value);
}

/* A key without a name here is taken for unsigned. */
static struct ubx_key key_numbered(uint32_t number)
{
    struct ubx_key key;
    for (size_t i = 0; ubx_key_at(i, &key); i++)
        if (key.key == number)
            return key;
    key = (struct ubx_key){.key = number, .group = "KEY"};
    snprintf(key.item, sizeof key.item, "0x%08x", (unsigned)number);
    return key;
}

static bool find_key(struct plan *plan, const struct setting *setting, struct ubx_key *key)
{
    const char *digits = strcasecmp(setting->section, "KEY") == 0 ? setting->name
                         : *setting->name                         ? ""
                                                                  : setting->section;
    char *end;
    unsigned long long number = strtoull(digits, &end, 16);
    if (!*end && number <= INT32_MAX && ubx_item_size((uint32_t)number)) {
        *key = key_numbered((uint32_t)number);
        return true;
    }
    for (size_t i = 0; ubx_key_at(i, key); i++)
        if (strcasecmp(setting->section, key->group) == 0 &&
            strcasecmp(setting->name, key->item) == 0)
            return true;
    return fail(&plan->error, "navgate has no name for such a key; give one from 'settings list', "
                              "or its number, as in 0x30210001");
}

static json_t *item_entry(struct ubx_key key, const json_t *value)
{
    if (!key.is_signed || !json_is_integer(value))
        return entry_of(key.group, key.item, json_incref((json_t *)value));
    struct ubx_item item = {key.key, (uint64_t)json_integer_value(value)};
    return entry_of(key.group, key.item, json_integer(ubx_item_signed(item)));
}

/* Where a key has no name, its sign is not known, so either kind of number passes. */
static bool read_value(struct plan *plan, struct ubx_key key, const char *word, uint64_t *bits)
{
    int truth = word_index(word, "false|true|off|on");
    bool negative = *word == '-', is_named = strcmp(key.group, "KEY") != 0;
    const char *digits = word + negative;
    char *end;
    errno = 0;
    uint64_t size = strtoull(digits, &end, strncasecmp(digits, "0x", 2) == 0 ? 16 : 10);
    uint64_t mask = ubx_item_mask(key.key), highest = key.is_signed ? mask / 2 : mask;
    uint64_t lowest = (key.is_signed || !is_named) && mask > 1 ? mask / 2 + 1 : 0;
    *bits = truth >= 0 ? (uint64_t)truth % 2 : negative ? -size : size;
    if (truth >= 0 ? mask == 1
                   : hex_digit_value(*digits) >= 0 && !*end && !errno &&
                         size <= (negative ? lowest : highest))
        return true;
    return fail(&plan->error, "%s.%s takes a whole number from %s%llu to %llu, not '%.40s'",
                key.group, key.item, lowest ? "-" : "", (unsigned long long)lowest,
                (unsigned long long)highest, word);
}

static bool get_or_set_item(struct plan *plan, const struct setting *setting)
{
    struct ubx_key key;
    if (!find_key(plan, setting, &key))
        return false;
    struct ubx_item item = {.key = key.key};
    if (setting->value)
        return read_value(plan, key, setting->value, &item.bits) && ubx_set_items(plan, &item, 1);
    const json_t *answer =
        plan_inquire(plan, "UBX-CFG-VALGET-POLL", json_pack("{s[I]}", "keys", (json_int_t)key.key));
    if (!answer)
        return plan->runs_again;
    if (!ubx_item_in(answer, key.key))
        return fail(&plan->error, "the receiver's answer does not have that key");
    plan->data = item_entry(key, ubx_item_in(answer, key.key));
    return true;
}

/* A page that is not full is the last. So is a full one, if the next is refused. */
static bool list_items(struct plan *plan)
{
    const json_t *pages[PAGES_MAX];
    size_t count = 0;
    do {
        if (count == PAGES_MAX)
            return fail(&plan->error, "the list has not ended after %d pages", PAGES_MAX);
        const json_t *answer = (count ? plan_inquire_if_possible : plan_inquire)(
            plan, "UBX-CFG-VALGET-POLL",
            json_pack("{si s[i]}", "position", (int)count * UBX_ITEMS_MAX, "keys", UBX_EVERY_KEY));
        if (!answer)
            return plan->runs_again;
        pages[count++] = json_object_get(answer, "items");
    } while (json_object_size(pages[count - 1]) >= UBX_ITEMS_MAX);
    plan->data = json_array();
    const char *number;
    json_t *value;
    for (size_t i = 0; i < count; i++)
        json_object_foreach((json_t *)pages[i], number, value)
        {
            json_array_append_new(
                plan->data, item_entry(key_numbered((uint32_t)strtoul(number, NULL, 16)), value));
        }
    return true;
}

static const json_t *ask_topic(struct plan *plan, const char *topic, bool may_lack, char name[32])
{
    snprintf(name, 32, "UBX-CFG-%s", topic);
    return (may_lack ? ubx_ask_topic_if_possible : ubx_ask_topic)(plan, name);
}

static bool list_topics(struct plan *plan)
{
    const json_t *answers[COUNT_OF(topics)];
    char name[32];
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        if (!(answers[i] = ask_topic(plan, topics[i], i > 0, name)))
            return plan->runs_again;
    plan->data = json_array();
    const char *field;
    json_t *value;
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        json_object_foreach((json_t *)answers[i], field, value)
        {
            if (!strstr(field, "reserved"))
                json_array_append_new(plan->data, entry_of(topics[i], field, json_incref(value)));
        }
    return true;
}

static bool refuse_field(struct plan *plan, const json_t *present, const char *topic,
                         const char *typed)
{
    struct suggestion nearest = {.typed = typed};
    const char *field;
    json_t *value;
    json_object_foreach((json_t *)present, field, value)
    {
        suggestion_offer(&nearest, field);
    }
    return fail(&plan->error, "%s has no field '%.40s'; %s%s%s", topic, typed,
                nearest.best ? "did you mean " : "see 'settings list'",
                nearest.best ? nearest.best : "", nearest.best ? "?" : "");
}

static bool get_or_set_field(struct plan *plan, const struct setting *setting)
{
    size_t at = 0;
    while (at < COUNT_OF(topics) && strcasecmp(setting->section, topics[at]) != 0)
        at++;
    if (at == COUNT_OF(topics))
        return fail(&plan->error, "before generation 9, a section is PRT, RATE, NAV5, SBAS, GNSS, "
                                  "ITFM, TMODE2 or TMODE3; see 'settings list'");
    char name[32];
    const json_t *present = ask_topic(plan, topics[at], false, name);
    if (!present)
        return plan->runs_again;
    json_t *value = json_object_get(present, setting->name);
    if (!value)
        return refuse_field(plan, present, topics[at], setting->name);
    if (setting->value)
        return ubx_change_topic(plan, name, present,
                                json_pack("{ss}", setting->name, setting->value));
    plan->data = entry_of(topics[at], setting->name, json_incref(value));
    return true;
}

bool ubx_verb_settings(struct plan *plan)
{
    struct settings_request asked;
    if (!read_settings_request(plan, &asked))
        return false;
    bool names_one = asked.name_words > 0;
    struct setting setting = {.name = ""};
    if (names_one && !read_setting(plan, &asked, &setting))
        return false;
    if (asked.action == SETTINGS_SAVE)
        return plan_add(
            plan, "UBX-CFG-CFG",
            json_pack("{si si}", "save_mask", UBX_ALL_SECTIONS, "device_mask", UBX_ALL_MEMORIES));
    unsigned generation = ubx_ask_generation(plan);
    if (!generation)
        return plan->runs_again;
    if (takes_items(generation))
        return names_one ? get_or_set_item(plan, &setting) : list_items(plan);
    return names_one ? get_or_set_field(plan, &setting) : list_topics(plan);
}

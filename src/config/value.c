#include "config/value.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/blank.h"
#include "base/text.h"
#include "config/name.h"
#include "translate/utc.h"

struct unit {
    const char *name; /* NULL ends a list */
    double factor;
};

static bool same_key(const char *name, const char *typed)
{
    for (; *name && *typed; name++, typed++)
        if (*name != (*typed == '-' || *typed == ' ' ? '_' : tolower((unsigned char)*typed)))
            return false;
    return *name == *typed;
}

const struct key *key_find(const struct key *keys, const char *name)
{
    for (; keys->name; keys++)
        if (same_key(keys->name, name))
            return keys;
    return NULL;
}

bool key_set(const struct key *key, const char *text, void *section, struct error *error)
{
    if (!*text)
        return fail(error, "the value is missing");
    return key->parse(key, text, (char *)section + key->offset, error);
}

bool parse_text(const struct key *key, const char *text, void *field, struct error *error)
{
    if (strlen(text) >= key->size)
        return fail(error, "it is longer than %zu characters", key->size - 1);
    memset(field, 0, key->size);
    memcpy(field, text, strlen(text) + 1);
    return true;
}

bool parse_line(const struct key *key, const char *text, void *field, struct error *error)
{
    size_t used = strlen(field);
    if (used + strlen(text) + 1 >= key->size)
        return fail(error, "together these lines are longer than %zu characters", key->size - 1);
    snprintf((char *)field + used, key->size - used, "%s\n", text);
    return true;
}

bool parse_name(const struct key *key, const char *text, void *field, struct error *error)
{
    (void)key;
    return name_parse(text, field, error);
}

int parse_choice(const char *text, const char *const *words, size_t count, struct error *error)
{
    struct text message = text_over(error->message, sizeof error->message);
    text_add(&message, "expected ");
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(text, words[i]) == 0)
            return (int)i;
        text_add(&message, i == 0 ? "" : i + 1 < count ? ", " : " or ");
        text_add(&message, words[i]);
    }
    text_string(&message);
    return -1;
}

bool parse_switch(const struct key *key, const char *text, void *field, struct error *error)
{
    (void)key;
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
    int choice = parse_choice(text, words, COUNT_OF(words), error);
    *(bool *)field = choice % 2 == 1;
    return choice >= 0 || fail(error, "expected yes or no");
}

static bool parse_quantity(const struct key *key, const char *text, const struct unit *units,
                           double *value, struct error *error)
{
    char *rest;
    *value = strtod(text, &rest);
    bool is_number = rest > text;
    rest += blanks_length(rest);
    while (units->name && strcasecmp(rest, units->name) != 0)
        units++;
    *value *= units->factor;
    if (is_number && units->name && *value >= key->lowest && *value <= key->highest)
        return true;
    return fail(error, "expected a number from %.15g to %.15g%s", key->lowest, key->highest,
                *rest == ',' ? ", with a point for decimals and no separators" : "");
}

static bool parse_whole(const struct key *key, const char *text, const struct unit *units,
                        void *field, struct error *error)
{
    double value;
    if (!parse_quantity(key, text, units, &value, error))
        return false;
    if (key->size == sizeof(uint64_t))
        *(uint64_t *)field = (uint64_t)value;
    else
        *(unsigned *)field = (unsigned)value;
    return floor(value) == value || fail(error, "expected a whole number");
}

static const struct unit no_unit[] = {{"", 1}, {0}};

bool parse_count(const struct key *key, const char *text, void *field, struct error *error)
{
    return parse_whole(key, text, no_unit, field, error);
}

bool parse_number(const struct key *key, const char *text, void *field, struct error *error)
{
    return parse_quantity(key, text, no_unit, field, error);
}

bool parse_metres(const struct key *key, const char *text, void *field, struct error *error)
{
    static const struct unit units[] = {{"", 1}, {"m", 1}, {"km", 1000}, {0}};
    return parse_quantity(key, text, units, field, error) ||
           fail(error, "%s (metres; or add km)", error->message);
}

bool parse_hertz(const struct key *key, const char *text, void *field, struct error *error)
{
    static const struct unit units[] = {{"", 1}, {"Hz", 1}, {0}};
    return parse_quantity(key, text, units, field, error);
}

bool parse_seconds(const struct key *key, const char *text, void *field, struct error *error)
{
    static const struct unit units[] = {{"", 1},     {"s", 1},    {"ms", 0.001},
                                        {"min", 60}, {"h", 3600}, {0}};
    return parse_quantity(key, text, units, field, error) ||
           fail(error, "%s (seconds; or add ms, min or h)", error->message);
}

bool parse_bytes(const struct key *key, const char *text, void *field, struct error *error)
{
    static const struct unit units[] = {
        {"", 1},         {"K", 0x1p10}, {"KB", 0x1p10},
        {"KiB", 0x1p10}, {"M", 0x1p20}, {"MB", 0x1p20},
        {"MiB", 0x1p20}, {"G", 0x1p30}, {"GB", 0x1p30},
        {"GiB", 0x1p30}, {0},
    };
    return parse_whole(key, text, units, field, error) ||
           fail(error, "%s (bytes; or add KiB, MiB or GiB)", error->message);
}

bool parse_day(const struct key *key, const char *text, void *field, struct error *error)
{
    (void)key;
    *(int32_t *)field = day_from_text(text);
    return *(int32_t *)field != NO_DAY || fail(error, "expected YYYY-MM-DD, from 1980 on");
}

bool next_list_word(const char **list, char *word, size_t size)
{
    while (*(*list += blanks_length(*list)) == ',')
        ++*list;
    size_t length = word_length(*list, ",");
    snprintf(word, size, "%.*s", (int)length, *list);
    *list += length;
    return length > 0;
}

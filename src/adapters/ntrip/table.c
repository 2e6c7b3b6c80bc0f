#include "adapters/ntrip/table.h"

#include "base/suggest.h"

static void keep_if_nearer(struct source_table *table, const char *name, const char *wanted)
{
    struct suggestion suggestion = {.typed = wanted};
    if (table->nearest[0])
        suggestion_offer(&suggestion, table->nearest);
    suggestion_offer(&suggestion, name);
    if (suggestion.best == name)
        memcpy(table->nearest, name, strlen(name) + 1);
}

void source_table_add_line(struct source_table *table, const char *line, const char *wanted)
{
    if (strncmp(line, "STR;", 4) != 0)
        return;
    char name[MOUNTPOINT_MAX] = "";
    size_t length = strcspn(line + 4, ";");
    if (length == 0 || length >= sizeof name)
        return;
    memcpy(name, line + 4, length);
    table->lists_wanted |= strcmp(name, wanted) == 0;
    keep_if_nearer(table, name, wanted);
    if (table->count < TABLE_EXAMPLES)
        memcpy(table->first[table->count], name, sizeof name);
    table->count++;
}

static void list_examples(const struct source_table *table, struct text *out)
{
    for (size_t i = 0; i < table->count && i < TABLE_EXAMPLES; i++) {
        text_add(out, i ? ", " : "");
        text_printable(out, table->first[i], strlen(table->first[i]));
    }
    if (table->count > TABLE_EXAMPLES)
        text_format(out, " and %zu more", table->count - TABLE_EXAMPLES);
}

void source_table_advise(const struct source_table *table, const char *wanted, struct text *out)
{
    if (table->lists_wanted) {
        text_format(out, "the caster lists %s but does not serve it; its base may be down", wanted);
        return;
    }
    text_format(out, "the caster has no mountpoint %s; ", wanted);
    if (table->nearest[0]) {
        text_add(out, "did you mean ");
        text_printable(out, table->nearest, strlen(table->nearest));
        text_add(out, "?");
    } else if (table->count) {
        text_add(out, "choose one of ");
        list_examples(table, out);
    } else {
        text_add(out, "check its spelling and letter case, and that its base is up");
    }
}

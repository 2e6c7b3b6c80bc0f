/* A caster's source table, of which only enough is kept to help with a wrong mountpoint. */
#pragma once

#include "base/text.h"

enum { MOUNTPOINT_MAX = 101, TABLE_EXAMPLES = 4 };

/* Starts as zeros. */
struct source_table {
    size_t count;
    bool lists_wanted;
    char first[TABLE_EXAMPLES][MOUNTPOINT_MAX];
    char nearest[MOUNTPOINT_MAX]; /* in spelling; empty if none is near */
};

void source_table_add_line(struct source_table *table, const char *line, const char *wanted);

/* Why the table came instead of the wanted stream, and what to do. */
void source_table_advise(const struct source_table *table, const char *wanted, struct text *out);

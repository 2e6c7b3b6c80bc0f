#include "config/index.h"

#include <ctype.h>
#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

struct index {
    json_t *lists; /* a JSON object is a hash table */
};

struct index_key index_key(const char *format, ...)
{
    struct index_key key;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(key.text, sizeof key.text, format, arguments);
    va_end(arguments);
    for (char *at = key.text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return key;
}

static json_t *list_of(const struct index *index, const struct index_key *key)
{
    return index ? json_object_get(index->lists, key->text) : NULL;
}

void index_add(struct index **index, struct index_key key, size_t number)
{
    if (!*index) {
        *index = must_allocate(sizeof **index);
        (*index)->lists = json_object();
    }
    if (!list_of(*index, &key))
        json_object_set_new_nocheck((*index)->lists, key.text, json_array());
    if (json_array_append_new(list_of(*index, &key), json_integer((json_int_t)number)) != 0)
        out_of_memory();
}

void index_free(struct index *index)
{
    if (index)
        json_decref(index->lists);
    free(index);
}

size_t index_count(const struct index *index, struct index_key key)
{
    return json_array_size(list_of(index, &key));
}

bool index_get(const struct index *index, struct index_key key, size_t place, size_t *number)
{
    const json_t *entry = json_array_get(list_of(index, &key), place);
    *number = (size_t)json_integer_value(entry);
    return entry != NULL;
}

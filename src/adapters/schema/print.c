#include "adapters/schema/print.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static void print_real(struct text *out, double value)
{
    char decimal[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(decimal, sizeof decimal, "%.*g", digits, value);
        if (strtod(decimal, NULL) == value)
            break;
    }
    text_add(out, decimal);
    if (!strpbrk(decimal, ".e"))
        text_add(out, ".0");
}

static void print_integer(struct text *out, json_int_t value)
{
    if (value < 0)
        text_char(out, '-');
    text_uint(out, value < 0 ? -(uint64_t)value : (uint64_t)value, 1);
}

/* text_json_string() would take the two bytes of a control character above 0x7F for Latin-1. */
static void print_string(struct text *out, const json_t *value)
{
    size_t room = (size_t)(out->end - out->at);
    text_claim(out, json_dumpb(value, out->at, room, JSON_ENCODE_ANY | JSON_ENSURE_ASCII));
}

static void print_array(struct text *out, const json_t *array)
{
    text_char(out, '[');
    for (size_t i = 0; i < json_array_size(array); i++) {
        text_add(out, i ? "," : "");
        print_json(out, json_array_get(array, i));
    }
    text_char(out, ']');
}

static void print_object(struct text *out, const json_t *object)
{
    const char *key, *separator = "";
    json_t *member;
    text_char(out, '{');
    json_object_foreach((json_t *)object, key, member)
    {
        text_add(out, separator);
        text_json_string(out, key, strlen(key));
        text_char(out, ':');
        print_json(out, member);
        separator = ",";
    }
    text_char(out, '}');
}

void print_json(struct text *out, const json_t *value)
{
    if (json_is_object(value))
        print_object(out, value);
    else if (json_is_array(value))
        print_array(out, value);
    else if (json_is_string(value))
        print_string(out, value);
    else if (json_is_integer(value))
        print_integer(out, json_integer_value(value));
    else if (json_is_real(value))
        print_real(out, json_real_value(value));
    else
        text_add(out, json_is_true(value) ? "true" : json_is_false(value) ? "false" : "null");
}

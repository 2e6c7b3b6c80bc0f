/* Replies, for a person to read. */
#include <stdlib.h>

#include "adapters/schema/print.h"
#include "cli/ctl/ctl.h"
#include "net/outputs/json_line.h"

void ctl_print_json(const json_t *value)
{
    char *line = json_line(value);
    fputs(line, stdout);
    free(line);
}

struct shown ctl_show(const json_t *value)
{
    struct shown shown;
    struct text text = text_over(shown.text, sizeof shown.text);
    if (json_is_string(value))
        text_printable(&text, json_string_value(value), json_string_length(value));
    else if (value)
        print_json(&text, value);
    text_string(&text);
    return shown;
}

static void print_fields(const json_t *fields)
{
    const char *name;
    json_t *value;
    int width = 0;
    json_object_foreach((json_t *)fields, name, value)
    {
        width = (int)strlen(name) > width ? (int)strlen(name) : width;
    }
    json_object_foreach((json_t *)fields, name, value)
    {
        printf("%-*s  ", width, name);
        if (json_is_string(value))
            puts(ctl_show(value).text);
        else
            ctl_print_json(value);
    }
}

static void print_entry(const json_t *entry)
{
    if (json_object_get(entry, "section"))
        printf("%s.%s = %s\n", ctl_show(json_object_get(entry, "section")).text,
               ctl_show(json_object_get(entry, "name")).text,
               ctl_show(json_object_get(entry, "value")).text);
    else
        ctl_print_json(entry);
}

void ctl_print_data(const json_t *data)
{
    if (json_object_get(data, "section"))
        print_entry(data);
    else if (json_is_object(data))
        print_fields(data);
    else if (json_array_size(data) == 0)
        fputs("the receiver has none\n", stderr);
    for (size_t i = 0; i < json_array_size(data); i++)
        print_entry(json_array_get(data, i));
}

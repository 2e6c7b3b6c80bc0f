/* `navgate ctl status` as tables: one row for each receiver and output, with notes beneath it. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "cli/ctl/ctl.h"
#include "translate/conditions.h"

typedef struct shown cell_maker(const json_t *row, const char *key);

struct column {
    const char *heading, *key;
    cell_maker *make;
};

static struct shown plain(const json_t *row, const char *key)
{
    return ctl_show(json_object_get(row, key));
}

static struct shown fix_kind(const json_t *receiver, const char *key)
{
    return json_is_true(json_object_get(receiver, "instrument")) ? (struct shown){"instrument"}
                                                                 : plain(receiver, key);
}

static struct shown position(const json_t *receiver, const char *key)
{
    const json_t *fix = json_object_get(receiver, key);
    struct shown cell = {""};
    if (json_object_get(fix, "lat"))
        snprintf(cell.text, sizeof cell.text, "%.7f %.7f",
                 json_number_value(json_object_get(fix, "lat")),
                 json_number_value(json_object_get(fix, "lon")));
    return cell;
}

static struct shown satellites(const json_t *receiver, const char *key)
{
    const json_t *counts = json_object_get(receiver, key);
    struct shown cell;
    snprintf(cell.text, sizeof cell.text, "%.9s/%.9s", plain(counts, "used").text,
             plain(counts, "visible").text);
    return cell;
}

static struct shown place(const json_t *output, const char *key)
{
    const char *const keys[] = {key, "broker", "socket"};
    struct shown cell = {""};
    for (size_t i = 0; i < COUNT_OF(keys) && !cell.text[0]; i++)
        cell = plain(output, keys[i]);
    return cell;
}

static bool is_among(const char *key, const char *const *keys)
{
    while (*keys && strcmp(*keys, key) != 0)
        keys++;
    return *keys != NULL;
}

/* Whatever else there is, so that a new counter shows without a change here. */
static struct shown other_members(const json_t *object, const char *const *shown_elsewhere)
{
    struct shown cell = {""};
    struct text out = text_over(cell.text, sizeof cell.text);
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)object, key, value)
    {
        if (is_among(key, shown_elsewhere) || strstr(key, "problem"))
            continue;
        text_add(&out, text_length(&out) ? ", " : "");
        text_add(&out, json_is_false(value) ? "not " : "");
        for (const char *at = key; *at; at++)
            text_char(&out, (char)(*at == '_' ? ' ' : *at));
        if (!json_is_boolean(value))
            text_format(&out, " %s", ctl_show(value).text);
    }
    cell.text[text_length(&out)] = '\0';
    return cell;
}

static struct shown details(const json_t *output, const char *key)
{
    return other_members(output, (const char *const[]){key, "type", "name", "address", "broker",
                                                       "socket", "position", "has_position",
                                                       "messages", "warning", NULL});
}

static void note(const char *label, struct shown what)
{
    if (what.text[0])
        printf("  %-14s%s\n", label, what.text);
}

/* A condition that has ever been known has its line among the health reports. */
static void note_health(const json_t *receiver)
{
    json_t *reports = json_object_get(receiver, "health"), *report;
    const char *kind;
    json_object_foreach(reports, kind, report)
    {
        note(kind, ctl_show(report));
    }
    for (enum condition each = 0; each < CONDITION_COUNT; each++)
        if (!json_object_get(reports, condition_name(each)))
            note(condition_name(each), plain(receiver, condition_name(each)));
}

static void receiver_notes(const json_t *receiver)
{
    static const char *const none[] = {NULL};
    const json_t *corrections = json_object_get(receiver, "corrections");
    note("device", plain(receiver, "device"));
    note("problem", plain(receiver, "problem"));
    note("time", plain(json_object_get(receiver, "fix"), "time"));
    note("firmware", plain(receiver, "firmware"));
    note_health(receiver);
    note("corrections", other_members(corrections, none));
    note("", plain(corrections, "problem"));
    const json_t *recording = json_object_get(receiver, "recording");
    note("recording", other_members(recording, none));
    note("", plain(recording, "problem"));
    note("counters", other_members(json_object_get(receiver, "counters"), none));
}

static struct shown base_position(const json_t *position)
{
    struct shown cell = {""};
    if (position)
        snprintf(cell.text, sizeof cell.text, "%.9f %.9f %.4f m (%.20s)",
                 json_number_value(json_object_get(position, "lat")),
                 json_number_value(json_object_get(position, "lon")),
                 json_number_value(json_object_get(position, "altHAE")),
                 plain(position, "from").text);
    return cell;
}

static void output_notes(const json_t *output)
{
    note("position", base_position(json_object_get(output, "position")));
    note("messages", plain(output, "messages"));
    note("warning", plain(output, "warning"));
    note("problem", plain(output, "problem"));
    note("spool", plain(output, "spool_problem"));
}

/* Row 0 has the headings. */
static struct shown cell_at(const json_t *rows, size_t row, const struct column *column)
{
    struct shown cell = {""};
    if (row > 0)
        cell = column->make(json_array_get(rows, row - 1), column->key);
    if (!cell.text[0])
        snprintf(cell.text, sizeof cell.text, "%s", row ? "-" : column->heading);
    return cell;
}

static void print_table(const json_t *rows, const struct column *columns, size_t count,
                        void (*print_notes)(const json_t *row))
{
    size_t *widths = must_allocate(count * sizeof *widths);
    for (size_t row = 0; row <= json_array_size(rows); row++) {
        for (size_t i = 0; i + 1 < count; i++) {
            size_t width = strlen(cell_at(rows, row, &columns[i]).text) + 2;
            widths[i] = width > widths[i] ? width : widths[i];
        }
    }
    putchar('\n');
    for (size_t row = 0; row <= json_array_size(rows); row++) {
        for (size_t i = 0; i < count; i++)
            printf("%-*s", (int)widths[i], cell_at(rows, row, &columns[i]).text);
        putchar('\n');
        if (row > 0)
            print_notes(json_array_get(rows, row - 1));
    }
    free(widths);
}

void ctl_print_status(const json_t *status)
{
    static const struct column receivers[] = {
        {"RECEIVER", "name", plain},     {"STATE", "state", plain},
        {"PROTOCOL", "protocol", plain}, {"BAUD", "baud", plain},
        {"FIX", "fix_kind", fix_kind},   {"USED/SEEN", "satellites", satellites},
        {"POSITION", "fix", position}};
    static const struct column outputs[] = {{"OUTPUT", "name", plain},
                                            {"TYPE", "type", plain},
                                            {"ADDRESS", "address", place},
                                            {"CLIENTS", "clients", plain},
                                            {"DETAILS", "clients", details}};
    long long up_s = json_integer_value(json_object_get(status, "uptime_s"));
    printf("%s: navgate %s, up %lld d %02lld:%02lld:%02lld\n", plain(status, "gateway").text,
           plain(status, "version").text, up_s / 86400, up_s / 3600 % 24, up_s / 60 % 60,
           up_s % 60);
    print_table(json_object_get(status, "receivers"), receivers, COUNT_OF(receivers),
                receiver_notes);
    print_table(json_object_get(status, "outputs"), outputs, COUNT_OF(outputs), output_notes);
}

/* The message tables, both ways. An input that starts with a letter or digit is a message's name or
 * a filter, then a line each of FIELD=VALUE, or one JSON object. Any other input is frames.
 *
 * The printed JSON equals the decoded values. A built frame is sound, and reads back to fields that
 * build it again. */
#include <ctype.h>

#include "adapters/catalog.h"
#include "adapters/health.h"
#include "adapters/nmea/frame.h"
#include "adapters/scanner.h"
#include "adapters/schema/print.h"
#include "support/formats.h"
#include "support/framing.h"
#include "support/fuzz.h"

static json_t *describe(const struct frame *frame)
{
    static char buffer[DECODED_TEXT_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    catalog_print(frame, &out);
    REQUIRE(!out.overflowed, frame->bytes, frame->size);
    json_t *description = json_loadb(buffer, text_length(&out), JSON_ALLOW_NUL, NULL);
    json_t *unprinted = catalog_describe(frame);
    REQUIRE(json_equal(description, unprinted), buffer, text_length(&out));
    json_decref(unprinted);
    REQUIRE(memchr(buffer, '\n', text_length(&out)) == out.at - 1, buffer, text_length(&out));
    return description;
}

/* Makes one sound frame, or nothing and an error. */
static bool build(struct catalog_entry entry, const json_t *fields, struct text *out,
                  struct frame *frame)
{
    struct error error = unset_error();
    if (!catalog_entry_build(entry, fields, out, &error)) {
        check_error(&error);
        REQUIRE(text_length(out) == 0, out->start, text_length(out));
        return false;
    }
    if (entry.protocol == PROTOCOL_NMEA)
        check_nmea_lines(out, NMEA_SENTENCE_MAX + sizeof "*00\r\n");
    else if (entry.protocol == PROTOCOL_UBX)
        check_ubx_frames(out);
    else
        (entry.protocol == PROTOCOL_SBP ? check_sbp_frames : check_sirf_frames)(out);
    size_t size = text_length(out), line_end = entry.protocol == PROTOCOL_NMEA ? 2 : 0;
    REQUIRE(frame_match((const uint8_t *)out->start, size, frame) == MATCH_FRAME, out->start, size);
    REQUIRE(frame->size + line_end == size, out->start, size);
    return true;
}

/* What we build we can read, and what we read of it builds the same message again. */
static void build_and_read_back(struct catalog_entry entry, const json_t *fields)
{
    char first_buffer[2 * FRAME_MAX], second_buffer[2 * FRAME_MAX];
    struct text first = text_over(first_buffer, sizeof first_buffer);
    struct text second = text_over(second_buffer, sizeof second_buffer);
    struct frame frame;
    if (!build(entry, fields, &first, &frame))
        return;
    json_t *read = describe(&frame);
    const char *name = json_string_value(json_object_get(read, "name"));
    /* Variants share an id, so the bytes may also be those of a sibling. */
    if (name && strcmp(name, entry.message->name) == 0) {
        REQUIRE(!json_object_get(read, "short"), first.start, text_length(&first));
        REQUIRE(!json_object_get(read, "malformed"), first.start, text_length(&first));
        json_t *read_fields = json_object_get(read, "fields");
        REQUIRE(build(entry, read_fields, &second, &frame), first.start, text_length(&first));
        json_t *again = describe(&frame);
        REQUIRE(json_equal(read_fields, json_object_get(again, "fields")), first.start,
                text_length(&first));
        json_decref(again);
    }
    json_decref(read);
}

static void check_health(struct health_memory *memory, const struct frame *frame)
{
    struct health_report report;
    if (health_check(frame, memory, &report)) {
        check_printable(report.text);
        check_printable(health_kind_name(report.kind));
    }
    struct testimony testimony;
    if (!health_read_conditions(frame, memory, &testimony))
        return;
    REQUIRE(testimony.witness < WITNESSES_MAX, frame->bytes, frame->size);
    for (enum condition each = 0; each < CONDITION_COUNT; each++) {
        check_printable(condition_state(testimony.says, each));
        report = health_report_of(testimony.says, each);
        check_printable(report.text);
    }
}

static void read_frame(void *health, const struct frame *frame)
{
    check_health(health, frame);
    json_t *description = describe(frame);
    const char *name = json_string_value(json_object_get(description, "name"));
    if (name) {
        struct catalog_entry entry = {frame->protocol,
                                      catalog_find(catalog_of(frame->protocol), name)};
        REQUIRE(entry.message, name, strlen(name));
        build_and_read_back(entry, json_object_get(description, "fields"));
    }
    json_decref(description);
}

static void on_frame(void *health, const struct frame *frame)
{
    hand_on_isolated(frame, read_frame, health);
}

static void read_frames(struct cursor bytes)
{
    struct health_memory health = {0};
    struct scanner scanner;
    scanner_init(&scanner, on_frame, &health);
    scanner_feed(&scanner, bytes.at, bytes.left);
    scanner_finish(&scanner);
}

static json_t *typed_fields(char *lines)
{
    if (lines && lines[0] == '{')
        return json_loads(lines, JSON_ALLOW_NUL, NULL);
    json_t *fields = json_object();
    for (char *value; (value = strsep(&lines, "\n")) != NULL;) {
        const char *name = strsep(&value, "=");
        if (value)
            json_object_set_new(fields, name, json_string(value));
    }
    return fields;
}

static void read_filter(const char *terms)
{
    struct catalog_filter filter = {0};
    struct error error = unset_error();
    if (!catalog_filter_add(&filter, terms, &error)) {
        check_error(&error);
        return;
    }
    /* `navgate messages` lists what `navgate decode` would pass. */
    static const struct {
        const char *name, *bytes;
        size_t size;
    } samples[] = {{"GGA", "$GPGGA,*7A", 10},
                   {"poll_version", "\xA0\xA2\x00\x02\x84\x00\x00\x84\xB0\xB3", 10}};
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        struct frame frame;
        struct catalog_entry entry;
        const uint8_t *bytes = (const uint8_t *)samples[i].bytes;
        REQUIRE(frame_match(bytes, samples[i].size, &frame) == MATCH_FRAME &&
                    catalog_lookup(samples[i].name, &entry, &error),
                bytes, samples[i].size);
        REQUIRE(!catalog_filter_passes(&filter, &frame) || catalog_filter_covers(&filter, entry),
                terms, strlen(terms));
    }
}

static void read_typed(char *text)
{
    const char *name = strsep(&text, "\n");
    struct catalog_entry entry;
    struct error error = unset_error();
    if (!text) {
        read_filter(name);
    } else if (catalog_lookup(name, &entry, &error)) {
        json_t *fields = typed_fields(text);
        build_and_read_back(entry, fields);
        json_decref(fields);
    } else {
        check_error(&error);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cursor input = {data, size};
    if (size > 0 && isalnum(data[0]) && data[0] != 'U') {
        char *text = string_copy(input);
        read_typed(text);
        free(text);
    } else {
        read_frames(mend_frames(input));
    }
    return 0;
}

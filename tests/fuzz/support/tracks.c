#include "tracks.h"

#include <jansson.h>

#include "adapters/encoder.h"
#include "fuzz.h"

enum { DOCUMENT_MAX = 1 << 20, DEPTH_MAX = 8 };

/* Elements close in the order that they opened, and between them stand only numbers and times. */
static void check_gpx(const char *xml)
{
    const char *open[DEPTH_MAX];
    size_t depth = 0;
    for (const char *at = strstr(xml, "?>"); *at; at += strspn(at, "0123456789.-:TZdgps\n")) {
        REQUIRE(at[0] == '<' || at[0] == '?', at, strlen(at));
        size_t name_size = strcspn(at + 2, " >");
        if (at[1] == '/') {
            REQUIRE(depth > 0 && strncmp(open[--depth], at + 2, name_size) == 0, at, name_size);
        } else if (at[0] == '<') {
            REQUIRE(depth < DEPTH_MAX, at, name_size);
            open[depth++] = at + 1;
        }
        at += strcspn(at, ">");
        REQUIRE(*at++ == '>', xml, strlen(xml));
    }
    REQUIRE(depth == 0, xml, strlen(xml));
}

static size_t commas_in(const char *line, size_t size)
{
    size_t count = 0;
    while (size-- > 0)
        count += line[size] == ',';
    return count;
}

static void check_csv(const char *table)
{
    size_t commas = commas_in(table, strcspn(table, "\n"));
    for (size_t size; *table; table += size + 1) {
        size = strcspn(table, "\"\r\n");
        REQUIRE(table[size] == '\n' && commas_in(table, size) == commas, table, size);
    }
}

static void check_geojson(const char *json)
{
    json_t *parsed = json_loads(json, JSON_REJECT_DUPLICATES, NULL);
    REQUIRE(json_is_array(json_object_get(parsed, "features")), json, strlen(json));
    json_decref(parsed);
}

static const struct {
    const char *name;
    void (*check)(const char *document);
} formats[] = {{"gpx", check_gpx}, {"csv", check_csv}, {"geojson", check_geojson}};

static struct document {
    const struct encoder *encoder;
    struct encoder_options options;
    struct text text;
    char buffer[DOCUMENT_MAX];
} documents[COUNT_OF(formats)];

void tracks_begin(void)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct document *document = &documents[i];
        document->encoder = encoder_named(formats[i].name);
        document->options.state = encoder_new_state(document->encoder);
        document->text = text_over(document->buffer, sizeof document->buffer);
        document->encoder->header(&document->text, &document->options);
    }
}

void tracks_add(const struct epoch *epoch)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        documents[i].encoder->encode(&documents[i].text, epoch, &documents[i].options);
}

void tracks_finish(void)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct document *document = &documents[i];
        if (document->encoder->trailer)
            document->encoder->trailer(&document->text, &document->options);
        REQUIRE(!document->text.overflowed, document->buffer, text_length(&document->text));
        formats[i].check(text_string(&document->text));
        free(document->options.state);
    }
}

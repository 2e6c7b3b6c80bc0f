#include "adapters/catalog.h"

#include <strings.h>

#include "adapters/adapter.h"
#include "adapters/nmea/tables/catalog.h"
#include "adapters/sbp/frame.h"
#include "adapters/sbp/tables/catalog.h"
#include "adapters/schema/build.h"
#include "adapters/schema/decode.h"
#include "adapters/schema/print.h"
#include "adapters/schema/value.h"
#include "adapters/sirf/frame.h"
#include "adapters/sirf/tables/catalog.h"
#include "base/suggest.h"

static const char sbp_prefix[] = "MSG_";

const struct catalog *catalog_of(enum protocol protocol)
{
    static const struct catalog *const catalogs[PROTOCOL_COUNT] = {
        [PROTOCOL_NMEA] = &nmea_catalog,
        [PROTOCOL_SIRF] = &sirf_catalog,
        [PROTOCOL_SBP] = &sbp_catalog,
    };
    return catalogs[protocol];
}

static json_t *decode(const struct frame *frame)
{
    if (frame->protocol == PROTOCOL_NMEA)
        return nmea_sentence_decode(frame);
    const struct catalog *catalog = catalog_of(frame->protocol);
    if (catalog)
        return catalog_decode(catalog, frame);
    return json_pack("{si so}", "id", frame->id, "hex",
                     value_of_hex(frame->payload.at, frame->payload.left));
}

json_t *catalog_describe(const struct frame *frame)
{
    json_t *result = json_pack("{ss}", "protocol", protocol_name(frame->protocol));
    json_object_update_new(result, decode(frame));
    if (frame->protocol == PROTOCOL_SBP)
        json_object_set_new(result, "sender", json_integer(frame->sender));
    return result;
}

void catalog_print(const struct frame *frame, struct text *out)
{
    json_t *description = catalog_describe(frame);
    print_json(out, description);
    text_char(out, '\n');
    json_decref(description);
}

bool catalog_iterate(struct catalog_iterator *iterator)
{
    struct catalog_entry *entry = &iterator->entry;
    while (!(entry->message = catalog_next(&iterator->walk))) {
        if (entry->protocol + 1 == PROTOCOL_COUNT)
            return false;
        const struct catalog *catalog = catalog_of(++entry->protocol);
        if (catalog)
            iterator->walk = catalog_walk(catalog);
    }
    return true;
}

static const char *without_prefix(const char *name)
{
    return name + (strncasecmp(name, sbp_prefix, strlen(sbp_prefix)) == 0 ? strlen(sbp_prefix) : 0);
}

static void suggest_name(const char *name, struct error *error)
{
    struct suggestion nearest = {.typed = name};
    for (struct catalog_iterator all = {0}; catalog_iterate(&all);) {
        suggestion_offer(&nearest, all.entry.message->name);
        suggestion_offer(&nearest, without_prefix(all.entry.message->name));
    }
    if (nearest.best)
        fail(error, "no message is named '%.60s'; did you mean %s?", name, nearest.best);
    else
        fail(error, "no message is named '%.60s'; 'navgate messages' lists them", name);
}

bool catalog_lookup(const char *name, struct catalog_entry *entry, struct error *error)
{
    /* A whole name wins over an SBP name without its prefix, since SBP comes last. */
    for (struct catalog_iterator all = {0}; catalog_iterate(&all);) {
        const char *known = all.entry.message->name;
        if (strcasecmp(known, name) == 0 || strcasecmp(without_prefix(known), name) == 0) {
            *entry = all.entry;
            return true;
        }
    }
    suggest_name(name, error);
    return false;
}

bool catalog_entry_build(struct catalog_entry entry, const json_t *fields, struct text *out,
                         struct error *error)
{
    const struct message *message = entry.message;
    if (entry.protocol == PROTOCOL_NMEA)
        return nmea_sentence_build(message, fields, out, error);
    struct text frame = *out;
    bool sbp = entry.protocol == PROTOCOL_SBP;
    size_t begun_at = sbp ? sbp_begin(&frame, message->id, SBP_SENDER_HOST)
                          : sirf_begin(&frame, (uint8_t)message->id);
    if (!message_build(catalog_of(entry.protocol), message, fields, &frame, error))
        return false;
    (sbp ? sbp_end : sirf_end)(&frame, begun_at);
    if (frame.overflowed)
        return fail(error, "there is no room for %s", message->name);
    *out = frame;
    return true;
}

bool catalog_build(const char *name, const json_t *fields, struct text *out, struct error *error)
{
    struct catalog_entry entry = {0};
    return catalog_lookup(name, &entry, error) && catalog_entry_build(entry, fields, out, error);
}

#include "adapters/catalog.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "adapters/adapter.h"
#include "adapters/nmea/tables/catalog.h"

enum { ANY = -1, WORD_MAX = 64, NMEA_TYPE_LENGTH = 3, NMEA_ADDRESS_LENGTH = 5 };

static bool parse_number(const char *word, unsigned long highest, int *number)
{
    char *end;
    unsigned long value = strtoul(word, &end, strncasecmp(word, "0x", 2) == 0 ? 16 : 10);
    if (!isdigit((unsigned char)word[0]) || *end != '\0' || value > highest)
        return false;
    *number = (int)value;
    return true;
}

static bool has_sub_ids(int id)
{
    for (struct catalog_iterator all = {0}; catalog_iterate(&all);)
        if (all.entry.message->id == id && all.entry.message->sub_id != NO_SUB_ID)
            return true;
    return false;
}

/* Sentences without a table can be asked for too, but only in capitals, to tell them from typos. */
static bool is_nmea_address(const char *word)
{
    size_t length = strlen(word);
    return strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == length &&
           (length == NMEA_TYPE_LENGTH || length == NMEA_ADDRESS_LENGTH ||
            (word[0] == 'P' && length > NMEA_TYPE_LENGTH));
}

static bool parse_term(const char *word, struct catalog_term *term, struct error *error)
{
    *term = (struct catalog_term){.id = ANY, .sub_id = ANY};
    if (isdigit((unsigned char)word[0]))
        return parse_number(word, UINT16_MAX, &term->id) ||
               fail(error, "'%s' is not a message id: give 0 to 65535, or 0x0 to 0xFFFF", word);
    for (term->protocol = PROTOCOL_NMEA; term->protocol < PROTOCOL_COUNT; term->protocol++)
        if (strcasecmp(word, protocol_name(term->protocol)) == 0)
            return true;
    struct catalog_entry entry = {.protocol = PROTOCOL_NMEA};
    bool named = catalog_lookup(word, &entry, error);
    if (!named && !(is_nmea_address(word) && strlen(word) < sizeof term->address))
        return false;
    term->protocol = entry.protocol;
    if (entry.protocol == PROTOCOL_NMEA) {
        struct text address = text_over(term->address, sizeof term->address);
        text_add(&address, named ? entry.message->name : word);
    } else {
        term->message = entry.message;
        term->id = entry.message->id;
        term->sub_id = entry.message->sub_id;
    }
    return true;
}

static bool add_word(struct catalog_filter *filter, const char *word, bool after_comma,
                     struct error *error)
{
    if (after_comma) {
        struct catalog_term *last = &filter->terms[filter->count - 1];
        if (last->protocol == PROTOCOL_NONE && has_sub_ids(last->id) &&
            parse_number(word, UINT8_MAX, &last->sub_id)) {
            last->protocol = PROTOCOL_SIRF;
            return true;
        }
    }
    if (filter->count == CATALOG_FILTER_MAX)
        return fail(error, "a filter takes at most %d names and ids", CATALOG_FILTER_MAX);
    return parse_term(word, &filter->terms[filter->count++], error);
}

bool catalog_filter_add(struct catalog_filter *filter, const char *terms, struct error *error)
{
    struct catalog_filter grown = *filter;
    for (const char *at = terms + strspn(terms, ", "); *at; at += strspn(at, ", ")) {
        size_t length = strcspn(at, ", ");
        char word[WORD_MAX] = "";
        memcpy(word, at, length < sizeof word ? length : sizeof word - 1);
        if (!add_word(&grown, word, grown.count > filter->count && at[-1] == ',', error))
            return false;
        at += length;
    }
    if (grown.count == filter->count)
        return fail(error, "a filter needs a message name or id");
    *filter = grown;
    return true;
}

static bool is_text(struct nmea_field field, const char *string)
{
    return field.length == strlen(string) && memcmp(field.text, string, field.length) == 0;
}

/* Variants share an id, and only decoding tells them apart. */
static bool decodes_as(const struct frame *frame, const struct message *message)
{
    json_t *description = catalog_describe(frame);
    const char *name = json_string_value(json_object_get(description, "name"));
    bool same = name && strcmp(name, message->name) == 0;
    json_decref(description);
    return same;
}

static bool term_passes(const struct catalog_term *term, const struct frame *frame)
{
    if (term->protocol != PROTOCOL_NONE && term->protocol != frame->protocol)
        return false;
    if (frame->protocol == PROTOCOL_NMEA) {
        struct nmea_address address = nmea_address_of(frame->payload);
        return term->id == ANY && (!term->address[0] || is_text(address.whole, term->address) ||
                                   is_text(address.type, term->address));
    }
    if (term->id != ANY && term->id != frame->id)
        return false;
    if (term->sub_id != ANY && (frame->payload.left < 2 || frame->payload.at[1] != term->sub_id))
        return false;
    return !term->message || decodes_as(frame, term->message);
}

bool catalog_filter_passes(const struct catalog_filter *filter, const struct frame *frame)
{
    for (size_t i = 0; i < filter->count; i++)
        if (term_passes(&filter->terms[i], frame))
            return true;
    return filter->count == 0;
}

static bool term_covers(const struct catalog_term *term, struct catalog_entry entry)
{
    const struct message *message = entry.message;
    if (term->protocol != PROTOCOL_NONE && term->protocol != entry.protocol)
        return false;
    if (entry.protocol == PROTOCOL_NMEA) {
        struct cursor text = {(const uint8_t *)term->address, strlen(term->address)};
        return term->id == ANY &&
               (text.left == 0 || is_text(nmea_address_of(text).type, message->name));
    }
    return (term->id == ANY || term->id == message->id) &&
           (term->sub_id == ANY || term->sub_id == message->sub_id) &&
           (!term->message || term->message == message);
}

bool catalog_filter_covers(const struct catalog_filter *filter, struct catalog_entry entry)
{
    for (size_t i = 0; i < filter->count; i++)
        if (term_covers(&filter->terms[i], entry))
            return true;
    return filter->count == 0;
}

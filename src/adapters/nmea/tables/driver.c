#include "adapters/nmea/tables/catalog.h"

enum { TYPE_LENGTH = 3, ADDRESS_LENGTH = 5 };

/* Sentences without a table can be asked for too, but only in capitals, to tell them from typos. */
static bool is_address(const char *word)
{
    size_t length = strlen(word);
    return strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == length &&
           (length == TYPE_LENGTH || length == ADDRESS_LENGTH ||
            (word[0] == 'P' && length > TYPE_LENGTH));
}

/* With or without the talker. */
static bool frame_has(const struct frame *frame, const char *wanted)
{
    struct nmea_address address = nmea_address_of(frame->payload);
    return nmea_field_is(address.whole, wanted) || nmea_field_is(address.type, wanted);
}

static bool message_has(const struct message *message, const char *wanted)
{
    struct cursor text = {(const uint8_t *)wanted, strlen(wanted)};
    return nmea_field_is(nmea_address_of(text).type, message->name);
}

const struct message_driver nmea_messages = {
    .catalog = &nmea_catalog,
    .build = nmea_sentence_build,
    .decode = nmea_sentence_decode,
    .describe_type = nmea_describe_type,
    .describe_values = nmea_describe_values,
    .addressing = &(const struct addressing){is_address, frame_has, message_has},
};

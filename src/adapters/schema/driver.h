/* How a protocol's message tables are used by `decode`, `messages` and `send`. */
#pragma once

#include <jansson.h>

#include "adapters/frame.h"
#include "adapters/schema/field.h"

/* Adds the whole frame to `out`, or nothing. `fields` is as for message_build(). */
typedef bool frame_builder(const struct message *message, const json_t *fields, struct text *out,
                           struct error *error);

/* For a protocol whose messages have an address in place of a number. */
struct addressing {
    /* Whether a word that names no table may be the address of a message all the same. */
    bool (*is_address)(const char *word);
    bool (*frame_has)(const struct frame *frame, const char *address);
    bool (*message_has)(const struct message *message, const char *address);
};

struct message_driver {
    const struct catalog *catalog;
    frame_builder *build;

    /* The rest may be left out, for the forms of a binary protocol with decimal ids. */
    const char *name_prefix; /* which users need not type */
    bool has_hex_ids;        /* in its manual, so they are listed both ways */
    json_t *(*decode)(const struct frame *frame);
    void (*describe_type)(const struct field *field, struct text *out);
    void (*describe_values)(const struct field *field, struct text *out);
    const struct addressing *addressing;
};

/* Turns a frame into JSON by its catalog. Write the result with print.h, which keeps numbers short.
 *
 *     {"id": 67, "sub_id": 1, "name": "...", "fields": {...}}
 *
 * "short": true marks a payload that ends early, and "extra" holds in hex the bytes that no field
 * took. An unknown message has "hex" in place of name and fields.
 *
 * What JSON has no number for is a string: "NaN", "Infinity", "-Infinity", and the digits of an
 * integer above 2^63 - 1. Text that is not UTF-8 is taken as Latin-1.
 */
#pragma once

#include <jansson.h>

#include "adapters/frame.h"
#include "adapters/schema/catalog.h"

/* The caller owns the result. */
json_t *catalog_decode(const struct catalog *catalog, const struct frame *frame);

/* The same for one given message, from the bytes after the id. NULL if they are another's. */
json_t *message_decode(const struct catalog *catalog, const struct message *message,
                       struct cursor body);

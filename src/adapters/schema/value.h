/* Single values, between their bytes and JSON. */
#pragma once

#include <jansson.h>

#include "adapters/schema/field.h"

json_t *value_of_number(const struct catalog *catalog, const struct field *field,
                        const uint8_t *bytes);
json_t *value_of_hex(const uint8_t *bytes, size_t size);
json_t *value_of_text(const uint8_t *bytes, size_t size);

/* The bits to send for a JSON number, a boolean, or a string with a number in decimal or after 0x.
 * False when it is none of those, or not among the field's values. */
bool value_to_bits(const struct catalog *catalog, const struct field *field, const json_t *value,
                   uint64_t *bits);

/* Exchanges the halves of a double. */
static inline void value_swap_words(uint8_t bytes[8])
{
    uint64_t bits = bytes_load(bytes, 8, MSB_FIRST);
    bytes_store(bytes, 8, MSB_FIRST, bits << 32 | bits >> 32);
}

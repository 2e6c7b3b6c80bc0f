/* For tests of message tables, which write bytes in hex and JSON with ' for ". */
#pragma once

#include <jansson.h>

#include "adapters/schema/catalog.h"

const char *with_quotes(const char *json);

/* The frame whose payload, from a one-byte id on, is `hex`. The caller owns the result. */
json_t *decode_hex(const struct catalog *catalog, const char *hex);

/* Its printed form contains `expected`. */
void expect_decoded(const struct catalog *catalog, const char *hex, const char *expected);

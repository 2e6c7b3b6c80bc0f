/* Checks that hold for any catalog. Each fails the running cmocka test and names the message. */
#pragma once

#include "adapters/schema/catalog.h"

/* Names are unique, counts refer to earlier fields, defaults are among the allowed values. */
void check_catalog_is_well_formed(const struct catalog *catalog);

/* For `rounds` random valid payloads of each message: it decodes at exactly its length; printed,
 * parsed and built, it gives the same bytes; cut short or with a byte changed, it is not read past
 * and gives valid JSON. At least once, its id leads to the message and not to another variant. */
void check_catalog_round_trips(const struct catalog *catalog, unsigned seed, int rounds);

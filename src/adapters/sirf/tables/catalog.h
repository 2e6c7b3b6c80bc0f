/* Every message of SiRF binary and OSP. Where a dialect gives an id another layout or other limits,
 * its message has a name of its own that starts with osp_ or tf30_. */
#pragma once

#include <jansson.h>

#include "adapters/schema/catalog.h"

extern const struct catalog sirf_catalog;

/* Adds the whole frame of the named message to `out`. `fields` is as for message_build(). */
bool sirf_build(const char *name, const json_t *fields, struct text *out, struct error *error);

/* The name of an error id in MID 10, such as "error_sv_parity". NULL when no manual has it. */
const char *sirf_error_name(unsigned error_id);

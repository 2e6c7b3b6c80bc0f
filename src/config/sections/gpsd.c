/* [gpsd] */
#include "config/sections/output_keys.h"

/* clang-format off */
static const struct key keys[] = {
    {"address",   parse_listener,       OUTPUT_AT(endpoint),       0, 0, 0},
    {"receivers", parse_receiver_names, OUTPUT_AT(receivers),      0, 0, 0},
    {"max_rate",  parse_hertz,          OUTPUT_AT(max_rate_hz),    0, 1000, 0},
    {"writable",  parse_switch,         OUTPUT_AT(writable),       0, 0, 0},
    {"estimates", parse_switch,         OUTPUT_AT(gpsd_estimates), 0, 0, 0},
    {"release",   parse_text,           OUTPUT_AT(gpsd_release),   0, 0, 0},
    CLIENT_KEYS,
    {0},
};
/* clang-format on */

static void set_defaults(void *values)
{
    struct output_config *output = values;
    set_client_defaults(output, MANY_CLIENTS);
    output->gpsd_estimates = true;
}

const struct section_type gpsd_section = {
    .name = "gpsd",
    .keys = keys,
    .set_defaults = set_defaults,
    .usual_port = GPSD_PORT,
    .serves_fixes = true,
    .write_place = write_endpoint,
};

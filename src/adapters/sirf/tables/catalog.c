#include "adapters/sirf/tables/catalog.h"

#include "adapters/schema/build.h"
#include "adapters/sirf/frame.h"
#include "adapters/sirf/tables/tables.h"

static const union row *const tables[] = {
    sirf_output_table,
    sirf_error_table,
    sirf_navigation_library_table,
    sirf_test_mode_table,
    sirf_dead_reckoning_table,
    sirf_input_table,
    osp_output_table,
    osp_input_table,
    osp_tracker_table,
    osp_glonass_table,
    osp_extended_ephemeris_table,
    sirf_opaque_table, /* last, since it takes what is left of MID 225 */
    NULL,
};

const struct catalog sirf_catalog = {
    .tables = tables, .order = MSB_FIRST, .id_in_payload = true, .payload_max = SIRF_PAYLOAD_MAX};

static bool build(const struct message *message, const json_t *fields, struct text *out,
                  struct error *error)
{
    struct text frame = *out;
    size_t begun_at = sirf_begin(&frame, (uint8_t)message->id);
    if (!message_build(&sirf_catalog, message, fields, &frame, error))
        return false;
    sirf_end(&frame, begun_at);
    return message_keep(message, frame, out, error);
}

const struct message_driver sirf_messages = {.catalog = &sirf_catalog, .build = build};

#include "adapters/sirf/tables/catalog.h"

#include "adapters/schema/build.h"
#include "adapters/schema/field.h"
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

bool sirf_build(const char *name, const json_t *fields, struct text *out, struct error *error)
{
    const struct message *message = catalog_find(&sirf_catalog, name);
    if (!message)
        return fail(error, "no SiRF message is named \"%.60s\"", name);
    struct text frame = *out;
    size_t begun_at = sirf_begin(&frame, (uint8_t)message->id);
    if (!message_build(&sirf_catalog, message, fields, &frame, error))
        return false;
    sirf_end(&frame, begun_at);
    if (frame.overflowed)
        return fail(error, "%s does not fit its buffer", message->name);
    *out = frame;
    return true;
}

const char *sirf_error_name(unsigned error_id)
{
    for (const union row *row = sirf_error_table; row->kind != ROW_END_TABLE; row++) {
        if (row->kind != ROW_MESSAGE)
            continue;
        const union row *at = message_fields(&row->message);
        struct field id;
        if (field_next(&at, &id) && id.is_fixed && id.default_value == error_id)
            return row->message.name;
    }
    return NULL;
}

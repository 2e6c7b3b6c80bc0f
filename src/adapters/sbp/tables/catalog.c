#include "adapters/sbp/tables/catalog.h"

#include "adapters/sbp/frame.h"
#include "adapters/sbp/tables/chapters.h"
#include "adapters/schema/build.h"
#include "adapters/schema/decode.h"

static const union row *const tables[] = {
    sbp_ext_events, sbp_imu,         sbp_logging,  sbp_mag,
    sbp_navigation, sbp_observation, sbp_settings, sbp_solution_meta,
    sbp_system,     sbp_acquisition, sbp_file_io,  sbp_orientation,
    sbp_piksi,      sbp_sbas,        sbp_ssr,      sbp_tracking,
    sbp_user,       sbp_vehicle,     sbp_piksi_v2, sbp_navigation_later,
    NULL,
};

const struct catalog sbp_catalog = {
    .tables = tables, .order = LSB_FIRST, .raw = true, .payload_max = SBP_PAYLOAD_MAX};

bool sbp_build_from(uint16_t sender, const struct message *message, const json_t *fields,
                    struct text *out, struct error *error)
{
    struct text frame = *out;
    size_t begun_at = sbp_begin(&frame, message->id, sender);
    if (!message_build(&sbp_catalog, message, fields, &frame, error))
        return false;
    sbp_end(&frame, begun_at);
    return message_keep(message, frame, out, error);
}

static bool build(const struct message *message, const json_t *fields, struct text *out,
                  struct error *error)
{
    return sbp_build_from(SBP_SENDER_HOST, message, fields, out, error);
}

static json_t *decode(const struct frame *frame)
{
    json_t *result = catalog_decode(&sbp_catalog, frame);
    json_object_set_new(result, "sender", json_integer(frame->sender));
    return result;
}

const struct message_driver sbp_messages = {
    .catalog = &sbp_catalog,
    .build = build,
    .name_prefix = "MSG_",
    .has_hex_ids = true,
    .decode = decode,
};

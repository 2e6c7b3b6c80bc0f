/* The satellites that are in view, and the signals that are tracked. */
#include "adapters/sbp/message.h"
#include "adapters/sbp/numbering.h"

static struct sky_builder *begin_list(struct sbp_message *message, enum sky_list list)
{
    sbp_admit_aside(message);
    sky_builder_begin(&message->assembler->sky, list);
    return &message->assembler->sky;
}

void sbp_decode_az_el(struct sbp_message *message)
{
    struct sky_builder *sky = begin_list(message, LIST_VISIBLE);
    struct sbp_signal sid;
    struct sbp_az_el entry;
    while (sbp_signal_read(&message->payload, &sid) && sbp_az_el_read(&message->payload, &entry)) {
        struct satellite_id id = sbp_signal_from_code(sid.code, sid.sat).id;
        satellite_set_direction(sky_builder_add(sky, LIST_VISIBLE, id), entry.az, entry.el);
    }
    sky_builder_end(sky, LIST_VISIBLE);
}

static bool read_measurement(struct cursor *payload, double *cn0_dbhz)
{
    struct sbp_measurement entry = {0};
    bool whole = sbp_measurement_read(payload, &entry);
    *cn0_dbhz = entry.cn0;
    return whole;
}

static bool read_tracking(struct cursor *payload, double *cn0_dbhz)
{
    struct sbp_tracking entry = {0};
    bool whole = sbp_tracking_read(payload, &entry);
    *cn0_dbhz = entry.cn0;
    return whole;
}

/* A Piksi Multi names GLONASS satellites by slot in one message and by frequency channel in the
 * next. They have a list of their own, which a message of the second kind leaves as it is. */
static void decode_tracked(struct sbp_message *message, bool (*read_cn0)(struct cursor *, double *))
{
    const enum sky_list glonass_list = LIST_TRACKED + 1;
    struct sky_builder *sky = begin_list(message, LIST_TRACKED);
    bool by_slot = false, by_channel = false;
    struct sbp_signal sid;
    double cn0_dbhz;
    while (sbp_signal_read(&message->payload, &sid) && read_cn0(&message->payload, &cn0_dbhz)) {
        if (cn0_dbhz == 0) /* an idle channel */
            continue;
        struct satellite_signal signal = sbp_signal_from_code(sid.code, sid.sat);
        bool glonass = signal.id.constellation == GNSS_GLONASS;
        if (glonass && signal.id.number)
            sky_builder_begin(sky, glonass_list);
        by_slot |= glonass && signal.id.number;
        by_channel |= glonass && !signal.id.number;
        satellite_add_signal(sky_builder_add(sky, glonass ? glonass_list : LIST_TRACKED, signal.id),
                             signal.kind, cn0_dbhz);
    }
    sky_builder_end(sky, LIST_TRACKED);
    if (by_slot || !by_channel) {
        sky_builder_begin(sky, glonass_list);
        sky_builder_end(sky, glonass_list);
    }
}

void sbp_decode_measurement_state(struct sbp_message *message)
{
    decode_tracked(message, read_measurement);
}

void sbp_decode_tracking_state(struct sbp_message *message)
{
    decode_tracked(message, read_tracking);
}

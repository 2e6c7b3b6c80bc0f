/* The satellite lists of SiRF binary and OSP. */
#include "adapters/sirf/message.h"
#include "adapters/sirf/numbering.h"

enum { MUTED_LISTS = 30, LAST_PART = 0xFF };

static bool old_lists_muted(struct sirf_message *message)
{
    if (message->memory->old_lists_muted_for == 0)
        return false;
    message->memory->old_lists_muted_for--;
    return true;
}

/* Ten readings a second; 0 for each in which the satellite was not tracked. */
static double mean_cn0(const struct sirf_tracker_channel *channel)
{
    unsigned sum = 0, count = 0;
#pragma GCC unroll 10
    for (size_t i = 0; i < COUNT_OF(channel->cn0); i++) {
        sum += channel->cn0[i];
        count += channel->cn0[i] != 0;
    }
    return count ? (double)sum / count : NAN;
}

void sirf_decode_tracker(struct sirf_message *message)
{
    struct sirf_tracker head;
    if (!sirf_tracker_read(&message->payload, &head) || old_lists_muted(message) ||
        !sirf_admit(message, ROLE_ASIDE, head.tow))
        return;
    struct sky_builder *sky = &message->assembler->sky;
    struct sirf_tracker_channel channel;
    sky_builder_begin(sky, LIST_TRACKED);
    while (sirf_tracker_channel_read(&message->payload, &channel)) {
        if (channel.svid == 0) /* idle */
            continue;
        double cn0_dbhz = mean_cn0(&channel);
        struct satellite *satellite =
            sky_builder_add(sky, LIST_TRACKED, sirf_satellite(channel.svid));
        satellite_set_direction(satellite, channel.azimuth, channel.elevation);
        satellite_add_signal(satellite, SIGNAL_PRIMARY, cn0_dbhz);
    }
    sky_builder_end(sky, LIST_TRACKED);
}

void sirf_decode_visible_list(struct sirf_message *message)
{
    struct sirf_visible_list head;
    if (!sirf_visible_list_read(&message->payload, &head) || old_lists_muted(message))
        return;
    struct sky_builder *sky = &message->assembler->sky;
    struct sirf_visible_satellite entry;
    sky_builder_begin(sky, LIST_VISIBLE);
    while (head.visible_count-- > 0 && sirf_visible_satellite_read(&message->payload, &entry))
        satellite_set_direction(sky_builder_add(sky, LIST_VISIBLE, sirf_satellite(entry.svid)),
                                entry.azimuth, entry.elevation);
    sky_builder_end(sky, LIST_VISIBLE);
}

void osp_decode_satellites(struct sirf_message *message)
{
    struct osp_satellites head;
    if (!osp_satellites_read(&message->payload, &head))
        return;
    int64_t parts = head.msg_info >> 4, part = head.msg_info & 15;
    message->memory->old_lists_muted_for = MUTED_LISTS;
    message->kind |= part >= parts ? LAST_PART : (uint32_t)part;
    if (!sirf_admit(message, ROLE_ASIDE, head.tow))
        return;
    struct sky_builder *sky = &message->assembler->sky;
    if (part <= 1) {
        sky_builder_begin(sky, LIST_TRACKED);
        sky_builder_begin(sky, LIST_USED);
    }
    struct osp_satellite entry;
    while (osp_satellite_read(&message->payload, &entry)) {
        struct satellite_id id = osp_satellite(entry.sat_info);
        struct satellite *satellite = sky_builder_add(sky, LIST_TRACKED, id);
        satellite_set_direction(satellite, entry.azimuth, entry.elevation);
        satellite_add_signal(satellite, SIGNAL_PRIMARY, entry.avg_cno);
        if (entry.status & OSP_SATELLITE_USED)
            sky_builder_add(sky, LIST_USED, id);
    }
    if (part >= parts) {
        sky_builder_end(sky, LIST_TRACKED);
        sky_builder_end(sky, LIST_USED);
    }
}

/* The messages of one epoch add to one list. NULL for a message that came too late for its own. */
static struct sky_builder *begin_used(struct sirf_message *message)
{
    if (!message->assembler->admitted)
        return NULL;
    sky_builder_begin(&message->assembler->sky, LIST_USED);
    return &message->assembler->sky;
}

void sirf_list_used_ids(struct sirf_message *message, struct cursor svids)
{
    struct sky_builder *sky = begin_used(message);
    if (!sky)
        return;
    for (const uint8_t *svid; (svid = cursor_take(&svids, 1)) != NULL;)
        if (*svid)
            sky_builder_add(sky, LIST_USED, sirf_satellite(*svid));
    sky_builder_end(sky, LIST_USED);
}

/* Bit 0 stands for satellite `first`. */
static void add_used_bits(struct sky_builder *sky, int64_t bits, enum constellation constellation,
                          int first)
{
    for (; bits; bits &= bits - 1)
        sky_builder_add(sky, LIST_USED,
                        satellite_id(constellation, first + __builtin_ctzll((uint64_t)bits)));
}

void sirf_list_used_gps(struct sirf_message *message, int64_t gps_bits)
{
    struct sky_builder *sky = begin_used(message);
    if (!sky)
        return;
    add_used_bits(sky, gps_bits, GNSS_GPS, 1);
    sky_builder_end(sky, LIST_USED);
}

void osp_list_used(struct sirf_message *message, const struct osp_navigation *navigation)
{
    struct sky_builder *sky = begin_used(message);
    if (!sky)
        return;
    add_used_bits(sky, navigation->sv_list_1, GNSS_GPS, 1);
    add_used_bits(sky, navigation->sv_list_2, GNSS_SBAS, 120);
    add_used_bits(sky, navigation->sv_list_3, GNSS_GLONASS, 1);
    add_used_bits(sky, navigation->sv_list_4 & 0x3FF, GNSS_QZSS, 1);
    add_used_bits(sky, navigation->sv_list_4 >> 10 & 0x1F, GNSS_BEIDOU, 1);
    add_used_bits(sky, navigation->sv_list_5, GNSS_BEIDOU, 6);
    sky_builder_end(sky, LIST_USED);
}

void osp_list_position_satellites(struct sirf_message *message, int64_t count)
{
    struct sky_builder *sky = begin_used(message);
    if (!sky)
        return;
    struct osp_position_satellite entry;
    while (count-- > 0 && osp_position_satellite_read(&message->payload, &entry))
        sky_builder_add(sky, LIST_USED, sirf_satellite(entry.sv_prn));
    sky_builder_end(sky, LIST_USED);
}

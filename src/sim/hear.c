/* Sorts what arrives into corrections, commands and noise. */
#include <inttypes.h>

#include "adapters/catalog.h"
#include "base/log.h"
#include "sim/message.h"

static enum protocol spoken(const struct sim_receiver *receiver)
{
    static const enum protocol protocols[SIM_PROTOCOL_COUNT] = {[SIM_SIRF] = PROTOCOL_SIRF,
                                                                [SIM_OSP] = PROTOCOL_SIRF,
                                                                [SIM_NMEA] = PROTOCOL_NMEA,
                                                                [SIM_SBP] = PROTOCOL_SBP};
    return protocols[receiver->settings.protocol];
}

static bool is_sbp(const struct frame *frame, const char *name)
{
    return frame->protocol == PROTOCOL_SBP &&
           frame->id == catalog_find(catalog_of(PROTOCOL_SBP), name)->id;
}

void sim_take_frame(void *context, const struct frame *frame)
{
    struct sim_receiver *receiver = context;
    bool understood = frame->protocol == spoken(receiver);
    if (frame->protocol == PROTOCOL_RTCM || (understood && is_sbp(frame, "MSG_OBS"))) {
        receiver->corrections.frames++;
        receiver->corrections.latest_gps_ms = receiver->fix.time.gps_ms;
    } else if (!understood) {
        sim_log_command(NULL, frame, "ignored", "it is not in the protocol in use");
    } else if (frame->protocol == PROTOCOL_SIRF) {
        sim_sirf_obey(receiver, frame, receiver->answers);
    } else if (frame->protocol == PROTOCOL_NMEA) {
        sim_nmea_obey(receiver, frame, receiver->answers);
    } else {
        sim_sbp_obey(receiver, frame, receiver->answers);
    }
}

void sim_receiver_hear(struct sim_receiver *receiver, const uint8_t *bytes, size_t size,
                       struct text *out)
{
    if (receiver->phase == POWER_ASLEEP) {
        log_info("lost %zu bytes: asleep", size);
        return;
    }
    struct scanner *scanner = &receiver->scanner;
    if (spoken(receiver) == PROTOCOL_SIRF && scanner->held_size == 0)
        sim_sirf_refuse_damaged(receiver, bytes, size, out);
    uint64_t skipped = scanner->counts.skipped;
    receiver->answers = out;
    scanner_feed(scanner, bytes, size);
    scanner_doubt_held(scanner);
    receiver->answers = NULL;
    if (scanner->counts.skipped != skipped)
        log_info("lost %" PRIu64 " bytes: in no valid frame", scanner->counts.skipped - skipped);
}

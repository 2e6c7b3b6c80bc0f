#include "sim/receiver.h"

#include "adapters/sbp/encode.h"
#include "adapters/sirf/layouts.h"
#include "sim/sirf_output.h"
#include "sim/state.h"

enum { SBP_SERIAL_NUMBER = 0x51A1, SBP_HEALTHY = 3 << 16 | 4 << 8 };

const char *const sim_protocol_names[SIM_PROTOCOL_COUNT] = {"sirf", "osp", "nmea", "sbp"};

static struct sim_settings factory_settings(const struct sim_setup *setup)
{
    bool osp = setup->protocol != SIM_SIRF;
    return (struct sim_settings){.protocol = setup->protocol,
                                 .rate_mhz = setup->rate_mhz,
                                 .tracking_mask_deg = 5,
                                 .navigation_mask_deg = 7.5,
                                 .tracking_mask_dbhz = 28,
                                 .navigation_mask_dbhz = 28,
                                 .sirf_periods = {[MID_NAVIGATION] = 1,
                                                  [MID_TRACKER] = osp ? 3 : 1,
                                                  [MID_VISIBLE_LIST] = 30,
                                                  [MID_GEODETIC] = 1,
                                                  [MID_SBAS] = !osp,
                                                  [MID_GNSS] = osp},
                                 .nmea_periods = {[SENTENCE_RMC] = 1,
                                                  [SENTENCE_GGA] = 1,
                                                  [SENTENCE_VTG] = 1,
                                                  [SENTENCE_GSA] = 1,
                                                  [SENTENCE_GSV] = 1,
                                                  [SENTENCE_GST] = osp,
                                                  [SENTENCE_ZDA] = 1}};
}

struct sim_receiver *sim_receiver_new(const struct sim_setup *setup)
{
    struct sim_receiver *receiver = must_allocate(sizeof *receiver);
    receiver->setup = *setup;
    receiver->settings = factory_settings(setup);
    receiver->epochs = receiver->seconds = -1;
    receiver->fix = fix_unknown;
    receiver->facts.sbp_sender = SBP_SERIAL_NUMBER;
    receiver->facts.sbp_status = SBP_HEALTHY;
    return receiver;
}

/* Epochs fall on hundredths of a second, since SiRF's MID 2 can tell no finer. */
int64_t sim_receiver_next_epoch(const struct sim_receiver *receiver, int64_t ms)
{
    const int64_t rate_mhz = receiver->settings.rate_mhz, hundredths_in_1000_s = 100000;
    int64_t index = ((ms / 10 + 1) * rate_mhz + hundredths_in_1000_s - 1) / hundredths_in_1000_s;
    return index * hundredths_in_1000_s / rate_mhz * 10;
}

static void send_nmea(const struct sim_receiver *receiver, struct text *out)
{
    struct nmea_style style = {receiver->setup.protocol == SIM_SIRF ? DIALECT_LEGACY : DIALECT_4_11,
                               0};
    for (int sentence = 0; sentence < SENTENCE_COUNT; sentence++)
        if (sim_is_due(receiver, receiver->settings.nmea_periods[sentence],
                       sentence != SENTENCE_GSV))
            style.sentences |= 1U << sentence;
    struct epoch epoch = {NEWS_FIX | NEWS_SKY, &receiver->fix, &receiver->sky, &receiver->facts};
    nmea_encode(out, &epoch, style);
}

static void send_sbp(const struct sim_receiver *receiver, struct text *out)
{
    unsigned news = receiver->opens_second ? NEWS_FIX | NEWS_SKY : NEWS_FIX;
    sbp_encode(out, &(struct epoch){news, &receiver->fix, &receiver->sky, &receiver->facts});
    if (receiver->opens_second)
        sbp_encode_heartbeat(out, &receiver->facts);
}

void sim_receiver_epoch(struct sim_receiver *receiver, int64_t gps_ms, struct text *out)
{
    if (++receiver->epochs == 0)
        receiver->first_gps_ms = gps_ms;
    receiver->opens_second = gps_ms / 1000 != receiver->fix.time.gps_ms / 1000;
    receiver->seconds += receiver->opens_second;
    sim_navigate(receiver, gps_ms);
    if (receiver->settings.protocol == SIM_NMEA)
        send_nmea(receiver, out);
    else if (receiver->settings.protocol == SIM_SBP)
        send_sbp(receiver, out);
    else
        sim_sirf_send_cycle(receiver, out);
}

/* The inside of the simulated receiver. Private to this folder. */
#pragma once

#include "adapters/nmea/encode.h"
#include "sim/receiver.h"
#include "translate/epoch.h"

enum { SIRF_CHANNELS = 12, OSP_CHANNELS = 18 };

/* What commands can change, and a factory reset restores. */
struct sim_settings {
    enum sim_protocol protocol;
    int rate_mhz;
    double tracking_mask_deg, navigation_mask_deg;
    double tracking_mask_dbhz, navigation_mask_dbhz;
    uint8_t sirf_periods[256]; /* by message id; see sim_is_due() */
    uint8_t nmea_periods[SENTENCE_COUNT];
};

struct sim_receiver {
    struct sim_setup setup;
    struct sim_settings settings;
    int64_t first_gps_ms;
    int64_t epochs, seconds; /* those before the current one */
    bool opens_second;
    double odometer_m;
    struct fix fix;
    struct sky sky;
    struct receiver_facts facts;
};

/* Positions go out every `period` epochs, the rest every `period` seconds. 0 is never. */
static inline bool sim_is_due(const struct sim_receiver *receiver, int period, bool per_epoch)
{
    if (period == 0)
        return false;
    return per_epoch ? receiver->epochs % period == 0
                     : receiver->opens_second && receiver->seconds % period == 0;
}

static inline size_t sim_sirf_channels(const struct sim_receiver *receiver)
{
    return receiver->settings.protocol == SIM_OSP ? OSP_CHANNELS : SIRF_CHANNELS;
}

/* Fills in the fix and the sky. */
void sim_navigate(struct sim_receiver *receiver, int64_t gps_ms);

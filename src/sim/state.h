/* The inside of the simulated receiver. Private to this folder. */
#pragma once

#include "adapters/scanner.h"
#include "sim/model.h"
#include "sim/settings.h"
#include "sim/ubx/store.h"
#include "sim/world/drive.h"
#include "translate/epoch.h"

enum { SIRF_CHANNELS = 12, OSP_CHANNELS = 18 };
enum { ALMANAC_WORDS = 14, EPHEMERIS_WORDS = 45 };
enum { SBP_SETTINGS_MAX = 16, SBP_VALUE_MAX = 64 };

enum power_phase { POWER_STEADY, POWER_AWAKE, POWER_ASLEEP };
enum restart { RESTART_HOT, RESTART_WARM, RESTART_COLD, RESTART_FACTORY };

/* By row of the table in sbp/settings.c. The others have their defaults. */
struct sbp_values {
    bool written[SBP_SETTINGS_MAX];
    char text[SBP_SETTINGS_MAX][SBP_VALUE_MAX];
};

struct sim_receiver {
    struct sim_setup setup;
    struct sim_settings settings;
    struct sbp_values sbp_values, sbp_saved_values;
    struct ubx_state ubx;

    int64_t first_gps_ms;
    int64_t epochs, seconds; /* those before the current one */
    bool opens_second;
    enum power_phase phase;
    int searching_epochs; /* left before there is a fix again */

    struct motion motion; /* in WGS-84, whatever the fix's datum */
    double odometer_m;
    struct fix fix;
    struct sky sky;
    struct receiver_facts facts;

    struct {
        int64_t frames, frames_logged;
        int64_t latest_gps_ms; /* NO_TIME for none */
        int epochs_used;
    } corrections;

    /* What was uploaded takes the place of what the orbits give. */
    bool has_almanac, has_ephemeris[GPS_SATELLITES];
    uint16_t almanac[GPS_SATELLITES][ALMANAC_WORDS];
    uint16_t ephemeris[GPS_SATELLITES][EPHEMERIS_WORDS];

    struct scanner scanner;
    struct text *answers; /* while the scanner is fed */
};

/* What it speaks now, which a command may have changed. */
static inline const struct sim_model *sim_model_of(const struct sim_receiver *receiver)
{
    return sim_models[receiver->settings.protocol];
}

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

/* Fills in the sky, as seen from `motion`. */
void sim_track(struct sim_receiver *receiver, int64_t gps_ms);

/* Fills in the motion, the sky and the fix. */
void sim_navigate(struct sim_receiver *receiver, int64_t gps_ms);

struct ecef sim_ecef_velocity(const struct sim_receiver *receiver);

void sim_restart(struct sim_receiver *receiver, enum restart kind);

/* By the flags that MID 128, $PSRF101 and $PSRF104 share. */
enum restart sim_restart_of_flags(int flags);

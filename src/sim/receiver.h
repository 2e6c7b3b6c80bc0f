/* The simulated receiver. It does no I/O and reads no clock: times go in, bytes come out. */
#pragma once

#include "base/text.h"
#include "translate/geodesy.h"
#include "translate/geoid.h"
#include "translate/leap.h"

enum sim_protocol { SIM_SIRF, SIM_OSP, SIM_NMEA, SIM_SBP, SIM_PROTOCOL_COUNT };

extern const char *const sim_protocol_names[SIM_PROTOCOL_COUNT];

struct sim_setup {
    enum sim_protocol protocol;
    int rate_mhz; /* epochs in 1000 s */
    struct geodetic origin;
    const struct leap_table *leaps;
    const struct geoid *geoid; /* NULL: sea level is the ellipsoid */
};

struct sim_receiver;

/* Release it with free(). */
struct sim_receiver *sim_receiver_new(const struct sim_setup *setup);

/* The first epoch later than `ms`, on any scale whose seconds begin with those of GPS time. */
int64_t sim_receiver_next_epoch(const struct sim_receiver *receiver, int64_t ms);

/* Navigates, and adds that epoch's messages to `out`. The drive starts at the first epoch. */
void sim_receiver_epoch(struct sim_receiver *receiver, int64_t gps_ms, struct text *out);

/* What an observation file has held so far, which its header must tell. Private to this folder. */
#pragma once

#include "adapters/rinex/header.h"
#include "translate/geodesy.h"

enum { RINEX_SIGNALS_MAX = 16, RINEX_TICKS_PER_MS = 10000 };

struct rinex_contents {
    /* In the order of their first appearance. A line may stop short of the last ones, so the lines
     * that were written before a signal appeared stay right. */
    struct rinex_signals {
        size_t count;
        struct signal_code codes[RINEX_SIGNALS_MAX];
    } systems[GNSS_COUNT];
    uint64_t epochs;
    int64_t first_ticks, last_ticks; /* of 100 ns */
    int leap_count;
    uint32_t slots_known;
    int8_t channels[GLONASS_SLOTS];
    double glonass_biases_m[GLONASS_BIAS_COUNT];
    bool has_position;
    struct ecef position;
    char firmware[21];
};

void rinex_observation_header(struct text *out, const struct rinex_contents *contents,
                              struct utc created);

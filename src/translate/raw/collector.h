/* Takes raw data from the decoders of any protocol, and hands on what is sound and new: epochs of
 * measurements in order, and each ephemeris once. */
#pragma once

#include "translate/raw/locks.h"
#include "translate/raw/news.h"
#include "translate/raw/orbits.h"
#include "translate/raw/subframes.h"
#include "translate/timekeeper.h"

struct collector {
    raw_handler *on_news;
    void *context;
    bool repeats_ephemerides;
    double max_rate_hz;
    const struct timekeeper *timekeeper; /* the receiver's, for the era of its weeks */

    bool is_open;
    int64_t last_ms, told_ms, repeated_ms;
    int8_t channels[GLONASS_SLOTS];
    struct ionosphere ionosphere;
    uint64_t sets_waiting; /* for a full week number: a bit for each of `sets` */
    struct subframe_set sets[GPS_SATELLITES + QZSS_SATELLITES];
    struct measurements epoch; /* decoders may set its `glonass_biases_m`, which stay */
    struct locks locks;
    struct orbits orbits;
};

/* On zeroed memory. The owner sets the first five members. */
void collector_init(struct collector *collector);

/* Another receiver follows. Drops an open epoch, and keeps the ephemerides. */
void collector_restart(struct collector *collector);

/* Opens the epoch of this time, unless it is open, and hands on any other. Measurements are passed
 * over if the time is impossible, or its epoch has left. */
void collector_begin(struct collector *collector, int64_t week, double tow_s);
void collector_add(struct collector *collector, struct measurement m, struct lock_report lock);
void collector_end(struct collector *collector);

/* A week and a time of week as seconds of GPS time, or NO_TIME. */
int64_t collector_time_s(const struct collector *collector, int64_t week, int64_t tow_s);

/* Fills in the leap count. */
void collector_add_ephemeris(struct collector *collector, struct ephemeris ephemeris);
void collector_add_ionosphere(struct collector *collector, const struct ionosphere *ionosphere);
void collector_add_subframe(struct collector *collector, struct satellite_id id,
                            const struct subframe *subframe);

/* After each frame: hands on the ephemerides whose era has become known. */
void collector_frame_done(struct collector *collector);

/* The stream has ended: hands on what there is. */
void collector_finish(struct collector *collector);

#include "adapters/sirf/raw.h"

#include "adapters/raw_driver.h"
#include "adapters/sirf/layouts.h"
#include "adapters/sirf/numbering.h"
#include "adapters/sirf/raw_layouts.h"

enum {
    LONG_INTEGRATION = 0x01,
    SYNC_MASK = 0x06,
    SYNC_TO_BITS = 0x04,
    SYNC_WHOLE = 0x06,
    PHASE_ERRORS_ALL = 50, /* every bit of the second: the carrier is followed only in frequency */
    TRACKED_FULL_MS = 30000,
    EPHEMERIS_ROW_SIZE = 30,
    EPHEMERIS_ROW_HEAD = 3,
};

static double with_words_exchanged(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = bits << 32 | bits >> 32;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

/* In the wrong order, a double's exponent comes from the middle of its mantissa. */
static bool makes_sense(double time_s, double pseudorange_m)
{
    return (time_s == 0 || (time_s > 1e-6 && time_s < WEEK_S + 1)) && pseudorange_m > 1e6 &&
           pseudorange_m < 1e9;
}

/* No message says which order a firmware has, so the one that last made sense is tried first. */
static bool put_words_in_order(struct sirf_raw_memory *memory, struct sirf_measurement *m)
{
    double time_s = with_words_exchanged(m->gps_software_time);
    double pseudorange_m = with_words_exchanged(m->pseudorange);
    bool as_sent = makes_sense(m->gps_software_time, m->pseudorange);
    bool exchanged = makes_sense(time_s, pseudorange_m);
    if (as_sent != exchanged)
        memory->low_word_first = exchanged;
    if (memory->low_word_first) {
        m->gps_software_time = time_s;
        m->pseudorange = pseudorange_m;
        m->carrier_phase = with_words_exchanged(m->carrier_phase);
    }
    return as_sent || exchanged;
}

/* After a slip the phase is set equal to the range. But a smoothed range may also meet a phase that
 * has run on as its rate foretold. */
static bool was_set_anew(const struct sirf_raw_memory *memory, const struct sirf_range *range)
{
    if (range->phase_m != range->pseudorange_m)
        return false;
    for (size_t i = 0; i < memory->previous_count; i++) {
        const struct sirf_range *before = &memory->previous[i];
        if (before->svid != range->svid)
            continue;
        double run_m = (range->rate_mps + before->rate_mps) / 2 * (range->time_s - before->time_s);
        return !(fabs(range->phase_m - before->phase_m - run_m) < LIGHT_MPS / L1_HZ / 2);
    }
    return true;
}

static void close_ranges(struct sirf_raw_memory *memory)
{
    memcpy(memory->previous, memory->ranges, memory->count * sizeof *memory->ranges);
    memory->previous_count = memory->count;
    memory->count = 0;
}

static double mean_cn0_dbhz(const struct sirf_measurement *m)
{
    unsigned sum = 0;
    for (size_t i = 0; i < sizeof m->cn0; i++)
        sum += m->cn0[i];
    return (double)sum / sizeof m->cn0;
}

static void take_measurement(struct cursor payload, struct sirf_raw_memory *memory)
{
    struct sirf_measurement m;
    if (!sirf_measurement_read(&payload, &m) || !put_words_in_order(memory, &m))
        return;
    if (memory->count > 0 && fabs(m.gps_software_time - memory->ranges[0].time_s) > 1e-6)
        close_ranges(memory);
    int64_t sync = m.sync_flags & SYNC_MASK;
    /* Until the data bits are found, a range may be whole milliseconds off. A channel that has lost
     * its signal goes on reporting what it expects. */
    bool is_coasting = !(m.sync_flags & LONG_INTEGRATION) && m.delta_range_interval == 0;
    if (sync < SYNC_TO_BITS || is_coasting || memory->count == SIRF_RANGES_MAX)
        return;
    /* GSW3 firmware reports no phase, as 0. */
    bool has_phase =
        sync == SYNC_WHOLE && m.carrier_phase != 0 && m.phase_error_count < PHASE_ERRORS_ALL;
    struct sirf_range range = {.svid = (uint8_t)m.svid,
                               .time_s = m.gps_software_time,
                               .pseudorange_m = m.pseudorange,
                               .phase_m = has_phase ? m.carrier_phase : NAN,
                               .rate_mps = m.carrier_frequency,
                               .cn0_dbhz = mean_cn0_dbhz(&m),
                               .tracked_ms = (int32_t)m.time_in_track};
    range.slipped = was_set_anew(memory, &range);
    memory->ranges[memory->count++] = range;
}

/* GLONASS comes by frequency channel, which two satellites share, so it has no satellite here. */
static void add_range(struct collector *collector, const struct sirf_range *range, double bias_m,
                      double drift_mps)
{
    struct measurement m = measurement_unknown;
    m.id = sirf_satellite(range->svid);
    m.code = signal_code(m.id.constellation == GNSS_BEIDOU ? "2I" : "1C");
    double cycles_per_m = measurement_carrier_hz(&m) / LIGHT_MPS;
    m.pseudorange_m = range->pseudorange_m - bias_m;
    m.phase_cycles = (range->phase_m - bias_m) * cycles_per_m;
    m.doppler_hz = (drift_mps - range->rate_mps) * cycles_per_m;
    m.cn0_dbhz = range->cn0_dbhz;
    bool is_full = range->tracked_ms >= TRACKED_FULL_MS;
    collector_add(collector, m,
                  (struct lock_report){.least_ms = range->tracked_ms,
                                       .most_ms = is_full ? LOCK_UNBOUNDED : range->tracked_ms,
                                       .slipped = range->slipped});
}

/* The ranges are in the receiver's own clock, which is up to 0.1 s off. */
static void take_clock_status(struct cursor payload, struct sirf_raw_memory *memory,
                              struct collector *collector)
{
    const double apart_max_s = 0.11;
    struct sirf_clock_status clock;
    if (memory->count == 0 || !sirf_clock_status_read(&payload, &clock))
        return;
    double bias_s = (double)clock.clock_bias / 1e9;
    double apart_s = remainder(memory->ranges[0].time_s - bias_s - clock.tow, WEEK_S);
    if (fabs(apart_s) > apart_max_s)
        return;
    collector_begin(collector, clock.week, clock.tow + apart_s);
    for (size_t i = 0; i < memory->count; i++)
        add_range(collector, &memory->ranges[i], bias_s * LIGHT_MPS,
                  (double)clock.clock_drift * LIGHT_MPS / L1_HZ);
    collector_end(collector);
    close_ranges(memory);
}

static void take_subframe(struct cursor payload, struct collector *collector)
{
    const uint8_t *channel_and_svid = cursor_take(&payload, 2);
    const uint8_t *bytes = cursor_take(&payload, sizeof(uint32_t[SUBFRAME_WORDS]));
    if (!channel_and_svid || !bytes)
        return;
    uint32_t words[SUBFRAME_WORDS];
    for (size_t i = 0; i < SUBFRAME_WORDS; i++)
        words[i] = (uint32_t)bytes_load(bytes + 4 * i, 4, MSB_FIRST);
    struct subframe subframe;
    if (subframe_from_words(&subframe, words, WORDS_AS_SENT))
        collector_add_subframe(collector, sirf_satellite(channel_and_svid[1]), &subframe);
}

/* Three subframes without parity. The receiver keeps notes of its own where their time was. */
static void take_ephemeris(struct cursor payload, struct collector *collector)
{
    const uint8_t *svid = cursor_take(&payload, 1);
    const uint8_t *rows = cursor_take(&payload, sizeof(uint8_t[3][EPHEMERIS_ROW_SIZE]));
    for (size_t i = 0; svid && rows && i < 3; i++) {
        struct subframe subframe = {.is_timed = false};
        memcpy(subframe.bytes, rows + i * EPHEMERIS_ROW_SIZE + EPHEMERIS_ROW_HEAD, SUBFRAME_SIZE);
        collector_add_subframe(collector, sirf_satellite(*svid), &subframe);
    }
}

static bool has_raw_data(const struct frame *frame)
{
    return frame->id == MID_MEASUREMENT || frame->id == MID_SUBFRAME || frame->id == MID_EPHEMERIS;
}

static void decode(const struct frame *frame, struct raw_memory *memory,
                   struct collector *collector)
{
    struct cursor payload = frame->payload;
    cursor_take(&payload, 1);
    if (frame->id == MID_MEASUREMENT)
        take_measurement(payload, &memory->sirf);
    else if (frame->id == MID_CLOCK_STATUS)
        take_clock_status(payload, &memory->sirf, collector);
    else if (frame->id == MID_SUBFRAME)
        take_subframe(payload, collector);
    else if (frame->id == MID_EPHEMERIS)
        take_ephemeris(payload, collector);
}

const struct raw_driver sirf_raw = {has_raw_data, decode};

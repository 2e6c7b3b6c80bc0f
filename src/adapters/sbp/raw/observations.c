#include "adapters/sbp/raw/observations.h"

#include "adapters/sbp/frame.h"
#include "adapters/sbp/numbering.h"
#include "adapters/sbp/raw/layouts.h"

enum { PER_PACKET = 14, PACKETS_MAX = 15 };

/* By SBP's code. The specification lists only a few, and receivers take no others: so each of a
 * signal's data, pilot and combined parts is written under the listed code, where there is one. */
static const struct {
    char name[3];
    uint8_t listed;
} codes[] = {
    {"1C", 0},  {"2S", 1},  {"1C", 2},  {"1C", 3},  {"2C", 4},  {"1P", 5},  {"2P", 6},  {"2L", 1},
    {"2X", 1},  {"5I", 9},  {"5Q", 10}, {"5X", 11}, {"2I", 12}, {"7I", 13}, {"1B", 14}, {"1C", 14},
    {"1X", 14}, {"6B", 17}, {"6C", 18}, {"6X", 19}, {"7I", 20}, {"7Q", 20}, {"7X", 20}, {"8I", 23},
    {"8Q", 24}, {"8X", 25}, {"5I", 26}, {"5Q", 27}, {"5X", 28}, {"1P", 29}, {"2P", 30}, {"1C", 31},
    {"1S", 32}, {"1L", 33}, {"1X", 34}, {"2S", 35}, {"2L", 36}, {"2X", 37}, {"5I", 38}, {"5Q", 39},
    {"5X", 40}, {"5I", 41}, {"5Q", 42}, {"5X", 43}, {"1D", 44}, {"1P", 45}, {"1X", 46}, {"5D", 47},
    {"5P", 47}, {"5X", 47}, {"7D", 50}, {"7P", 51}, {"7Z", 52}, {"6I", 53}, {"6Q", 54}, {"6X", 55},
    {"1S", 56}, {"1L", 57}, {"1X", 58},
};

static void add_observation(struct collector *collector, const struct sbp_observation *o)
{
    if (o->code >= (int64_t)COUNT_OF(codes))
        return;
    struct measurement m = measurement_unknown;
    m.id = sbp_signal_from_code(o->code, o->sat).id;
    m.code = signal_code(codes[o->code].name);
    if (o->flags & SBP_HAS_RANGE)
        m.pseudorange_m = o->range;
    if (o->flags & SBP_HAS_PHASE)
        m.phase_cycles = (double)o->cycles + o->cycle_fraction;
    if (o->flags & SBP_HAS_DOPPLER)
        m.doppler_hz = (double)o->hz + o->hz_fraction;
    m.cn0_dbhz = o->cn0;
    m.half_cycle_open = !(o->flags & SBP_HALF_CYCLE_KNOWN);
    unsigned lock = o->lock & 15;
    struct lock_report report = {
        .least_ms = lock_indicator_least_ms(lock),
        .most_ms = lock == LOCK_INDICATOR_MAX ? LOCK_UNBOUNDED : lock_indicator_least_ms(lock + 1)};
    collector_add(collector, m, report);
}

/* An epoch whose last packet is lost leaves when the next one begins. */
void sbp_read_observations(struct cursor payload, struct collector *collector)
{
    struct sbp_observation_header header;
    if (!sbp_observation_header_read(&payload, &header))
        return;
    collector_begin(collector, header.wn,
                    (double)header.tow / 1e3 + (double)header.ns_residual / 1e9);
    for (struct sbp_observation observation; sbp_observation_read(&payload, &observation);)
        add_observation(collector, &observation);
    if ((header.n_obs & 15) + 1 >= header.n_obs >> 4)
        collector_end(collector);
}

/* -1 if there is none. */
static int exact_code_of(const struct measurement *m)
{
    for (int code = 0; code < (int)COUNT_OF(codes); code++) {
        if (!same_code(signal_code(codes[code].name), m->code))
            continue;
        struct satellite_id id = sbp_signal_from_code(code, sbp_sat_of(m->id)).id;
        if (id.number && id.constellation == m->id.constellation)
            return code;
    }
    return -1;
}

/* Two parts of one signal keep their own codes. */
static int code_of(const struct measurement *m, const struct measurement *first,
                   const struct measurement *end)
{
    int code = exact_code_of(m);
    if (code < 0 || codes[code].listed == code)
        return code;
    for (const struct measurement *other = first; other < end; other++)
        if (other != m && other->code.band == m->code.band) {
            int other_code = exact_code_of(other);
            if (other_code >= 0 && codes[other_code].listed == codes[code].listed)
                return code;
        }
    return codes[code].listed;
}

/* A whole part that is rounded down, and 256ths. False if it does not fit. */
static bool split(double value, double limit, int64_t *whole, double *fraction)
{
    value = round(value * 256) / 256;
    if (!(value >= -limit && value < limit))
        return false;
    *whole = (int64_t)floor(value);
    *fraction = value - floor(value);
    return true;
}

static struct sbp_observation observation_of(const struct measurement *m, int code)
{
    struct sbp_observation o = {.cn0 = m->cn0_dbhz, .sat = sbp_sat_of(m->id), .code = code};
    if (m->pseudorange_m < UINT32_MAX * 0.02) {
        o.range = m->pseudorange_m;
        o.flags |= SBP_HAS_RANGE;
    }
    if (split(m->phase_cycles, 0x1p31, &o.cycles, &o.cycle_fraction)) {
        o.lock = lock_indicator(m->lock_ms);
        o.flags |= SBP_HAS_PHASE | (m->half_cycle_open ? 0 : SBP_HALF_CYCLE_KNOWN);
    }
    if (split(m->doppler_hz, 0x1p15, &o.hz, &o.hz_fraction))
        o.flags |= SBP_HAS_DOPPLER;
    return o;
}

void sbp_write_observations(struct text *out, uint16_t sender, const struct measurements *epoch)
{
    struct {
        const struct measurement *m;
        int code;
    } chosen[PER_PACKET * PACKETS_MAX];
    size_t count = 0;
    for (const struct measurement *first = epoch->signals, *end;
         first < epoch->signals + epoch->count; first = end) {
        end = satellite_end(epoch, first);
        for (const struct measurement *m = first; m < end && count < COUNT_OF(chosen); m++) {
            chosen[count].m = m;
            chosen[count].code = code_of(m, first, end);
            count += chosen[count].code >= 0;
        }
    }
    size_t packets = (count + PER_PACKET - 1) / PER_PACKET;
    for (size_t packet = 0; packet < packets; packet++) {
        size_t begun_at = sbp_begin(out, MSG_OBS, sender);
        sbp_observation_header_write(
            out, &(struct sbp_observation_header){
                     epoch->gps_ms % WEEK_MS, llround(epoch->residual_s * 1e9),
                     epoch->gps_ms / WEEK_MS, (int64_t)(packets << 4 | packet)});
        for (size_t i = packet * PER_PACKET; i < count && i < (packet + 1) * PER_PACKET; i++) {
            struct sbp_observation observation = observation_of(chosen[i].m, chosen[i].code);
            sbp_observation_write(out, &observation);
        }
        sbp_end(out, begun_at);
    }
}

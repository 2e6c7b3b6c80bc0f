#include "adapters/rtcm/msm.h"

#include <stdlib.h>

#include "adapters/rtcm/msm_signals.h"
#include "adapters/rtcm/writer.h"
#include "translate/raw/ephemeris.h"

#define METRES_PER_MS (LIGHT_MPS / 1000)

enum { CELLS_MAX = 64, SIGNAL_NUMBERS = 32, ROUGH_STEPS_PER_MS = 1024, ROUGH_MS_MAX = 254 };

/* One signal of one satellite, as what it adds to the satellite's rough values. */
struct cell {
    unsigned signal;
    int32_t lock_ms;
    bool half_cycle_open;
    double range_ms, phase_ms, rate_mps, cn0_dbhz;
};

struct row {
    struct satellite_id id;
    int8_t channel;
    uint32_t signals; /* as in the message's mask */
    unsigned rough_steps;
    double rough_mps;
    size_t first_cell, cell_count;
};

struct table {
    int64_t gps_ms;
    double clock_step_s; /* from the receiver's time to `gps_ms` */
    int leap_count;
    size_t row_count, cell_count;
    struct row rows[MEASUREMENTS_MAX];
    struct cell cells[MEASUREMENTS_MAX];
};

/* RTCM has only whole milliseconds, and rovers want a base's epochs at round times. A u-blox
 * measures at those, but names them by a clock that is some milliseconds off. Stepping that clock
 * moves the time and all ranges alike, so nothing is lost. */
static int64_t round_time_ms(int64_t gps_ms)
{
    enum { GRID_MS = 50 };
    int64_t nearest_ms = (gps_ms + GRID_MS / 2) / GRID_MS * GRID_MS;
    return llabs(nearest_ms - gps_ms) <= MEASUREMENT_SLACK_MS ? nearest_ms : gps_ms;
}

static double range_ms_of(const struct table *table, const struct measurement *m)
{
    return m->pseudorange_m / METRES_PER_MS + 1000 * table->clock_step_s;
}

static double rate_mps_of(const struct measurement *m)
{
    return -m->doppler_hz * LIGHT_MPS / measurement_carrier_hz(m);
}

/* A phase that is out of its field begins anew, and its lock time says so. That holds for the first
 * too: before a restart or a failover, rovers may have had it with other cycles taken off. */
static void fill_phase(struct cell *cell, struct msm_state *state, const struct table *table,
                       const struct measurement *m, double rough_ms)
{
    const double limit_ms = 0x1p-8 - 0x1p-28, cycles_per_ms = measurement_carrier_hz(m) / 1000;
    double cycles = m->phase_cycles + (1000 * table->clock_step_s - rough_ms) * cycles_per_ms;
    if (isnan(cycles))
        return;
    struct msm_arc *arc = &state->arcs[m->track];
    bool is_new = arc->arc != m->arc;
    if (is_new)
        *arc = (struct msm_arc){.arc = m->arc};
    if (fabs(cycles - arc->cycles_off) > (is_new ? limit_ms / 2 : limit_ms) * cycles_per_ms) {
        arc->cycles_off = round(cycles);
        arc->realigned_ms = table->gps_ms;
    }
    cell->phase_ms = (cycles - arc->cycles_off) / cycles_per_ms;
    cell->half_cycle_open = m->half_cycle_open;
    int64_t aligned_ms = table->gps_ms - arc->realigned_ms;
    cell->lock_ms = aligned_ms < m->lock_ms ? (int32_t)aligned_ms : m->lock_ms;
}

/* They come from the first signal that has them. False without a range. */
static bool find_rough_values(struct row *row, const struct table *table,
                              const struct measurement *first, const struct measurement *end)
{
    for (const struct measurement *m = end; m-- > first;) {
        double range_ms = range_ms_of(table, m), rate_mps = round(rate_mps_of(m));
        if (range_ms > 1 && range_ms < ROUGH_MS_MAX)
            row->rough_steps = (unsigned)lround(range_ms * ROUGH_STEPS_PER_MS);
        if (fabs(rate_mps) < 8192)
            row->rough_mps = rate_mps;
        if (m->channel != NO_CHANNEL)
            row->channel = m->channel;
    }
    return row->rough_steps > 0;
}

static uint32_t signal_bit(unsigned number)
{
    return UINT32_C(1) << (SIGNAL_NUMBERS - number);
}

static void add_row(struct table *table, struct msm_state *state, const struct measurement *first,
                    const struct measurement *end)
{
    struct row row = {
        .id = first->id, .channel = NO_CHANNEL, .rough_mps = NAN, .first_cell = table->cell_count};
    if (!find_rough_values(&row, table, first, end))
        return;
    double rough_ms = (double)row.rough_steps / ROUGH_STEPS_PER_MS;
    struct cell *cells = &table->cells[row.first_cell];
    for (const struct measurement *m = first; m < end; m++) {
        struct cell cell = {.signal = msm_signal_number(m),
                            .range_ms = range_ms_of(table, m) - rough_ms,
                            .phase_ms = NAN,
                            .rate_mps = rate_mps_of(m) - row.rough_mps,
                            .cn0_dbhz = m->cn0_dbhz};
        if (!cell.signal)
            continue;
        fill_phase(&cell, state, table, m, rough_ms);
        row.signals |= signal_bit(cell.signal);
        size_t at = row.cell_count++;
        for (; at > 0 && cells[at - 1].signal > cell.signal; at--)
            cells[at] = cells[at - 1];
        cells[at] = cell;
    }
    table->cell_count += row.cell_count;
    if (row.cell_count > 0)
        table->rows[table->row_count++] = row;
}

/* The rows of one message. */
struct part {
    const struct row *first, *end;
    uint32_t signals;
    bool is_last;
};

/* As many satellites of one system as the mask of cells has room for. */
static struct part part_from(const struct table *table, const struct row *first)
{
    const struct row *table_end = table->rows + table->row_count;
    struct part part = {first, first, 0, false};
    while (part.end < table_end && part.end->id.constellation == first->id.constellation &&
           (part.end + 1 - first) * __builtin_popcount(part.signals | part.end->signals) <=
               CELLS_MAX)
        part.signals |= part.end++->signals;
    part.is_last = part.end == table_end;
    return part;
}

static void put_time(struct rtcm_writer *writer, const struct table *table,
                     enum constellation constellation)
{
    if (constellation == GNSS_GLONASS) {
        int64_t ms = (table->gps_ms + (MOSCOW_LEAD_S - table->leap_count) * 1000LL) % WEEK_MS;
        put_bits(writer, 3, (uint64_t)(ms / DAY_MS));
        put_bits(writer, 27, (uint64_t)(ms % DAY_MS));
        return;
    }
    int64_t lag_ms = constellation == GNSS_BEIDOU ? BEIDOU_LAG_S * 1000 : 0;
    put_bits(writer, 30, (uint64_t)((table->gps_ms - lag_ms) % WEEK_MS));
}

static void put_header(struct rtcm_writer *writer, const struct table *table, struct part part,
                       const struct rtcm_style *style)
{
    enum { STEERING_UNKNOWN = 2, OSCILLATOR_UNKNOWN = 3 };
    enum constellation constellation = (enum constellation)part.first->id.constellation;
    put_bits(writer, 12, msm_first_type(constellation) + (style->msm4 ? 4 : 7));
    put_bits(writer, 12, style->station);
    put_time(writer, table, constellation);
    put_bits(writer, 1, !part.is_last);
    put_bits(writer, 3 + 7, 0); /* the station's issue of data, and reserved */
    put_bits(writer, 2, STEERING_UNKNOWN);
    put_bits(writer, 2, OSCILLATOR_UNKNOWN);
    put_bits(writer, 1 + 3, 0); /* smoothing */
    uint64_t satellites = 0;
    for (const struct row *row = part.first; row < part.end; row++)
        satellites |= UINT64_C(1) << (63 - satellite_index(row->id));
    put_bits(writer, 32, satellites >> 32);
    put_bits(writer, 32, satellites);
    put_bits(writer, SIGNAL_NUMBERS, part.signals);
    for (const struct row *row = part.first; row < part.end; row++)
        for (unsigned number = 1; number <= SIGNAL_NUMBERS; number++)
            if (part.signals & signal_bit(number))
                put_bits(writer, 1, (row->signals & signal_bit(number)) != 0);
}

/* A field's lowest value stands for "absent". */
static void put_or_absent(struct rtcm_writer *writer, unsigned width, double value, double unit)
{
    int64_t limit = INT64_C(1) << (width - 1);
    double steps = round(value / unit);
    put_bits(writer, width, (uint64_t)(fabs(steps) < (double)limit ? (int64_t)steps : -limit));
}

static void put_cn0(struct rtcm_writer *writer, unsigned width, double cn0_dbhz, double unit)
{
    double steps = isnan(cn0_dbhz) ? 0 : fmin(round(cn0_dbhz / unit), (1 << width) - 1);
    put_bits(writer, width, (uint64_t)steps);
}

static unsigned extended_info(const struct row *row)
{
    enum { CHANNEL_UNKNOWN = 15 };
    if (row->id.constellation != GNSS_GLONASS)
        return 0;
    return row->channel == NO_CHANNEL ? CHANNEL_UNKNOWN : (unsigned)(row->channel + 7);
}

/* MSM7's lock time: 32 steps for each doubling. */
static unsigned fine_lock_indicator(int32_t lock_ms)
{
    enum { LONGEST = 704 };
    unsigned doublings = 0, ms = lock_ms > 0 ? (unsigned)lock_ms : 0;
    while (ms >> doublings >= 64)
        doublings++;
    unsigned indicator = 32 * doublings + (ms >> doublings);
    return indicator < LONGEST ? indicator : LONGEST;
}

static void put_satellites(struct rtcm_writer *writer, struct part part, bool msm4)
{
    for (const struct row *row = part.first; row < part.end; row++)
        put_bits(writer, 8, row->rough_steps / ROUGH_STEPS_PER_MS);
    for (const struct row *row = part.first; row < part.end && !msm4; row++)
        put_bits(writer, 4, extended_info(row));
    for (const struct row *row = part.first; row < part.end; row++)
        put_bits(writer, 10, row->rough_steps % ROUGH_STEPS_PER_MS);
    for (const struct row *row = part.first; row < part.end && !msm4; row++)
        put_or_absent(writer, 14, row->rough_mps, 1);
}

static void put_cells(struct rtcm_writer *writer, const struct cell *first, const struct cell *end,
                      bool msm4)
{
    for (const struct cell *cell = first; cell < end; cell++)
        put_or_absent(writer, msm4 ? 15 : 20, cell->range_ms, msm4 ? 0x1p-24 : 0x1p-29);
    for (const struct cell *cell = first; cell < end; cell++)
        put_or_absent(writer, msm4 ? 22 : 24, cell->phase_ms, msm4 ? 0x1p-29 : 0x1p-31);
    for (const struct cell *cell = first; cell < end; cell++)
        put_bits(writer, msm4 ? 4 : 10,
                 msm4 ? lock_indicator(cell->lock_ms) : fine_lock_indicator(cell->lock_ms));
    for (const struct cell *cell = first; cell < end; cell++)
        put_bits(writer, 1, cell->half_cycle_open);
    for (const struct cell *cell = first; cell < end; cell++)
        put_cn0(writer, msm4 ? 6 : 10, cell->cn0_dbhz, msm4 ? 1 : 0x1p-4);
    for (const struct cell *cell = first; cell < end && !msm4; cell++)
        put_or_absent(writer, 15, cell->rate_mps, 0.0001);
}

static void send_part(struct text *out, const struct table *table, struct part part,
                      const struct rtcm_style *style)
{
    struct rtcm_writer writer = {0};
    const struct row *last = part.end - 1;
    put_header(&writer, table, part, style);
    put_satellites(&writer, part, style->msm4);
    put_cells(&writer, &table->cells[part.first->first_cell],
              &table->cells[last->first_cell + last->cell_count], style->msm4);
    rtcm_send(out, &writer);
}

void rtcm_encode_msm(struct text *out, struct msm_state *state, const struct measurements *epoch,
                     const struct rtcm_style *style)
{
    struct table table;
    table.gps_ms = round_time_ms(epoch->gps_ms);
    table.clock_step_s = (double)(table.gps_ms - epoch->gps_ms) / 1000 - epoch->residual_s;
    table.leap_count = epoch->leap_count;
    table.row_count = table.cell_count = 0;
    for (const struct measurement *first = epoch->signals, *end;
         first < epoch->signals + epoch->count; first = end) {
        end = satellite_end(epoch, first);
        add_row(&table, state, first, end);
    }
    for (const struct row *row = table.rows; row < table.rows + table.row_count;) {
        struct part part = part_from(&table, row);
        send_part(out, &table, part, style);
        row = part.end;
    }
}

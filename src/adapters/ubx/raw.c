#include "adapters/ubx/raw.h"

#include "adapters/raw_driver.h"
#include "adapters/ubx/layouts/raw.h"
#include "adapters/ubx/numbering.h"

enum {
    RANGE_VALID = 0x01,
    PHASE_VALID = 0x02,
    HALF_CYCLE_KNOWN = 0x04,
    HALF_CYCLE_SHIFTED = 0x08,
    DEVIATION_INVALID = 0x0F,
    LOCK_FULL_MS = 64500,
    CHANNEL_OFFSET = 7,
    SIGNAL_IDS = 11,
};

/* By sigId */
static const char codes[GNSS_COUNT][SIGNAL_IDS][3] = {
    [GNSS_GPS] = {"1C", [3] = "2L", "2S", [6] = "5I", "5Q"},
    [GNSS_SBAS] = {"1C"},
    [GNSS_GALILEO] = {"1C", "1B", [3] = "5I", "5Q", "7I", "7Q", [8] = "6B", "6C", "6A"},
    [GNSS_BEIDOU] = {"2I", "2I", "7I", "7I", "6I", "1P", "1D", "5P", "5D", [10] = "6I"},
    [GNSS_QZSS] = {"1C", "1Z", [4] = "2S", "2L", [8] = "5I", "5Q"},
    [GNSS_GLONASS] = {"1C", [2] = "2C"},
    [GNSS_NAVIC] = {"5A"},
};

/* u-blox gives their phases half a cycle from where other makers do. */
static bool is_beidou_geostationary(struct satellite_id id)
{
    return id.constellation == GNSS_BEIDOU && (id.number <= 5 || id.number >= 59);
}

static void add_signal(struct collector *collector, const struct ubx_rxm_rawx_entry *entry)
{
    struct measurement m = measurement_unknown;
    m.id = ubx_satellite(entry->gnss_id, entry->sv_id);
    if (!m.id.number || entry->sig_id >= SIGNAL_IDS)
        return;
    m.code = signal_code(codes[m.id.constellation][entry->sig_id]);
    if (entry->freq_id <= 2 * CHANNEL_OFFSET)
        m.channel = (int8_t)(entry->freq_id - CHANNEL_OFFSET);
    if (entry->trk_stat & RANGE_VALID)
        m.pseudorange_m = entry->pr_mes;
    /* No phase comes as 0, less the half cycle that may have been taken off. */
    if (entry->trk_stat & PHASE_VALID && (entry->cp_stdev & 15) != DEVIATION_INVALID &&
        entry->cp_mes != 0 && entry->cp_mes != -0.5)
        m.phase_cycles = entry->cp_mes + (is_beidou_geostationary(m.id) ? 0.5 : 0);
    m.doppler_hz = entry->do_mes;
    m.cn0_dbhz = (double)entry->cno;
    m.half_cycle_open = !(entry->trk_stat & HALF_CYCLE_KNOWN);
    int32_t lock_ms = (int32_t)entry->locktime;
    collector_add(
        collector, m,
        (struct lock_report){.least_ms = lock_ms,
                             .most_ms = lock_ms >= LOCK_FULL_MS ? LOCK_UNBOUNDED : lock_ms,
                             .half_cycle_shifted = entry->trk_stat & HALF_CYCLE_SHIFTED});
}

static void take_rawx(struct cursor payload, struct collector *collector)
{
    struct ubx_rxm_rawx head;
    if (!ubx_rxm_rawx_read(&payload, &head))
        return;
    collector_begin(collector, head.week, head.rcv_tow);
    struct ubx_rxm_rawx_entry entry;
    for (int64_t i = 0; i < head.num_meas && ubx_rxm_rawx_entry_read(&payload, &entry); i++) {
        if (head.version == 0) /* one signal a satellite, and the byte is reserved */
            entry.sig_id = 0;
        add_signal(collector, &entry);
    }
    collector_end(collector);
}

static void add_old_signal(struct collector *collector, const struct ubx_rxm_raw_entry *entry)
{
    enum { RANGE_FROM = 4, PHASE_FROM = 5, LOST_LOCK = 1, HALF_CYCLE_OPEN = 2 };
    if (entry->mes_qi < RANGE_FROM)
        return;
    struct measurement m = measurement_unknown;
    m.id = ubx_satellite_of_svid(entry->sv);
    m.code = signal_code("1C");
    m.pseudorange_m = entry->pr_mes;
    m.phase_cycles = entry->mes_qi >= PHASE_FROM ? entry->cp_mes : NAN;
    m.doppler_hz = entry->do_mes;
    m.cn0_dbhz = (double)entry->cno;
    m.half_cycle_open = entry->lli & HALF_CYCLE_OPEN;
    collector_add(
        collector, m,
        (struct lock_report){.least_ms = LOCK_UNSTATED, .slipped = entry->lli & LOST_LOCK});
}

static void take_raw(struct cursor payload, struct collector *collector)
{
    struct ubx_rxm_raw head;
    if (!ubx_rxm_raw_read(&payload, &head))
        return;
    collector_begin(collector, head.week, (double)head.itow / 1000);
    struct ubx_rxm_raw_entry entry;
    for (int64_t i = 0; i < head.num_sv && ubx_rxm_raw_entry_read(&payload, &entry); i++)
        add_old_signal(collector, &entry);
    collector_end(collector);
}

static void take_words(struct cursor payload, struct collector *collector, struct satellite_id id,
                       enum word_form form)
{
    uint32_t words[SUBFRAME_WORDS];
    if (payload.left != sizeof words)
        return;
    for (size_t i = 0; i < SUBFRAME_WORDS; i++)
        words[i] = (uint32_t)bytes_load(payload.at + 4 * i, 4, LSB_FIRST);
    struct subframe subframe;
    if (subframe_from_words(&subframe, words, form))
        collector_add_subframe(collector, id, &subframe);
}

/* The messages of L2C and L5 have ten words too, but fail the test of preamble and parity. */
static void take_sfrbx(struct cursor payload, struct collector *collector)
{
    struct ubx_rxm_sfrbx head;
    if (ubx_rxm_sfrbx_read(&payload, &head))
        take_words(payload, collector, ubx_satellite(head.gnss_id, head.sv_id), WORDS_UPRIGHT);
}

static void take_sfrb(struct cursor payload, struct collector *collector)
{
    const uint8_t *channel_and_svid = cursor_take(&payload, 2);
    if (channel_and_svid)
        take_words(payload, collector, ubx_satellite_of_svid(channel_and_svid[1]), WORDS_BARE);
}

static bool has_raw_data(const struct frame *frame)
{
    return frame->id == UBX_RXM_RAWX || frame->id == UBX_RXM_SFRBX || frame->id == UBX_RXM_RAW ||
           frame->id == UBX_RXM_SFRB;
}

static void decode(const struct frame *frame, struct raw_memory *memory,
                   struct collector *collector)
{
    (void)memory;
    if (frame->id == UBX_RXM_RAWX)
        take_rawx(frame->payload, collector);
    else if (frame->id == UBX_RXM_SFRBX)
        take_sfrbx(frame->payload, collector);
    else if (frame->id == UBX_RXM_RAW)
        take_raw(frame->payload, collector);
    else if (frame->id == UBX_RXM_SFRB)
        take_sfrb(frame->payload, collector);
}

const struct raw_driver ubx_raw = {has_raw_data, decode};

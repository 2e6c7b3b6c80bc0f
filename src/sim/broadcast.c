#include "sim/broadcast.h"

#include "sim/world/orbits.h"
#include "translate/raw/parity.h"

enum { ISSUE_MS = 2 * 3600 * 1000, SUBFRAME_WORDS = 15 };

/* Circular orbits and perfect clocks leave most fields zero. */
struct bits {
    uint8_t bytes[2 * EPHEMERIS_WORDS];
    size_t count;
};

static void put(struct bits *bits, int width, int64_t value)
{
    for (int bit = width - 1; bit >= 0; bit--, bits->count++)
        bits->bytes[bits->count / 8] |=
            (uint8_t)(((uint64_t)value >> bit & 1) << (7 - bits->count % 8));
}

static void skip(struct bits *bits, size_t width)
{
    bits->count += width;
}

/* In semicircles, over the whole field. */
static void put_angle(struct bits *bits, int width, double radians)
{
    put(bits, width, llround(ldexp(radians / M_PI, width - 1)));
}

/* The node is broadcast for the start of the week, the phase for `gps_ms`. */
static bool elements_at(int prn, int64_t gps_ms, struct orbit *orbit)
{
    struct satellite_id id = satellite_id(GNSS_GPS, prn);
    struct orbit at_week_start;
    if (!orbit_at(id, gps_ms - gps_ms % WEEK_MS, &at_week_start) || !orbit_at(id, gps_ms, orbit))
        return false;
    orbit->node_rad = at_week_start.node_rad;
    return true;
}

void broadcast_almanac(int prn, int64_t gps_ms, uint16_t words[ALMANAC_WORDS])
{
    enum { GOOD = 1, DATA_WORDS = 12 };
    int64_t week = gps_ms / WEEK_MS;
    struct orbit orbit;
    memset(words, 0, ALMANAC_WORDS * sizeof *words);
    if (!elements_at(prn, week * WEEK_MS, &orbit))
        return;
    struct bits bits = {0};
    put(&bits, 2, 1); /* data id */
    put(&bits, 6, prn);
    skip(&bits, 16 + 8); /* e, toa */
    put(&bits, 16, llround(ldexp(orbit.inclination_rad / M_PI - 0.3, 19)));
    skip(&bits, 16 + 8); /* rate of the node, health */
    put(&bits, 24, llround(ldexp(sqrt(orbit.radius_m), 11)));
    put_angle(&bits, 24, orbit.node_rad);
    skip(&bits, 24); /* perigee */
    put_angle(&bits, 24, orbit.phase_rad);

    uint16_t sum = words[0] = (uint16_t)(week % 1024 << 6 | GOOD);
    for (size_t i = 0; i < DATA_WORDS; i++) { /* SiRF swaps the bytes of the first half */
        words[1 + i] =
            (uint16_t)bytes_load(&bits.bytes[2 * i], 2, i < DATA_WORDS / 2 ? LSB_FIRST : MSB_FIRST);
        sum = (uint16_t)(sum + words[1 + i]);
    }
    words[ALMANAC_WORDS - 1] = sum;
}

static void begin_subframe(struct bits *bits, int number, int prn, int64_t tow_s)
{
    bits->count = (size_t)(number - 1) * SUBFRAME_WORDS * 16;
    put(bits, 16, prn);
    skip(bits, 8);
    put(bits, 17, tow_s / 6 + number); /* the handover word */
    skip(bits, 2);
    put(bits, 3, number);
    skip(bits, 2);
}

bool broadcast_ephemeris(int prn, int64_t gps_ms, uint16_t words[EPHEMERIS_WORDS])
{
    int64_t issue = gps_ms / ISSUE_MS, toe_s = issue * ISSUE_MS % WEEK_MS / 1000;
    struct orbit orbit;
    if (!elements_at(prn, issue * ISSUE_MS, &orbit))
        return false;
    struct bits bits = {0};
    begin_subframe(&bits, 1, prn, toe_s);
    put(&bits, 10, gps_ms / WEEK_MS);
    skip(&bits, 14 + 4 * 24); /* accuracy, health, reserved words, group delay */
    put(&bits, 8, issue);
    put(&bits, 16, toe_s / 16);

    begin_subframe(&bits, 2, prn, toe_s);
    put(&bits, 8, issue);
    skip(&bits, 16 + 16); /* Crs, delta n */
    put_angle(&bits, 32, orbit.phase_rad);
    skip(&bits, 16 + 32 + 16); /* Cuc, e, Cus */
    put(&bits, 32, llround(ldexp(sqrt(orbit.radius_m), 19)));
    put(&bits, 16, toe_s / 16);

    begin_subframe(&bits, 3, prn, toe_s);
    skip(&bits, 16); /* Cic */
    put_angle(&bits, 32, orbit.node_rad);
    skip(&bits, 16); /* Cis */
    put_angle(&bits, 32, orbit.inclination_rad);
    skip(&bits, 16 + 32 + 24); /* Crc, perigee, rate of the node */
    put(&bits, 8, issue);

    for (size_t i = 0; i < EPHEMERIS_WORDS; i++)
        words[i] = (uint16_t)bytes_load(&bits.bytes[2 * i], 2, MSB_FIRST);
    return true;
}

/* Puts each word's parity after its data, and before it the last two bits of the previous word,
 * which count in that parity. Where those say that it was sent inverted, a u-blox inverts all. */
static void add_parity(uint32_t words[SUBFRAME_LONG_WORDS])
{
    const uint32_t all_but_data = 0xC000003F;
    uint32_t before = 0;
    for (size_t w = 0; w < SUBFRAME_LONG_WORDS; w++) {
        uint32_t word = (before << 24 | words[w]) << GPS_PARITY_BITS | gps_parity(words[w], before);
        words[w] = before & 1 ? word ^ all_but_data : word;
        before = word & 3;
    }
}

bool broadcast_subframes(int prn, int64_t gps_ms,
                         uint32_t subframes[EPHEMERIS_SUBFRAMES][SUBFRAME_LONG_WORDS])
{
    enum { TELEMETRY = 0x8B0000, FRAME_MS = 30000, FRAME_SUBFRAMES = 5 };
    uint16_t packed[EPHEMERIS_WORDS];
    uint8_t bytes[sizeof packed];
    if (!broadcast_ephemeris(prn, gps_ms, packed))
        return false;
    for (size_t i = 0; i < EPHEMERIS_WORDS; i++)
        bytes_store(&bytes[2 * i], 2, MSB_FIRST, packed[i]);
    uint32_t count = (uint32_t)(gps_ms % WEEK_MS / FRAME_MS * FRAME_SUBFRAMES);
    for (uint32_t number = 1; number <= EPHEMERIS_SUBFRAMES; number++) {
        const uint8_t *data = bytes + (size_t)(number - 1) * SUBFRAME_WORDS * 2;
        uint32_t *words = subframes[number - 1];
        words[0] = TELEMETRY;
        words[1] = (count + number) << 7 | number << 2;
        for (size_t i = 2; i < SUBFRAME_LONG_WORDS; i++)
            words[i] = (uint32_t)bytes_load(data + 3 * i, 3, MSB_FIRST);
        add_parity(words);
    }
    return true;
}

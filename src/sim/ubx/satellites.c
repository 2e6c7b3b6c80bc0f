/* The payloads about satellites: the sky, raw measurements and GPS's subframes. Clocks are perfect
 * and there is no atmosphere, so a range is the geometric one. */
#include "adapters/ubx/layouts/satellites.h"
#include "adapters/ubx/layouts/raw.h"
#include "sim/broadcast.h"
#include "sim/ubx/parts.h"
#include "sim/world/orbits.h"
#include "translate/raw/measurement.h"

enum { SEARCHING = 1, CARRIER_LOCKED = 7, HEALTHY = 1, FIRST_CHANNEL = -7 };

static const struct satellite *end_of(const struct sky *sky)
{
    return sky->satellites + sky->count;
}

static int64_t count_signals(const struct sky *sky)
{
    int64_t count = 0;
    for (const struct satellite *s = sky->satellites; s < end_of(sky); s++)
        count += s->signal_count;
    return count;
}

static int64_t strength_of(const struct satellite *satellite)
{
    return satellite->signal_count ? lroundf(satellite->signals[0].cn0_dbhz) : 0;
}

static int quality_of(const struct satellite *satellite)
{
    return satellite->signal_count ? CARRIER_LOCKED : SEARCHING;
}

static int frequency_id_of(struct satellite_id id)
{
    return id.constellation == GNSS_GLONASS ? glonass_channel(id.number) - FIRST_CHANNEL : 0;
}

/* A system's first signal, and its second. */
static const struct band {
    int sig_id;
    double mhz, channel_mhz;
} bands[GNSS_COUNT][2] = {
    [GNSS_GPS] = {{0, 1575.42, 0}, {4, 1227.6, 0}},
    [GNSS_SBAS] = {{0, 1575.42, 0}},
    [GNSS_GALILEO] = {{0, 1575.42, 0}, {6, 1207.14, 0}},
    [GNSS_BEIDOU] = {{0, 1561.098, 0}, {2, 1207.14, 0}},
    [GNSS_GLONASS] = {{0, 1602, 0.5625}, {2, 1246, 0.4375}},
};

void sim_ubx_sat(const struct sim_receiver *receiver, struct text *out)
{
    enum { ORBIT_FROM_EPHEMERIS = 0x900 };
    const struct sky *sky = &receiver->sky;
    ubx_nav_sat_write(out, &(struct ubx_nav_sat){itow_of(receiver), 1, (int64_t)sky->count, 0});
    for (const struct satellite *s = sky->satellites; s < end_of(sky); s++) {
        struct ubx_nav_sat_entry entry = {.gnss_id = s->id.constellation,
                                          .sv_id = s->id.number,
                                          .cno = strength_of(s),
                                          .elev = lroundf(s->elevation_deg),
                                          .azim = lroundf(s->azimuth_deg) % 360,
                                          .flags = quality_of(s) | (s->used ? UBX_SAT_USED : 0) |
                                                   HEALTHY << UBX_SAT_HEALTH_SHIFT |
                                                   ORBIT_FROM_EPHEMERIS};
        ubx_nav_sat_entry_write(out, &entry);
    }
}

void sim_ubx_svinfo(const struct sim_receiver *receiver, struct text *out)
{
    enum { GENERATION_8 = 4 };
    static const int offsets[GNSS_COUNT] = {
        [GNSS_GALILEO] = 210, [GNSS_BEIDOU] = 33 - 6, [GNSS_GLONASS] = 64};
    const struct sky *sky = &receiver->sky;
    ubx_nav_svinfo_write(
        out, &(struct ubx_nav_svinfo){itow_of(receiver), (int64_t)sky->count, GENERATION_8, 0});
    for (const struct satellite *s = sky->satellites; s < end_of(sky); s++) {
        struct ubx_nav_svinfo_entry entry = {.chn = s - sky->satellites,
                                             .svid = s->id.number + offsets[s->id.constellation],
                                             .flags = UBX_SVINFO_HAS_ORBIT |
                                                      (s->used ? UBX_SVINFO_USED : 0),
                                             .quality = quality_of(s),
                                             .cno = strength_of(s),
                                             .elev = lroundf(s->elevation_deg),
                                             .azim = lroundf(s->azimuth_deg) % 360};
        ubx_nav_svinfo_entry_write(out, &entry);
    }
}

void sim_ubx_sig(const struct sim_receiver *receiver, struct text *out)
{
    const struct sky *sky = &receiver->sky;
    ubx_nav_sig_write(out, &(struct ubx_nav_sig){itow_of(receiver), 0, count_signals(sky), 0});
    for (const struct satellite *s = sky->satellites; s < end_of(sky); s++) {
        for (size_t i = 0; i < s->signal_count; i++) {
            struct ubx_nav_sig_entry entry = {.gnss_id = s->id.constellation,
                                              .sv_id = s->id.number,
                                              .sig_id = bands[s->id.constellation][i].sig_id,
                                              .freq_id = frequency_id_of(s->id),
                                              .cno = lroundf(s->signals[i].cn0_dbhz),
                                              .quality_ind = CARRIER_LOCKED,
                                              .sig_flags =
                                                  HEALTHY | (s->used ? UBX_SIG_RANGE_USED : 0)};
            ubx_nav_sig_entry_write(out, &entry);
        }
    }
}

static void write_measurements(const struct sim_receiver *receiver, const struct satellite *s,
                               struct text *out)
{
    enum { LOCK_MAX_MS = 64500, RANGE_AND_WHOLE_CYCLES_VALID = 7 };
    int64_t gps_ms = receiver->fix.time.gps_ms, running_ms = gps_ms - receiver->first_gps_ms;
    struct range range = orbit_range(s->id, gps_ms, ecef_from_geodetic(receiver->motion.position),
                                     sim_ecef_velocity(receiver));
    for (size_t i = 0; i < s->signal_count; i++) {
        const struct band *band = &bands[s->id.constellation][i];
        double mhz = band->mhz + band->channel_mhz * (frequency_id_of(s->id) + FIRST_CHANNEL);
        double cycles_per_m = mhz * 1e6 / LIGHT_MPS;
        struct ubx_rxm_rawx_entry entry = {.pr_mes = range.m,
                                           .cp_mes = range.m * cycles_per_m,
                                           .do_mes = -range.mps * cycles_per_m,
                                           .gnss_id = s->id.constellation,
                                           .sv_id = s->id.number,
                                           .sig_id = band->sig_id,
                                           .freq_id = frequency_id_of(s->id),
                                           .locktime =
                                               running_ms < LOCK_MAX_MS ? running_ms : LOCK_MAX_MS,
                                           .cno = lroundf(s->signals[i].cn0_dbhz),
                                           .pr_stdev = 4,
                                           .cp_stdev = 1,
                                           .do_stdev = 5,
                                           .trk_stat = RANGE_AND_WHOLE_CYCLES_VALID};
        ubx_rxm_rawx_entry_write(out, &entry);
    }
}

void sim_ubx_rawx(const struct sim_receiver *receiver, struct text *out)
{
    enum { LEAP_SECONDS_KNOWN = 1 };
    const struct sky *sky = &receiver->sky;
    ubx_rxm_rawx_write(out, &(struct ubx_rxm_rawx){.rcv_tow = (double)itow_of(receiver) / 1000,
                                                   .week = receiver->fix.time.gps_ms / WEEK_MS,
                                                   .leap_s = receiver->fix.time.leap_count,
                                                   .num_meas = count_signals(sky),
                                                   .rec_stat = LEAP_SECONDS_KNOWN,
                                                   .version = 1});
    for (const struct satellite *s = sky->satellites; s < end_of(sky); s++)
        write_measurements(receiver, s, out);
}

static void send_subframe(int prn, const uint32_t words[SUBFRAME_LONG_WORDS], struct text *out)
{
    size_t begun_at = ubx_begin(out, UBX_RXM_SFRBX);
    ubx_rxm_sfrbx_write(
        out, &(struct ubx_rxm_sfrbx){.sv_id = prn, .num_words = SUBFRAME_LONG_WORDS, .version = 2});
    for (size_t i = 0; i < SUBFRAME_LONG_WORDS; i++) {
        uint8_t bytes[sizeof *words];
        bytes_store(bytes, sizeof bytes, LSB_FIRST, words[i]);
        text_bytes(out, bytes, sizeof bytes);
    }
    ubx_end(out, begun_at);
}

/* Each second a sixth of the satellites tell their whole ephemeris, which spares readers the half
 * minute that real ones take. */
void sim_ubx_send_subframes(const struct sim_receiver *receiver, struct text *out)
{
    enum { TURNS = 6 };
    const struct sky *sky = &receiver->sky;
    int64_t gps_ms = receiver->fix.time.gps_ms;
    for (const struct satellite *s = sky->satellites; s < end_of(sky); s++) {
        uint32_t subframes[EPHEMERIS_SUBFRAMES][SUBFRAME_LONG_WORDS];
        if (receiver->opens_second && s->id.constellation == GNSS_GPS && s->signal_count &&
            s->id.number % TURNS == receiver->seconds % TURNS &&
            broadcast_subframes(s->id.number, gps_ms, subframes))
            for (size_t i = 0; i < EPHEMERIS_SUBFRAMES; i++)
                send_subframe(s->id.number, subframes[i], out);
    }
}

#include "adapters/sbp/encode.h"

#include "adapters/sbp/frame.h"
#include "adapters/sbp/layouts.h"
#include "adapters/sbp/numbering.h"
#include "translate/geodesy.h"

enum {
    OWN_SENDER = 0x4E47, /* "NG" */
    TIME_FROM_GNSS = 1,
    UTC_OFFSET_STORED = 1 << 3,
    VELOCITY_MEASURED = 1,
    VELOCITY_DEAD_RECKONED = 3,
    PROTOCOL_VERSION_FLAGS = 3 << 16 | 4 << 8,
};

struct sink {
    struct text *out;
    uint16_t sender;
};

#define SEND(sink, id, layout, message)                               \
    do {                                                              \
        size_t begun_at = sbp_begin((sink).out, (id), (sink).sender); \
        layout##_write((sink).out, (message));                        \
        sbp_end((sink).out, begun_at);                                \
    } while (0)

static struct sink sink_for(struct text *out, const struct receiver_facts *facts)
{
    return (struct sink){out, facts->sbp_sender ? facts->sbp_sender : OWN_SENDER};
}

/* An unknown error or age goes out as the field's largest value, never as a perfect 0. */
static double or_worst(double value)
{
    return isnan(value) ? INFINITY : fmax(value, 0.001);
}

static int64_t tow_of(const struct fix *fix)
{
    return fix->time.gps_ms == NO_TIME ? 0 : fix->time.gps_ms % WEEK_MS;
}

static int64_t used_count(const struct fix *fix)
{
    return fix->satellites_used > 0 ? fix->satellites_used : 0;
}

static int64_t mode_of(const struct fix *fix)
{
    return fix_has_position(fix) && !fix->datum[0] ? sbp_mode_of(fix->quality) : SBP_VOID;
}

static int64_t inertial_flag(const struct fix *fix)
{
    return fix->inertial || fix->quality == QUALITY_GNSS_WITH_DEAD_RECKONING ? SBP_INERTIAL : 0;
}

static void send_time(struct sink sink, const struct fix *fix)
{
    struct sbp_gps_time gps = {0};
    struct sbp_utc_time utc = {0};
    if (fix->time.gps_ms != NO_TIME) {
        struct date date = date_from_day(fix->time.utc.day);
        struct time_of_day clock = time_of_day_from_ms(fix->time.utc.ms);
        gps = (struct sbp_gps_time){
            .wn = fix->time.gps_ms / WEEK_MS, .tow = tow_of(fix), .flags = TIME_FROM_GNSS};
        utc = (struct sbp_utc_time){.flags = TIME_FROM_GNSS | UTC_OFFSET_STORED,
                                    .tow = gps.tow,
                                    .year = date.year,
                                    .month = date.month,
                                    .day = date.day,
                                    .hours = clock.hour,
                                    .minutes = clock.minute,
                                    .seconds = clock.second,
                                    .ns = clock.ms * 1000000};
    }
    SEND(sink, MSG_GPS_TIME, sbp_gps_time, &gps);
    SEND(sink, MSG_UTC_TIME, sbp_utc_time, &utc);
}

static void send_position(struct sink sink, const struct fix *fix)
{
    struct sbp_pos_llh llh = {.tow = tow_of(fix)};
    struct sbp_pos_ecef ecef = {.tow = llh.tow};
    if (mode_of(fix) != SBP_VOID) {
        /* There is no flag for a missing height: the nearest thing goes, at the worst accuracy. */
        bool has_height = !isnan(fix->ellipsoid_height_m);
        double stand_in_m = isnan(fix->sea_level_height_m) ? 0 : fix->sea_level_height_m;
        llh.lat = fix->latitude_deg;
        llh.lon = fix->longitude_deg;
        llh.height = has_height ? fix->ellipsoid_height_m : stand_in_m;
        llh.h_accuracy = or_worst(fix->errors.horizontal_m);
        llh.v_accuracy = or_worst(has_height ? fix->errors.vertical_m : NAN);
        llh.n_sats = used_count(fix);
        llh.flags = mode_of(fix) | inertial_flag(fix);
        struct ecef at = ecef_from_geodetic((struct geodetic){llh.lat, llh.lon, llh.height});
        double accuracy_m = hypot(llh.h_accuracy, llh.v_accuracy);
        if (has_height)
            ecef =
                (struct sbp_pos_ecef){llh.tow, at.x, at.y, at.z, accuracy_m, llh.n_sats, llh.flags};
    }
    SEND(sink, MSG_POS_LLH, sbp_pos_llh, &llh);
    SEND(sink, MSG_POS_ECEF, sbp_pos_ecef, &ecef);
}

static void send_velocity(struct sink sink, const struct fix *fix)
{
    struct sbp_vel_ned velocity = {.tow = tow_of(fix)};
    if (!isnan(fix->north_mps)) {
        bool reckoned = fix->quality == QUALITY_DEAD_RECKONING;
        velocity.n = fix->north_mps;
        velocity.e = fix->east_mps;
        velocity.d = -fix->climb_mps;
        velocity.h_accuracy = or_worst(fix->errors.speed_mps);
        velocity.v_accuracy = or_worst(fix->errors.climb_mps);
        velocity.n_sats = used_count(fix);
        velocity.flags =
            (reckoned ? VELOCITY_DEAD_RECKONED : VELOCITY_MEASURED) | inertial_flag(fix);
    }
    SEND(sink, MSG_VEL_NED, sbp_vel_ned, &velocity);
}

static void send_quality(struct sink sink, const struct fix *fix)
{
    const struct dops *dops = &fix->dops;
    struct sbp_dops message = {.tow = tow_of(fix),
                               .gdop = dops->geometric,
                               .pdop = dops->position,
                               .tdop = dops->time,
                               .hdop = dops->horizontal,
                               .vdop = dops->vertical,
                               .flags = isnan(dops->horizontal) ? SBP_VOID : mode_of(fix)};
    SEND(sink, MSG_DOPS, sbp_dops, &message);
    struct sbp_age_corrections age = {message.tow, or_worst(fix->correction_age_s)};
    SEND(sink, MSG_AGE_CORRECTIONS, sbp_age_corrections, &age);
}

/* A list of equal entries, which goes on in another frame when one is full. */
struct list {
    struct sink sink;
    uint16_t id;
    size_t per_frame, count, begun_at;
};

static void list_close(struct list *list)
{
    if (list->count > 0)
        sbp_end(list->sink.out, list->begun_at);
    list->count = 0;
}

/* Writes the signal that opens an entry. False if SBP has no code for it. */
static bool list_add(struct list *list, struct satellite_id id, enum signal_kind kind)
{
    int code = sbp_code_of((enum constellation)id.constellation, kind);
    if (code < 0)
        return false;
    if (list->count == list->per_frame)
        list_close(list);
    if (list->count++ == 0)
        list->begun_at = sbp_begin(list->sink.out, list->id, list->sink.sender);
    sbp_signal_write(list->sink.out, &(struct sbp_signal){sbp_sat_of(id), code});
    return true;
}

static struct list list_of(struct sink sink, uint16_t id, size_t value_size)
{
    return (struct list){sink, id, SBP_PAYLOAD_MAX / (sizeof(struct sbp_signal_bytes) + value_size),
                         0, 0};
}

static void send_sky(struct sink sink, const struct sky *sky)
{
    struct list list = list_of(sink, MSG_SV_AZ_EL, sizeof(struct sbp_az_el_bytes));
    for (const struct satellite *s = sky->satellites; s < sky->satellites + sky->count; s++)
        if (!isnan(s->azimuth_deg) && list_add(&list, s->id, SIGNAL_PRIMARY))
            sbp_az_el_write(sink.out, &(struct sbp_az_el){s->azimuth_deg < 359 ? s->azimuth_deg : 0,
                                                          s->elevation_deg});
    list_close(&list);

    list = list_of(sink, MSG_MEASUREMENT_STATE, sizeof(struct sbp_measurement_bytes));
    for (const struct satellite *s = sky->satellites; s < sky->satellites + sky->count; s++)
        for (size_t i = 0; i < s->signal_count; i++)
            if (list_add(&list, s->id, s->signals[i].kind))
                sbp_measurement_write(sink.out, &(struct sbp_measurement){s->signals[i].cn0_dbhz});
    list_close(&list);
}

void sbp_encode(struct text *out, const struct epoch *epoch)
{
    struct sink sink = sink_for(out, epoch->facts);
    if (epoch->news & NEWS_FIX) {
        send_time(sink, epoch->fix);
        send_position(sink, epoch->fix);
        send_velocity(sink, epoch->fix);
        send_quality(sink, epoch->fix);
    }
    if (epoch->news & NEWS_SKY)
        send_sky(sink, epoch->sky);
}

void sbp_encode_heartbeat(struct text *out, const struct receiver_facts *facts)
{
    struct sbp_heartbeat heartbeat = {facts->sbp_sender ? facts->sbp_status
                                                        : PROTOCOL_VERSION_FLAGS};
    struct sink sink = sink_for(out, facts);
    SEND(sink, MSG_HEARTBEAT, sbp_heartbeat, &heartbeat);
}

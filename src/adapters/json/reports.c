#include "adapters/json/reports.h"

#include "translate/geodesy.h"

/* Room is checked once for the key and the number together. */
ALWAYS_INLINE void put_number(struct text *out, const char *key, double value, int decimals)
{
    if (isnan(value))
        return;
    size_t size = strlen(key);
    char *end = text_has_room(out, size + DIGITS_ROOM)
                    ? digits_fixed(mempcpy(out->at, key, size), value, decimals)
                    : NULL;
    if (end) {
        out->at = end;
    } else {
        text_add(out, key);
        text_fixed_with_care(out, value, decimals);
    }
}

/* Macros, so that each key and its punctuation is one constant of known length. */
#define PUT_KEY(out, key) text_add(out, ",\"" key "\":")
#define PUT_NUMBER(out, key, value, decimals) put_number(out, ",\"" key "\":", value, decimals)
#define PUT_COUNT(out, key, value)              \
    do {                                        \
        int64_t count = (value);                \
        if (count >= 0) {                       \
            PUT_KEY(out, key);                  \
            text_uint(out, (uint64_t)count, 1); \
        }                                       \
    } while (0)

ALWAYS_INLINE void open_report(struct text *out, const char *class_name, const char *device)
{
    text_add(out, "{\"class\":\"");
    text_add(out, class_name);
    text_char(out, '"');
    if (device) {
        PUT_KEY(out, "device");
        text_add(out, device);
    }
}

static void put_time(struct text *out, struct utc time)
{
    if (!utc_is_complete(time))
        return;
    text_add(out, ",\"time\":\"");
    utc_write_iso(out, time);
    text_char(out, '"');
}

int json_status_of(const struct fix *fix)
{
    static const int statuses[QUALITY_COUNT] = {
        [QUALITY_AUTONOMOUS] = -1,
        [QUALITY_DGPS] = 2,
        [QUALITY_SBAS] = 2,
        [QUALITY_RTK_FIXED] = 3,
        [QUALITY_RTK_FLOAT] = 4,
        [QUALITY_DEAD_RECKONING] = 5,
        [QUALITY_GNSS_WITH_DEAD_RECKONING] = 6,
        [QUALITY_MANUAL] = 7,
        [QUALITY_SIMULATED] = 8,
        [QUALITY_TIME_ONLY] = 7,
    };
    return statuses[fix->quality];
}

static void put_position(struct text *out, const struct fix *fix)
{
    PUT_NUMBER(out, "lat", fix->latitude_deg, 9);
    PUT_NUMBER(out, "lon", fix->longitude_deg, 9);
    PUT_NUMBER(out, "altHAE", fix->ellipsoid_height_m, 4);
    PUT_NUMBER(out, "altMSL", fix->sea_level_height_m, 4);
    /* Clients from before gpsd 3.20 know only this one. */
    PUT_NUMBER(out, "alt",
               isnan(fix->sea_level_height_m) ? fix->ellipsoid_height_m : fix->sea_level_height_m,
               4);
    PUT_NUMBER(out, "geoidSep", fix->geoid_separation_m, 3);
    if (fix->datum[0]) {
        PUT_KEY(out, "datum");
        text_json_string(out, fix->datum, strlen(fix->datum));
    }
}

static void put_velocity(struct text *out, const struct fix *fix)
{
    PUT_NUMBER(out, "track", json_bearing(fix->track_deg), 3);
    PUT_NUMBER(out, "magtrack", json_bearing(fix_magnetic_track_deg(fix)), 3);
    PUT_NUMBER(out, "magvar", fix_magnetic_variation_deg(fix), 1);
    PUT_NUMBER(out, "speed", fix->speed_mps, 3);
    PUT_NUMBER(out, "climb", own_or(fix->climb_mps, fix->estimates.climb_mps), 3);
    if (!isnan(fix->north_mps + fix->climb_mps)) {
        PUT_NUMBER(out, "velN", fix->north_mps, 3);
        PUT_NUMBER(out, "velE", fix->east_mps, 3);
        PUT_NUMBER(out, "velD", -fix->climb_mps, 3);
    }
}

static void put_errors(struct text *out, const struct fix *fix)
{
    struct errors own = errors_at_95_percent(&fix->errors);
    const struct estimates *estimates = &fix->estimates;
    PUT_NUMBER(out, "eph", own_or(own.horizontal_m, estimates->horizontal_error_m), 3);
    PUT_NUMBER(out, "epx", own_or(own.east_m, estimates->east_error_m), 3);
    PUT_NUMBER(out, "epy", own_or(own.north_m, estimates->north_error_m), 3);
    PUT_NUMBER(out, "epv", own_or(own.vertical_m, estimates->vertical_error_m), 3);
    PUT_NUMBER(out, "eps", own_or(own.speed_mps, estimates->speed_error_mps), 3);
    PUT_NUMBER(out, "epc", own_or(own.climb_mps, estimates->climb_error_mps), 3);
    PUT_NUMBER(out, "sep", estimates->spherical_error_m, 3);
}

static void put_ecef(struct text *out, const struct ecef_solution *ecef)
{
    PUT_NUMBER(out, "ecefx", ecef->position_m.x, 3);
    PUT_NUMBER(out, "ecefy", ecef->position_m.y, 3);
    PUT_NUMBER(out, "ecefz", ecef->position_m.z, 3);
    PUT_NUMBER(out, "ecefvx", ecef->velocity_mps.x, 3);
    PUT_NUMBER(out, "ecefvy", ecef->velocity_mps.y, 3);
    PUT_NUMBER(out, "ecefvz", ecef->velocity_mps.z, 3);
    PUT_NUMBER(out, "ecefpAcc", ecef->position_error_m, 3);
    PUT_NUMBER(out, "ecefvAcc", ecef->velocity_error_mps, 3);
}

void json_write_tpv(struct text *out, const struct fix *fix, const char *device)
{
    open_report(out, "TPV", device);
    PUT_COUNT(out, "status", json_status_of(fix));
    PUT_COUNT(out, "mode", fix->mode);
    put_time(out, fix->time.utc);
    PUT_COUNT(out, "leapseconds", fix->time.leap_count);
    PUT_NUMBER(out, "ept", fix->estimates.time_error_s, 3);
    if (fix_has_position(fix)) {
        put_position(out, fix);
        put_velocity(out, fix);
        put_errors(out, fix);
        put_ecef(out, &fix->ecef);
        PUT_NUMBER(out, "dgpsAge", fix->correction_age_s, 1);
        PUT_COUNT(out, "dgpsSta", fix->correction_station);
    }
    text_char(out, '}');
}

static int prn_of(struct satellite_id id)
{
    static const int offsets[GNSS_COUNT] = {
        [GNSS_GALILEO] = 300, [GNSS_BEIDOU] = 400, [GNSS_QZSS] = 192,
        [GNSS_GLONASS] = 64,  [GNSS_NAVIC] = 800,
    };
    if (id.constellation == GNSS_SBAS && id.number <= 151)
        return id.number - 87;
    return id.number + offsets[id.constellation];
}

#define COPY(at, literal) ((char *)memcpy(at, literal, sizeof(literal)) + sizeof(literal) - 1)

/* For angles and strengths, which lie between 0 and 360. */
ALWAYS_INLINE char *tenths(char *at, float value)
{
    unsigned digits = (unsigned)((double)value * 10 + 0.5), whole = digits / 10;
    at = digits_short(at, whole);
    at[0] = '.';
    at[1] = (char)('0' + digits - 10 * whole);
    return at + 2;
}

ALWAYS_INLINE char *signed_tenths(char *at, float value)
{
    if (value <= -0.05F)
        *at++ = '-';
    return tenths(at, fabsf(value));
}

enum { SATELLITE_ROOM = 96 };

ALWAYS_INLINE char *write_satellite(char *at, const struct satellite *satellite)
{
    float cn0_dbhz = satellite_cn0_dbhz(satellite);
    at = digits_short(COPY(at, "{\"PRN\":"), (unsigned)prn_of(satellite->id));
    if (!isnan(satellite->elevation_deg))
        at = signed_tenths(COPY(at, ",\"el\":"), satellite->elevation_deg);
    if (!isnan(satellite->azimuth_deg))
        at = tenths(COPY(at, ",\"az\":"), satellite->azimuth_deg);
    if (!isnan(cn0_dbhz))
        at = tenths(COPY(at, ",\"ss\":"), cn0_dbhz);
    at = satellite->used ? COPY(at, ",\"used\":true,\"gnssid\":")
                         : COPY(at, ",\"used\":false,\"gnssid\":");
    at = digits_last(at, satellite->id.constellation, 1);
    at = digits_short(COPY(at, ",\"svid\":"), satellite->id.number);
    return COPY(at, "},");
}

/* Satellites are most of the output, so room is checked once for them all. */
static void put_satellites(struct text *out, const struct sky *sky)
{
    if (sky->count == 0)
        return;
    char spare[SKY_SATELLITES_MAX * SATELLITE_ROOM];
    char *start = text_has_room(out, sky->count * SATELLITE_ROOM) ? out->at : spare, *at = start;
    for (size_t i = 0, count = sky->count; i < count; i++)
        at = write_satellite(at, &sky->satellites[i]);
    at--; /* the last comma */
    if (start == spare)
        text_bytes(out, spare, (size_t)(at - spare));
    else
        out->at = at;
}

static void put_dops(struct text *out, const struct fix *fix)
{
    const struct dops *own = &fix->dops;
    const struct estimates *estimates = &fix->estimates;
    PUT_NUMBER(out, "gdop", own_or(own->geometric, estimates->dops.geometric), 2);
    PUT_NUMBER(out, "pdop", own_or(own->position, estimates->dops.position), 2);
    PUT_NUMBER(out, "hdop", own_or(own->horizontal, estimates->dops.horizontal), 2);
    PUT_NUMBER(out, "vdop", own_or(own->vertical, estimates->dops.vertical), 2);
    PUT_NUMBER(out, "tdop", own_or(own->time, estimates->dops.time), 2);
    PUT_NUMBER(out, "xdop", estimates->east_dop, 2);
    PUT_NUMBER(out, "ydop", estimates->north_dop, 2);
}

void json_write_sky(struct text *out, const struct fix *fix, const struct sky *sky,
                    const char *device)
{
    open_report(out, "SKY", device);
    put_time(out, fix->time.utc);
    put_dops(out, fix);
    PUT_COUNT(out, "nSat", (int64_t)sky->count);
    /* SBP counts the satellites in a fix, but does not say which they are. */
    int used = sky_used_count(sky);
    PUT_COUNT(out, "uSat", used == 0 && fix->satellites_used > 0 ? fix->satellites_used : used);
    text_add(out, ",\"satellites\":[");
    put_satellites(out, sky);
    text_add(out, "]}");
}

void json_write_gst(struct text *out, const struct fix *fix, const char *device)
{
    open_report(out, "GST", device);
    put_time(out, fix->time.utc);
    PUT_NUMBER(out, "rms", fix->errors.range_rms_m, 3);
    PUT_NUMBER(out, "major", fix->errors.major_m, 3);
    PUT_NUMBER(out, "minor", fix->errors.minor_m, 3);
    PUT_NUMBER(out, "orient", json_bearing(fix->errors.major_bearing_deg), 3);
    PUT_NUMBER(out, "lat", fix->errors.north_m, 3);
    PUT_NUMBER(out, "lon", fix->errors.east_m, 3);
    PUT_NUMBER(out, "alt", fix->errors.vertical_m, 3);
    text_char(out, '}');
}

static void json_write_att(struct text *out, const struct fix *fix, const char *device)
{
    open_report(out, "ATT", device);
    put_time(out, fix->time.utc);
    PUT_NUMBER(out, "heading", json_bearing(fix->attitude.heading_deg), 3);
    PUT_NUMBER(out, "pitch", fix->attitude.pitch_deg, 3);
    PUT_NUMBER(out, "roll", fix->attitude.roll_deg, 3);
    text_char(out, '}');
}

void json_write_toff(struct text *out, const struct fix *fix, struct timespec clock,
                     const char *device)
{
    int64_t unix_ms = utc_to_unix_ms(fix->time.utc);
    open_report(out, "TOFF", device);
    PUT_COUNT(out, "real_sec", unix_ms / 1000);
    PUT_COUNT(out, "real_nsec", unix_ms % 1000 * 1000000);
    PUT_COUNT(out, "clock_sec", clock.tv_sec);
    PUT_COUNT(out, "clock_nsec", clock.tv_nsec);
    text_add(out, ",\"precision\":-1}");
}

void json_encode(struct text *out, const struct epoch *epoch, const char *device,
                 const char *line_end)
{
    const struct fix *fix = epoch->fix;
    if (epoch->news & NEWS_FIX) {
        json_write_tpv(out, fix, device);
        text_add(out, line_end);
    }
    if ((epoch->news & NEWS_FIX) && errors_have_axes(&fix->errors)) {
        json_write_gst(out, fix, device);
        text_add(out, line_end);
    }
    if (epoch->news & NEWS_ATTITUDE) {
        json_write_att(out, fix, device);
        text_add(out, line_end);
    }
    if (epoch->news & NEWS_SKY) {
        json_write_sky(out, fix, epoch->sky, device);
        text_add(out, line_end);
    }
}

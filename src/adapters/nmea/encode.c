#include "adapters/nmea/encode.h"

#include "adapters/nmea/encode_sky.h"
#include "adapters/nmea/numbering.h"
#include "adapters/nmea/writer.h"
#include "translate/geodesy.h"

enum { LEGACY_SATELLITES_MAX = 12 };

const char nmea_sentence_names[SENTENCE_COUNT][4] = {"GGA", "RMC", "VTG", "GSA", "GSV",
                                                     "GST", "HDT", "ZDA", "GLL"};

/* Decimals, chosen so that the widest GGA keeps within its dialect's line. */
static const struct resolution {
    char talker[3];
    int time, minutes, height, dop, speed, angle, age;
} resolutions[] = {
    [DIALECT_4_11] = {"GN", 3, 7, 3, 2, 3, 2, 1},
    [DIALECT_LEGACY] = {"GP", 2, 4, 1, 1, 2, 1, 0},
};

static void put_time(struct text *out, int32_t ms, int decimals)
{
    text_char(out, ',');
    if (ms == NO_TIME)
        return;
    struct time_of_day clock = time_of_day_from_ms(ms);
    int hhmmss = clock.hour * 10000 + clock.minute * 100 + clock.second;
    text_uint(out, (uint64_t)hhmmss, 6);
    text_char(out, '.');
    text_uint(out, (uint64_t)clock.ms / power_of_ten(3 - decimals), decimals);
}

static void put_coordinate(struct text *out, double degrees, int width, const char sides[2],
                           int decimals)
{
    if (isnan(degrees)) {
        text_add(out, ",,");
        return;
    }
    text_char(out, ',');
    bool is_zero = nmea_add_angle(out, degrees, width, decimals) == 0;
    nmea_put_letter(out, sides[degrees < 0 && !is_zero]);
}

static void put_position(struct text *out, const struct fix *fix, int decimals)
{
    put_coordinate(out, fix->latitude_deg, 2, "NS", decimals);
    put_coordinate(out, fix->longitude_deg, 3, "EW", decimals);
}

static void put_bearing(struct text *out, double degrees, int decimals)
{
    bool rounds_to_360 = degrees >= 360 - 0.5001 / (double)power_of_ten(decimals);
    nmea_put_number(out, rounds_to_360 ? 0 : degrees, decimals);
}

/* 2.3 has no letters for RTK. */
static char mode_letter(const struct fix *fix, enum nmea_dialect dialect)
{
    if (!fix_has_position(fix))
        return 'N';
    bool rtk = fix->quality == QUALITY_RTK_FLOAT || fix->quality == QUALITY_RTK_FIXED;
    return nmea_quality_of(rtk && dialect == DIALECT_LEGACY ? QUALITY_DGPS : fix->quality).letter;
}

static void put_rmc(struct text *out, const struct fix *fix, enum nmea_dialect dialect)
{
    const struct resolution *decimals = &resolutions[dialect];
    put_time(out, fix->time.utc.ms, decimals->time);
    nmea_put_letter(out, fix_has_position(fix) ? 'A' : 'V');
    put_position(out, fix, decimals->minutes);
    nmea_put_number(out, fix->speed_mps / MPS_PER_KNOT, decimals->speed);
    put_bearing(out, fix->track_deg, decimals->angle);
    long ddmmyy = -1;
    if (fix->time.utc.day != NO_DAY) {
        struct date date = date_from_day(fix->time.utc.day);
        ddmmyy = date.day * 10000 + date.month * 100 + date.year % 100;
    }
    nmea_put_integer(out, ddmmyy, 6);
    double variation_deg = fix_magnetic_variation_deg(fix);
    nmea_put_number(out, fabs(variation_deg), 1);
    text_add(out, isnan(variation_deg) ? "," : variation_deg < 0 ? ",W" : ",E");
    nmea_put_letter(out, mode_letter(fix, dialect));
    if (dialect != DIALECT_LEGACY)
        nmea_put_letter(out, 'V'); /* no navigational status is given */
}

static void put_heights(struct text *out, const struct fix *fix, int decimals)
{
    double height_m = fix->sea_level_height_m, separation_m = fix->geoid_separation_m;
    if (isnan(height_m) && !isnan(fix->ellipsoid_height_m)) {
        height_m = fix->ellipsoid_height_m;
        separation_m = 0;
    }
    /* Far above the air, digits before the point take the place of those after it. */
    nmea_put_number(out, height_m, fabs(height_m) < 9999 ? decimals : decimals / 3);
    nmea_put_letter(out, 'M');
    nmea_put_number(out, separation_m, decimals);
    nmea_put_letter(out, 'M');
}

static void put_gga(struct text *out, const struct fix *fix, enum nmea_dialect dialect)
{
    const struct resolution *decimals = &resolutions[dialect];
    bool legacy = dialect == DIALECT_LEGACY;
    int used = fix->satellites_used;
    put_time(out, fix->time.utc.ms, decimals->time);
    put_position(out, fix, decimals->minutes);
    nmea_put_integer(out, fix_has_position(fix) ? nmea_quality_of(fix->quality).digit : 0, 1);
    nmea_put_integer(out, legacy && used > LEGACY_SATELLITES_MAX ? LEGACY_SATELLITES_MAX : used, 2);
    nmea_put_number(out, fix->dops.horizontal, decimals->dop);
    put_heights(out, fix, decimals->height);
    nmea_put_number(out, fix->correction_age_s, decimals->age);
    nmea_put_integer(out, legacy ? -1 : fix->correction_station, 4);
}

static void put_vtg(struct text *out, const struct fix *fix, enum nmea_dialect dialect)
{
    const struct resolution *decimals = &resolutions[dialect];
    put_bearing(out, fix->track_deg, decimals->angle);
    nmea_put_letter(out, 'T');
    put_bearing(out, fix_magnetic_track_deg(fix), decimals->angle);
    nmea_put_letter(out, 'M');
    nmea_put_number(out, fix->speed_mps / MPS_PER_KNOT, decimals->speed);
    nmea_put_letter(out, 'N');
    nmea_put_number(out, fix->speed_mps * KMH_PER_MPS, decimals->speed);
    nmea_put_letter(out, 'K');
    nmea_put_letter(out, mode_letter(fix, dialect));
}

static void put_gll(struct text *out, const struct fix *fix, enum nmea_dialect dialect)
{
    const struct resolution *decimals = &resolutions[dialect];
    put_position(out, fix, decimals->minutes);
    put_time(out, fix->time.utc.ms, decimals->time);
    nmea_put_letter(out, fix_has_position(fix) ? 'A' : 'V');
    nmea_put_letter(out, mode_letter(fix, dialect));
}

static void put_gst(struct text *out, const struct fix *fix, enum nmea_dialect dialect)
{
    const struct resolution *decimals = &resolutions[dialect];
    const struct errors *errors = &fix->errors;
    put_time(out, fix->time.utc.ms, decimals->time);
    nmea_put_number(out, errors->range_rms_m, decimals->height);
    nmea_put_number(out, errors->major_m, decimals->height);
    nmea_put_number(out, errors->minor_m, decimals->height);
    put_bearing(out, errors->major_bearing_deg, 1);
    nmea_put_number(out, errors->north_m, decimals->height);
    nmea_put_number(out, errors->east_m, decimals->height);
    nmea_put_number(out, errors->vertical_m, decimals->height);
}

static void put_hdt(struct text *out, const struct fix *fix, enum nmea_dialect dialect)
{
    put_bearing(out, fix->attitude.heading_deg, resolutions[dialect].angle);
    nmea_put_letter(out, 'T');
}

static void put_zda(struct text *out, const struct fix *fix, enum nmea_dialect dialect)
{
    struct date date = date_from_day(fix->time.utc.day);
    put_time(out, fix->time.utc.ms, resolutions[dialect].time);
    nmea_put_integer(out, date.day, 2);
    nmea_put_integer(out, date.month, 2);
    nmea_put_integer(out, date.year, 4);
    text_add(out, ",00,00");
}

/* A datum with a name instead of a code is "user defined". The offsets are not known. */
static void write_dtm(struct text *out, const char *datum, enum nmea_dialect dialect)
{
    size_t begun_at = nmea_open(out, resolutions[dialect].talker, "DTM");
    text_char(out, ',');
    text_add(out, strchr(datum, ' ') ? "999" : datum);
    text_add(out, ",,,,,,,W84");
    nmea_end(out, begun_at);
}

static bool is_due(enum nmea_sentence sentence, const struct epoch *epoch)
{
    bool with_fix = epoch->news & NEWS_FIX;
    switch (sentence) {
    case SENTENCE_GSV:
        return epoch->news & NEWS_SKY;
    case SENTENCE_HDT:
        return epoch->news & NEWS_ATTITUDE;
    case SENTENCE_GST:
        return with_fix && errors_have_axes(&epoch->fix->errors);
    case SENTENCE_ZDA:
        return with_fix && utc_is_complete(epoch->fix->time.utc);
    default:
        return with_fix;
    }
}

/* Plotters tell a compass by its talker. An old one knows no satellite system but GP. */
static const char *talker_of(enum nmea_sentence sentence, const struct epoch *epoch,
                             enum nmea_dialect dialect)
{
    const char *own = sentence == SENTENCE_HDT ? epoch->facts->heading_talker : "";
    bool is_known = own[0] && !(own[0] == 'G' && dialect == DIALECT_LEGACY);
    return is_known ? own : resolutions[dialect].talker;
}

static void write_sentence(struct text *out, enum nmea_sentence sentence, const struct epoch *epoch,
                           enum nmea_dialect dialect)
{
    static void (*const put_fields[SENTENCE_COUNT])(struct text *, const struct fix *,
                                                    enum nmea_dialect) = {
        [SENTENCE_RMC] = put_rmc, [SENTENCE_GGA] = put_gga, [SENTENCE_VTG] = put_vtg,
        [SENTENCE_GST] = put_gst, [SENTENCE_HDT] = put_hdt, [SENTENCE_ZDA] = put_zda,
        [SENTENCE_GLL] = put_gll,
    };
    if (sentence == SENTENCE_GSA) {
        nmea_write_gsa(out, epoch, dialect);
    } else if (sentence == SENTENCE_GSV) {
        nmea_write_gsv(out, epoch, dialect);
    } else {
        size_t begun_at =
            nmea_open(out, talker_of(sentence, epoch, dialect), nmea_sentence_names[sentence]);
        put_fields[sentence](out, epoch->fix, dialect);
        nmea_end(out, begun_at);
    }
}

void nmea_encode(struct text *out, const struct epoch *epoch, struct nmea_style style)
{
    if ((epoch->news & NEWS_FIX) && epoch->fix->datum[0])
        write_dtm(out, epoch->fix->datum, style.dialect);
    for (enum nmea_sentence sentence = 0; sentence < SENTENCE_COUNT; sentence++)
        if ((style.sentences >> sentence & 1) && is_due(sentence, epoch))
            write_sentence(out, sentence, epoch, style.dialect);
}

bool nmea_dialect_from_name(const char *name, enum nmea_dialect *dialect)
{
    bool legacy = strcasecmp(name, "legacy") == 0 || strcmp(name, "2.3") == 0;
    *dialect = legacy ? DIALECT_LEGACY : DIALECT_4_11;
    return legacy || strcmp(name, "4.11") == 0;
}

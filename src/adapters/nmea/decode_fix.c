/* Position, course, date and datum. */
#include <ctype.h>

#include "adapters/nmea/sentence.h"

enum { FIRST_YEAR = 80 };

/* Ranks. Positions go by their number of digits instead. */
enum { FROM_GLL = 2, FROM_VTG = 2, FROM_RMC = 3, FROM_GNS = 4, FROM_GGA = 5 };

struct position {
    double latitude_deg, longitude_deg;
    int rank;
};

static struct position read_position(struct nmea_fields *fields)
{
    struct nmea_fields ahead = *fields;
    size_t length = nmea_text(&ahead).length;
    struct position position = {.rank = length < 20 ? (int)length : 20};
    position.latitude_deg = nmea_latitude(fields);
    position.longitude_deg = nmea_longitude(fields);
    return position;
}

/* Admits a sentence that says whether there is a fix. NULL unless it has one. */
static struct draft *admit_solution(struct sentence *sentence, enum position_type type,
                                    struct nmea_time time, int32_t day, struct position position,
                                    bool valid)
{
    bool has_fix = valid && !isnan(position.latitude_deg) && !isnan(position.longitude_deg);
    struct draft *draft = nmea_admit_position(sentence, type, time, day, has_fix);
    if (!draft || !has_fix)
        return NULL;
    int rank = sentence->is_lesser ? RANK_LOWEST : position.rank;
    if (draft_offer_position(draft, rank, position.latitude_deg, position.longitude_deg))
        memcpy(draft->fix.datum, sentence->memory->datum, DATUM_NAME_MAX);
    return draft;
}

static void offer_quality(struct draft *draft, int rank, enum fix_quality quality)
{
    if (draft_claim(draft, PART_STATUS, rank))
        draft->fix.quality = quality;
}

/* What GGA and GNS have in common after the quality. GGA puts a unit after each height. */
static void read_solution_details(struct draft *draft, int rank, struct nmea_fields *fields)
{
    int used = nmea_integer(fields);
    double hdop = nmea_number(fields);
    double sea_level_m = nmea_number(fields);
    if (rank == FROM_GGA)
        nmea_text(fields);
    double separation_m = nmea_number(fields);
    if (rank == FROM_GGA)
        nmea_text(fields);
    double age_s = nmea_number(fields);
    int station = nmea_integer(fields);

    /* GGA's count stops at 12 on many receivers, where that of GNS goes on. */
    if (used > draft->fix.satellites_used)
        draft->fix.satellites_used = used;
    draft_offer_dops(draft, rank, (struct dops){NAN, NAN, hdop, NAN, NAN});
    draft_offer_heights(draft, rank, sea_level_m + separation_m, sea_level_m);
    bool corrected = draft->fix.quality >= QUALITY_DGPS && draft->fix.quality <= QUALITY_RTK_FIXED;
    if (corrected && !isnan(age_s) && draft_claim(draft, PART_CORRECTIONS, rank)) {
        draft->fix.correction_age_s = age_s;
        draft->fix.correction_station = station;
    }
}

void nmea_decode_gga(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct nmea_time time = nmea_time(fields);
    struct position position = read_position(fields);
    enum fix_quality quality;
    bool valid = nmea_quality_from_digit(nmea_integer(fields), &quality);

    struct draft *draft = admit_solution(sentence, POSITION_GGA, time, NO_DAY, position, valid);
    if (!draft)
        return;
    offer_quality(draft, FROM_GGA, quality);
    read_solution_details(draft, FROM_GGA, fields);
}

/* GNS has a letter for each constellation. The best of them describes the fix. */
static char best_mode_letter(struct nmea_field modes)
{
    for (const char *letter = "RFDPAEMS"; *letter; letter++)
        if (memchr(modes.text, *letter, modes.length))
            return *letter;
    return 'N';
}

void nmea_decode_gns(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct nmea_time time = nmea_time(fields);
    struct position position = read_position(fields);
    enum fix_quality quality;
    bool valid = nmea_quality_from_letter(best_mode_letter(nmea_text(fields)), &quality);

    struct draft *draft = admit_solution(sentence, POSITION_GNS, time, NO_DAY, position, valid);
    if (!draft)
        return;
    offer_quality(draft, FROM_GNS, quality);
    read_solution_details(draft, FROM_GNS, fields);
}

static int32_t read_ddmmyy(struct nmea_fields *fields)
{
    int digits = nmea_integer(fields), year = digits % 100;
    year += year >= FIRST_YEAR ? 1900 : 2000;
    return digits < 0 ? NO_DAY : day_from_date(year, digits / 100 % 100, digits / 10000);
}

static double read_variation(struct nmea_fields *fields)
{
    double degrees = nmea_number(fields);
    char side = nmea_letter(fields);
    return side == 'E' ? degrees : side == 'W' ? -degrees : NAN;
}

void nmea_decode_rmc(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct nmea_time time = nmea_time(fields);
    bool active = nmea_letter(fields) == 'A';
    struct position position = read_position(fields);
    double speed_knots = nmea_number(fields);
    double track_deg = nmea_number(fields);
    int32_t day = read_ddmmyy(fields);
    double variation_deg = read_variation(fields);
    enum fix_quality quality;
    bool valid = nmea_quality_from_letter(nmea_letter(fields), &quality) && active;

    struct draft *draft = admit_solution(sentence, POSITION_RMC, time, day, position, valid);
    if (!draft)
        return;
    offer_quality(draft, FROM_RMC, quality);
    draft_offer_course(draft, FROM_RMC, speed_knots * MPS_PER_KNOT, track_deg, NAN);
    if (!isnan(variation_deg))
        draft->fix.magnetic_variation_deg = variation_deg;
}

void nmea_decode_gll(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct position position = read_position(fields);
    struct nmea_time time = nmea_time(fields);
    bool active = !nmea_has_field(fields) || nmea_letter(fields) == 'A'; /* none before 2.0 */
    enum fix_quality quality;
    bool valid = nmea_quality_from_letter(nmea_letter(fields), &quality) && active;

    struct draft *draft = admit_solution(sentence, POSITION_GLL, time, NO_DAY, position, valid);
    if (draft)
        offer_quality(draft, FROM_GLL, quality);
}

/* A number and the letter of its unit. */
static double read_measure(struct nmea_fields *fields)
{
    double value = nmea_number(fields);
    nmea_text(fields);
    return value;
}

void nmea_decode_vtg(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    double track_deg = read_measure(fields);
    read_measure(fields); /* the magnetic track */
    double speed_knots = read_measure(fields);
    double speed_kmh = read_measure(fields);
    bool valid = nmea_letter(fields) != 'N';

    struct draft *draft = nmea_admit_detail(sentence, NMEA_NO_TIME);
    double speed_mps = isnan(speed_knots) ? speed_kmh / KMH_PER_MPS : speed_knots * MPS_PER_KNOT;
    if (draft && valid)
        draft_offer_course(draft, FROM_VTG, speed_mps, track_deg, NAN);
}

void nmea_decode_zda(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct nmea_time time = nmea_time(fields);
    int day = nmea_integer(fields);
    int month = nmea_integer(fields);
    int year = nmea_integer(fields);
    struct utc utc = {day_from_date(year, month, day), time.ms};
    if (time.ms == NO_TIME || nmea_relation(sentence) == RELATION_ESTRANGED)
        return;
    /* On timing receivers it tells of the next pulse, not of the fix. Then only its date counts. */
    struct draft *draft = nmea_admit_date(sentence, time);
    if (draft)
        draft_offer_utc(draft, RANK_LOWEST, utc);
    else if (utc.day != NO_DAY)
        timekeeper_resolve(&sentence->assembler->timekeeper,
                           (struct time_report){utc, NO_WEEK, NO_TIME}, false);
}

/* Whether a DTM's offsets are given, and too small to matter: PZ-90's are about a metre. */
static bool is_at_wgs84(struct nmea_fields *fields)
{
    const double limit_m = 2, metres_per_minute = 1852;
    nmea_text(fields); /* the subdivision */
    double north_m = read_measure(fields) * metres_per_minute;
    double east_m = read_measure(fields) * metres_per_minute;
    double up_m = nmea_number(fields);
    struct nmea_field reference = nmea_text(fields);
    return fabs(north_m) < limit_m && fabs(east_m) < limit_m && !(fabs(up_m) >= limit_m) &&
           (reference.length == 0 || nmea_field_is(reference, "W84"));
}

void nmea_decode_dtm(struct sentence *sentence)
{
    if (nmea_relation(sentence) != RELATION_FRIEND)
        return;
    struct nmea_field code = nmea_text(&sentence->fields);
    char *datum = sentence->memory->datum;
    memset(datum, 0, DATUM_NAME_MAX);
    if (nmea_field_is(code, "W84") || is_at_wgs84(&sentence->fields))
        return;
    for (size_t i = 0; i < code.length && i < 5 && isalnum((unsigned char)code.text[i]); i++)
        datum[i] = code.text[i];
}

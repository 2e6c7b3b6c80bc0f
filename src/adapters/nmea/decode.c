#include "adapters/nmea/decode.h"

#include <ctype.h>

#include "adapters/nmea/sentence.h"

enum { ADDRESS_LENGTH = 5, TAG_SLACK_MS = 20, FIRST_YEAR = 80 };

/* Ranks. Positions go by their number of digits instead. */
enum { FROM_GLL = 2, FROM_VTG = 2, FROM_RMC = 3, FROM_GNS = 4, FROM_GGA = 5 };
enum { FROM_GST = 6, FROM_HDT = 2, WITH_FRACTION = 8 };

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

static struct draft *admit(struct sentence *sentence, enum message_role role, struct nmea_time time)
{
    struct time_tag tag = {time.ms == NO_TIME ? TAG_NONE : TAG_UTC, time.ms, TAG_SLACK_MS,
                           !time.has_fraction};
    return assembler_admit(sentence->assembler, (struct message_mark){sentence->kind, role, tag});
}

/* Admits a sentence that says whether there is a fix. NULL unless it has one. */
static struct draft *admit_solution(struct sentence *sentence, struct nmea_time time,
                                    struct position position, bool valid)
{
    struct draft *draft = admit(sentence, ROLE_SOLUTION, time);
    if (!draft)
        return NULL;
    draft_offer_utc(draft, FROM_GLL + (time.has_fraction ? WITH_FRACTION : 0),
                    (struct utc){NO_DAY, time.ms});
    draft_claim(draft, PART_STATUS, RANK_LOWEST);
    if (!valid || isnan(position.latitude_deg) || isnan(position.longitude_deg))
        return NULL;
    if (draft_offer_position(draft, position.rank, position.latitude_deg, position.longitude_deg))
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

static void decode_gga(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct nmea_time time = nmea_time(fields);
    struct position position = read_position(fields);
    enum fix_quality quality;
    bool valid = nmea_quality_from_digit(nmea_integer(fields), &quality);

    struct draft *draft = admit_solution(sentence, time, position, valid);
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

static void decode_gns(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct nmea_time time = nmea_time(fields);
    struct position position = read_position(fields);
    enum fix_quality quality;
    bool valid = nmea_quality_from_letter(best_mode_letter(nmea_text(fields)), &quality);

    struct draft *draft = admit_solution(sentence, time, position, valid);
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

static void decode_rmc(struct sentence *sentence)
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

    struct draft *draft = admit_solution(sentence, time, position, valid);
    if (sentence->assembler->admitted)
        draft_offer_utc(&sentence->assembler->draft, FROM_RMC, (struct utc){day, NO_TIME});
    if (!draft)
        return;
    offer_quality(draft, FROM_RMC, quality);
    draft_offer_course(draft, FROM_RMC, speed_knots * MPS_PER_KNOT, track_deg, NAN);
    draft->fix.magnetic_variation_deg = variation_deg;
}

static void decode_gll(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct position position = read_position(fields);
    struct nmea_time time = nmea_time(fields);
    bool active = !nmea_has_field(fields) || nmea_letter(fields) == 'A'; /* none before 2.0 */
    enum fix_quality quality;
    bool valid = nmea_quality_from_letter(nmea_letter(fields), &quality) && active;

    struct draft *draft = admit_solution(sentence, time, position, valid);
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

static void decode_vtg(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    double track_deg = read_measure(fields);
    read_measure(fields); /* the magnetic track */
    double speed_knots = read_measure(fields);
    double speed_kmh = read_measure(fields);
    bool valid = nmea_letter(fields) != 'N';

    struct draft *draft = admit(sentence, ROLE_SOLUTION, (struct nmea_time){NO_TIME, false});
    double speed_mps = isnan(speed_knots) ? speed_kmh / 3.6 : speed_knots * MPS_PER_KNOT;
    if (draft && valid)
        draft_offer_course(draft, FROM_VTG, speed_mps, track_deg, NAN);
}

static void decode_zda(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct nmea_time time = nmea_time(fields);
    int day = nmea_integer(fields);
    int month = nmea_integer(fields);
    int year = nmea_integer(fields);
    struct utc utc = {day_from_date(year, month, day), time.ms};
    if (time.ms == NO_TIME)
        return;
    /* On timing receivers it tells of the next pulse, not of the fix. Then only its date counts. */
    struct draft *draft = admit(sentence, ROLE_BACKUP, time);
    if (draft)
        draft_offer_utc(draft, RANK_LOWEST, utc);
    else if (utc.day != NO_DAY)
        timekeeper_resolve(&sentence->assembler->timekeeper,
                           (struct time_report){utc, NO_WEEK, NO_TIME}, false);
}

static void decode_gst(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct draft *draft = admit(sentence, ROLE_SOLUTION, nmea_time(fields));
    if (!draft || !draft_claim(draft, PART_POSITION_ERROR, FROM_GST))
        return;
    struct errors *errors = &draft->fix.errors;
    errors->confidence = CONFIDENCE_ONE_SIGMA;
    errors->range_rms_m = nmea_number(fields);
    errors->major_m = nmea_number(fields);
    errors->minor_m = nmea_number(fields);
    errors->major_bearing_deg = nmea_number(fields);
    errors->north_m = nmea_number(fields);
    errors->east_m = nmea_number(fields);
    errors->vertical_m = nmea_number(fields);
}

static void decode_hdt(struct sentence *sentence)
{
    struct draft *draft = assembler_admit(
        sentence->assembler, (struct message_mark){.kind = sentence->kind, .role = ROLE_ASIDE});
    draft_offer_attitude(draft, FROM_HDT,
                         (struct attitude){nmea_number(&sentence->fields), NAN, NAN});
}

static void decode_dtm(struct sentence *sentence)
{
    struct nmea_field code = nmea_text(&sentence->fields);
    char *datum = sentence->memory->datum;
    memset(datum, 0, DATUM_NAME_MAX);
    if (code.length == 3 && memcmp(code.text, "W84", 3) == 0)
        return;
    for (size_t i = 0; i < code.length && i < 5 && isalnum((unsigned char)code.text[i]); i++)
        datum[i] = code.text[i];
}

static const struct {
    char type[4];
    void (*decode)(struct sentence *sentence);
} decoders[] = {
    {"GSV", nmea_decode_gsv}, {"GSA", nmea_decode_gsa}, {"GGA", decode_gga}, {"RMC", decode_rmc},
    {"VTG", decode_vtg},      {"GLL", decode_gll},      {"ZDA", decode_zda}, {"GNS", decode_gns},
    {"GST", decode_gst},      {"HDT", decode_hdt},      {"DTM", decode_dtm},
};

/* From a receiver that sends checksums, a sentence without one has been cut short. */
static bool is_cut_short(struct nmea_memory *memory, uint32_t type, bool unchecked)
{
    if (!unchecked)
        memory->checksummed |= 1u << type;
    return unchecked && (memory->checksummed & 1u << type);
}

bool nmea_decode(const struct frame *frame, struct decoder_memory *memory,
                 struct assembler *assembler)
{
    struct nmea_fields fields = nmea_fields_of(frame->payload);
    struct nmea_field address = nmea_text(&fields);
    if (address.length != ADDRESS_LENGTH || address.text[0] == 'P' || frame->bytes[0] != '$')
        return false;
    for (uint32_t type = 0; type < COUNT_OF(decoders); type++) {
        if (memcmp(address.text + 2, decoders[type].type, 3) != 0)
            continue;
        uint32_t talker =
            ((uint8_t)address.text[0] & 0x3Fu) << 6 | ((uint8_t)address.text[1] & 0x3Fu);
        uint32_t kind = message_kind(PROTOCOL_NMEA, talker << 12 | type << 8);
        struct sentence sentence = {fields, address.text, kind, &memory->nmea, assembler};
        if (!is_cut_short(&memory->nmea, type, frame->unchecked))
            decoders[type].decode(&sentence);
        return true;
    }
    return false;
}

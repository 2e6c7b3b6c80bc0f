/* GSA and GSV. */
#include "adapters/nmea/sentence.h"

enum { GSA_SLOTS = 12, GSA_SLOTS_MAX = 40, FROM_GSA = 7, LAST_PART = 0xF };

static int read_hex_digit(struct nmea_fields *fields)
{
    return hex_digit_value(nmea_letter(fields));
}

static bool all_tracked(const struct sky_builder *sky, enum nmea_system system, const int *numbers,
                        size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!sky_builder_tracks(sky, nmea_satellite(system, numbers[i])))
            return false;
    return true;
}

/* Before 4.10 a GNGSA does not name its constellation, and Galileo's and BeiDou's numbers may be
 * those of GPS. Then it is the constellation in which all of them are being tracked. */
static enum nmea_system guess_system(const struct sky_builder *sky, const int *numbers,
                                     size_t count)
{
    static const enum nmea_system likeliest_first[] = {SYSTEM_ANY, SYSTEM_GALILEO, SYSTEM_BEIDOU,
                                                       SYSTEM_QZSS};
    for (size_t i = 0; i < COUNT_OF(likeliest_first); i++)
        if (all_tracked(sky, likeliest_first[i], numbers, count))
            return likeliest_first[i];
    return SYSTEM_ANY;
}

/* Twelve, but some receivers send fewer or more. Three DOPs follow, and perhaps a system id. */
static size_t count_slots(const struct nmea_fields *fields)
{
    size_t left = nmea_count_fields(fields);
    if (left == GSA_SLOTS + 4)
        return GSA_SLOTS;
    bool ends_in_id = left > 4 && fields->end[-2] == ',';
    return left < 3 ? 0 : left - 3 - ends_in_id;
}

/* Qualcomm's modems list BeiDou and QZSS under PQ, and their older firmware does not say which. */
static enum nmea_system system_of(const struct sentence *sentence, int system_id, int first_number)
{
    if (system_id > 0 && system_id < SYSTEM_COUNT)
        return (enum nmea_system)system_id;
    if (sentence->talker[0] != 'P')
        return nmea_system_of_talker(sentence->talker);
    bool is_qzss = nmea_satellite(SYSTEM_ANY, first_number).constellation == GNSS_QZSS;
    return is_qzss ? SYSTEM_QZSS : SYSTEM_BEIDOU;
}

void nmea_decode_gsa(struct sentence *sentence)
{
    if (nmea_relation(sentence) == RELATION_ESTRANGED)
        return;
    struct nmea_fields *fields = &sentence->fields;
    nmea_text(fields); /* manual or automatic */
    int mode = nmea_integer(fields);
    int numbers[GSA_SLOTS_MAX];
    size_t count = 0;
    for (size_t slots = count_slots(fields); slots > 0; slots--) {
        int number = nmea_integer(fields);
        if (number > 0 && count < GSA_SLOTS_MAX)
            numbers[count++] = number;
    }
    struct dops dops = {.geometric = NAN, .time = NAN};
    dops.position = nmea_number(fields);
    dops.horizontal = nmea_number(fields);
    dops.vertical = nmea_number(fields);
    int system_id = read_hex_digit(fields);

    struct sky_builder *sky = &sentence->assembler->sky;
    enum nmea_system system = system_of(sentence, system_id, count ? numbers[0] : 0);
    struct message_mark mark = {.kind = sentence->kind | system, .role = ROLE_SERIES};
    struct draft *draft = assembler_admit(sentence->assembler, mark);
    if (mode == MODE_2D || mode == MODE_3D) {
        draft_offer_dops(draft, FROM_GSA, dops);
        if (draft_claim(draft, PART_MODE, mode))
            draft->fix.mode = (enum fix_mode)mode;
    }
    if (system == SYSTEM_ANY)
        system = guess_system(sky, numbers, count);
    sky_builder_begin(sky, LIST_USED);
    for (size_t i = 0; i < count; i++)
        sky_builder_add(sky, LIST_USED, nmea_satellite(system, numbers[i]));
    sky_builder_end(sky, LIST_USED);
}

static inline double read_mostly_whole(struct nmea_fields *fields)
{
    int whole;
    if (!nmea_plain_integer(fields, &whole))
        return nmea_number(fields); /* a few send signs or fractions */
    return whole >= 0 ? (double)whole : (double)NAN;
}

/* Some give a group's total only in its first part. */
static int read_total(struct sentence *sentence)
{
    int total = nmea_integer(&sentence->fields);
    if (total > 0)
        sentence->memory->gsv_total = total;
    return total < 0 ? sentence->memory->gsv_total : total;
}

/* What a run of GSV sentences is about. */
struct group {
    enum nmea_system system;
    int signal_id; /* or -1 */
};

/* Of the fields that are `left`, each satellite has four, and any ids come last. */
static struct group group_of(const struct sentence *sentence, size_t left)
{
    struct nmea_fields ahead = sentence->fields;
    bool is_makers = sentence->talker[0] == 'P';
    int signal_id = left % 4 == 1 ? hex_digit_value(ahead.end[-1]) : -1, system_id = -1;
    if (is_makers && left % 4 == 2 && ahead.end[-2] == ',') {
        signal_id = hex_digit_value(ahead.end[-3]);
        system_id = hex_digit_value(ahead.end[-1]);
    }
    int first_number = is_makers ? nmea_integer(&ahead) : 0;
    return (struct group){system_of(sentence, system_id, first_number), signal_id};
}

static uint32_t kind_of_part(const struct sentence *sentence, struct group group, int part,
                             int parts)
{
    uint32_t place = part == parts ? LAST_PART : (uint32_t)part % LAST_PART;
    uint32_t kind = sentence->kind | ((uint32_t)group.signal_id & 0xF) << 4 | place;
    /* A maker's one talker has a group for each constellation. */
    return sentence->talker[0] == 'P' ? kind ^ (uint32_t)group.system << 12 : kind;
}

void nmea_decode_gsv(struct sentence *sentence)
{
    /* A constellation's name may stand for any receiver, but an instrument's is its own. */
    if (!talker_is_gnss(talker_id(sentence->talker)) && nmea_relation(sentence) != RELATION_FRIEND)
        return;
    struct nmea_fields *fields = &sentence->fields;
    int parts = read_total(sentence);
    int part = nmea_integer(fields);
    nmea_text(fields); /* the count, which receivers get wrong */
    if (part < 1 || part > parts)
        return;
    size_t left = nmea_count_fields(fields);
    struct group group = group_of(sentence, left);
    uint32_t kind = kind_of_part(sentence, group, part, parts);
    assembler_admit(sentence->assembler, (struct message_mark){.kind = kind, .role = ROLE_ASIDE});
    enum signal_kind signal = nmea_signal(group.system, group.signal_id);
    enum sky_list list = (enum sky_list)(LIST_TRACKED + (int)group.system);
    struct sky_builder *sky = &sentence->assembler->sky;
    if (part == 1)
        sky_builder_begin(sky, list);
    for (size_t i = 0; i < (left + 1) / 4; i++) {
        struct satellite_id id = nmea_satellite(group.system, nmea_integer(fields));
        double elevation_deg = read_mostly_whole(fields);
        double azimuth_deg = read_mostly_whole(fields);
        double cn0_dbhz = read_mostly_whole(fields);
        struct satellite *satellite = sky_builder_add(sky, list, id);
        satellite_set_direction(satellite, azimuth_deg, elevation_deg);
        satellite_add_signal(satellite, signal, cn0_dbhz);
    }
    if (part == parts)
        sky_builder_end(sky, list);
}

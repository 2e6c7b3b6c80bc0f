#include "adapters/sirf/decode.h"

#include "adapters/schema/catalog.h"
#include "adapters/sirf/message.h"

/* Ranks, by resolution: MID 2 has whole metres, and MID 69,1 heights in decimetres. */
enum { FROM_MID_2 = 8, FROM_MID_69 = 10, FROM_MID_41 = 11, FROM_MID_67 = 12 };

enum { MODE2_SENSOR_DR = 0x01 };

static enum fix_quality quality_of(const struct sirf_message *message, int64_t mode)
{
    if ((mode & SIRF_SOLUTION_MASK) == SIRF_DEAD_RECKONING)
        return QUALITY_DEAD_RECKONING;
    if (mode & SIRF_SENSOR_DR)
        return QUALITY_GNSS_WITH_DEAD_RECKONING;
    if (mode & SIRF_DGPS)
        return message->assembler->facts.sbas_prn ? QUALITY_SBAS : QUALITY_DGPS;
    return QUALITY_AUTONOMOUS;
}

struct solution {
    int rank;
    int64_t week, mode, used; /* mode: enum sirf_mode */
    double tow_s;
};

/* NULL unless the message has a fix. Early firmware says "no fix" in MID 41 beside a good MID 2,
 * so a message without one ranks last, even for its time. */
static struct draft *admit_solution(struct sirf_message *message, struct solution solution)
{
    struct draft *draft = sirf_admit(message, ROLE_SOLUTION, solution.tow_s);
    if (!draft)
        return NULL;
    int64_t type = solution.mode & SIRF_SOLUTION_MASK;
    int rank = type == SIRF_NO_SOLUTION ? RANK_LOWEST : solution.rank;
    timekeeper_note_week(&message->assembler->timekeeper, solution.week);
    draft_offer_gps_time(draft, rank, solution.week, sirf_ms(solution.tow_s));
    if (draft_claim(draft, PART_STATUS, rank)) {
        draft->fix.quality = quality_of(message, solution.mode);
        draft->fix.satellites_used = (int)solution.used;
    }
    if (type == SIRF_NO_SOLUTION)
        return NULL;
    bool three_d = (type == SIRF_KALMAN_3D || type == SIRF_LEAST_SQUARES_3D) &&
                   !(solution.mode & SIRF_ALTITUDE_HOLD_MASK);
    if (draft_claim(draft, PART_MODE, rank))
        draft->fix.mode = three_d ? MODE_3D : MODE_2D;
    return draft;
}

static void name_datum(char name[DATUM_NAME_MAX], int64_t datum)
{
    static const char *const tokyo[] = {"Tokyo Mean", "Tokyo Japan", "Tokyo Korea",
                                        "Tokyo Okinawa"};
    const int64_t first_tokyo = 178, unset = 0;
    struct text text = text_over(name, DATUM_NAME_MAX);
    if (datum >= first_tokyo && datum < first_tokyo + (int64_t)COUNT_OF(tokyo))
        text_add(&text, tokyo[datum - first_tokyo]);
    else if (datum != SIRF_DATUM_WGS84 && datum != unset)
        text_format(&text, "SiRF datum %d", (int)datum);
    text_string(&text);
}

/* The manuals give no confidence level for these. */
static void offer_errors(struct draft *draft, int rank, double horizontal_m, double vertical_m,
                         double speed_mps)
{
    if (!draft_claim(draft, PART_POSITION_ERROR, rank))
        return;
    draft->fix.errors = fix_unknown.errors;
    draft->fix.errors.horizontal_m = horizontal_m;
    draft->fix.errors.vertical_m = vertical_m;
    draft->fix.errors.speed_mps = speed_mps;
}

/* The "invalid velocity" flags go unheeded here and below. Receivers raise them in every degraded
 * mode, while the velocity still follows the track as well as the position does. */
static void decode_navigation(struct sirf_message *message)
{
    struct sirf_navigation m;
    if (!sirf_navigation_read(&message->payload, &m))
        return;
    int64_t mode = m.mode1 | (m.mode2 & MODE2_SENSOR_DR ? SIRF_SENSOR_DR : 0);
    struct draft *draft =
        admit_solution(message, (struct solution){FROM_MID_2, m.week, mode, m.svs_in_fix, m.tow});
    sirf_list_used_ids(message, message->payload);
    if (!draft)
        return;
    draft_offer_ecef_position(draft, FROM_MID_2, (struct ecef){m.x, m.y, m.z});
    draft_offer_ecef_velocity(draft, FROM_MID_2, (struct ecef){m.vx, m.vy, m.vz});
    draft_offer_dops(draft, FROM_MID_2, (struct dops){NAN, NAN, m.hdop, NAN, NAN});
}

static void decode_geodetic(struct sirf_message *message)
{
    struct sirf_geodetic m;
    if (!sirf_geodetic_read(&message->payload, &m))
        return;
    const int rank = FROM_MID_41;
    struct draft *draft =
        admit_solution(message, (struct solution){rank, m.week, m.nav_type, m.svs_in_fix, m.tow});
    sirf_list_used_gps(message, m.satellites_used);
    if (!draft)
        return;
    draft_offer_utc(draft, rank,
                    (struct utc){day_from_date(m.utc_year, m.utc_month, m.utc_day),
                                 ms_from_time_of_day(m.utc_hour, m.utc_minute, m.utc_second)});
    if (draft_offer_position(draft, rank, m.latitude, m.longitude))
        name_datum(draft->fix.datum, m.datum);
    draft_offer_heights(draft, rank, m.altitude_ellipsoid, m.altitude_msl);
    draft_offer_course(draft, rank, m.speed, m.course, m.climb_rate);
    draft_offer_dops(draft, rank, (struct dops){NAN, NAN, m.hdop, NAN, NAN});
    offer_errors(draft, rank, m.ehpe, m.evpe, m.ehve);
}

static void decode_gnss_navigation(struct sirf_message *message)
{
    struct osp_navigation m;
    if (!osp_navigation_read(&message->payload, &m))
        return;
    const int rank = FROM_MID_67;
    message->assembler->timekeeper.receiver_leap_count = (int)m.utc_offset;
    /* A SiRFstarV's whole second is usually .999 and 999,967 ns, which may begin the next week. */
    int64_t ms = sirf_ms(m.tow + (double)m.tow_sub_ms / 1e9);
    struct draft *draft =
        admit_solution(message, (struct solution){rank, m.gps_week + ms / WEEK_MS, m.solution_info,
                                                  m.num_svs_in_sol, (double)(ms % WEEK_MS) / 1000});
    osp_list_used(message, &m);
    if (!draft)
        return;
    if (draft_offer_position(draft, rank, m.lat, m.lon))
        name_datum(draft->fix.datum, m.datum);
    draft_offer_heights(draft, rank, m.alt_ellips, m.alt_msl);
    draft_offer_course(draft, rank, m.sog, m.cog, m.climb_rate);
    draft_offer_dops(draft, rank, (struct dops){m.gdop, m.pdop, m.hdop, m.vdop, m.tdop});
    offer_errors(draft, rank, m.ehpe, m.evpe, m.ehve);
}

/* Four bits of exponent over four of mantissa. The highest value stands for "unknown". */
static double unpack_deviation(int64_t packed)
{
    return packed == 0xFF ? NAN : ldexp(0.125 * (1 + (double)(packed & 15) / 16), (int)packed >> 4);
}

static void offer_error_ellipse(struct draft *draft, const struct osp_position *m, bool has_height)
{
    if (!draft_claim(draft, PART_POSITION_ERROR, FROM_MID_69))
        return;
    struct errors *errors = &draft->fix.errors;
    errors->confidence = CONFIDENCE_ONE_SIGMA;
    errors->major_m = unpack_deviation(m->hor_err_major);
    errors->minor_m = unpack_deviation(m->hor_err_minor);
    errors->major_bearing_deg = m->hor_err_angle;
    double sine = sin(m->hor_err_angle * RADIANS_PER_DEGREE);
    double cosine = cos(m->hor_err_angle * RADIANS_PER_DEGREE);
    errors->north_m = hypot(errors->major_m * cosine, errors->minor_m * sine);
    errors->east_m = hypot(errors->major_m * sine, errors->minor_m * cosine);
    errors->vertical_m = has_height ? unpack_deviation(m->vert_pos_std) : NAN;
}

static void decode_position_response(struct sirf_message *message)
{
    enum { HAS_ELLIPSE = 1, HAS_HEIGHT = 2, HAS_VELOCITY = 4, HAS_SATELLITES = 16 };
    enum { TYPE_MASK = 3, TYPE_3D = 1 };
    struct osp_position m;
    /* A request that failed says nothing about the receiver's regular fixes. */
    if (!osp_position_read(&message->payload, &m) || !m.pos_results_flag || m.pos_err_status)
        return;
    const int rank = FROM_MID_69;
    int64_t mode =
        (m.pos_type & TYPE_MASK) == TYPE_3D ? SIRF_LEAST_SQUARES_3D : SIRF_LEAST_SQUARES_2D;
    int64_t used = m.other_sections & HAS_SATELLITES ? m.pos_corr_num_sat : -1;
    struct draft *draft = admit_solution(
        message, (struct solution){rank, m.gps_week, mode | (m.dgps_cor ? SIRF_DGPS : 0), used,
                                   m.time_of_week});
    if (!draft)
        return;
    draft_offer_position(draft, rank, m.lat, m.lon);
    if (m.other_sections & HAS_HEIGHT)
        draft_offer_heights(draft, rank, m.vert_pos_height + OSP_LOWEST_HEIGHT_M, NAN);
    if (m.other_sections & HAS_VELOCITY)
        draft_offer_course(draft, rank, m.velocity_horizontal, m.velocity_heading,
                           m.velocity_vertical);
    if (m.other_sections & HAS_ELLIPSE)
        offer_error_ellipse(draft, &m, m.other_sections & HAS_HEIGHT);
    if (used > 0)
        osp_list_position_satellites(message, used);
}

static void decode_version(struct sirf_message *message)
{
    struct cursor text = sirf_version_text(message->payload);
    struct receiver_facts *facts = &message->assembler->facts;
    struct text firmware = text_over(facts->firmware, sizeof facts->firmware);
    size_t length = strnlen((const char *)text.at, text.left);
    text_bytes(&firmware, text.at,
               length < sizeof facts->firmware ? length : sizeof facts->firmware - 1);
    text_string(&firmware);
}

static void decode_clock_status(struct sirf_message *message)
{
    struct sirf_clock_status m;
    if (!sirf_clock_status_read(&message->payload, &m))
        return;
    timekeeper_note_week(&message->assembler->timekeeper, m.week);
    message->assembler->facts.clock_bias_ns = (double)m.clock_bias;
    message->assembler->facts.clock_drift_hz = (double)m.clock_drift;
}

static void decode_sbas(struct sirf_message *message)
{
    struct sirf_sbas m;
    if (sirf_sbas_read(&message->payload, &m))
        message->assembler->facts.sbas_prn = satellite_id(GNSS_SBAS, m.sbas_prn).number;
}

/* Its time is that of the pulse, so it joins no epoch; but it knows the era and the leap count. */
static void decode_pps_time(struct sirf_message *message)
{
    enum { TIME_VALID = 1, IS_UTC = 2 };
    struct sirf_pps_time m;
    if (!sirf_pps_time_read(&message->payload, &m) || !(m.status & TIME_VALID))
        return;
    struct timekeeper *keeper = &message->assembler->timekeeper;
    int32_t day = day_from_date(m.year, m.month, m.day);
    if (day != NO_DAY)
        timekeeper_note_week(keeper, (day - GPS_FIRST_DAY) / 7);
    if (m.status & IS_UTC)
        keeper->receiver_leap_count = (int)m.utc_offset;
}

static const struct {
    uint8_t id;
    int sub_id;
    void (*decode)(struct sirf_message *message);
} decoders[] = {
    {MID_NAVIGATION, NO_SUB_ID, decode_navigation},
    {MID_TRACKER, NO_SUB_ID, sirf_decode_tracker},
    {MID_VERSION, NO_SUB_ID, decode_version},
    {MID_CLOCK_STATUS, NO_SUB_ID, decode_clock_status},
    {MID_VISIBLE_LIST, NO_SUB_ID, sirf_decode_visible_list},
    {MID_GEODETIC, NO_SUB_ID, decode_geodetic},
    {MID_SBAS, NO_SUB_ID, decode_sbas},
    {MID_PPS_TIME, NO_SUB_ID, decode_pps_time},
    {MID_GNSS, SID_GNSS_NAVIGATION, decode_gnss_navigation},
    {MID_GNSS, SID_GNSS_SATELLITES, osp_decode_satellites},
    {MID_AIDING_RESPONSE, SID_POSITION_RESPONSE, decode_position_response},
};

bool sirf_decode(const struct frame *frame, struct decoder_memory *memory,
                 struct assembler *assembler)
{
    sirf_identify(&memory->sirf.identity, frame->payload);
#pragma GCC unroll 16
    for (uint32_t row = 0; row < COUNT_OF(decoders); row++) {
        if (decoders[row].id != frame->id)
            continue;
        struct sirf_message message = {frame->payload, message_kind(PROTOCOL_SIRF, row << 8),
                                       &memory->sirf, assembler};
        const uint8_t *ids = cursor_take(&message.payload, decoders[row].sub_id < 0 ? 1 : 2);
        if (ids && (decoders[row].sub_id < 0 || ids[1] == decoders[row].sub_id)) {
            decoders[row].decode(&message);
            return true;
        }
    }
    return false;
}

#include "adapters/ubx/decode.h"

#include "adapters/memory.h"
#include "adapters/ubx/generation.h"
#include "adapters/ubx/layouts/solution.h"
#include "adapters/ubx/layouts/survey.h"
#include "adapters/ubx/layouts/time.h"
#include "adapters/ubx/message.h"
#include "translate/raw/position.h"

/* Ranks of a heading. That of NAV-PVT has FROM_UBX. */
enum { FROM_BASELINE = FROM_UBX + 1, FROM_ATTITUDE };

static void decode_timegps(struct ubx_message *message)
{
    struct ubx_nav_timegps m;
    if (!ubx_nav_timegps_read(&message->payload, &m))
        return;
    ubx_note_leap_count(message, m.leap_s);
    struct draft *draft = ubx_admit(message, ROLE_SOLUTION, m.itow);
    if (draft && (m.valid & UBX_TOW_VALID) && (m.valid & UBX_WEEK_VALID))
        draft_offer_gps_time(draft, FROM_UBX, m.week, m.itow);
}

static void decode_timeutc(struct ubx_message *message)
{
    struct ubx_nav_timeutc m;
    if (!ubx_nav_timeutc_read(&message->payload, &m))
        return;
    struct utc time = {day_from_date(m.year, m.month, m.day),
                       ms_from_clock(m.hour, m.min, m.sec, 0)};
    bool valid = (m.valid & UBX_TOW_VALID) && (m.valid & UBX_WEEK_VALID);
    ubx_admit_dated(message, m.itow, valid ? time : UTC_UNKNOWN, m.nano);
}

static void decode_timels(struct ubx_message *message)
{
    struct ubx_nav_timels m;
    if (ubx_nav_timels_read(&message->payload, &m) && (m.valid & UBX_CURRENT_LEAP_VALID))
        ubx_note_leap_count(message, m.curr_ls);
}

static void decode_dop(struct ubx_message *message)
{
    struct ubx_nav_dop m;
    if (!ubx_nav_dop_read(&message->payload, &m))
        return;
    struct draft *draft = ubx_admit(message, ROLE_SOLUTION, m.itow);
    if (draft)
        draft_offer_dops(draft, FROM_UBX, (struct dops){m.gdop, m.pdop, m.hdop, m.vdop, m.tdop});
}

/* NAN without one. From a base that stands still, the baseline is no heading of the vehicle. */
static double read_baseline_heading(struct cursor *payload, const struct ubx_nav_relposned *m)
{
    const int64_t usable = UBX_FIX_OK | UBX_BASELINE_VALID | UBX_BASE_IS_MOVING;
    struct ubx_nav_relposned_v0 v0;
    struct ubx_nav_relposned_v1 v1;
    if (m->version == 0 && ubx_nav_relposned_v0_read(payload, &v0) &&
        (v0.flags & usable) == usable) {
        double north = m->rel_pos_n + v0.rel_pos_n_hp, east = m->rel_pos_e + v0.rel_pos_e_hp;
        return north == 0 && east == 0 ? NAN : atan2(east, north) / RADIANS_PER_DEGREE;
    }
    if (m->version == 1 && ubx_nav_relposned_v1_read(payload, &v1) &&
        (v1.flags & usable) == usable && (v1.flags & UBX_BASELINE_HEADING_VALID))
        return v1.rel_pos_heading;
    return NAN;
}

static void decode_relposned(struct ubx_message *message)
{
    struct ubx_nav_relposned m;
    if (!ubx_nav_relposned_read(&message->payload, &m))
        return;
    struct attitude attitude = {read_baseline_heading(&message->payload, &m), NAN, NAN};
    struct draft *draft = ubx_admit(message, ROLE_ASIDE, m.itow);
    if (draft)
        draft_offer_attitude(draft, FROM_BASELINE, attitude);
}

/* Until the sensors are calibrated, the accuracy is 0 or half a turn. */
static double angle_if_known(double degrees, double accuracy_deg)
{
    return accuracy_deg > 0 && accuracy_deg < 179 ? degrees : NAN;
}

static void decode_att(struct ubx_message *message)
{
    struct ubx_nav_att m;
    if (!ubx_nav_att_read(&message->payload, &m))
        return;
    struct draft *draft = ubx_admit(message, ROLE_ASIDE, m.itow);
    if (draft)
        draft_offer_attitude(draft, FROM_ATTITUDE,
                             (struct attitude){angle_if_known(m.heading, m.acc_heading),
                                               angle_if_known(m.pitch, m.acc_pitch),
                                               angle_if_known(m.roll, m.acc_roll)});
}

static void decode_eoe(struct ubx_message *message)
{
    struct ubx_nav_eoe m;
    if (ubx_nav_eoe_read(&message->payload, &m))
        ubx_admit(message, ROLE_END, m.itow);
}

static void decode_version(struct ubx_message *message)
{
    struct receiver_facts *facts = &message->assembler->facts;
    struct text firmware = text_over(facts->firmware, sizeof facts->firmware);
    if (!ubx_describe_version(message->payload, &firmware))
        return;
    text_string(&firmware);
    message->memory->generation = ubx_generation_of(message->payload);
}

/* A receiver that was given its position has a survey that is neither valid nor active. */
static void note_survey(struct receiver_facts *facts, struct ecef mean, bool valid, bool active)
{
    if (!valid && !active)
        return;
    facts->surveyed = mean;
    facts->is_surveyed = valid && ecef_is_on_earth(mean);
}

static void decode_base_survey(struct ubx_message *message)
{
    struct ubx_nav_svin m;
    if (!ubx_nav_svin_read(&message->payload, &m))
        return;
    struct ecef mean = {m.mean_x + m.mean_x_hp, m.mean_y + m.mean_y_hp, m.mean_z + m.mean_z_hp};
    note_survey(&message->assembler->facts, mean, m.valid, m.active);
}

static void decode_timing_survey(struct ubx_message *message)
{
    struct ubx_tim_svin m;
    if (ubx_tim_svin_read(&message->payload, &m))
        note_survey(&message->assembler->facts, (struct ecef){m.mean_x, m.mean_y, m.mean_z},
                    m.valid, m.active);
}

static const struct {
    uint16_t id;
    ubx_decoder *decode;
} decoders[] = {
    {UBX_NAV_PVT, ubx_decode_pvt},
    {UBX_NAV_EOE, decode_eoe},
    {UBX_NAV_DOP, decode_dop},
    {UBX_NAV_SAT, ubx_decode_sat},
    {UBX_NAV_SIG, ubx_decode_sig},
    {UBX_NAV_TIMEGPS, decode_timegps},
    {UBX_NAV_POSECEF, ubx_decode_posecef},
    {UBX_NAV_VELECEF, ubx_decode_velecef},
    {UBX_NAV_SOL, ubx_decode_sol},
    {UBX_NAV_SVINFO, ubx_decode_svinfo},
    {UBX_NAV_STATUS, ubx_decode_status},
    {UBX_NAV_POSLLH, ubx_decode_posllh},
    {UBX_NAV_HPPOSLLH, ubx_decode_hpposllh},
    {UBX_NAV_VELNED, ubx_decode_velned},
    {UBX_NAV_COV, ubx_decode_cov},
    {UBX_NAV_TIMEUTC, decode_timeutc},
    {UBX_NAV_TIMELS, decode_timels},
    {UBX_NAV_RELPOSNED, decode_relposned},
    {UBX_NAV_ATT, decode_att},
    {UBX_MON_VER, decode_version},
    {UBX_NAV_SVIN, decode_base_survey},
    {UBX_TIM_SVIN, decode_timing_survey},
};

_Static_assert(COUNT_OF(decoders) <= 32, "each row has a bit in the memory");

bool ubx_decode(const struct frame *frame, struct decoder_memory *memory,
                struct assembler *assembler)
{
    for (uint32_t row = 0; row < COUNT_OF(decoders); row++) {
        if (decoders[row].id != frame->id)
            continue;
        decoders[row].decode(&(struct ubx_message){frame->payload,
                                                   message_kind(PROTOCOL_UBX, frame->id),
                                                   UINT32_C(1) << row, &memory->ubx, assembler});
        return true;
    }
    return false;
}

#include "adapters/sbp/decode.h"

#include "adapters/sbp/frame.h"
#include "adapters/sbp/message.h"
#include "adapters/sbp/raw/raw.h"

enum { FROM_SBP = 30, FROM_EULER = 31 };

static void decode_gps_time(struct sbp_message *message)
{
    struct sbp_gps_time m;
    if (!sbp_gps_time_read(&message->payload, &m))
        return;
    bool valid = message->form == FORM_PIKSI_V2 || (m.flags & SBP_MODE_MASK);
    struct draft *draft = sbp_admit(message, m.tow, valid);
    if (!draft || !valid)
        return;
    draft_offer_gps_time(draft, sbp_rank(message, FROM_SBP), m.wn, m.tow);
    if (message->form != FORM_PIKSI_V2)
        draft_offer_remark(draft, REMARK_GPS_TIME, sbp_remark(message, 0, m.flags));
}

static void decode_utc_time(struct sbp_message *message)
{
    struct sbp_utc_time m;
    if (!sbp_utc_time_read(&message->payload, &m))
        return;
    bool valid = m.flags & SBP_MODE_MASK;
    struct draft *draft = sbp_admit(message, m.tow, valid);
    if (!draft || !valid)
        return;
    /* The nanoseconds fall just short of the epoch, which at midnight means the day before. */
    struct utc time = {day_from_date(m.year, m.month, m.day),
                       ms_from_time_of_day(m.hours, m.minutes, (double)m.seconds)};
    if (!utc_is_complete(time) || m.ns > 1000000000)
        return;
    time.ms += (int32_t)((m.ns + 500000) / 1000000);
    if (time.ms % 1000 == 0 && time.ms >= DAY_MS && m.ns > 500000000)
        time = (struct utc){time.day + 1, 0};
    draft_offer_utc(draft, sbp_rank(message, FROM_SBP), time);
    draft_offer_remark(draft, REMARK_UTC, sbp_remark(message, 0, m.flags));
}

static void decode_dops(struct sbp_message *message)
{
    struct sbp_dop_values m;
    if (!sbp_dop_values_read(&message->payload, &m))
        return;
    const uint8_t *flags = cursor_take(&message->payload, 1);
    bool valid = message->form == FORM_PIKSI_V2 || (flags && (*flags & SBP_MODE_MASK));
    /* A Piksi v2 sends its DOPs now and then, with the time of an earlier epoch. */
    struct draft *draft = sbp_admit(message, m.tow, valid && message->form != FORM_PIKSI_V2);
    if (draft && valid)
        draft_offer_dops(draft, FROM_SBP, (struct dops){m.gdop, m.pdop, m.hdop, m.vdop, m.tdop});
    if (draft && valid && message->form != FORM_PIKSI_V2)
        draft_offer_remark(draft, REMARK_DOPS, sbp_remark(message, 0, *flags));
}

static void decode_age(struct sbp_message *message)
{
    struct sbp_age_corrections m;
    if (!sbp_age_corrections_read(&message->payload, &m))
        return;
    bool valid = m.age < SBP_UNKNOWN_U16 * 0.1 - 0.05;
    struct draft *draft = sbp_admit(message, m.tow, false);
    if (draft && valid && draft_claim(draft, PART_CORRECTIONS, FROM_SBP))
        draft->fix.correction_age_s = m.age;
}

/* The receiver's facts, to note more in; NULL if a better attitude has come. */
static struct receiver_facts *offer_attitude(struct sbp_message *message, int rank,
                                             struct attitude attitude, struct remark remark)
{
    if (!draft_offer_attitude(sbp_admit_aside(message), rank, attitude))
        return NULL;
    struct receiver_facts *facts = &message->assembler->facts;
    facts->heading_remark = remark;
    return facts;
}

static void decode_heading(struct sbp_message *message)
{
    struct sbp_baseline_heading m;
    if (sbp_baseline_heading_read(&message->payload, &m) && (m.flags & SBP_MODE_MASK))
        offer_attitude(message, FROM_SBP, (struct attitude){m.heading, NAN, NAN},
                       sbp_remark(message, m.n_sats, m.flags));
}

static void decode_euler(struct sbp_message *message)
{
    struct sbp_orient_euler m;
    if (!sbp_orient_euler_read(&message->payload, &m) || !(m.flags & SBP_MODE_MASK))
        return;
    struct receiver_facts *facts =
        offer_attitude(message, FROM_EULER, (struct attitude){m.yaw, m.pitch, m.roll},
                       sbp_remark(message, 0, m.flags));
    if (!facts)
        return;
    facts->attitude_errors_deg[0] = (float)m.roll_accuracy;
    facts->attitude_errors_deg[1] = (float)m.pitch_accuracy;
    facts->attitude_errors_deg[2] = (float)m.yaw_accuracy;
}

static void decode_heartbeat(struct sbp_message *message)
{
    struct sbp_heartbeat m;
    if (sbp_heartbeat_read(&message->payload, &m))
        message->assembler->facts.sbp_status = (uint32_t)m.flags;
}

static const struct {
    uint16_t id;
    enum sbp_form form;
    sbp_decoder *decode;
} decoders[] = {
    {MSG_GPS_TIME, FORM_PLAIN, decode_gps_time},
    {MSG_UTC_TIME, FORM_PLAIN, decode_utc_time},
    {MSG_POS_LLH, FORM_PLAIN, sbp_decode_pos_llh},
    {MSG_POS_ECEF, FORM_PLAIN, sbp_decode_pos_ecef},
    {MSG_VEL_NED, FORM_PLAIN, sbp_decode_vel_ned},
    {MSG_VEL_ECEF, FORM_PLAIN, sbp_decode_vel_ecef},
    {MSG_DOPS, FORM_PLAIN, decode_dops},
    {MSG_AGE_CORRECTIONS, FORM_PLAIN, decode_age},
    {MSG_POS_LLH_COV, FORM_PLAIN, sbp_decode_pos_llh_cov},
    {MSG_POS_ECEF_COV, FORM_PLAIN, sbp_decode_pos_ecef_cov},
    {MSG_VEL_NED_COV, FORM_PLAIN, sbp_decode_vel_ned_cov},
    {MSG_VEL_ECEF_COV, FORM_PLAIN, sbp_decode_vel_ecef_cov},
    {MSG_BASELINE_HEADING, FORM_PLAIN, decode_heading},
    {MSG_ORIENT_EULER, FORM_PLAIN, decode_euler},
    {MSG_SV_AZ_EL, FORM_PLAIN, sbp_decode_az_el},
    {MSG_MEASUREMENT_STATE, FORM_PLAIN, sbp_decode_measurement_state},
    {MSG_TRACKING_STATE, FORM_PLAIN, sbp_decode_tracking_state},
    {MSG_HEARTBEAT, FORM_PLAIN, decode_heartbeat},

    {MSG_GPS_TIME_GNSS, FORM_GNSS_ONLY, decode_gps_time},
    {MSG_UTC_TIME_GNSS, FORM_GNSS_ONLY, decode_utc_time},
    {MSG_POS_LLH_GNSS, FORM_GNSS_ONLY, sbp_decode_pos_llh},
    {MSG_POS_ECEF_GNSS, FORM_GNSS_ONLY, sbp_decode_pos_ecef},
    {MSG_VEL_NED_GNSS, FORM_GNSS_ONLY, sbp_decode_vel_ned},
    {MSG_VEL_ECEF_GNSS, FORM_GNSS_ONLY, sbp_decode_vel_ecef},
    {MSG_POS_LLH_COV_GNSS, FORM_GNSS_ONLY, sbp_decode_pos_llh_cov},
    {MSG_POS_ECEF_COV_GNSS, FORM_GNSS_ONLY, sbp_decode_pos_ecef_cov},
    {MSG_VEL_NED_COV_GNSS, FORM_GNSS_ONLY, sbp_decode_vel_ned_cov},
    {MSG_VEL_ECEF_COV_GNSS, FORM_GNSS_ONLY, sbp_decode_vel_ecef_cov},

    {MSG_V2_GPS_TIME, FORM_PIKSI_V2, decode_gps_time},
    {MSG_V2_POS_LLH, FORM_PIKSI_V2, sbp_decode_pos_llh},
    {MSG_V2_POS_ECEF, FORM_PIKSI_V2, sbp_decode_pos_ecef},
    {MSG_V2_VEL_NED, FORM_PIKSI_V2, sbp_decode_vel_ned},
    {MSG_V2_VEL_ECEF, FORM_PIKSI_V2, sbp_decode_vel_ecef},
    {MSG_V2_DOPS, FORM_PIKSI_V2, decode_dops},
};

bool sbp_decode(const struct frame *frame, struct decoder_memory *memory,
                struct assembler *assembler)
{
    if (frame->sender == SBP_SENDER_BASE)
        return false;
    for (size_t row = 0; row < COUNT_OF(decoders); row++) {
        if (decoders[row].id != frame->id)
            continue;
        assembler->facts.sbp_sender = frame->sender;
        decoders[row].decode(&(struct sbp_message){frame->payload,
                                                   message_kind(PROTOCOL_SBP, frame->id),
                                                   decoders[row].form, &memory->sbp, assembler});
        return true;
    }
    sbp_note_station(frame, &assembler->facts);
    return false;
}

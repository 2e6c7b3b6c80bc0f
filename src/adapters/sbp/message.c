#include "adapters/sbp/message.h"

enum { FUSED_BONUS = 10, VALID_REMARK = 10 };

struct draft *sbp_admit(struct sbp_message *message, int64_t tow_ms, bool valid)
{
    struct message_mark mark = {.kind = message->kind, .role = ROLE_SOLUTION};
    if (valid && tow_ms < WEEK_MS)
        mark.tag = (struct time_tag){TAG_GPS, (int32_t)tow_ms, 0, false};
    if (message->form == FORM_GNSS_ONLY && message->memory->gnss_only_demoted_for > 0) {
        message->memory->gnss_only_demoted_for--;
        mark.role = ROLE_BACKUP;
    }
    return assembler_admit(message->assembler, mark);
}

struct draft *sbp_admit_aside(struct sbp_message *message)
{
    return assembler_admit(message->assembler,
                           (struct message_mark){.kind = message->kind, .role = ROLE_ASIDE});
}

int sbp_rank(const struct sbp_message *message, int base)
{
    return message->form == FORM_GNSS_ONLY ? base : base + FUSED_BONUS;
}

struct remark sbp_remark(const struct sbp_message *message, int64_t satellites, int64_t flags)
{
    int rank = flags & SBP_MODE_MASK ? sbp_rank(message, VALID_REMARK) : RANK_LOWEST;
    return (struct remark){
        .rank = (uint8_t)rank, .satellites = (uint8_t)satellites, .flags = (uint8_t)flags};
}

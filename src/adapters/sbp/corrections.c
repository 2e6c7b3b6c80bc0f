#include "adapters/sbp/corrections.h"

#include "adapters/corrections/correction.h"
#include "adapters/sbp/frame.h"

struct type_range {
    uint16_t first, last;
    enum correction_kind kind;
    bool of_one_base;
};

/* clang-format off */
static const struct type_range sbp_corrections[] = {
    {0x0043, 0x0043, CORRECTION_TIMELY,  true},  /* observations of a Piksi v2 */
    {0x0044, 0x0044, CORRECTION_STATION, true},  /* MSG_BASE_POS_LLH */
    {0x0045, 0x0045, CORRECTION_TIMELY,  true},  /* observations of a Piksi v2 */
    {0x0046, 0x0047, CORRECTION_TIMELY,  false}, /* its ephemerides */
    {0x0048, 0x0048, CORRECTION_STATION, true},  /* MSG_BASE_POS_ECEF */
    {0x0049, 0x004A, CORRECTION_TIMELY,  true},  /* MSG_OBS, and its form before */
    {0x0070, 0x0073, CORRECTION_TIMELY,  false}, /* almanacs */
    {0x0075, 0x0075, CORRECTION_STATION, true},  /* MSG_GLO_BIASES */
    {0x0080, 0x008E, CORRECTION_TIMELY,  false}, /* ephemerides */
    {0x0090, 0x0096, CORRECTION_TIMELY,  false}, /* ionosphere, group delays, capabilities */
    {0x05DC, 0x0606, CORRECTION_TIMELY,  false}, /* SSR */
    {0x0640, 0x0640, CORRECTION_TIMELY,  false}, /* MSG_OSR */
};
/* clang-format on */

static enum correction_kind kind_of_sbp(unsigned type, unsigned sender)
{
    for (size_t i = 0; i < COUNT_OF(sbp_corrections); i++) {
        const struct type_range *range = &sbp_corrections[i];
        /* A Piksi ignores these from sender 0. Under another sender they would be mixed up with
         * the observations of the receiver that echoed them. */
        if (type >= range->first && type <= range->last)
            return range->of_one_base && sender == SBP_SENDER_BASE ? CORRECTION_ECHO : range->kind;
    }
    return CORRECTION_NONE;
}

bool sbp_wraps_only_corrections(struct cursor rtcm_payload)
{
    enum { WRAPPED_HEAD = 5, SENDER_AT = 2, LENGTH_AT = 4 };
    const uint8_t *head = cursor_take(&rtcm_payload, 2);
    if (!head || (head[1] & 0x0F) != 0)
        return false;
    while ((head = cursor_take(&rtcm_payload, WRAPPED_HEAD)) != NULL) {
        unsigned type = (unsigned)bytes_load(head, 2, MSB_FIRST);
        unsigned sender = (unsigned)bytes_load(head + SENDER_AT, 2, MSB_FIRST);
        if (kind_of_sbp(type, sender) == CORRECTION_NONE ||
            !cursor_take(&rtcm_payload, head[LENGTH_AT]))
            return false;
    }
    return rtcm_payload.left == 0;
}

bool sbp_sort_correction(const struct frame *frame, struct correction *correction)
{
    correction->kind = kind_of_sbp(frame->id, frame->sender);
    correction->format = FORMAT_SBP;
    correction->echo_advice = "SBP observations from sender 0, which a Piksi ignores; take "
                              "corrections from the base itself, not from another rover";
    return true;
}

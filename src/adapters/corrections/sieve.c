#include "adapters/corrections/sieve.h"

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

/* Swift's own RTCM message holds SBP messages without their framing, which a Piksi unwraps. */
static bool wraps_only_corrections(struct cursor payload)
{
    enum { WRAPPED_HEAD = 5, SENDER_AT = 2, LENGTH_AT = 4 };
    const uint8_t *head = cursor_take(&payload, 2);
    if (!head || (head[1] & 0x0F) != 0)
        return false;
    while ((head = cursor_take(&payload, WRAPPED_HEAD)) != NULL) {
        unsigned type = (unsigned)bytes_load(head, 2, MSB_FIRST);
        unsigned sender = (unsigned)bytes_load(head + SENDER_AT, 2, MSB_FIRST);
        if (kind_of_sbp(type, sender) == CORRECTION_NONE || !cursor_take(&payload, head[LENGTH_AT]))
            return false;
    }
    return payload.left == 0;
}

static enum correction_kind kind_of_rtcm3(const struct frame *frame)
{
    switch (frame->id) {
    case 1005: /* the base's position */
    case 1006:
    case 1032:
    case 1007: /* its antenna and receiver */
    case 1008:
    case 1033:
    case 1230: /* its GLONASS biases */
        return CORRECTION_STATION;
    case 4062:
        return wraps_only_corrections(frame->payload) ? CORRECTION_TIMELY : CORRECTION_NONE;
    default:
        return CORRECTION_TIMELY;
    }
}

static enum correction_kind kind_of_rtcm2(unsigned type)
{
    bool describes_base = type == 3 || (type >= 22 && type <= 24);
    return describes_base ? CORRECTION_STATION : CORRECTION_TIMELY;
}

static void on_frame(void *context, const struct frame *frame)
{
    struct sieve *sieve = context;
    struct correction message = {CORRECTION_NONE, FORMAT_RTCM3, frame->bytes, frame->size};
    if (frame->protocol == PROTOCOL_RTCM) {
        /* Casters send empty frames to keep a connection open while their base is down. */
        if (frame->payload.left == 0)
            return;
        message.kind = kind_of_rtcm3(frame);
    } else if (frame->protocol == PROTOCOL_SBP) {
        message.kind = kind_of_sbp(frame->id, frame->sender);
        message.format = FORMAT_SBP;
    }
    sieve->on_message(sieve->context, &message);
}

void sieve_init(struct sieve *sieve, correction_handler *on_message, void *context)
{
    *sieve = (struct sieve){.on_message = on_message, .context = context};
    scanner_init(&sieve->scanner, on_frame, sieve);
}

void sieve_feed(struct sieve *sieve, const uint8_t *bytes, size_t size)
{
    scanner_feed(&sieve->scanner, bytes, size);
    const uint8_t *words = sieve->rtcm2.message;
    for (size_t i = 0; i < size; i++) {
        size_t length = rtcm2_read(&sieve->rtcm2, bytes[i]);
        if (length == 0)
            continue;
        struct correction message = {kind_of_rtcm2(rtcm2_type(words)), FORMAT_RTCM2, words, length};
        sieve->on_message(sieve->context, &message);
    }
}

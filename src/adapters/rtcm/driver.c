/* RTCM 3 is passed on as corrections, or made from measurements. It is no receiver's command. */
#include "adapters/adapter.h"
#include "adapters/corrections/correction.h"
#include "adapters/encoder.h"
#include "adapters/rtcm/encode.h"
#include "adapters/rtcm/frame.h"
#include "adapters/rtcm/worth.h"
#include "adapters/sbp/corrections.h"

static enum correction_kind kind_of(const struct frame *frame)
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
        return sbp_wraps_only_corrections(frame->payload) ? CORRECTION_TIMELY : CORRECTION_NONE;
    default:
        return CORRECTION_TIMELY;
    }
}

static bool sort_correction(const struct frame *frame, struct correction *correction)
{
    correction->kind = kind_of(frame);
    correction->format = FORMAT_RTCM3;
    /* Casters send empty frames to keep a connection open while their base is down. */
    return frame->payload.left > 0;
}

/* A base station need not report fixes. */
static enum instrument instrument_of(const struct frame *frame)
{
    (void)frame;
    return INSTRUMENT_STEADY;
}

const struct adapter rtcm_adapter = {
    .name = "rtcm3",
    .match = rtcm_match,
    .match_with_memo = rtcm_match_with_memo,
    .instrument_of = instrument_of,
    .gpsd_name = "RTCM104V3",
    .sort_correction = sort_correction,
};

static void encode_raw(struct text *out, const struct raw_news *news,
                       const struct receiver_facts *facts, const struct encoder_options *options)
{
    rtcm_encode(out, options->state, news, facts, &options->rtcm);
}

static bool judge(const struct encoder_options *options, struct error *remark)
{
    const struct rtcm_state *state = options->state;
    if (!state->has_sent_position)
        fail(remark, "the receiver has no surveyed position, so there is no message 1005; "
                     "a rover needs one: give --position LAT,LON,HEIGHT");
    return true;
}

const struct encoder rtcm_encoder = {
    .name = "rtcm3",
    .title = "RTCM 3",
    .is_binary = true,
    .made_of = MADE_OF_MEASUREMENTS,
    .encode_raw = encode_raw,
    .state_size = sizeof(struct rtcm_state),
    .endings = "rtcm",
    .worth_of = rtcm_worth_of,
    .thinning_keys = "messages, passthrough and max_rate",
    .judge = judge,
};

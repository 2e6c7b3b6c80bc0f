/* What an RTCM 3 message is about, as far as passing it on needs to know. */
#pragma once

#include "adapters/frame.h"
#include "translate/geodesy.h"
#include "translate/sky.h"

enum rtcm_topic {
    RTCM_OTHER,
    RTCM_OBSERVATIONS,
    RTCM_POSITION,  /* of the antenna: 1005 or 1006 */
    RTCM_EQUIPMENT, /* its antenna, receiver and biases */
    RTCM_EPHEMERIS,
};

struct rtcm_summary {
    enum rtcm_topic topic;
    uint16_t station; /* of observations and positions */

    /* Of observations: */
    enum constellation constellation;
    bool is_msm;
    bool more_follow;  /* for the same epoch */
    unsigned carriers; /* 0 without phases, 1 with those of L1 alone, else 2 */
    int64_t time_ms;   /* of the GPS week; for GLONASS, of its own day */

    struct ecef position;
};

/* A message that is too short for its type is RTCM_OTHER. */
struct rtcm_summary rtcm_summarize(const struct frame *frame);

#include "adapters/rtcm/worth.h"

#include <stdio.h>

#include "adapters/rtcm/summary.h"

/* A rover can use only a whole epoch, and none without the base's position. */
struct frame_worth rtcm_worth_of(const struct frame *frame)
{
    static const enum worth by_topic[] = {[RTCM_OBSERVATIONS] = WORTH_POSITION,
                                          [RTCM_POSITION] = WORTH_MOTION,
                                          [RTCM_EQUIPMENT] = WORTH_INSTRUMENT,
                                          [RTCM_OTHER] = WORTH_DETAIL,
                                          [RTCM_EPHEMERIS] = WORTH_SKY};
    struct rtcm_summary summary = rtcm_summarize(frame);
    struct frame_worth worth = {.worth = by_topic[summary.topic],
                                .is_continued = summary.more_follow,
                                .is_vital = summary.topic == RTCM_POSITION};
    if (summary.topic == RTCM_EPHEMERIS)
        strcpy(worth.name, "ephemerides");
    else
        snprintf(worth.name, sizeof worth.name, "%u", frame->id);
    return worth;
}

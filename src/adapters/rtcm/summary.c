#include "adapters/rtcm/summary.h"

#include "adapters/rtcm/msm_signals.h"
#include "base/bits.h"

enum { POSITION_BYTES = 19, OBSERVATION_BYTES = 8, MSM_HEAD_BYTES = 22 };

/* In every constellation, signals 2 to 6 and 30 to 32 are in the L1 band. */
#define L1_SIGNALS UINT32_C(0x7C000007)

static uint64_t field(const struct frame *frame, size_t at, unsigned width)
{
    return bits_load(frame->payload.at, at, width);
}

static double coordinate(const struct frame *frame, size_t at)
{
    return (double)bits_signed(field(frame, at, 38), 38) * 0.0001;
}

static struct rtcm_summary summarize_position(const struct frame *frame)
{
    return (struct rtcm_summary){
        .topic = RTCM_POSITION,
        .station = (uint16_t)field(frame, 12, 12),
        .position = {coordinate(frame, 34), coordinate(frame, 74), coordinate(frame, 114)}};
}

/* 1001 to 1004 for GPS, and 1009 to 1012 for GLONASS. */
static struct rtcm_summary summarize_legacy(const struct frame *frame)
{
    bool is_glonass = frame->id >= 1009;
    unsigned time_bits = is_glonass ? 27 : 30;
    return (struct rtcm_summary){.topic = RTCM_OBSERVATIONS,
                                 .station = (uint16_t)field(frame, 12, 12),
                                 .constellation = is_glonass ? GNSS_GLONASS : GNSS_GPS,
                                 .more_follow = field(frame, 24 + time_bits, 1),
                                 .carriers = frame->id - (is_glonass ? 1009 : 1001) < 2 ? 1 : 2,
                                 .time_ms = (int64_t)field(frame, 24, time_bits)};
}

static struct rtcm_summary summarize_msm(const struct frame *frame)
{
    enum constellation constellation = msm_constellation(frame->id);
    uint64_t signals = frame->payload.left >= MSM_HEAD_BYTES ? field(frame, 137, 32) : 0;
    bool has_phases = signals && frame->id % 10 > 1;
    uint64_t time_ms = constellation == GNSS_GLONASS ? field(frame, 27, 27) : field(frame, 24, 30);
    return (struct rtcm_summary){
        .topic = RTCM_OBSERVATIONS,
        .station = (uint16_t)field(frame, 12, 12),
        .constellation = constellation,
        .is_msm = true,
        .more_follow = field(frame, 54, 1),
        .carriers = has_phases ? 1u + ((signals & ~L1_SIGNALS) != 0) : 0,
        .time_ms = (int64_t)time_ms + (constellation == GNSS_BEIDOU ? BEIDOU_LAG_S * 1000 : 0)};
}

static bool is_within(unsigned type, unsigned first, unsigned last)
{
    return type >= first && type <= last;
}

struct rtcm_summary rtcm_summarize(const struct frame *frame)
{
    unsigned type = frame->id;
    size_t size = frame->payload.left;
    if (is_within(type, 1005, 1006) && size >= POSITION_BYTES)
        return summarize_position(frame);
    if ((is_within(type, 1001, 1004) || is_within(type, 1009, 1012)) && size >= OBSERVATION_BYTES)
        return summarize_legacy(frame);
    if (is_within(type, 1071, 1137) && is_within(type % 10, 1, 7) && size >= OBSERVATION_BYTES)
        return summarize_msm(frame);
    if (is_within(type, 1007, 1008) || type == 1033 || type == 1230)
        return (struct rtcm_summary){.topic = RTCM_EQUIPMENT};
    bool is_ephemeris = is_within(type, 1019, 1020) || is_within(type, 1041, 1046);
    return (struct rtcm_summary){.topic = is_ephemeris ? RTCM_EPHEMERIS : RTCM_OTHER};
}

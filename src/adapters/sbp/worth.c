#include "adapters/sbp/worth.h"

#include "adapters/corrections/correction.h"
#include "adapters/sbp/corrections.h"
#include "adapters/sbp/raw/layouts.h"
#include "adapters/sbp/roles.h"

static bool is_later_observation(const struct frame *frame)
{
    enum { INDEX_MASK = 0x0F };
    struct cursor payload = frame->payload;
    struct sbp_observation_header header;
    return frame->id == MSG_OBS && sbp_observation_header_read(&payload, &header) &&
           (header.n_obs & INDEX_MASK) != 0;
}

struct frame_worth sbp_worth_of(const struct frame *frame)
{
    switch (frame->id) {
    case MSG_GPS_TIME:
    case MSG_UTC_TIME:
    case MSG_POS_LLH:
    case MSG_POS_LLH_COV:
    case MSG_V2_GPS_TIME:
    case MSG_V2_POS_LLH:
        return (struct frame_worth){WORTH_POSITION, .name = "position"};
    case MSG_VEL_NED:
    case MSG_VEL_NED_COV:
    case MSG_V2_VEL_NED:
    case MSG_BASELINE_HEADING:
    case MSG_ORIENT_EULER:
    case MSG_HEARTBEAT:
        return (struct frame_worth){WORTH_MOTION, .name = "velocity"};
    default:
        break;
    }
    struct correction correction;
    sbp_sort_correction(frame, &correction);
    if (correction.kind != CORRECTION_NONE)
        return (struct frame_worth){WORTH_INSTRUMENT, is_later_observation(frame),
                                    .name = "observations"};
    enum frame_type type = sbp_role_of(frame).type;
    if (type == FRAME_OTHER)
        return (struct frame_worth){WORTH_PRIVATE, .name = "system messages"};
    return type == FRAME_SKY ? (struct frame_worth){WORTH_SKY, .name = "satellites"}
                             : (struct frame_worth){WORTH_DETAIL, .name = "other solutions"};
}

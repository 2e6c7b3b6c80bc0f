#include "adapters/adapter.h"

#include "adapters/foreign/frame.h"
#include "adapters/nmea/frame.h"
#include "adapters/sbp/frame.h"
#include "adapters/sirf/frame.h"

const struct adapter adapters[PROTOCOL_COUNT] = {
    [PROTOCOL_NONE] = {"none", NULL, NULL},       [PROTOCOL_NMEA] = {"nmea", nmea_match, NULL},
    [PROTOCOL_SIRF] = {"sirf", sirf_match, NULL}, [PROTOCOL_SBP] = {"sbp", sbp_match, NULL},
    [PROTOCOL_UBX] = {"ubx", ubx_match, NULL},    [PROTOCOL_RTCM] = {"rtcm3", rtcm_match, NULL},
};

const uint8_t protocol_by_first_byte[256] = {
    ['$'] = PROTOCOL_NMEA,      ['!'] = PROTOCOL_NMEA,      [SIRF_START] = PROTOCOL_SIRF,
    [SBP_START] = PROTOCOL_SBP, [UBX_START] = PROTOCOL_UBX, [RTCM_START] = PROTOCOL_RTCM,
};

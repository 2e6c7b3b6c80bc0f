#include "adapters/adapter.h"

#include "adapters/foreign/frame.h"
#include "adapters/nmea/decode.h"
#include "adapters/nmea/frame.h"
#include "adapters/sbp/decode.h"
#include "adapters/sbp/frame.h"
#include "adapters/sirf/decode.h"
#include "adapters/sirf/frame.h"

const struct adapter adapters[PROTOCOL_COUNT] = {
    [PROTOCOL_NONE] = {"none", NULL, NULL},
    [PROTOCOL_NMEA] = {"nmea", nmea_match, nmea_decode},
    [PROTOCOL_SIRF] = {"sirf", sirf_match, sirf_decode},
    [PROTOCOL_SBP] = {"sbp", sbp_match, sbp_decode},
    [PROTOCOL_UBX] = {"ubx", ubx_match, NULL},
    [PROTOCOL_RTCM] = {"rtcm3", rtcm_match, NULL},
};

const uint8_t protocol_by_first_byte[256] = {
    ['$'] = PROTOCOL_NMEA,      ['!'] = PROTOCOL_NMEA,      [SIRF_START] = PROTOCOL_SIRF,
    [SBP_START] = PROTOCOL_SBP, [UBX_START] = PROTOCOL_UBX, [RTCM_START] = PROTOCOL_RTCM,
};

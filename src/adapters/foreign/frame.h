/* Formats that share a line with ours. Knowing where their frames end keeps their payloads from
 * being taken for ours, and lets corrections be forwarded frame by frame. */
#pragma once

#include "adapters/frame.h"

enum { UBX_START = 0xB5, RTCM_START = 0xD3 };

framer ubx_match;
framer rtcm_match; /* version 3 */

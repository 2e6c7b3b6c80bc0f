/* SiRF's numbers for satellites. */
#pragma once

#include "translate/sky.h"

/* The one-byte id of MID 2, 4, 13 and 69,1. It gives GLONASS only by frequency channel, which two
 * satellites share, so those come back as no satellite. */
struct satellite_id sirf_satellite(int64_t svid);

/* The sat_info of MID 67,16. */
struct satellite_id osp_satellite(int64_t sat_info);

/* The way back; 0 for a satellite that the form cannot name. */
int sirf_svid(struct satellite_id id);
int osp_sat_info(struct satellite_id id);

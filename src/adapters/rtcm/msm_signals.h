/* How multiple signal messages number systems and signals. Private to this folder. */
#pragma once

#include "translate/raw/measurement.h"

/* Add 4 for MSM4, and 7 for MSM7. */
unsigned msm_first_type(enum constellation constellation);

/* Of a type from 1070 to 1139. */
enum constellation msm_constellation(unsigned type);

/* From 1 to 32, or 0 if RTCM has no number for the signal. */
unsigned msm_signal_number(const struct measurement *m);

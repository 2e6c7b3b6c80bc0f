/* Which messages go first on a slow line. */
#pragma once

#include "adapters/worth.h"

frame_valuer rtcm_worth_of;

/* NMEA sentences into the model. */
#pragma once

#include "adapters/adapter.h"

decoder nmea_decode;

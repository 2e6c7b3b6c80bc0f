/* SiRF binary and OSP messages into the model. */
#pragma once

#include "adapters/adapter.h"

decoder sirf_decode;

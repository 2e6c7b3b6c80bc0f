/* SBP messages into the model. */
#pragma once

#include "adapters/adapter.h"

decoder sbp_decode;

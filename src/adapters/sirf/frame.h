/* The transport that SiRF binary and OSP share: A0 A2, length, payload, checksum, B0 B3. */
#pragma once

#include "adapters/frame.h"
#include "base/text.h"

enum { SIRF_START = 0xA0, SIRF_PAYLOAD_MAX = 2047 };

framer sirf_match;

/* Begins a frame with its id. Add the rest of the payload, then pass the result to sirf_end(). */
size_t sirf_begin(struct text *out, uint8_t id);
void sirf_end(struct text *out, size_t begun_at);

/* SBP's transport: 55, type, sender, length, payload, CRC. */
#pragma once

#include "adapters/frame.h"
#include "base/text.h"

enum {
    SBP_START = 0x55,
    SBP_PAYLOAD_MAX = 255,
    SBP_SENDER_BASE = 0,    /* relayed from a base station */
    SBP_SENDER_HOST = 0x42, /* the only sender whose settings messages a receiver heeds */
};

framer sbp_match;

/* Begins a frame. Add the payload, then pass the result to sbp_end(). */
size_t sbp_begin(struct text *out, uint16_t id, uint16_t sender);
void sbp_end(struct text *out, size_t begun_at);

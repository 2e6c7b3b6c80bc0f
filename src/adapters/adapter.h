/* The table of wire formats. A new protocol is a new folder and a row here. */
#pragma once

#include "adapters/frame.h"

struct assembler;
struct decoder_memory;

/* Adds what a frame says to the epoch. False if the model does not cover this kind of message. */
typedef bool decoder(const struct frame *frame, struct decoder_memory *memory,
                     struct assembler *assembler);

struct adapter {
    const char *name;
    framer *match;
    decoder *decode; /* NULL for a format that is only recognised */
};

extern const struct adapter adapters[PROTOCOL_COUNT];
extern const uint8_t protocol_by_first_byte[256];

static inline enum protocol protocol_starting_with(uint8_t byte)
{
    return (enum protocol)protocol_by_first_byte[byte];
}

static inline const char *protocol_name(enum protocol protocol)
{
    return adapters[protocol].name;
}

/* A kind of message for the assembler, from 24 bits that tell it apart within its protocol. */
static inline uint32_t message_kind(enum protocol protocol, uint32_t type)
{
    return (uint32_t)protocol << 24 | type;
}

/* The number types of the binary protocols, and their conversion to and from bytes. */
#pragma once

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/bits.h"

/* The low four bits are the size in bytes. */
enum wire_type {
    U8 = 0x01,
    U16 = 0x02,
    U24 = 0x03,
    U32 = 0x04,
    U64 = 0x08,
    S8 = 0x11,
    S16 = 0x12,
    S24 = 0x13,
    S32 = 0x14,
    F32 = 0x24,
    F64 = 0x28,
};

#define WIRE_SIZE(type) ((size_t)(type) % 16)

static inline bool wire_is_signed(enum wire_type type)
{
    return type & 0x10;
}

static inline bool wire_is_float(enum wire_type type)
{
    return type & 0x20;
}

/* A U64 above INT64_MAX comes back negative. */
static inline int64_t wire_load_integer(const uint8_t *at, enum wire_type type,
                                        enum byte_order order)
{
    uint64_t bits = bytes_load(at, WIRE_SIZE(type), order);
    return wire_is_signed(type) ? bits_signed(bits, 8 * (unsigned)WIRE_SIZE(type)) : (int64_t)bits;
}

static inline double wire_load(const uint8_t *at, enum wire_type type, enum byte_order order)
{
    union {
        uint32_t bits;
        float value;
    } narrow;
    union {
        uint64_t bits;
        double value;
    } wide;
    if (type == F32) {
        narrow.bits = (uint32_t)bytes_load(at, 4, order);
        return narrow.value;
    }
    if (type == F64 || type == U64) {
        wide.bits = bytes_load(at, 8, order);
        return type == F64 ? wide.value : (double)wide.bits;
    }
    return (double)wire_load_integer(at, type, order);
}

/* The nearest value that the type can hold; 0 for NaN. */
static inline uint64_t wire_bits(enum wire_type type, double value)
{
    if (isnan(value))
        return 0;
    if (type == F32) {
        float narrow = (float)fmax(-FLT_MAX, fmin(FLT_MAX, value));
        uint32_t bits;
        memcpy(&bits, &narrow, sizeof bits);
        return bits;
    }
    if (type == F64) {
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        return bits;
    }
    uint64_t highest = UINT64_MAX >> (64 - 8 * WIRE_SIZE(type) + wire_is_signed(type));
    value = round(value);
    if (value >= (double)highest)
        return highest;
    if (value >= 0)
        return (uint64_t)value;
    if (!wire_is_signed(type))
        return 0;
    return value < -(double)highest - 0.5 || value <= -0x1p63 ? ~highest : (uint64_t)(int64_t)value;
}

static inline void wire_store(uint8_t *at, enum wire_type type, enum byte_order order, double value)
{
    bytes_store(at, WIRE_SIZE(type), order, wire_bits(type, value));
}

/* Fields that do not keep to bytes, the most significant bit first. */
#pragma once

#include "base/bytes.h"

/* `width` is at most 57. */
static inline uint64_t bits_load(const uint8_t *bytes, size_t at, unsigned width)
{
    size_t size = (at % 8 + width + 7) / 8;
    uint64_t covering = bytes_load(bytes + at / 8, size, MSB_FIRST);
    return covering >> (8 * size - at % 8 - width) & ((UINT64_C(1) << width) - 1);
}

/* What the low `width` bits mean in two's complement. */
static inline int64_t bits_signed(uint64_t bits, unsigned width)
{
    uint64_t sign = UINT64_C(1) << (width - 1);
    return (int64_t)((bits ^ sign) - sign);
}

/* Into bits that are still 0. Takes the low `width` bits of the value, at most 57. */
static inline void bits_store(uint8_t *bytes, size_t at, unsigned width, uint64_t value)
{
    size_t size = (at % 8 + width + 7) / 8;
    value = (value & ((UINT64_C(1) << width) - 1)) << (8 * size - at % 8 - width);
    for (; size-- > 0; value >>= 8)
        bytes[at / 8 + size] |= (uint8_t)value;
}

/* Integers in either byte order, and a cursor that never reads past its bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum byte_order { MSB_FIRST, LSB_FIRST };

static inline uint64_t bytes_load(const uint8_t *at, size_t size, enum byte_order order)
{
    uint64_t value = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < size; i++)
        value |= (uint64_t)at[i] << 8 * (order == LSB_FIRST ? i : size - 1 - i);
    return value;
}

static inline void bytes_store(uint8_t *at, size_t size, enum byte_order order, uint64_t value)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < size; i++)
        at[i] = (uint8_t)(value >> 8 * (order == LSB_FIRST ? i : size - 1 - i));
}

struct cursor {
    const uint8_t *at;
    size_t left;
};

/* The next `size` bytes. NULL, and the cursor stays, when fewer are left. */
static inline const uint8_t *cursor_take(struct cursor *cursor, size_t size)
{
    if (size > cursor->left)
        return NULL;
    cursor->at += size;
    cursor->left -= size;
    return cursor->at - size;
}

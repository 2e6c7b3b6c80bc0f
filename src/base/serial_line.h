/* How long bytes take on a serial line. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { LINE_BITS_PER_BYTE = 10 }; /* 8N1: a start bit, eight data bits and a stop bit */

static inline int64_t serial_line_ms(size_t bytes, unsigned baud)
{
    return (int64_t)bytes * LINE_BITS_PER_BYTE * 1000 / baud;
}

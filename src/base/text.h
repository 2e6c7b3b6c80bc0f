/* A writer into a fixed buffer. What does not fit is left out and sets `overflowed`.
 * It never allocates and ignores the locale. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/util.h"

struct text {
    char *start, *at, *end;
    bool overflowed;
};

/* One byte of the buffer is kept for the terminator that text_string() adds. */
static inline struct text text_over(char *buffer, size_t size)
{
    return (struct text){.start = buffer, .at = buffer, .end = buffer + size - 1};
}

static inline size_t text_length(const struct text *text)
{
    return (size_t)(text->at - text->start);
}

static inline const char *text_string(struct text *text)
{
    *text->at = '\0';
    return text->start;
}

/* Takes back all but the first `length` bytes, so that no half of a message stays. */
static inline void text_abandon(struct text *text, size_t length)
{
    text->at = text->start + length;
    text->overflowed = true;
}

/* Claims `size` bytes for the caller to fill. NULL when they do not fit. */
static inline char *text_claim(struct text *text, size_t size)
{
    if (size > (size_t)(text->end - text->at)) {
        text->overflowed = true;
        return NULL;
    }
    text->at += size;
    return text->at - size;
}

static inline void text_bytes(struct text *text, const void *bytes, size_t size)
{
    char *room = text_claim(text, size);
    if (room)
        memcpy(room, bytes, size);
}

static inline void text_add(struct text *text, const char *string)
{
    text_bytes(text, string, strlen(string));
}

static inline void text_char(struct text *text, char character)
{
    text_bytes(text, &character, 1);
}

/* For an exponent from 0 to 9. */
static inline uint64_t power_of_ten(int exponent)
{
    static const uint32_t powers[] = {1,      10,      100,      1000,      10000,
                                      100000, 1000000, 10000000, 100000000, 1000000000};
    return powers[exponent];
}

/* The general case of text_uint(). */
void text_long_uint(struct text *text, uint64_t value, int width);

/* In decimal, with zeros in front up to `width` digits. Reports are mostly short numbers, so those
 * are written in place. */
static inline void text_uint(struct text *text, uint64_t value, int width)
{
    if (value >= 1000 || width > 3 || text->end - text->at < 3) {
        text_long_uint(text, value, width);
        return;
    }
    unsigned small = (unsigned)value;
    char *at = text->at;
    if (small >= 100 || width > 2)
        *at++ = (char)('0' + small / 100);
    if (small >= 10 || width > 1)
        *at++ = (char)('0' + small / 10 % 10);
    *at++ = (char)('0' + small % 10);
    text->at = at;
}

/* With exactly `decimals` (0 to 9) decimals. A value that is not finite, or that has more than
 * 18 digits, writes nothing and sets `overflowed`. Inlined, it divides only by constants. */
__attribute__((always_inline)) static inline void text_fixed(struct text *text, double value,
                                                             int decimals)
{
    uint64_t unit = power_of_ten(decimals);
    double scaled = fabs(value) * (double)unit + 0.5;
    if (!(scaled < 1e18)) {
        text->overflowed = true;
        return;
    }
    uint64_t digits = (uint64_t)(int64_t)scaled;
    if (value < 0 && digits != 0)
        text_char(text, '-');
    text_uint(text, digits / unit, 1);
    if (decimals > 0) {
        text_char(text, '.');
        text_uint(text, digits % unit, decimals);
    }
}

/* Two upper-case digits a byte. */
void text_hex(struct text *text, const void *bytes, size_t size);

/* For logs and terminals: control characters and invalid UTF-8 become \xNN. */
void text_printable(struct text *text, const char *bytes, size_t size);

/* In quotes, as valid JSON whatever the bytes are: one that is not UTF-8 is taken as Latin-1. */
void text_json_string(struct text *text, const char *bytes, size_t size);

/* For occasional text; too slow for the data path. */
void text_format(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* The value of a hexadecimal digit in either case, or -1. */
static inline int hex_digit_value(int character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    character |= 0x20;
    return character >= 'a' && character <= 'f' ? character - 'a' + 10 : -1;
}

/* RTCM 2: words of 24 data and 6 parity bits as in GPS's own signal, sent six bits to a byte.
 * Each word's parity depends on the word before it, so a message cut from a stream spoils the next.
 * Messages are therefore read into their data bits, and written with parity of their own. */
#pragma once

#include "base/bytes.h"
#include "base/text.h"

enum { RTCM2_WORD_BYTES = 3, RTCM2_MESSAGE_MAX = (2 + 31) * RTCM2_WORD_BYTES };

/* Starts as zeros. */
struct rtcm2_reader {
    uint32_t bits;      /* the latest, newest lowest */
    unsigned bit_count; /* since the last word, up to a word's */
    size_t size;
    uint8_t message[RTCM2_MESSAGE_MAX];
};

/* The size of the message in `reader->message` that this byte completes, or 0. */
size_t rtcm2_read(struct rtcm2_reader *reader, uint8_t byte);

static inline unsigned rtcm2_type(const uint8_t *message)
{
    return message[1] >> 2;
}

/* `last_word` carries the parity from one message to the next, and starts as 0. */
void rtcm2_write(struct text *out, const uint8_t *message, size_t size, uint32_t *last_word);

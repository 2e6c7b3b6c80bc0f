#include "adapters/corrections/rtcm2.h"

#include "translate/raw/parity.h"

enum {
    WORD_BITS = 30,
    BITS_PER_BYTE = 6,
    WORD_MASK = 0x3FFFFFFF,
    DATA_MASK = 0xFFFFFF,
    BYTE_TAG = 0x40,
    PREAMBLE = 0x66,
    HEAD_SIZE = 2 * RTCM2_WORD_BYTES,
};

/* `before` ends in the last two bits of the word before. */
static uint32_t word_of(uint32_t data, uint32_t before)
{
    uint32_t sent = before & 1 ? data ^ DATA_MASK : data;
    return sent << GPS_PARITY_BITS | gps_parity(data, before);
}

static bool read_word(uint32_t bits, uint32_t before, uint32_t *data)
{
    *data = (before & 1 ? ~bits : bits) >> GPS_PARITY_BITS & DATA_MASK;
    return word_of(*data, before) == (bits & WORD_MASK);
}

/* What came before a first word may be lost, so each possibility is tried. */
static bool read_first_word(uint32_t bits, uint32_t *data)
{
    uint32_t start = bits >> (WORD_BITS - 8) & 0xFF;
    uint32_t inverted = start != PREAMBLE;
    return (start == PREAMBLE || start == (PREAMBLE ^ 0xFF)) &&
           (read_word(bits, inverted, data) || read_word(bits, inverted | 2, data));
}

static size_t take_bit(struct rtcm2_reader *reader, uint32_t bit)
{
    reader->bits = reader->bits << 1 | bit;
    reader->bit_count += reader->bit_count < WORD_BITS;
    if (reader->bit_count < WORD_BITS)
        return 0;
    uint32_t data = 0;
    if (reader->size > 0 && !read_word(reader->bits, reader->bits >> WORD_BITS, &data))
        reader->size = 0;
    if (reader->size == 0 && !read_first_word(reader->bits, &data))
        return 0;
    bytes_store(reader->message + reader->size, RTCM2_WORD_BYTES, MSB_FIRST, data);
    size_t size = reader->size += RTCM2_WORD_BYTES;
    reader->bit_count = 0;
    size_t data_words = reader->message[HEAD_SIZE - 1] >> 3;
    if (size < HEAD_SIZE + data_words * RTCM2_WORD_BYTES)
        return 0;
    reader->size = 0;
    return size;
}

size_t rtcm2_read(struct rtcm2_reader *reader, uint8_t byte)
{
    if (byte >> BITS_PER_BYTE != BYTE_TAG >> BITS_PER_BYTE) {
        if (byte != '\r' && byte != '\n')
            reader->size = reader->bit_count = 0;
        return 0;
    }
    size_t size = 0;
    for (unsigned i = 0; i < BITS_PER_BYTE; i++)
        size += take_bit(reader, (uint32_t)byte >> i & 1);
    return size;
}

void rtcm2_write(struct text *out, const uint8_t *message, size_t size, uint32_t *last_word)
{
    for (size_t at = 0; at < size; at += RTCM2_WORD_BYTES) {
        uint32_t data = (uint32_t)bytes_load(message + at, RTCM2_WORD_BYTES, MSB_FIRST);
        *last_word = word_of(data, *last_word);
        for (unsigned sent = 0; sent < WORD_BITS;) {
            unsigned byte = BYTE_TAG;
            for (unsigned i = 0; i < BITS_PER_BYTE; i++)
                byte |= (*last_word >> (WORD_BITS - ++sent) & 1) << i;
            text_char(out, (char)byte);
        }
    }
}

/* Coverage gives the fuzzer no reason to make a number huge or a word as long as its buffer, so
 * some mutations do just that. */
#include <ctype.h>

#include "fuzz.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t size_max);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t size_max, unsigned seed);

enum { WORD_MAX = 1100 };

static size_t random_below(uint32_t *state, size_t limit)
{
    *state = *state * 1664525 + 1013904223;
    return (*state >> 8) % limit;
}

static void write_extreme_number(struct text *out, uint32_t *state)
{
    static const char *const edges[] = {
        "0",     "90",    "180",        "256",        "360",        "9000",
        "18000", "32768", "2147483647", "2147483648", "4294967296", "9223372036854775807"};
    if (random_below(state, 4) == 0)
        text_char(out, '-');
    if (random_below(state, 3) == 0)
        text_add(out, edges[random_below(state, COUNT_OF(edges))]);
    else
        text_bytes(out, "99999999999999999999", 1 + random_below(state, 20));
    if (random_below(state, 2) == 0)
        text_bytes(out, ".999999999999", 2 + random_below(state, 12));
}

/* To about a power of two, as most limits are. */
static void write_stretched(struct text *out, uint8_t filler, uint32_t *state)
{
    size_t length = ((size_t)16 << random_below(state, 7)) - 4 + random_below(state, 9);
    while (length--)
        text_char(out, (char)filler);
}

static bool is_in_word(uint8_t byte)
{
    return isalnum(byte) || byte == '.' || byte == '-' || byte == '_';
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t size_max, unsigned seed)
{
    uint32_t state = seed;
    size_t start = size ? random_below(&state, size) : 0, end = start;
    if (size == 0 || !is_in_word(data[start]) || random_below(&state, 3) != 0)
        return LLVMFuzzerMutate(data, size, size_max);
    while (start > 0 && is_in_word(data[start - 1]))
        start--;
    while (end < size && is_in_word(data[end]))
        end++;
    char buffer[WORD_MAX];
    struct text word = text_over(buffer, sizeof buffer);
    if (isdigit(data[end - 1]) && random_below(&state, 8) != 0)
        write_extreme_number(&word, &state);
    else
        write_stretched(&word, data[start], &state);
    size_t length = text_length(&word), new_size = size - (end - start) + length;
    if (new_size > size_max)
        return LLVMFuzzerMutate(data, size, size_max);
    memmove(data + start + length, data + end, size - end);
    memcpy(data + start, buffer, length);
    return new_size;
}

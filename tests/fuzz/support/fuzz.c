#include "fuzz.h"

#include <stdio.h>

void broken(const char *condition, const char *file, int line, const void *bytes, size_t size)
{
    static char buffer[1 << 16];
    struct text shown = text_over(buffer, sizeof buffer);
    text_printable(&shown, bytes, size);
    fprintf(stderr, "%s:%d: broken: %s\n    by: %s\n", file, line, condition, text_string(&shown));
    abort();
}

uint8_t take_setting(struct cursor *input)
{
    const uint8_t *byte = cursor_take(input, 1);
    return byte ? *byte : 0;
}

uint8_t *exact_copy(const uint8_t *bytes, size_t size)
{
    return memcpy(must_allocate(size), bytes, size);
}

char *string_copy(struct cursor bytes)
{
    size_t length = strnlen((const char *)bytes.at, bytes.left);
    return memcpy(must_allocate(length + 1), bytes.at, length);
}

void feed_in_pieces(struct cursor bytes, uint8_t seed, piece_handler *on_piece, void *context)
{
    size_t longest = (size_t)2 << seed % 12;
    for (uint32_t random = seed; bytes.left > 0;) {
        random = random * 1664525 + 1013904223;
        size_t size = 1 + (random >> 16) % longest;
        if (seed == 0 || size > bytes.left)
            size = bytes.left;
        uint8_t *piece = exact_copy(cursor_take(&bytes, size), size);
        on_piece(context, piece, size);
        free(piece);
    }
}

void digest_add(uint64_t *digest, const void *bytes, size_t size)
{
    const uint64_t fnv_prime = 0x100000001B3;
    uint64_t sum = *digest + 1;
    for (size_t i = 0; i < size; i++)
        sum = (sum ^ ((const uint8_t *)bytes)[i]) * fnv_prime;
    *digest = sum;
}

void digest_add_string(uint64_t *digest, const char *string)
{
    digest_add(digest, string ? string : "", string ? strlen(string) + 1 : 0);
}

struct error unset_error(void)
{
    struct error error;
    memset(&error, '?', sizeof error);
    return error;
}

void check_error(const struct error *error)
{
    size_t length = strnlen(error->message, sizeof error->message);
    REQUIRE(length > 0 && length < sizeof error->message, error->message, length);
}

/* What every fuzz target needs. */
#pragma once

#include <stdlib.h>

#include "base/bytes.h"
#include "base/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A broken promise ends the run as a crash does, and shows the bytes that broke it. */
#define REQUIRE(condition, bytes, size) \
    ((condition) ? (void)0 : broken(#condition, __FILE__, __LINE__, bytes, size))

_Noreturn void broken(const char *condition, const char *file, int line, const void *bytes,
                      size_t size);

/* The input's next byte, as a setting of the target; 0 at its end. */
uint8_t take_setting(struct cursor *input);

/* Copies on the heap with no byte to spare, so that ASan sees any read past their end. */
uint8_t *exact_copy(const uint8_t *bytes, size_t size);
char *string_copy(struct cursor bytes);

/* Hands over the bytes in pieces, each an exact copy. `seed` picks their sizes, 0 meaning whole. */
typedef void piece_handler(void *context, const uint8_t *bytes, size_t size);
void feed_in_pieces(struct cursor bytes, uint8_t seed, piece_handler *on_piece, void *context);

/* For comparing all that two runs put out. A digest starts as 0. */
void digest_add(uint64_t *digest, const void *bytes, size_t size);
void digest_add_string(uint64_t *digest, const char *string);

/* Spoil an error before a call, and check after its failure that it says something. */
struct error unset_error(void);
void check_error(const struct error *error);

/* A file's bytes through the unpackers. The input is a byte that picks the pieces, and the file.
 *
 * Plain bytes pass unchanged. Whole or in pieces, an input gives the same result. */
#define ZLIB_CONST
#include <zlib.h>

#include "adapters/unpack/unpacker.h"
#include "support/formats.h"
#include "support/fuzz.h"

enum {
    STEPS_MAX = 200
}; /* beyond the bytes fed: gzip within gzip has no bound worth waiting for */

struct run {
    struct unpacker *unpacker;
    size_t steps_left, size;
    uLong checksum;
    char wrappings[200];
};

static void drain(struct run *run)
{
    for (struct cursor piece; run->steps_left && unpacker_next(run->unpacker, &piece);) {
        run->steps_left--;
        run->size += piece.left;
        run->checksum = crc32_z(run->checksum, piece.at, piece.left);
    }
}

static void on_piece(void *context, const uint8_t *bytes, size_t size)
{
    struct run *run = context;
    if (run->steps_left) {
        run->steps_left += 8;
        unpacker_feed(run->unpacker, bytes, size);
        drain(run);
    }
}

static struct run unpack(struct cursor bytes, uint8_t pieces)
{
    struct run run = {.unpacker = unpacker_new(), .steps_left = STEPS_MAX};
    feed_in_pieces(bytes, pieces, on_piece, &run);
    unpacker_end(run.unpacker);
    drain(&run);
    struct text wrappings = text_over(run.wrappings, sizeof run.wrappings);
    unpacker_describe(run.unpacker, &wrappings);
    text_string(&wrappings);
    if (unpacker_problem(run.unpacker))
        check_printable(unpacker_problem(run.unpacker));
    unpacker_free(run.unpacker);
    return run;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cursor input = {data, size};
    uint8_t pieces = take_setting(&input);
    struct run whole = unpack(input, 0), cut = unpack(input, pieces);
    if (!whole.wrappings[0])
        REQUIRE(whole.size == input.left && whole.checksum == crc32_z(0, input.at, input.left),
                input.at, input.left);
    /* A file that shows the signs of two wrappings is taken for whichever is seen first. */
    if (whole.steps_left && cut.steps_left && strcmp(whole.wrappings, cut.wrappings) == 0)
        REQUIRE(whole.size == cut.size && whole.checksum == cut.checksum, input.at, input.left);
    return 0;
}

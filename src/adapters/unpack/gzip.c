/* gzip, of any number of members. After a damaged one it goes on with the next. */
#define ZLIB_CONST
#include <inttypes.h>
#include <limits.h>
#include <zlib.h>

#include "adapters/unpack/packing.h"

static const uint8_t magic[] = {0x1F, 0x8B, Z_DEFLATED};

struct gzip {
    z_stream zlib;
    bool is_set_up, in_member;
    size_t magic_seen; /* between members */
    uint64_t position;
};

static bool recognises(struct cursor head, bool is_whole)
{
    (void)is_whole;
    const uint8_t reserved_flags = 0xE0;
    return head.left > sizeof magic && memcmp(head.at, magic, sizeof magic) == 0 &&
           !(head.at[sizeof magic] & reserved_flags);
}

/* Returns how many of the bytes it took. */
static size_t inflate_some(struct gzip *gzip, struct cursor bytes, const struct packing_turn *turn)
{
    z_stream *zlib = &gzip->zlib;
    uInt offered = bytes.left < UINT_MAX ? (uInt)bytes.left : UINT_MAX;
    zlib->next_in = bytes.at;
    zlib->avail_in = offered;
    zlib->next_out = (Bytef *)turn->out->at;
    zlib->avail_out = PACKING_OUTPUT_MAX;
    int result = inflate(zlib, Z_NO_FLUSH);
    text_claim(turn->out, PACKING_OUTPUT_MAX - zlib->avail_out);
    size_t taken = offered - zlib->avail_in;
    gzip->in_member = result == Z_OK || result == Z_BUF_ERROR;
    if (!gzip->in_member && result != Z_STREAM_END)
        fail(turn->problem, "its gzip data is damaged at or before byte %" PRIu64 " (%s)",
             gzip->position + taken, zlib->msg ? zlib->msg : zError(result));
    return taken;
}

static void begin_member(struct gzip *gzip, const struct packing_turn *turn)
{
    const int gzip_only = 16 + MAX_WBITS;
    gzip->magic_seen = 0;
    int result = gzip->is_set_up ? inflateReset(&gzip->zlib) : inflateInit2(&gzip->zlib, gzip_only);
    if (result != Z_OK) {
        fail(turn->problem, "zlib cannot start: %s", zError(result));
        return;
    }
    gzip->is_set_up = true;
    inflate_some(gzip, (struct cursor){magic, sizeof magic}, turn);
}

/* Zeros between members are padding, as tapes and preallocated files have it. */
static void seek_member(struct gzip *gzip, const struct packing_turn *turn)
{
    bool complained = false;
    while (turn->input->left && gzip->magic_seen < sizeof magic) {
        uint8_t byte = *cursor_take(turn->input, 1);
        bool fits = byte == magic[gzip->magic_seen];
        gzip->magic_seen = fits ? gzip->magic_seen + 1 : byte == magic[0];
        gzip->position++;
        if (fits || byte == 0 || complained)
            continue;
        fail(turn->problem, "what follows its gzip data, from byte %" PRIu64 ", is not gzip",
             gzip->position);
        complained = true;
    }
    if (gzip->magic_seen == sizeof magic)
        begin_member(gzip, turn);
}

static void unpack(void *state, const struct packing_turn *turn)
{
    struct gzip *gzip = state;
    if (gzip->in_member) {
        size_t taken = inflate_some(gzip, *turn->input, turn);
        if (taken)
            cursor_take(turn->input, taken);
        gzip->position += taken;
    } else {
        seek_member(gzip, turn);
    }
    if (turn->is_last && text_length(turn->out) == 0 && (gzip->in_member || gzip->magic_seen))
        fail(turn->problem, "its gzip data is cut short, at byte %" PRIu64, gzip->position);
}

static void release(void *state)
{
    struct gzip *gzip = state;
    if (gzip->is_set_up)
        inflateEnd(&gzip->zlib);
}

const struct packing gzip_packing = {"gzip", recognises, sizeof(struct gzip), unpack, release};

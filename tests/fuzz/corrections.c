/* A correction stream through the sieve and the guard. The input is a byte of `enum settings`, a
 * byte that picks the pieces, and the stream.
 *
 * What would be written holds no SiRF or NMEA frame at any offset, and RTCM 2 reads back. Whole or
 * in pieces, an input gives the same result. */
#include "adapters/corrections/guard.h"
#include "support/framing.h"
#include "support/fuzz.h"

enum settings { AS_IT_IS = 1, AS_RTCM2 = 2 /* the bytes are data bits, and get their parity */ };

struct run {
    struct sieve sieve;
    struct guard guard;
    struct rtcm2_reader receiver;
    struct text written;
    uint64_t digests[FORMAT_SBP + 1]; /* by format, since RTCM 2 is found in a pass of its own */
};

static void check_reads_back(struct run *run, const struct correction *sent, struct text *out)
{
    size_t size = 0;
    for (const char *at = out->start; at < out->at; at++)
        size = rtcm2_read(&run->receiver, (uint8_t)*at);
    REQUIRE(size == sent->size && memcmp(run->receiver.message, sent->bytes, size) == 0,
            sent->bytes, sent->size);
}

static void on_message(void *context, const struct correction *message)
{
    struct run *run = context;
    digest_add(&run->digests[message->format], message->bytes, message->size);
    if (message->kind != CORRECTION_TIMELY && message->kind != CORRECTION_STATION)
        return;
    char buffer[CORRECTION_MAX + 1];
    struct text out = text_over(buffer, sizeof buffer);
    bool passed = guard_pass(&run->guard, message, &out);
    REQUIRE(message->size <= CORRECTION_MAX && !out.overflowed, message->bytes, message->size);
    REQUIRE(passed == (text_length(&out) > 0), message->bytes, message->size);
    if (passed && message->format == FORMAT_RTCM2)
        check_reads_back(run, message, &out);
    text_bytes(&run->written, buffer, text_length(&out));
}

static void on_piece(void *context, const uint8_t *bytes, size_t size)
{
    sieve_feed(&((struct run *)context)->sieve, bytes, size);
}

/* Wherever a SiRF receiver starts to listen, it must find nothing to obey. */
static void check_no_command(const struct text *written)
{
    const uint8_t *bytes = (const uint8_t *)written->start;
    for (size_t at = 0, size = text_length(written); at < size; at++) {
        struct frame frame;
        if (frame_match(bytes + at, size - at, &frame) == MATCH_FRAME)
            REQUIRE(frame.protocol != PROTOCOL_SIRF && frame.protocol != PROTOCOL_NMEA, bytes,
                    size);
    }
}

static uint64_t sift(struct cursor bytes, uint8_t pieces)
{
    static char buffer[1 << 16];
    struct run run = {.written = text_over(buffer, sizeof buffer)};
    sieve_init(&run.sieve, on_message, &run);
    feed_in_pieces(bytes, pieces, on_piece, &run);
    check_no_command(&run.written);
    uint64_t digest = 0;
    digest_add(&digest, run.digests, sizeof run.digests);
    return digest;
}

static struct cursor with_parity(struct cursor bytes)
{
    static char buffer[1 << 16];
    struct text out = text_over(buffer, sizeof buffer);
    rtcm2_write(&out, bytes.at, bytes.left - bytes.left % RTCM2_WORD_BYTES, &(uint32_t){0});
    return (struct cursor){(const uint8_t *)buffer, text_length(&out)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cursor bytes = {data, size};
    uint8_t settings = take_setting(&bytes), pieces = take_setting(&bytes);
    if (!(settings & AS_IT_IS))
        bytes = settings & AS_RTCM2 ? with_parity(bytes) : mend_frames(bytes);
    REQUIRE(sift(bytes, pieces) == sift(bytes, 0), bytes.at, bytes.left);
    return 0;
}

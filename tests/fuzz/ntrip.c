/* A caster's reply. The input is a byte that picks the pieces, and the reply.
 *
 * Data comes only after status 200, and the problem is printable text. Whole or in pieces, an input
 * gives the same result. */
#include "adapters/ntrip/reply.h"
#include "support/formats.h"
#include "support/fuzz.h"

struct run {
    struct ntrip_reply reply;
    size_t data_size;
    uint64_t digest;
};

static void on_data(void *context, const uint8_t *bytes, size_t size)
{
    struct run *run = context;
    REQUIRE(run->reply.status == 200 && !ntrip_is_final(run->reply.outcome), bytes, size);
    run->data_size += size;
    for (size_t i = 0; i < size; i++)
        digest_add(&run->digest, bytes + i, 1);
}

static void on_piece(void *context, const uint8_t *bytes, size_t size)
{
    ntrip_reply_feed(&((struct run *)context)->reply, bytes, size);
}

static uint64_t read_reply(struct cursor bytes, uint8_t pieces)
{
    struct run run = {0};
    ntrip_reply_init(&run.reply, "BASE1", on_data, &run);
    feed_in_pieces(bytes, pieces, on_piece, &run);
    ntrip_reply_finish(&run.reply);
    REQUIRE(ntrip_is_final(run.reply.outcome) && run.data_size <= bytes.left, bytes.at, bytes.left);
    struct error problem = ntrip_reply_problem(&run.reply);
    check_error(&problem);
    check_printable(problem.message);
    digest_add_string(&run.digest, problem.message);
    return run.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cursor input = {data, size};
    uint8_t pieces = take_setting(&input);
    REQUIRE(read_reply(input, pieces) == read_reply(input, 0), input.at, input.left);
    return 0;
}

/* A request to our caster, which is also read as a caster's answer to our upload. The input is a
 * byte that picks the pieces, and the text.
 *
 * Our own client understands each answer, and only the right login passes. Whole or in pieces, an
 * input gives the same result. */
#include "adapters/ntrip/caster/answer.h"
#include "adapters/ntrip/caster/logins.h"
#include "adapters/ntrip/reply.h"
#include "adapters/ntrip/upload.h"
#include "support/fuzz.h"

struct run {
    struct petition petition;
    struct upload_answer upload;
};

static void on_piece(void *context, const uint8_t *bytes, size_t size)
{
    struct run *run = context;
    petition_feed(&run->petition, bytes, size);
    upload_answer_feed(&run->upload, bytes, size);
}

static void ignore_data(void *context, const uint8_t *bytes, size_t size)
{
    (void)context, (void)bytes, (void)size;
}

/* As our own client takes it. */
static enum ntrip_outcome outcome_of(const struct text *answer)
{
    struct ntrip_reply reply;
    REQUIRE(!answer->overflowed, answer->start, text_length(answer));
    ntrip_reply_init(&reply, "BASE", ignore_data, NULL);
    ntrip_reply_feed(&reply, (const uint8_t *)answer->start, text_length(answer));
    return reply.outcome;
}

static void check_answers(const struct petition *petition, struct cursor input)
{
    static const struct stream_listing listing = {"BASE", "roof", "RTCM 3", "", "", .carriers = 1};
    char buffer[ANSWER_MAX];
    struct text stream = text_over(buffer, sizeof buffer), table = stream, refusal = stream;
    answer_with_stream(&stream, petition, "1");
    REQUIRE(outcome_of(&stream) == NTRIP_STREAMING, input.at, input.left);
    answer_with_table(&table, petition, "1", &listing);
    REQUIRE(outcome_of(&table) == NTRIP_NO_MOUNTPOINT, input.at, input.left);
    answer_with_refusal(&refusal, petition, "1", REFUSAL_LOGIN);
    REQUIRE(outcome_of(&refusal) == NTRIP_UNAUTHORIZED, input.at, input.left);
}

static void check_login(const struct petition *petition, struct cursor input)
{
    struct logins logins = {0};
    logins_expect(&logins, "a", "bcd");
    bool is_good = logins_check(&logins, petition, (struct client_place){{1}}, 1) == LOGIN_GOOD;
    REQUIRE(is_good == (strcmp(petition->login, "YTpiY2Q") == 0), input.at, input.left);
}

static uint64_t read_text(struct cursor input, uint8_t pieces, int version)
{
    struct run run = {.upload.version = version};
    feed_in_pieces(input, pieces, on_piece, &run);
    upload_answer_finish(&run.upload);
    const struct petition *petition = &run.petition;
    REQUIRE(petition->state != PETITION_PENDING || input.left <= PETITION_MAX, input.at,
            input.left);
    REQUIRE(run.upload.outcome != UPLOAD_PENDING, input.at, input.left);
    check_answers(petition, input);
    check_login(petition, input);
    uint8_t facts[] = {(uint8_t)petition->state, (uint8_t)petition_dialect(petition)};
    uint64_t digest = 0;
    digest_add(&digest, facts, sizeof facts);
    digest_add_string(&digest, petition->mountpoint);
    digest_add_string(&digest, petition->login);
    digest_add_string(&digest, upload_advice(run.upload.outcome));
    return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cursor input = {data, size};
    uint8_t pieces = take_setting(&input);
    int version = 1 + pieces % 2;
    REQUIRE(read_text(input, pieces, version) == read_text(input, 0, version), input.at,
            input.left);
    return 0;
}

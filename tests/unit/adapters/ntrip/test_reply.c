#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "adapters/ntrip/reply.h"

/* After our headers, since cmocka's fail() is a macro. */
#include <cmocka.h>

#define ICY "ICY 200 OK\r\n"
#define OK "HTTP/1.1 200 OK\r\n"
#define CHUNKED OK "transfer-encoding:Chunked\r\n\r\n"
#define TABLE "SOURCETABLE 200 OK\r\nContent-Type: text/plain\r\n\r\n"
#define RTCM2 "fABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

struct example {
    const char *reply;
    enum ntrip_outcome outcome; /* before the connection closes */
    const char *data;
    const char *problem; /* a part of it, once it has closed */
};

/* clang-format off */
static const struct example examples[] = {
    {ICY,                                         NTRIP_STREAMING, "", "ended the stream"},
    {ICY "\xD3\x01\r\n",                          NTRIP_STREAMING, "\xD3\x01\r\n", ""},
    {ICY "\r\n\xD3\x01",                          NTRIP_STREAMING, "\xD3\x01", ""},
    {ICY "Server: x\r\nDate: y\r\n\r\nab: c\r\n", NTRIP_STREAMING, "ab: c\r\n", ""},
    {ICY "Server: x\r\n\xD3\x01",                 NTRIP_STREAMING, "\xD3\x01", ""},
    {ICY "UJ\x01:\n",                             NTRIP_STREAMING, "UJ\x01:\n", ""},
    {ICY "ab:\xD3\x01",                           NTRIP_STREAMING, "ab:\xD3\x01", ""},
    {ICY RTCM2,                                   NTRIP_STREAMING, RTCM2, ""},
    {"\r\nICY 200 OK\n\n\xD3",                    NTRIP_STREAMING, "\xD3", ""},
    {OK "Content-Type: gnss/data\r\n\r\n5\r\n",   NTRIP_STREAMING, "5\r\n", ""},
    {OK "Content-Type: text/plain\r\n\r\nSTRAW",  NTRIP_STREAMING, "STRAW", ""},
    {"HTTP/1.1 200 Gr\xFC\xDF\r\n\r\nx",          NTRIP_STREAMING, "x", ""},
    {CHUNKED "2\r\nab\r\n00A;x=1\r\n\r\n23456789\r\n3\r\nc",
                                                  NTRIP_STREAMING, "ab\r\n23456789c", ""},
    {CHUNKED "1\r\na\r\n0\r\n\r\n1\r\nb",         NTRIP_ENDED, "a", "ended"},
    {CHUNKED "1\r\na\r\n\xD3",                    NTRIP_BROKEN_CHUNKS, "a", "ntrip1://"},
    {CHUNKED "100000000\r\na",                    NTRIP_BROKEN_CHUNKS, "", ""},

    {TABLE "CAS;x\r\nSTR;A;\r\nSTR;B;\r\nSTR;C;\r\nSTR;D;\r\nSTR;E;\r\nENDSOURCETABLE\r\n",
        NTRIP_NO_MOUNTPOINT, "", "no mountpoint BASE1; choose one of A, B, C, D and 1 more"},
    {TABLE "STR;BASE22;\r\nSTR;base1;\r\nSTR;BASE2;\r\n", NTRIP_PENDING, "", "mean base1?"},
    {TABLE "STR;BASE1;\r\nENDSOURCETABLE\r\n",    NTRIP_NO_MOUNTPOINT, "", "may be down"},
    {TABLE "STR;\x1B[2J;\r\n",                    NTRIP_PENDING, "", "one of \\x1B[2J"},
    {TABLE "ENDSOURCETABLE\r\n",                  NTRIP_NO_MOUNTPOINT, "", "spelling"},
    {OK "Content-Type: text/plain\r\n\r\nSTR;X;\r\n", NTRIP_PENDING, "", "one of X"},
    {OK "Content-Type: gnss/sourcetable\r\nTransfer-Encoding: chunked\r\n\r\n"
        "5\r\nSTR;X\r\n4\r\nY;\r\n\r\n0\r\n",     NTRIP_NO_MOUNTPOINT, "", "one of XY"},

    {"HTTP/1.0 401 Unauthorized\r\n",             NTRIP_UNAUTHORIZED, "", "password"},
    {"ICY 401 Unauthorized\r\n",                  NTRIP_UNAUTHORIZED, "", "password"},
    {"ERROR - Bad Password",                      NTRIP_PENDING, "", "password"},
    {"ERROR - Bad Mountpoint\r\n",                NTRIP_NO_MOUNTPOINT, "", "BASE1"},
    {"HTTP/1.1 403 Forbidden\r\n",                NTRIP_FORBIDDEN, "", "subscription"},
    {"HTTP/1.1 404 Not Found\r\n",                NTRIP_NO_MOUNTPOINT, "", "BASE1"},
    {"HTTP/1.1 400 Bad Request\r\n",              NTRIP_BAD_REQUEST, "", "understand"},
    {"HTTP/1.1 503 Busy\r\n",                     NTRIP_UNAVAILABLE, "", "status 503"},
    {"HTTP/1.1 302 Found\r\nLocation: http://u:secret@there/M?secret\r\n\r\n",
                                                  NTRIP_REDIRECTED, "", "to there/M, but"},
    {"HTTP/1.1 301 Moved\r\n",                    NTRIP_PENDING, "", "another address"},
    {OK "Content-Type: text/html\r\n\r\n<html>",  NTRIP_WEB_PAGE, "", "web page"},
    {"SSH-2.0-OpenSSH\r\n",                       NTRIP_NOT_A_CASTER, "", "not NTRIP"},
    {"HTTP/1.1 4294967496 OK\r\n",                NTRIP_NOT_A_CASTER, "", "not NTRIP"},
    {"\xD3\x01",                                  NTRIP_NOT_A_CASTER, "", "tcp://"},
    {OK "Server",                                 NTRIP_PENDING, "", "no answer"},
    {"",                                          NTRIP_PENDING, "", "no answer"},
};
/* clang-format on */

struct result {
    enum ntrip_outcome outcome;
    char data[256];
    struct error problem;
};

static void on_data(void *context, const uint8_t *bytes, size_t size)
{
    text_bytes(context, bytes, size);
}

static struct result read_reply(const char *bytes, size_t size, size_t first, size_t step)
{
    struct result result = {0};
    struct text data = text_over(result.data, sizeof result.data);
    struct ntrip_reply reply;
    ntrip_reply_init(&reply, "BASE1", on_data, &data);
    ntrip_reply_feed(&reply, (const uint8_t *)bytes, first);
    for (size_t at = first; at < size; at += step)
        ntrip_reply_feed(&reply, (const uint8_t *)bytes + at, size - at < step ? size - at : step);
    result.outcome = reply.outcome;
    ntrip_reply_finish(&reply);
    assert_true(ntrip_is_final(reply.outcome));
    result.problem = ntrip_reply_problem(&reply);
    return result;
}

static void check(const struct example *example, struct result result)
{
    if (result.outcome != example->outcome || strcmp(result.data, example->data) != 0 ||
        !strstr(result.problem.message, example->problem))
        fail_msg("%.80s: outcome %d, data '%s', %s", example->reply, result.outcome, result.data,
                 result.problem.message);
}

static void each_reply_is_read_however_it_is_split(void **state)
{
    (void)state;
    for (const struct example *example = examples; example < examples + COUNT_OF(examples);
         example++) {
        size_t size = strlen(example->reply);
        check(example, read_reply(example->reply, size, 0, 1));
        for (size_t split = 0; split <= size; split++)
            check(example, read_reply(example->reply, size, split, size));
    }
}

static void check_padded(const char *start, size_t padding, struct example end)
{
    static char buffer[2 * NTRIP_HEAD_MAX];
    struct text reply = text_over(buffer, sizeof buffer);
    text_add(&reply, start);
    while (padding--)
        text_char(&reply, 'x');
    text_add(&reply, end.reply);
    check(&end, read_reply(buffer, text_length(&reply), 0, 1000));
}

static void long_lines_pass_but_an_endless_head_does_not(void **state)
{
    (void)state;
    check_padded(OK "Cookie: ", 9000, (struct example){"\r\n\r\nab", NTRIP_STREAMING, "ab", ""});
    check_padded(OK "Cookie: ", NTRIP_HEAD_MAX,
                 (struct example){"\r\n\r\nab", NTRIP_HEAD_TOO_LONG, "", "16 KiB"});
    check_padded("", NTRIP_HEAD_MAX, (struct example){"x", NTRIP_NOT_A_CASTER, "", "not NTRIP"});
    check_padded(TABLE "STR;A;", 20000, (struct example){"\nSTR;B;\n", NTRIP_PENDING, "", "A, B"});
    /* What is kept of this location would be all password. */
    check_padded("HTTP/1.1 302 Found\r\nLocation: http://u:", 300,
                 (struct example){"@there/\r\n\r\n", NTRIP_REDIRECTED, "", "another address"});
}

static void damaged_replies_do_not_depend_on_the_split(void **state)
{
    (void)state;
    unsigned seed = 1;
    for (int round = 0; round < 20000; round++) {
        char bytes[256];
        const char *original = examples[(size_t)rand_r(&seed) % COUNT_OF(examples)].reply;
        size_t size = strlen(original) + 1;
        memcpy(bytes, original, size);
        bytes[(size_t)rand_r(&seed) % size] = (char)rand_r(&seed);
        bytes[(size_t)rand_r(&seed) % size] = "\r\n:;0"[rand_r(&seed) % 5];
        struct result whole = read_reply(bytes, size, size, 1);
        struct result split = read_reply(bytes, size, 0, 1 + (size_t)rand_r(&seed) % 7);
        assert_int_equal(whole.outcome, split.outcome);
        assert_memory_equal(whole.data, split.data, sizeof whole.data);
        assert_string_equal(whole.problem.message, split.problem.message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_reply_is_read_however_it_is_split),
        cmocka_unit_test(long_lines_pass_but_an_endless_head_does_not),
        cmocka_unit_test(damaged_replies_do_not_depend_on_the_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

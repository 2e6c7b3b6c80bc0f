#include "support/decoded.h"

#include <setjmp.h>
#include <stdarg.h>

#include "adapters/schema/decode.h"
#include "adapters/schema/print.h"

#include <cmocka.h>

const char *with_quotes(const char *json)
{
    static char buffer[2000];
    assert_true(strlen(json) < sizeof buffer);
    for (size_t i = 0; i == 0 || json[i - 1]; i++)
        buffer[i] = (char)(json[i] == '\'' ? '"' : json[i]);
    return buffer;
}

json_t *decode_hex(const struct catalog *catalog, const char *hex)
{
    uint8_t bytes[FRAME_MAX] = {0};
    size_t size = strlen(hex) / 2;
    assert_true(strlen(hex) % 2 == 0 && size <= sizeof bytes);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(16 * hex_digit_value(hex[2 * i]) + hex_digit_value(hex[2 * i + 1]));
    struct frame frame = {.id = bytes[0], .payload = {bytes, size}};
    if (!catalog->id_in_payload)
        cursor_take(&frame.payload, 1);
    return catalog_decode(catalog, &frame);
}

void expect_decoded(const struct catalog *catalog, const char *hex, const char *expected)
{
    static char buffer[DECODED_TEXT_MAX];
    struct text line = text_over(buffer, sizeof buffer);
    json_t *decoded = decode_hex(catalog, hex);
    print_json(&line, decoded);
    json_decref(decoded);
    if (!strstr(text_string(&line), with_quotes(expected)))
        fail_msg("%s lacks %s", buffer, expected);
}

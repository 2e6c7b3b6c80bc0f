#include <stdio.h>

#include "base/suggest.h"
#include "base/text.h"
#include "support/testing.h"

static const char *fixed(double value, int decimals)
{
    static char buffer[40];
    struct text text = text_over(buffer, sizeof buffer);
    text_fixed(&text, value, decimals);
    return text.overflowed ? "refused" : text_string(&text);
}

static void fixed_decimals(UNUSED_STATE)
{
    assert_string_equal(fixed(0, 0), "0");
    assert_string_equal(fixed(-0.0004, 3), "0.000");
    assert_string_equal(fixed(-0.0006, 3), "-0.001");
    assert_string_equal(fixed(9.9996, 3), "10.000");
    assert_string_equal(fixed(-179.123456789, 9), "-179.123456789");
    assert_string_equal(fixed(NAN, 1), "refused");
    assert_string_equal(fixed(-INFINITY, 1), "refused");
    assert_string_equal(fixed(1e300, 1), "refused");
}

static void numbers_agree_with_printf(UNUSED_STATE)
{
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        int decimals = i % 10;
        double units = floor(random_between(&seed, -1, 1) * pow(10, 1 + i % 13));
        char expected[40], buffer[40];
        snprintf(expected, sizeof expected, "%.*f", decimals, units / pow(10, decimals));
        assert_string_equal(fixed(units / pow(10, decimals), decimals), expected);

        uint64_t whole = random_next(&seed) >> i % 64;
        struct text text = text_over(buffer, sizeof buffer);
        text_uint(&text, whole, decimals + 1);
        snprintf(expected, sizeof expected, "%0*llu", decimals + 1, (unsigned long long)whole);
        assert_string_equal(text_string(&text), expected);
    }
}

static void what_does_not_fit_is_dropped_whole(UNUSED_STATE)
{
    char buffer[6];
    struct text text = text_over(buffer, sizeof buffer);
    text_add(&text, "abc");
    text_format(&text, "%d", 123);
    text_uint(&text, 123, 1);
    assert_true(text.overflowed);
    assert_string_equal(text_string(&text), "abc");
}

static void foreign_text_stays_text(UNUSED_STATE)
{
    static const char bytes[] = "a\"\\\n\x1b\xC3\xA9\xFF\xC0\x80\xED\xA0\x80\xC2\x9B\xE2\x82";
    char buffer[200];
    struct text text = text_over(buffer, sizeof buffer);
    text_json_string(&text, bytes, sizeof bytes - 1);
    assert_string_equal(text_string(&text), "\"a\\\"\\\\\\u000A\\u001B\xC3\xA9\\u00FF\\u00C0\\u0080"
                                            "\\u00ED\\u00A0\\u0080\\u00C2\\u009B\\u00E2\\u0082\"");
    text = text_over(buffer, sizeof buffer);
    text_printable(&text, bytes, 8);
    assert_string_equal(text_string(&text), "a\"\\\\x0A\\x1B\xC3\xA9\\xFF");
}

static const char *suggested(const char *typed)
{
    static const char *const words[] = {"source", "baud", "date", "max_rate", "max_clients"};
    struct suggestion suggestion = {.typed = typed};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        suggestion_offer(&suggestion, words[i]);
    return suggestion.best ? suggestion.best : "";
}

static void suggests_only_what_is_near(UNUSED_STATE)
{
    assert_string_equal(suggested("BUAD"), "baud");
    assert_string_equal(suggested("maxrate"), "max_rate");
    assert_string_equal(suggested("clients"), "max_clients");
    assert_string_equal(suggested("elephant"), "");
}

RUN_TESTS(TEST(fixed_decimals), TEST(numbers_agree_with_printf),
          TEST(what_does_not_fit_is_dropped_whole), TEST(foreign_text_stays_text),
          TEST(suggests_only_what_is_near))

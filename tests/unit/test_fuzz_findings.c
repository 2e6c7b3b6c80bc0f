/* What the fuzzers have found, each reduced and widened to its kind. */
#include "adapters/catalog.h"
#include "support/testing.h"

static bool builds_with_data(const char *data, struct text *out, struct error *error)
{
    json_t *fields = json_pack("{ss}", "data", data);
    bool built = catalog_build("PSRF107", fields, out, error);
    json_decref(fields);
    return built;
}

static void blank_text_does_not_pass_for_a_required_nmea_field(UNUSED_STATE)
{
    char buffer[100];
    struct text out = text_over(buffer, sizeof buffer);
    struct error error;
    assert_false(builds_with_data("", &out, &error));
    assert_non_null(strstr(error.message, "data is missing"));
    assert_false(builds_with_data("  ", &out, &error));
    assert_true(builds_with_data("1", &out, &error));
    assert_string_equal(text_string(&out), "$PSRF107,1*3C\r\n");
}

RUN_TESTS(TEST(blank_text_does_not_pass_for_a_required_nmea_field))

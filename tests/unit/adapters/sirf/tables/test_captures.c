/* The tables against recordings of real receivers, and against the manuals' headings. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "adapters/catalog.h"
#include "adapters/scanner.h"
#include "adapters/schema/decode.h"
#include "adapters/sirf/layouts.h"
#include "adapters/sirf/tables/catalog.h"

#include <cmocka.h>

static FILE *open_reference(const char *name)
{
    char path[100];
    snprintf(path, sizeof path, "../shared/%s", name);
    FILE *file = fopen(path, "rb");
    if (!file) {
        print_message("%s is absent\n", path);
        skip();
    }
    return file;
}

static void scan(const char *name, frame_handler *on_frame, void *context)
{
    FILE *file = open_reference(name);
    struct scanner scanner;
    scanner_init(&scanner, on_frame, context);
    uint8_t bytes[4096];
    for (size_t size; (size = fread(bytes, 1, sizeof bytes, file)) > 0;)
        scanner_feed(&scanner, bytes, size);
    scanner_finish(&scanner);
    fclose(file);
}

static bool is_in_no_manual(const struct frame *frame)
{
    static const uint8_t ids[] = {27, 51, 68, 91, 93, 98, 253};
    return memchr(ids, frame->id, sizeof ids) || (frame->id == 56 && frame->payload.at[1] == 5);
}

static void check_frame(void *count, const struct frame *frame)
{
    if (frame->protocol != PROTOCOL_SIRF || is_in_no_manual(frame))
        return;
    json_t *decoded = catalog_decode(&sirf_catalog, frame);
    const char *name = json_string_value(json_object_get(decoded, "name"));
    bool from_logger = frame->id == MID_GEODETIC && frame->payload.left == 95;
    size_t extra = json_string_length(json_object_get(decoded, "extra")) / 2;
    if (!name || json_object_get(decoded, "short") || extra != (from_logger ? 4 : 0))
        fail_msg("MID %u of %zu bytes fits no table", frame->id, frame->payload.left);

    char bytes[FRAME_MAX];
    struct text built = text_over(bytes, sizeof bytes);
    struct error error;
    if (!catalog_build(name, json_object_get(decoded, "fields"), &built, &error))
        fail_msg("%s", error.message);
    assert_int_equal(text_length(&built) + extra, frame->size);
    assert_memory_equal(bytes + (frame->payload.at - frame->bytes), frame->payload.at,
                        frame->payload.left - extra);
    json_decref(decoded);
    ++*(size_t *)count;
}

static void frames_decode_at_their_length_and_build_again(void **state)
{
    (void)state;
    static const char *const captures[] = {
        "captures/sirf/bu303-moving.log",  "captures/sirf/bu303-nofix.log",
        "captures/sirf/logger-moving.sbn", "captures/sirf/sirf2.log",
        "captures/sirf/ublox-sirf1.log",   "captures/osp/sirfstarv.log",
        "captures/osp/sirfstarv-raw.pkt",
    };
    for (size_t i = 0; i < COUNT_OF(captures); i++) {
        size_t count = 0;
        scan(captures[i], check_frame, &count);
        assert_true(count > 30);
    }
}

static double number(const json_t *fields, const char *name)
{
    assert_true(json_is_number(json_object_get(fields, name)));
    return json_number_value(json_object_get(fields, name));
}

/* An epoch's measurements come before the MID 7 that holds their clock bias. */
struct physics {
    double shortest_m, longest_m;
    size_t ranges, orbits;
};

static void check_physics(void *context, const struct frame *frame)
{
    const double light_m_per_ns = 0.299792458;
    struct physics *seen = context;
    json_t *decoded = catalog_decode(&sirf_catalog, frame);
    const json_t *fields = json_object_get(decoded, "fields");
    /* Without this flag, SiRFstarV reports ranges that are many milliseconds short. */
    const int settled = 0x08;
    if (frame->id == 28 && (int)number(fields, "sync_flags") & settled) {
        seen->shortest_m = fmin(seen->shortest_m, number(fields, "pseudorange"));
        seen->longest_m = fmax(seen->longest_m, number(fields, "pseudorange"));
        seen->ranges++;
    } else if (frame->id == MID_CLOCK_STATUS && seen->longest_m > 0) {
        double bias_m = number(fields, "clock_bias") * light_m_per_ns;
        assert_in_range(llround(seen->shortest_m - bias_m), 19000000, 26000000);
        assert_in_range(llround(seen->longest_m - bias_m), 19000000, 26000000);
        seen->shortest_m = INFINITY;
        seen->longest_m = 0;
    } else if (frame->id == 30 && number(fields, "ephemeris_flag") != 0) {
        double radius_m = hypot(hypot(number(fields, "position_x"), number(fields, "position_y")),
                                number(fields, "position_z"));
        bool glonass = number(fields, "svid") > 64;
        assert_true(fabs(radius_m / (glonass ? 25.51e6 : 26.56e6) - 1) < 0.025);
        seen->orbits++;
    }
    json_decref(decoded);
}

static void ranges_and_orbits_are_those_of_satellites(void **state)
{
    (void)state;
    struct physics seen = {.shortest_m = INFINITY};
    scan("captures/osp/sirfstarv-raw.pkt", check_physics, &seen);
    assert_true(seen.ranges > 2000 && seen.orbits > 2000);
}

/* "4.11. Title - MID 56,65". The list of contents has them too, followed by a tab. */
static void every_osp_section_has_its_message(void **state)
{
    (void)state;
    FILE *manual = open_reference("specs/osp-gnss-extensions-manual.txt");
    size_t sections = 0;
    for (char line[8192]; fgets(line, sizeof line, manual);) {
        if (strstr(line, "4.") != line || line[2] == ' ' || strchr(line, '\t'))
            continue;
        char *at = line + strlen(line);
        while (at > line && strchr("0123456789, \n", at[-1]))
            at--;
        unsigned id = (unsigned)strtoul(at, &at, 10);
        int sub_id = *at == ',' ? (int)strtol(at + 1, NULL, 10) : NO_SUB_ID;
        if (!catalog_find_id(&sirf_catalog, id, sub_id))
            fail_msg("no message for %s", line);
        sections++;
    }
    fclose(manual);
    assert_int_equal(sections, 112);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_decode_at_their_length_and_build_again),
        cmocka_unit_test(ranges_and_orbits_are_those_of_satellites),
        cmocka_unit_test(every_osp_section_has_its_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

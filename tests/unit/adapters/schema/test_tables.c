#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include "adapters/sbp/layouts.h"
#include "adapters/schema/build.h"
#include "adapters/schema/notation.h"
#include "support/catalog_check.h"
#include "support/decoded.h"

#include <cmocka.h>

/* clang-format off */
static const union row numbers[] = {
    INPUT(1, mask)
        NUM(S16, angle, 0.01, "deg")    RANGE(-20, 90)
        INT(U8, prn, "")                ONE_OF(0) RANGE(120, 138) DEFAULT(0)
                                        NOTE("0 is") NOTE("any")
        RESERVED(reserved, 1)
        OPTIONAL
        INT(U8, tail, "")
    OUTPUT(2, wide)
        INT(U64, big, "")
        NUM(F32, narrow, 1, "")
        NUM(F64, broad, 1, "")
    OUTPUT(3, orbit)
        WORD_ORDER(swapped)
        NUM(F64, radius, 1, "m")        TYPICAL(2e7)
    END_TABLE
};

static const union row shapes[] = {
    IN_OUT(4, sky)
        INT(U8, count, "")
        GROUP(satellites)               COUNTED_BY(count)
            GROUP(sid)
                LAYOUT(SBP_SIGNAL)
            END_GROUP
            LAYOUT(SBP_MEASUREMENT)
        END_GROUP
    OUTPUT(5, words)
        TEXT(label)                     TIMES(4)
        INT(U16, rest, "")              TO_END
    OUTPUT(6, by_length)                ONLY_IF_EXACT
        OCTETS(pair, 2, "")
    OUTPUT(6, by_content)
        INT(U8, kind, "")               FIXED(9)
    OUTPUT(6, general)
        HEX(data)                       TO_END
    SUB_INPUT(7, 1, padded)
        GROUP(slots)                    TIMES(2) DEFAULT(0)
            INT(U8, slot, "")
        END_GROUP
    INPUT(8, file)
        TEXT(path)                      TO_NUL
        HEX(data)                       TO_END
    END_TABLE
};
/* clang-format on */

static const union row *const tables[] = {numbers, shapes, NULL};
static const struct catalog scaled = {tables, MSB_FIRST, .id_in_payload = true, .payload_max = 32};
static const struct catalog raw = {tables, LSB_FIRST, .raw = true, .payload_max = 32};

/* `expected` is the bytes in hex, or the error. */
static void expect_built(const char *name, const char *json, const char *expected)
{
    char bytes[100], hex_buffer[200];
    struct text out = text_over(bytes, sizeof bytes),
                hex = text_over(hex_buffer, sizeof hex_buffer);
    struct error error;
    json_t *fields = json_loads(with_quotes(json), 0, NULL);
    assert_non_null(fields);
    bool built = message_build(&scaled, catalog_find(&scaled, name), fields, &out, &error);
    json_decref(fields);
    text_hex(&hex, bytes, text_length(&out));
    assert_string_equal(built ? text_string(&hex) : error.message, with_quotes(expected));
    assert_true(built || text_length(&out) == 0);
}

static void values_are_scaled_or_raw(void **state)
{
    (void)state;
    expect_decoded(&scaled, "01007A0000",
                   "{'id':1,'name':'mask','fields':{'angle':1.22,'prn':0,'reserved':'00'}}");
    expect_decoded(&scaled, "01FFF6000007", "{'angle':-0.1,'prn':0,'reserved':'00','tail':7}");
    expect_decoded(&raw, "017A000000", "'angle':122,");
    expect_decoded(&scaled, "0561620000", "'label':'ab',");
    expect_decoded(&raw, "0561620000", "'label':'ab\\u0000\\u0000',");
    expect_decoded(&scaled, "0200000000000000003DCCCCCD", "'narrow':0.1}");
    expect_decoded(&raw, "020000000000000000CDCCCC3D", "'narrow':0.10000000149011612}");
}

static void odd_values_stay_valid_json(void **state)
{
    (void)state;
    expect_decoded(&scaled, "02FFFFFFFFFFFFFFFFFFC00001FFF0000000000000",
                   "{'big':'18446744073709551615','narrow':'NaN','broad':'-Infinity'}");
    expect_decoded(&scaled, "05E9220A85", "'label':'\\u00E9\\'\\n\\u0085'");
}

static void wrong_lengths_are_marked(void **state)
{
    (void)state;
    expect_decoded(&scaled, "04020500A00601",
                   "[{'sid':{'sat':5,'code':0},'cn0':40.0}]},'short':true,'extra':'0601'}");
    expect_decoded(&scaled, "01", "'fields':{},'short':true}");
    expect_decoded(&scaled, "0561626364000102", "'rest':[1]},'extra':'02'}");
    expect_decoded(&scaled, "086162", "'fields':{},'short':true,'extra':'6162'}");
    expect_decoded(&scaled, "63ABCD", "{'id':99,'hex':'ABCD'}");
    expect_decoded(&scaled, "0702AB", "{'id':7,'sub_id':2,'hex':'AB'}");
    expect_decoded(&scaled, "07", "{'id':7,'hex':''}");
}

static void variants_go_by_length_and_content(void **state)
{
    (void)state;
    expect_decoded(&scaled, "060901", "by_length");
    expect_decoded(&scaled, "0609", "by_content");
    expect_decoded(&scaled, "0608", "general");
    assert_string_equal(catalog_find_id(&scaled, 7, 1)->name, "padded");
    assert_null(catalog_find_id(&scaled, 7, NO_SUB_ID));
    assert_int_equal(catalog_find(&scaled, "SKY")->id, 4);
}

static void doubles_come_in_either_word_order(void **state)
{
    (void)state;
    expect_decoded(&scaled, "0341740B0B4A353F7D", "{'swapped':0,'radius':21016756.638");
    expect_decoded(&scaled, "034A353F7D41740B0B", "{'swapped':1,'radius':21016756.638");
    expect_built("orbit", "{'swapped':1,'radius':2}", "0000000040000000");
}

static void building_fills_in_what_it_can(void **state)
{
    (void)state;
    expect_built("mask", "{'angle':'-1.5'}", "FF6A0000");
    expect_built("mask", "{'angle':90,'prn':'0x78','tail':'010'}", "232878000A");
    expect_built("sky", "{'satellites':[{'sid':{'sat':5,'code':true},'cn0':40}]}", "010501A0");
    expect_built("words", "{'label':'ab','rest':'1,0x102'}", "6162000000010102");
    expect_built("by_length", "{'pair':'[1, 2]'}", "0102");
    expect_built("file", "{'path':'a','data':'ff'}", "6100FF");
    expect_built("padded", "{'slots':[{'slot':3}]}", "010300");
}

static void refusals_name_the_field_and_its_values(void **state)
{
    (void)state;
    const char *angle = "mask: angle must be a number from -20 to 90 deg";
    expect_built("mask", "{'angle':90.01}", angle);
    expect_built("mask", "{'angle':'nan'}", angle);
    expect_built("mask", "{'angle':'5x'}", angle);
    expect_built("mask", "{'angle':''}", angle);
    expect_built("mask", "{'angle':null}", angle);
    expect_built("mask", "{}", "mask: angle is missing: give a number from -20 to 90 deg");
    expect_built("mask", "{'angle':0,'prn':5}", "mask: prn must be 0 or 120 to 138 (0 is any)");
    expect_built("mask", "{'angel':0}",
                 "mask has no field 'angel'; it has angle, prn, reserved, tail");
    expect_built("sky", "{'satellites':[{'sid':{'sat':1.5}}]}",
                 "sky: satellites[0].sid.sat must be a whole number from 0 to 255");
    expect_built("sky", "{'count':2}", "sky: satellites must have 2 entries, not 0");
    expect_built("wide", "{'big':-1}",
                 "wide: big must be a whole number from 0 to 18446744073709551615");
    expect_built("wide", "{'big':0,'narrow':1e39}",
                 "wide: narrow must be a 32-bit floating-point number");
    expect_built("words", "{'label':'abcde'}", "words: label must have at most 4 bytes, not 5");
    expect_built("general", "{'data':'ABC'}", "general: data must be pairs of hexadecimal digits");
    expect_built("words", "{'label':'','rest':'1,2,3,4,5,6,7,8,9,10,11,12,13,14'}",
                 "words is too long: a payload has at most 32 bytes");
}

static void random_payloads_round_trip(void **state)
{
    (void)state;
    check_catalog_is_well_formed(&scaled);
    check_catalog_round_trips(&scaled, 1, 500);
    check_catalog_round_trips(&raw, 2, 500);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_scaled_or_raw),
        cmocka_unit_test(odd_values_stay_valid_json),
        cmocka_unit_test(wrong_lengths_are_marked),
        cmocka_unit_test(variants_go_by_length_and_content),
        cmocka_unit_test(doubles_come_in_either_word_order),
        cmocka_unit_test(building_fills_in_what_it_can),
        cmocka_unit_test(refusals_name_the_field_and_its_values),
        cmocka_unit_test(random_payloads_round_trip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

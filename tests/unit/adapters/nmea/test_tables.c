#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "adapters/nmea/frame.h"
#include "adapters/nmea/tables/forms.h"
#include "adapters/schema/print.h"

#include <cmocka.h>

/* JSON in these tests is written with ' for ". */
static json_t *parse(const char *quoted)
{
    char *json = must_copy(quoted);
    for (char *at = json; (at = strchr(at, '\''));)
        *at = '"';
    json_t *value = json_loads(json, JSON_ALLOW_NUL, NULL);
    assert_non_null(value);
    free(json);
    return value;
}

/* From a block of exactly the body's size, so that ASan sees a read past it. */
static json_t *decode(const void *body, size_t size)
{
    uint8_t *copy = memcpy(must_allocate(size), body, size);
    json_t *decoded = nmea_sentence_decode(&(struct frame){.payload = {copy, size}});
    free(copy);
    return decoded;
}

/* Takes both values. */
static void assert_same(json_t *actual, json_t *expected)
{
    char buffers[2][2048];
    struct text texts[] = {text_over(buffers[0], 2048), text_over(buffers[1], 2048)};
    print_json(&texts[0], actual);
    print_json(&texts[1], expected);
    assert_string_equal(text_string(&texts[0]), text_string(&texts[1]));
    json_decref(actual);
    json_decref(expected);
}

static void assert_decodes(const char *body, const char *expected)
{
    json_t *decoded = decode(body, strlen(body));
    json_object_del(decoded, "id");
    json_object_del(decoded, "talker");
    json_object_del(decoded, "name");
    assert_same(decoded, parse(expected));
}

/* The sentence, or the error. */
static const char *build(const char *name, const char *quoted)
{
    static char buffer[1024];
    static struct error error;
    struct text out = text_over(buffer, sizeof buffer);
    json_t *fields = parse(quoted);
    bool built = nmea_sentence_build(catalog_find(&nmea_catalog, name), fields, &out, &error);
    json_decref(fields);
    assert_int_equal(built, text_length(&out) > 0);
    return built ? text_string(&out) : error.message;
}

static void later_versions_add_fields(void **state)
{
    (void)state;
    assert_decodes("GNRMC,235960.5,A,0030.0,S,00745.0,E,1.5,,311216,,,R,V",
                   "{'fields':{'time':'23:59:60.500','status':'A','lat':-0.5,'lon':7.75,"
                   "'speed':1.5,'date':'311216','mode':'R','nav_status':'V'}}");
    assert_decodes("GBGSV,1,1,01,07,-2,010,,,,,,B",
                   "{'fields':{'message_count':1,'message_number':1,'satellites_in_view':1,"
                   "'satellites':[{'id':7,'elevation':-2,'azimuth':10}],'signal_id':11}}");
    assert_decodes("GNGNS,010203,,,,,NA,04,2,10.5,-3,,,S",
                   "{'fields':{'time':'01:02:03','modes':'NA','satellites_used':4,'hdop':2.0,"
                   "'altitude':10.5,'geoid_separation':-3.0,'nav_status':'S'}}");
    assert_decodes("GPDTM,999,,0.5,N,0.25,W,-4,W84",
                   "{'fields':{'datum':'999','lat_offset':0.5,'lat_direction':'N',"
                   "'lon_offset':0.25,'lon_direction':'W','altitude_offset':-4.0,"
                   "'reference_datum':'W84'}}");
    assert_decodes("GPGST,120000,1,2,3,4,5,6,7",
                   "{'fields':{'time':'12:00:00','range_rms':1.0,'major_sigma':2.0,"
                   "'minor_sigma':3.0,'major_orientation':4.0,'lat_sigma':5.0,'lon_sigma':6.0,"
                   "'altitude_sigma':7.0}}");
}

static void gsa_may_have_more_than_twelve_satellites(void **state)
{
    (void)state;
#define GSA "{'fields':{'selection':'A','fix':3,'satellites':[5,9],'pdop':3.0,'hdop':2.0,'vdop':1.0"
    assert_decodes("GNGSA,A,3,05,,,,,,,,,,,09,3.0,2.0,1.0", GSA "}}");
    assert_decodes("GNGSA,A,3,05,,,,,,,,,,,09,3.0,2.0,1.0,4", GSA ",'system_id':4}}");
    assert_decodes("GNGSA,A,3,05,,,,,,,,,,,,,,,09,3.0,2.0,1.0", GSA "}}");
    assert_decodes("GNGSA,A,3,05,,,,,,,,,,,,,,,09,3.0,2.0,1.0,4", GSA ",'system_id':4}}");
}

static void irregular_sentences_are_marked_and_lose_nothing(void **state)
{
    (void)state;
    assert_decodes("HEHDT,4.5", "{'fields':{'heading':4.5},'short':true}");
    assert_decodes("HEHDT,4.5,T,x,,y", "{'fields':{'heading':4.5,'reference':'T'},'extra':'x,,y'}");
    assert_decodes("GPGLL,9100.0,N,,,250000,AB",
                   "{'fields':{'lat':'9100.0,N','time':'250000','status':'AB'},'malformed':true}");
    assert_decodes("PXGGA,1,,2", "{'text':'1,,2'}");
    assert_decodes("GPGGA-x,1", "{'text':'-x,1'}");
    assert_decodes("PSRFTXTVersion 1", "{'text':'Version 1'}");
}

/* The manual prints wrong checksums for PSRF101, PSRF104 and MSK. */
static void inputs_match_the_manuals_examples(void **state)
{
    (void)state;
    assert_string_equal(build("PSRF100", "{'protocol':0,'baud':'9600'}"),
                        "$PSRF100,0,9600,8,1,0*0C\r\n");
    assert_string_equal(build("PSRF101", "{'x':-2686700,'y':-4304200,'z':3851624,'week':921,"
                                         "'clock_drift':96000,'tow':497260,'reset_config':3}"),
                        "$PSRF101,-2686700,-4304200,3851624,96000,497260,921,12,3*2F\r\n");
    assert_string_equal(build("PSRF103", "{'message':5,'rate':1}"), "$PSRF103,05,00,01,01*20\r\n");
    assert_string_equal(build("PSRF104",
                              "{'lat':37.3875111,'lon':'-121.97232','altitude':0,'week':1946,"
                              "'clock_drift':96000,'tow':237759,'reset_config':1}"),
                        "$PSRF104,37.3875111,-121.97232,0,96000,237759,1946,12,1*06\r\n");
    assert_string_equal(build("PSRF106", "{'datum':178}"), "$PSRF106,178*32\r\n");
    assert_string_equal(build("MSK", "{'frequency':'318.0','frequency_mode':'A','bit_rate':100,"
                                     "'bit_rate_mode':'M','mss_interval':2}"),
                        "$GPMSK,318.0,A,100,M,2,*69\r\n");
}

static void minutes_never_round_to_sixty(void **state)
{
    (void)state;
    const char *expected = "$GNGLL,1000.0000,N,00730.0000,W,,*";
    assert_memory_equal(build("GLL", "{'talker':'GN','lat':9.99999999999,'lon':-7.5}"), expected,
                        strlen(expected));
}

static void refusals_say_what_would_do(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"PSRF103", "{'message':0,'rate':256}",
         "PSRF103: rate must be a whole number from 0 to 255 s (0 off)"},
        {"PSRF105", "{}", "PSRF105: debug is missing: give 0 or 1"},
        {"PSRF105", "{'talker':'GP'}", "PSRF105 has no field \"talker\"; it has debug"},
        {"PSRF105", "[1]", "PSRF105: fields must be a JSON object"},
        {"MSK", "{'frequency':300,'frequency_mode':'X'}",
         "MSK: frequency_mode must be A or M (automatic or manual)"},
        {"HDT", "{'talker':'G,'}", "HDT: talker must be two capital letters, such as GP or GN"},
        {"GSA", "{'satellites':'1,2,3,4,5,6,7,8,9,10,11,12,13'}",
         "GSA: satellites must have at most 12 entries"},
        {"GSV", "{'satellites':5}", "GSV: satellites must be a list"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(build(cases[i][0], cases[i][1]), cases[i][2]);
}

static void no_value_can_break_out_of_its_field(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"PSRF200", "{'data':'1\\r\\n'}"},
        {"PSRF200", "{'data':'1*00'}"},
        {"PSRF200", "{'data':'$PSRF101'}"},
        {"PSRF200", "{'data':'a\\u0000b'}"},
        {"PSRF200", "{'data':'\\u00e9'}"},
        {"GGA", "{'station':'1,2'}"},
        {"GGA", "{'time':'120000,1'}"},
        {"GGA", "{'time':'24:00:00'}"},
        {"GGA", "{'hdop':'nan'}"},
        {"GGA", "{'hdop':1e300}"},
        {"GGA", "{'lat':90.1}"},
        {"GGA", "{'quality':1.5}"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_non_null(strstr(build(cases[i][0], cases[i][1]), " must be "));
    char quoted[600] = "{'data':'";
    memset(quoted + strlen(quoted), 'x', 520);
    memcpy(quoted + strlen(quoted), "'}", 3);
    assert_non_null(strstr(build("PSRF200", quoted), "too long"));
}

static unsigned short seed[3] = {1, 8, 3};

static int below(int limit)
{
    return (int)(nrand48(seed) % limit);
}

static json_t *random_value(const struct field *field)
{
    enum nmea_form form = nmea_form_of(field);
    int choice = field->choice_count ? field->choices[below((int)field->choice_count)] : 0;
    double lowest = field->has_range ? field->lowest : form == FORM_TWO_DIGITS ? 0 : -9999;
    double highest = field->has_range ? field->highest : 9999;
    double number = lowest + (highest - lowest) * erand48(seed);
    switch (form) {
    case FORM_MASK:
        return json_integer(field->choice_count ? (uint32_t)choice : (uint32_t)jrand48(seed));
    case FORM_DECIMAL:
    case FORM_LATITUDE:
    case FORM_LONGITUDE:
        return json_real(round(number * 1e7) / 1e7);
    case FORM_TIME:
        return json_sprintf("%02d:%02d:%02d.%03d", below(24), below(60), below(60), below(1000));
    case FORM_LETTER:
        return json_sprintf("%c", choice ? choice : 'A' + below(26));
    case FORM_WORD:
    case FORM_REST:
        return json_sprintf(form == FORM_REST ? "%d,,x" : "%04d", below(10000));
    default:
        return json_integer(field->choice_count ? choice : llround(number));
    }
}

static json_t *random_fields(const union row *at, bool with_gaps)
{
    json_t *object = json_object();
    for (struct field field; field_next(&at, &field);) {
        if (field.extent == EXTENT_SINGLE) {
            if (!with_gaps || field.has_default || below(4))
                json_object_set_new(object, field.name, random_value(&field));
            continue;
        }
        json_t *list = json_array();
        for (int count = below(field.members ? 5 : (int)field.count + 1); count > 0; count--)
            json_array_append_new(list, field.members ? random_fields(field.members, false)
                                                      : random_value(&field));
        json_object_set_new(object, field.name, list);
    }
    return object;
}

static void assert_round_trip(const struct message *message)
{
    json_t *fields = random_fields(message_fields(message), message->direction == FROM_RECEIVER);
    char buffer[1024];
    struct text out = text_over(buffer, sizeof buffer);
    struct error error;
    if (!nmea_sentence_build(message, fields, &out, &error))
        fail_msg("%s", error.message);
    struct frame frame = {0};
    assert_int_equal(nmea_match((uint8_t *)buffer, text_length(&out), &frame), MATCH_FRAME);
    json_t *decoded = decode(frame.payload.at, frame.payload.left);
    json_object_del(decoded, "id");
    json_object_del(decoded, "talker");
    assert_same(decoded, json_pack("{ss so}", "name", message->name, "fields", fields));

    buffer[1 + below((int)frame.payload.left)] = ",.-x "[below(5)];
    decoded = decode(frame.payload.at, (size_t)below((int)frame.payload.left + 1));
    assert_true(json_object_get(decoded, "fields") || json_object_get(decoded, "text"));
    json_decref(decoded);
}

static void every_sentence_round_trips_and_survives_damage(void **state)
{
    (void)state;
    struct catalog_walk walk = catalog_walk(&nmea_catalog);
    for (const struct message *message; (message = catalog_next(&walk));)
        for (int round = 0; round < 200; round++)
            assert_round_trip(message);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(later_versions_add_fields),
        cmocka_unit_test(gsa_may_have_more_than_twelve_satellites),
        cmocka_unit_test(irregular_sentences_are_marked_and_lose_nothing),
        cmocka_unit_test(inputs_match_the_manuals_examples),
        cmocka_unit_test(minutes_never_round_to_sixty),
        cmocka_unit_test(refusals_say_what_would_do),
        cmocka_unit_test(no_value_can_break_out_of_its_field),
        cmocka_unit_test(every_sentence_round_trips_and_survives_damage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

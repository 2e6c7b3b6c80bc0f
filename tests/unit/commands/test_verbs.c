#include "commands/verbs/verbs.h"
#include "support/rig.h"
#include "support/testing.h"

struct example {
    enum speech speech;
    const char *line, *expected;
};

static void check_written(const struct example *examples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        rig_start(examples[i].speech);
        rig_command(examples[i].line);
        assert_string_equal(rig_written(), examples[i].expected);
    }
}

static void verbs_write_the_manuals_examples(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {SPEAKS_SIRF, "static-nav on", "A0A200028F010090B0B3"},
        {SPEAKS_OSP, "STATIC-NAV On", "A0A200028F010090B0B3"},
        {SPEAKS_SIRF, "version", "A0A2000284000084B0B3"},
        {SPEAKS_SIRF, "poll clock", "A0A2000290000090B0B3"},
        {SPEAKS_SIRF, "poll almanac", "A0A2000292000092B0B3"},
        {SPEAKS_SIRF, "poll ephemeris", "A0A200039300000093B0B3"}, /* printed with 0092 */
        {SPEAKS_SIRF, "poll nav-params", "A0A2000298000098B0B3"},
        {SPEAKS_SIRF, "dgps source rtcm", "A0A20007850200000000000087B0B3"},
        {SPEAKS_SIRF, "dgps source beacon 310000 200", "A0A2000785030004BAF0C802FEB0B3"},
        {SPEAKS_SIRF, "dgps exclusive 30", "A0A200038A011E00A9B0B3"},
        {SPEAKS_SIRF, "dop-mask auto 8 8 8", "A0A20005890008080800A1B0B3"},
        {SPEAKS_SIRF, "elevation-mask 15.5 5", "A0A200058B0032009B0158B0B3"},
        {SPEAKS_SIRF, "power-mask 33 28", "A0A200038C1C2100C9B0B3"},
        {SPEAKS_SIRF, "power trickle 1 200", "A0A2000997000000C8000000C80227B0B3"},
        {SPEAKS_SIRF, "rate 2 5", "A0A20008A60002050000000000ADB0B3"},
        {SPEAKS_SIRF, "rate measured_navigation 5", "A0A20008A60002050000000000ADB0B3"},
        {SPEAKS_SIRF, "raw 8f01", "A0A200028F010090B0B3"},
        {SPEAKS_SIRF, "raw 0x8F 0x01", "A0A200028F010090B0B3"},
        {SPEAKS_SIRF, "raw A0A200028F010090B0B3", "A0A200028F010090B0B3"},
        {SPEAKS_SIRF, "raw 94 --force", "A0A20001940094B0B3"},
        {SPEAKS_SIRF, "send set_operating_mode mode=0x1E51 svid=6 period=30 --force",
         "A0A20007961E510006001E0129B0B3"},
        {SPEAKS_NMEA, "protocol binary", "$PSRF100,0,9600,8,1,0*0C\r\n"},
        {SPEAKS_NMEA, "datum tokyo-mean", "$PSRF106,178*32\r\n"},
        {SPEAKS_NMEA, "raw PSRF103,00,01,00,01", "$PSRF103,00,01,00,01*25\r\n"},
        {SPEAKS_NMEA, "raw $PSRF105,1*00", "$PSRF105,1*3E\r\n"},
    };
    check_written(examples, COUNT_OF(examples));
    rig_start(SPEAKS_SIRF)->line.target.baud = 4800;
    rig_command("baud 9600");
    assert_string_equal(rig_written(), "A0A200098600002580080100000134B0B3");
}

static void verbs_follow_the_manuals_tables(void **state)
{
    (void)state;
    /* The start of the frame. Noon on 2024-03-05 is second 216018 of week 2304. */
    static const struct example examples[] = {
        {SPEAKS_SIRF, "reset cold", "A0A2001980000000000000000000000000000000000000000000000C04"},
        {SPEAKS_SIRF, "reset warm 0 0 0",
         "A0A2001980"
         "00615299"
         "00000000"
         "00000000"
         "00000000"
         "01499E08"
         "0900"
         "0C03"},
        {SPEAKS_SIRF, "reset hot 0 -90 0 1980-01-13T00:00:01Z",
         "A0A2001980"
         "00000000"
         "FF9EAD67"
         "00000000"
         "00000000"
         "00000064"
         "0001"
         "0C01"},
        {SPEAKS_SIRF, "elevation-mask -20 5", "A0A200058B0032FF38"},
        {SPEAKS_SIRF, "power trickle 3 300", "A0A2000997000000640000012C"},
        {SPEAKS_SIRF, "power full", "A0A2000997000003E8"},
        {SPEAKS_SIRF, "sbas on", "A0A2000785010000000000"},
        {SPEAKS_SIRF, "protocol nmea", "A0A20018810201010001010105010101000100010001000100012580"},
        {SPEAKS_OSP, "rate 67,16 5", "A0A20008A600430510000000"},
        {SPEAKS_OSP, "power trickle 5", "DA060100000000050000"},
        {SPEAKS_OSP, "power push-to-fix 86400", "DA060100000151800000"},
        {SPEAKS_NMEA, "rate zda 5", "$PSRF103,08,00,05,01*"},
        {SPEAKS_NMEA, "rate VTG 0", "$PSRF103,05,00,00,01*"},
        {SPEAKS_NMEA, "baud 4800", "$PSRF100,1,4800,8,1,0*"},
        {SPEAKS_NMEA, "reset cold", "$PSRF101,0,0,0,0,0,0,12,4*"},
        {SPEAKS_NMEA, "reset hot 37.3875111 -121.97232 0",
         "$PSRF104,37.3875111,-121.97232,0.0,0,216018,2304,12,1*"},
        {SPEAKS_SBP, "reset cold", "55B60042000400000000"},
        {SPEAKS_SBP, "reset factory --force", "55B60042000401000000"},
        {SPEAKS_SBP, "settings save", "55A100420000"},
        {SPEAKS_SBP, "settings get a b", "55A40042000461006200"},
        {SPEAKS_SBP, "settings set a.b 'c d'", "55A0004200086100620063206400"},
        {SPEAKS_SBP, "send settings_read_req setting=a\\0b\\0", "55A40042000461006200"},
        {SPEAKS_SBP, "raw 0022 01", "55220042000101"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        rig_start(examples[i].speech);
        rig_command(examples[i].line);
        assert_contains(rig_written(), examples[i].expected);
    }
}

static void refusals_write_nothing_and_say_what_would_work(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {SPEAKS_SIRF, "elevation-mask 90.1", "-20 to 90"},
        {SPEAKS_SIRF, "elevation-mask nan", "needs a number"},
        {SPEAKS_SIRF, "power-mask 7", "8 to 50"},
        {SPEAKS_SIRF, "dop-mask pdop 51", "1 to 50"},
        {SPEAKS_SIRF, "sbas 119", "120 to 138"},
        {SPEAKS_SIRF, "rate 2 31", "0 to 30"},
        {SPEAKS_SIRF, "rate GGA 1", "such as 41"},
        {SPEAKS_SIRF, "baud 230400", "115200"},
        {SPEAKS_SIRF, "protocol nmea 115200", "38400"},
        {SPEAKS_SIRF, "power trickle 1 700", "at most 600"},
        {SPEAKS_SIRF, "power push-to-fix 9", "10 to 7200"},
        {SPEAKS_SIRF, "reset warm 91 0 0", "-90 to 90"},
        {SPEAKS_SIRF, "reset cold 1 2 3", "warm"},
        {SPEAKS_SIRF, "reset warm 1 2 3 2023-02-29T00:00:00Z", "must be UTC"},
        {SPEAKS_SIRF, "datum wgs84", "protocol nmea"},
        {SPEAKS_SIRF, "settings list", "static-nav"},
        {SPEAKS_SIRF, "raw 8F0", "hex"},
        {SPEAKS_SIRF, "raw PSRF105,1", "speaks SiRF binary"},
        {SPEAKS_SBP, "raw $PSRF105,1", "speaks SBP"},
        {SPEAKS_SIRF, "send PSRF105 debug=1", "speaks SiRF binary"},
        {SPEAKS_SIRF, "send ack message_id=1", "comes from a receiver"},
        {SPEAKS_SIRF, "almanac load /etc/passwd", "opens no files"},
        {SPEAKS_SIRF, "ephemeris load", "nothing to load"},
        {SPEAKS_OSP, "baud 1228800", "921600"},
        {SPEAKS_OSP, "nav-rate 10", "1 or 5"},
        {SPEAKS_NMEA, "static-nav on", "protocol binary"},
        {SPEAKS_NMEA, "raw 8F01", "one sentence"},
        {SPEAKS_NMEA, "raw PSRF105,1*3E$PSRF105,0", "one sentence"},
        {SPEAKS_SBP, "baud 9600", "baudrate"},
        {SPEAKS_NOTHING, "version", "it is absent"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        rig_start(examples[i].speech);
        rig_command(examples[i].line);
        const char *reply = rig_reply();
        assert_contains(reply, "rejected|");
        assert_contains(reply, examples[i].expected);
        assert_string_equal(rig_written(), "");
    }
}

static void changing_one_field_keeps_the_others(void **state)
{
    (void)state;
    static const struct {
        enum speech speech;
        const char *line, *question, *answer, *change;
    } examples[] = {
        {SPEAKS_SIRF, "elevation-mask 15.5", "A88B", "2B8B 0014 004B", "8B0014009B"},
        {SPEAKS_SIRF, "power-mask 33", "A88C", "2B8C 0C 1C", "8C0C21"},
        {SPEAKS_SIRF, "dop-mask hdop 3", "A889", "2B89 04 0A0B0C", "89020A0B03"},
        {SPEAKS_SIRF, "dop-mask off", "A889", "2B89 00 0A0B0C", "89040A0B0C"},
        {SPEAKS_SIRF, "dgps off", "A88A", "2B8A 00 63", "8A0263"},
        {SPEAKS_SIRF, "sbas 131", "A8AA", "2BAA 00 01 01 0000", "AA8301090000"},
        {SPEAKS_SIRF, "sbas auto testing", "A8AA", "2BAA 83 01 09 0000", "AA0000010000"},
        {SPEAKS_OSP, "nav-rate 5", "A888", "2B88 000000 09 00 0064 01 01 0000 0F 03",
         "880000000D000064010100000F03"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        rig_start(examples[i].speech);
        rig_command(examples[i].line);
        assert_contains(rig_written(), examples[i].question);
        rig_hear("2B8F00"); /* about another message */
        assert_string_equal(rig_written(), "");
        rig_hear(examples[i].answer);
        assert_contains(rig_written(), examples[i].change);
    }
}

static void a_receiver_that_cannot_be_polled_is_never_changed_silently(void **state)
{
    (void)state;
    rig_start(SPEAKS_SIRF);
    rig_hear("0200"); /* MID 2 shows that this is not OSP */
    rig_command("dop-mask pdop");
    rig_written();
    rig_hear("0CA8");
    assert_contains(rig_reply(), "rejected|the receiver does not tell its limits");
    assert_string_equal(rig_written(), "");

    rig_command("dop-mask pdop 5");
    rig_written();
    rig_hear("0CA8");
    assert_contains(rig_written(), "8901080508");
    rig_hear("0B89");
    assert_contains(rig_reply(), "acknowledged|the receiver did not tell its other values");

    rig_command("elevation-mask 15.5");
    rig_written();
    rig_hear("0CA8");
    assert_string_equal(rig_written(), "A0A200058B0032009B0158B0B3");
    rig_hear("0B8B");
    assert_contains(rig_reply(), "acknowledged|the receiver did not tell its other values");
}

/* MID 19, with a source of corrections and search times of 60 s and 20 s. */
#define PARAMETERS(source)                                                   \
    "13 00000000 00000000 011E0F01 0001 00000000 04 004B 1C 00000000" source \
    "001E 00000000 00 000003E8 000003E8 00 00000000 00 0000EA60 00004E20 0000000000000000"

static void sbas_off_and_push_to_fix_keep_what_is_not_theirs(void **state)
{
    (void)state;
    rig_start(SPEAKS_SIRF);
    rig_hear("0200"); /* MID 2 shows that this is not OSP */
    rig_command("sbas off");
    rig_written();
    rig_hear(PARAMETERS("02"));
    assert_string_equal(rig_reply(), "acknowledged|SBAS is not in use|");
    rig_command("sbas off");
    rig_hear(PARAMETERS("01"));
    assert_contains(rig_written(), " A0A2000785000000000000");

    rig_start(SPEAKS_SIRF);
    rig_command("power push-to-fix 60");
    rig_hear(PARAMETERS("00"));
    assert_contains(rig_written(), " A0A2000FA700004E200000EA600000003C0000");
    rig_hear("0BA7");
    assert_contains(rig_written(), "A0A20009970001");
    rig_hear("0B97"); /* which has reset the search times */
    assert_contains(rig_written(), "A0A2000FA700004E200000EA600000003C0000");
    rig_hear("0BA7");
    assert_contains(rig_reply(), "acknowledged|");
}

static void a_line_is_checked_without_knowing_the_protocol(void **state)
{
    (void)state;
    static const char *const good[] = {"static-nav on",
                                       "rate GGA 1",
                                       "rate 41 1",
                                       "nav-rate 10",
                                       "baud 460800",
                                       "raw 8F01",
                                       "raw $PSRF105,1",
                                       "reset factory --force",
                                       "datum wgs84",
                                       "protocol nmea",
                                       "reset warm -33 -70 5",
                                       "settings set a b \"c d\""};
    static const char *const bad[][2] = {{"", "empty"},
                                         {"statc-nav on", "did you mean static-nav"},
                                         {"static-nav", "usage: static-nav on|off"},
                                         {"static-nav maybe", "on|off"},
                                         {"power-mask 99", "8 to 50"},
                                         {"rate GGA 300", "255"},
                                         {"reset factory", "--force"},
                                         {"send flash_update", "--force"},
                                         {"send set_static_navigaton enabled=1", "did you mean"},
                                         {"settings set a b 'c", "quote"},
                                         {"almanac load /tmp/file", "opens no files"},
                                         {"status", "navgate ctl"}};
    struct error error;
    for (size_t i = 0; i < COUNT_OF(good); i++)
        if (!verb_check_line(good[i], &error))
            fail_msg("%s: %s", good[i], error.message);
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(verb_check_line(bad[i][0], &error));
        assert_contains(error.message, bad[i][1]);
    }
}

static void random_commands_and_replies_always_end_in_an_answer(void **state)
{
    (void)state;
    static const char *const starts[] = {"version",        "poll",          "poll ephemeris",
                                         "reset",          "reset warm",    "protocol nmea",
                                         "baud",           "rate",          "nav-rate",
                                         "elevation-mask", "power-mask",    "dop-mask auto",
                                         "sbas",           "dgps",          "dgps source",
                                         "datum",          "power trickle", "power push-to-fix",
                                         "almanac",        "settings",      "settings get",
                                         "settings set",   "raw",           "send",
                                         "send poke"};
    static const char *const words[] = {
        "''",   "0",    "1",     "5",          "-1",
        "30",   "9600", "1e300", "0x7FFFFFFF", "99999999999999999999",
        ".",    "a.b",  "on",    "off",        "list",
        "load", "67,",  "GGA",   "=",          "a=",
        "$",    "A0A2", "55B6",  "é"};
    static const char *const frames[] = {"0200",
                                         "0B",
                                         "0BA8",
                                         "0CA8",
                                         "0B93",
                                         "2B",
                                         "2B89",
                                         "2B89FFFFFFFF",
                                         "2BAA0000000000",
                                         "06",
                                         "13",
                                         "4B01A8007F0000",
                                         "0F",
                                         "12",
                                         "1201",
                                         "$PSRF150,",
                                         "sbp 00A5 0001",
                                         "sbp 00A6 0001",
                                         "sbp 00A5 0001 FF00",
                                         "sbp 00AF 0001 FF",
                                         "sbp 00A7 0001 0000"};
    uint64_t seed = 5;
    for (int round = 0; round < 2000; round++) {
        char buffer[200];
        struct text line = text_over(buffer, sizeof buffer);
        text_add(&line, starts[random_below(&seed, COUNT_OF(starts))]);
        for (size_t left = random_below(&seed, 4); left > 0; left--)
            text_format(&line, " %s", words[random_below(&seed, COUNT_OF(words))]);
        rig_start((enum speech)(SPEAKS_SIRF + random_below(&seed, 4)));
        rig_command(text_string(&line));
        for (int i = 0; i < 8; i++)
            rig_hear(frames[random_below(&seed, COUNT_OF(frames))]);
        rig_pass(60000);
        assert_contains(rig_reply(), "|");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verbs_write_the_manuals_examples),
        cmocka_unit_test(verbs_follow_the_manuals_tables),
        cmocka_unit_test(refusals_write_nothing_and_say_what_would_work),
        cmocka_unit_test(changing_one_field_keeps_the_others),
        cmocka_unit_test(a_receiver_that_cannot_be_polled_is_never_changed_silently),
        cmocka_unit_test(sbas_off_and_push_to_fix_keep_what_is_not_theirs),
        cmocka_unit_test(a_line_is_checked_without_knowing_the_protocol),
        cmocka_unit_test(random_commands_and_replies_always_end_in_an_answer),
    };
    return cmocka_run_group_tests(tests, NULL, rig_stop);
}

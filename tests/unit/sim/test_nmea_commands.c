#include "rig.h"

static void queries_and_sets_rates(void **state)
{
    (void)state;
    switch_on(SIM_NMEA);
    tell_bytes("$PSRF103,00,01,00,01*25\r\n", 25);
    assert_int_equal(count_sent("'name'"), 1);
    expect_sent("GNGGA");
    tell_sentence("PSRF103,00,00,00,01");
    tell_sentence("PSRF103,01,00,01,00");
    step();
    assert_int_equal(count_sent("GNGGA"), 0);
    expect_sent("'time':'12:00:00.000','status':'A','mode':'A'");
    assert_int_equal(count_sent("'unchecked':true"), 1);
}

static void ignores_bad_sentences(void **state)
{
    (void)state;
    switch_on(SIM_NMEA);
    tell_sentence("PSRF100,0,9601,8,1,0");
    tell_sentence("PSRF100,0,9600,7,1,0");
    tell_sentence("PSRF100,0,9600");
    tell_sentence("PSRF103,99,00,01,01");
    tell_sentence("PSRF106,99");
    tell_bytes("$PSRF100,0,9600,8,1,0\r\n", 23);
    assert_int_equal(sim_receiver_baud(rig.receiver), 0);
    assert_string_equal(fix_after(1)->datum, "");
    expect_sent("GNGGA");
}

static void restarts_without_a_fix(void **state)
{
    (void)state;
    static const char *const restarts[] = {
        "PSRF101,-2686700,-4304200,3851624,96000,497260,921,12,3", "PSRF102,9600,8,1,0",
        "PSRF104,37.3875111,-121.97232,0,96000,237759,1946,12,1"};
    switch_on(SIM_NMEA);
    tell_sentence("PSRF103,01,00,01,01");
    for (size_t i = 0; i < COUNT_OF(restarts); i++) {
        tell_sentence(restarts[i]);
        step();
        expect_sent("'status':'V','mode':'N'");
        assert_int_equal(count_sent("'lat'"), 0);
        assert_int_equal(fix_after(4)->mode, MODE_3D);
    }
}

/* In Tokyo the old datum's latitudes are 11.7" smaller, and its longitudes 11.6" larger. */
static void moves_positions_into_the_datum(void **state)
{
    (void)state;
    switch_on(SIM_NMEA);
    tell_sentence("PSRF106,178");
    const struct fix *fix = fix_after(1);
    expect_sent("GNDTM");
    assert_float_equal(((fix->latitude_deg - 35.68) * 3600), -11.7, 0.2);
    assert_float_equal(((fix->longitude_deg - 139.77) * 3600), 11.6, 0.2);
    tell_sentence("PSRF100,0,115200,8,1,0");
    step();
    assert_int_equal(count_sent("'datum':178"), 2);
}

static void sends_development_data_on_request(void **state)
{
    (void)state;
    switch_on(SIM_NMEA);
    step();
    assert_int_equal(count_sent("PSRFTXT"), 0);
    tell_sentence("PSRF105,1");
    step();
    expect_sent("PSRFTXT");
}

static void trickle_power_goes_on_in_nmea(void **state)
{
    (void)state;
    switch_on(SIM_OSP);
    tell_hex("97000000C8000000C8");
    tell("osp_switch_to_nmea", "{'baud':4800}");
    step();
    step();
    assert_string_equal(text_string(&rig.sent), "$PSRF150,0*3F\r\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(queries_and_sets_rates),
        cmocka_unit_test(ignores_bad_sentences),
        cmocka_unit_test(restarts_without_a_fix),
        cmocka_unit_test(moves_positions_into_the_datum),
        cmocka_unit_test(sends_development_data_on_request),
        cmocka_unit_test(trickle_power_goes_on_in_nmea),
    };
    return cmocka_run_group_tests(tests, NULL, switch_off);
}

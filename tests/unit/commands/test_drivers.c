#include "commands/drivers.h"
#include "commands/verbs/verbs.h"
#include "support/rig.h"
#include "support/testing.h"

static void every_driver_is_whole_and_binds_only_known_verbs(void **state)
{
    (void)state;
    for (size_t i = 0; command_drivers[i]; i++) {
        const struct command_driver *driver = command_drivers[i];
        assert_ptr_equal(command_driver_of(driver->protocol), driver);
        assert_true(driver->name && driver->expect && driver->reply_to && driver->settles &&
                    driver->danger);
        for (const struct verb_binding *binding = driver->verbs; binding->verb; binding++) {
            struct error error = {""};
            verb_check(&(struct request){.verb = binding->verb}, CLEARANCE_LOCAL, &error);
            assert_null(strstr(error.message, "unknown verb"));
            assert_true(binding->first_generation <= driver->last_generation);
        }
    }
    assert_null(command_driver_of(PROTOCOL_NONE));
    assert_null(command_driver_of(PROTOCOL_RTCM));
}

static void sbp_is_preferred_while_it_comes_beside_nmea(void **state)
{
    (void)state;
    const struct hearing *hearing = &rig_start(SPEAKS_NMEA)->queue.hearing;
    rig_hear("$GPTXT,1");
    assert_int_equal(hearing_choose_driver(hearing, PROTOCOL_NMEA)->protocol, PROTOCOL_NMEA);
    rig_hear("sbp FFFF 1234 00000000");
    rig_pass(60000); /* silence changes nothing */
    assert_int_equal(hearing_choose_driver(hearing, PROTOCOL_NMEA)->protocol, PROTOCOL_SBP);
    assert_int_equal(hearing_choose_driver(hearing, PROTOCOL_SIRF)->protocol, PROTOCOL_SIRF);
    assert_null(hearing_choose_driver(hearing, PROTOCOL_NONE));
    rig_hear("$GPTXT,1");
    assert_int_equal(hearing_choose_driver(hearing, PROTOCOL_NMEA)->protocol, PROTOCOL_NMEA);
}

static void a_forwarded_frame_goes_by_the_driver_of_its_own_protocol(void **state)
{
    (void)state;
    struct rig *rig = rig_start(SPEAKS_OSP);
    struct error error;
    rig_hear("0200");
    struct frame frame = rig_frame("8F01");
    assert_true(queue_forward(&rig->queue, &frame, rig->now_ms, &error));
    assert_string_equal(rig_written(), "A0A200028F010090B0B3");
}

static void blank_and_repeated_orbits_are_not_saved(void **state)
{
    (void)state;
    struct error error;
    json_t *polled = json_pack("[{si s[i]} {si s[i]} {si s[i]}]", "svid", 3, "data", 0, "svid", 7,
                               "data", 7, "svid", 7, "data", 7);
    json_t *kept = orbits_worth_saving("ephemeris", polled, &error);
    assert_int_equal(json_array_size(kept), 1);
    assert_ptr_equal(json_array_get(kept, 0), json_array_get(polled, 1));
    assert_null(orbits_worth_saving("almanac", polled, &error));
    assert_contains(error.message, "only 2 of");
    assert_null(orbits_worth_saving("ephemeris", NULL, &error));
    assert_contains(error.message, "no ephemeris yet");
    json_decref(kept);
    json_decref(polled);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_driver_is_whole_and_binds_only_known_verbs),
        cmocka_unit_test(sbp_is_preferred_while_it_comes_beside_nmea),
        cmocka_unit_test(a_forwarded_frame_goes_by_the_driver_of_its_own_protocol),
        cmocka_unit_test(blank_and_repeated_orbits_are_not_saved),
    };
    return cmocka_run_group_tests(tests, NULL, rig_stop);
}

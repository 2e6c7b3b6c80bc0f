#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include "adapters/schema/field.h"
#include "adapters/sirf/tables/catalog.h"
#include "support/catalog_check.h"

#include <cmocka.h>

static void tables_are_well_formed(void **state)
{
    (void)state;
    check_catalog_is_well_formed(&sirf_catalog);
}

static void every_table_round_trips(void **state)
{
    (void)state;
    check_catalog_round_trips(&sirf_catalog, 20050401, 40);
}

static size_t fixed_size(const union row *at)
{
    size_t size = 0;
    for (struct field field; field_next(&at, &field) && !field.may_end_before;) {
        size_t entry = field.members ? fixed_size(field.members) : WIRE_SIZE(field.type);
        if (field.kind != ROW_WORD_ORDER)
            size += entry * (field.extent == EXTENT_SINGLE ? 1 : field.count);
    }
    return size;
}

/* For the messages with a stated length but no whole example. */
static void lengths_are_those_that_the_manual_states(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        size_t size;
    } lengths[] = {
        {"set_almanac", 897},
        {"set_ephemeris", 91},
        {"initialize_dr", 28},
        {"set_dr_gyro_calibration", 4},
        {"poll_dr_gyro_calibration", 2},
        {"set_dr_sensor_parameters", 7},
        {"almanac", 30},
        {"ephemeris", 92},
        {"nl_sv_state", 83},
        {"nl_initialization", 84},
        {"dr_raw_data", 111},
        {"dr_status", 17},
        {"dr_state", 32},
        {"dr_subsystems", 36},
        {"test_mode_4_carrier", 28},
        {"test_mode_4_track", 51},
        {"statistics", 39},
    };
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        const struct message *message = catalog_find(&sirf_catalog, lengths[i].name);
        assert_non_null(message);
        size_t id_size = message->sub_id == NO_SUB_ID ? 1 : 2;
        assert_int_equal(id_size + fixed_size(message_fields(message)), lengths[i].size);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_are_well_formed),
        cmocka_unit_test(every_table_round_trips),
        cmocka_unit_test(lengths_are_those_that_the_manual_states),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

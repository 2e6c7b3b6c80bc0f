#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "adapters/sbp/tables/catalog.h"
#include "support/catalog_check.h"

#include <cmocka.h>

static void the_tables_are_well_formed(void **state)
{
    (void)state;
    check_catalog_is_well_formed(&sbp_catalog);
}

static void every_message_round_trips(void **state)
{
    (void)state;
    check_catalog_round_trips(&sbp_catalog, 345, 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tables_are_well_formed),
        cmocka_unit_test(every_message_round_trips),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "adapters/schema/wire.h"
#include "support/testing.h"
#include "translate/geodesy.h"
#include "translate/geoid.h"

static void known_points(UNUSED_STATE)
{
    assert_near(ecef_from_geodetic((struct geodetic){0, 90, 10}).y, 6378147, 1e-6);
    assert_near(ecef_from_geodetic((struct geodetic){-90, 0, 0}).z, -6356752.314245, 1e-6);
    /* The worked example of EPSG Guidance Note 7-2: 53 48'33.820"N, 2 07'46.380"E, 73.0 m. */
    struct geodetic at = geodetic_from_ecef((struct ecef){3771793.968, 140253.342, 5124304.349});
    assert_near(at.latitude_deg, 53 + 48 / 60.0 + 33.820 / 3600, 2e-7);
    assert_near(at.longitude_deg, 2 + 7 / 60.0 + 46.380 / 3600, 2e-7);
    assert_near(at.height_m, 73, 0.002);
    assert_absent(geodetic_from_ecef((struct ecef){0, 0, 0}).latitude_deg);
    assert_near(geodetic_from_ecef((struct ecef){0, 0, 6356762.314245}).height_m, 10, 1e-5);
}

static void conversions_invert_from_pole_to_pole_and_up_to_orbit(UNUSED_STATE)
{
    uint64_t seed = 2;
    for (int i = 0; i <= 1800; i++) {
        struct geodetic from = {i / 10.0 - 90, random_between(&seed, -180, 180),
                                random_between(&seed, -1000, i % 2 ? 9000 : 2e7)};
        struct geodetic back = geodetic_from_ecef(ecef_from_geodetic(from));
        assert_near(ground_distance_m(from, back), 0, 1e-6);
        assert_near(back.height_m, from.height_m, 1e-6);
    }
}

static void local_directions(UNUSED_STATE)
{
    struct local_axes axes = local_axes_at(0, 90);
    struct ned local = ned_from_ecef((struct ecef){1, 2, 3}, &axes);
    assert_near(local.north, 3, 1e-12);
    assert_near(local.east, -1, 1e-12);
    assert_near(local.down, -2, 1e-12);
    assert_near(ecef_from_ned(local, &axes).y, 2, 1e-12);
    assert_near(degrees_wrapped(-1e-20), 0, 0);
    assert_near(degrees_wrapped(-90), 270, 0);
}

/* Three rows of four cells; each holds ten times its row plus its column. */
static void the_geoid_interpolates_and_wraps_at_the_date_line(UNUSED_STATE)
{
    uint8_t file[40 + 12 * 4];
    const double header[] = {-90, -180, 90, 90};
    for (size_t i = 0; i < 4; i++)
        wire_store(file + 8 * i, F64, MSB_FIRST, header[i]);
    wire_store(file + 32, U32, MSB_FIRST, 3);
    wire_store(file + 36, U32, MSB_FIRST, 4);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            wire_store(file + 40 + 16 * row + 4 * column, F32, MSB_FIRST, 10 * row + column);
    struct geoid geoid;
    assert_false(geoid_init(&geoid, file, sizeof file - 1));
    assert_true(geoid_init(&geoid, file, sizeof file));
    assert_near(geoid_separation_m(&geoid, 45, 45), 17.5, 1e-9);
    assert_near(geoid_separation_m(&geoid, 0, 135), 11.5, 1e-9);
    assert_near(geoid_separation_m(&geoid, 90, 180), 20, 1e-9);
    assert_absent(geoid_separation_m(NULL, 0, 0));
}

RUN_TESTS(TEST(known_points), TEST(conversions_invert_from_pole_to_pole_and_up_to_orbit),
          TEST(local_directions), TEST(the_geoid_interpolates_and_wraps_at_the_date_line))

#include "sim/world/datum.h"

#include "adapters/sirf/layouts.h"
#include "translate/geodesy.h"

enum { FIRST_TOKYO = 178 };

/* Of the Bessel ellipsoid's centre from that of WGS-84. */
static const struct ecef offsets_m[] = {
    {-148, 507, 685}, {-148, 507, 685}, {-146, 507, 687}, {-158, 507, 676}};

bool sim_datum_exists(int datum)
{
    return datum == SIRF_DATUM_WGS84 ||
           (datum >= FIRST_TOKYO && datum < FIRST_TOKYO + (int)COUNT_OF(offsets_m));
}

void sim_datum_apply(int datum, struct fix *fix)
{
    if (datum == SIRF_DATUM_WGS84)
        return;
    const struct ecef *offset = &offsets_m[datum - FIRST_TOKYO];
    struct ecef at =
        ecef_from_geodetic((struct geodetic){fix->latitude_deg, fix->longitude_deg, 0});
    struct geodetic moved =
        geodetic_from_ecef((struct ecef){at.x - offset->x, at.y - offset->y, at.z - offset->z});
    /* Molodensky's abridged term for the other ellipsoid: (a df + f da) / a. */
    const double reshaping_rad = -1.0426e-5;
    fix->latitude_deg = moved.latitude_deg + reshaping_rad / RADIANS_PER_DEGREE *
                                                 sin(2 * moved.latitude_deg * RADIANS_PER_DEGREE);
    fix->longitude_deg = moved.longitude_deg;
    strcpy(fix->datum, "Tokyo datum");
}

/* The height of the geoid above the ellipsoid, from a world-wide grid in PROJ's GTX format. */
#pragma once

#include "base/bytes.h"

struct geoid {
    const uint8_t *cells; /* NULL for no grid */
    double south_deg, west_deg, row_step_deg, column_step_deg;
    size_t rows, columns;
};

/* The geoid keeps pointing into `file`. False if that is not a GTX grid of the whole world. */
bool geoid_init(struct geoid *geoid, const uint8_t *file, size_t size);

/* NAN without a grid. */
double geoid_separation_m(const struct geoid *geoid, double latitude_deg, double longitude_deg);

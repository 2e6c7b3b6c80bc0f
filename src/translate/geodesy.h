/* Positions and directions on the WGS-84 ellipsoid. */
#pragma once

#include <math.h>

#define RADIANS_PER_DEGREE (M_PI / 180)
#define MPS_PER_KNOT (1852.0 / 3600)
#define KMH_PER_MPS 3.6

struct ecef {
    double x, y, z;
};

struct geodetic {
    double latitude_deg, longitude_deg, height_m;
};

struct ned {
    double north, east, down;
};

struct ecef ecef_from_geodetic(struct geodetic position);

/* All NAN for a point deep inside the Earth, such as the zeros that stand for no position. */
struct geodetic geodetic_from_ecef(struct ecef position);

/* The local north, east and down directions at a position, as ECEF unit vectors. */
struct local_axes {
    struct ecef north, east, down;
};

struct local_axes local_axes_at(double latitude_deg, double longitude_deg);
struct ned ned_from_ecef(struct ecef vector, const struct local_axes *axes);
struct ecef ecef_from_ned(struct ned vector, const struct local_axes *axes);

/* The straight line between two points on the ellipsoid; their heights do not count. */
double ground_distance_m(struct geodetic a, struct geodetic b);

/* The same direction, from 0 up to 360. */
double degrees_wrapped(double degrees);

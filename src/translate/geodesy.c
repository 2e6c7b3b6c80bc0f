#include "translate/geodesy.h"

#define EQUATOR_RADIUS_M 6378137.0
#define FLATTENING (1 / 298.257223563)
#define POLE_RADIUS_M (EQUATOR_RADIUS_M * (1 - FLATTENING))
#define ECCENTRICITY_SQUARED (FLATTENING * (2 - FLATTENING))

struct ecef ecef_from_geodetic(struct geodetic position)
{
    double latitude = position.latitude_deg * RADIANS_PER_DEGREE;
    double longitude = position.longitude_deg * RADIANS_PER_DEGREE;
    double sine = sin(latitude);
    double normal_m = EQUATOR_RADIUS_M / sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
    double from_axis_m = (normal_m + position.height_m) * cos(latitude);
    return (struct ecef){from_axis_m * cos(longitude), from_axis_m * sin(longitude),
                         (normal_m * (1 - ECCENTRICITY_SQUARED) + position.height_m) * sine};
}

struct direction {
    double sine, cosine;
};

static struct direction direction_of(double rise, double run)
{
    double length = sqrt(rise * rise + run * run);
    return (struct direction){rise / length, run / length};
}

/* Bowring's iteration. Two rounds are good to a micrometre, from the ground up to orbit. */
struct geodetic geodetic_from_ecef(struct ecef position)
{
    double from_axis_m = sqrt(position.x * position.x + position.y * position.y);
    if (!(from_axis_m + fabs(position.z) > POLE_RADIUS_M / 2))
        return (struct geodetic){NAN, NAN, NAN};
    const double polar_term = ECCENTRICITY_SQUARED / (1 - ECCENTRICITY_SQUARED) * POLE_RADIUS_M;
    const double equatorial_term = ECCENTRICITY_SQUARED * EQUATOR_RADIUS_M;
    struct direction latitude = {position.z, from_axis_m * (1 - ECCENTRICITY_SQUARED)};
    for (int round = 0; round < 2; round++) {
        struct direction reduced = direction_of((1 - FLATTENING) * latitude.sine, latitude.cosine);
        latitude = direction_of(
            position.z + polar_term * reduced.sine * reduced.sine * reduced.sine,
            from_axis_m - equatorial_term * reduced.cosine * reduced.cosine * reduced.cosine);
    }
    double height_m =
        from_axis_m * latitude.cosine + position.z * latitude.sine -
        EQUATOR_RADIUS_M * sqrt(1 - ECCENTRICITY_SQUARED * latitude.sine * latitude.sine);
    return (struct geodetic){atan2(latitude.sine, latitude.cosine) / RADIANS_PER_DEGREE,
                             atan2(position.y, position.x) / RADIANS_PER_DEGREE, height_m};
}

struct local_axes local_axes_at(double latitude_deg, double longitude_deg)
{
    double latitude = latitude_deg * RADIANS_PER_DEGREE;
    double longitude = longitude_deg * RADIANS_PER_DEGREE;
    double sin_lat = sin(latitude), cos_lat = cos(latitude);
    double sin_lon = sin(longitude), cos_lon = cos(longitude);
    return (struct local_axes){.north = {-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat},
                               .east = {-sin_lon, cos_lon, 0},
                               .down = {-cos_lat * cos_lon, -cos_lat * sin_lon, -sin_lat}};
}

static double dot(struct ecef a, struct ecef b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

struct ned ned_from_ecef(struct ecef vector, const struct local_axes *axes)
{
    return (struct ned){dot(vector, axes->north), dot(vector, axes->east), dot(vector, axes->down)};
}

struct ecef ecef_from_ned(struct ned vector, const struct local_axes *axes)
{
    struct ecef parts = {vector.north, vector.east, vector.down};
    return (struct ecef){dot(parts, (struct ecef){axes->north.x, axes->east.x, axes->down.x}),
                         dot(parts, (struct ecef){axes->north.y, axes->east.y, axes->down.y}),
                         dot(parts, (struct ecef){axes->north.z, axes->east.z, axes->down.z})};
}

double ground_distance_m(struct geodetic a, struct geodetic b)
{
    a.height_m = b.height_m = 0;
    struct ecef from = ecef_from_geodetic(a), to = ecef_from_geodetic(b);
    struct ecef step = {to.x - from.x, to.y - from.y, to.z - from.z};
    return sqrt(dot(step, step));
}

double degrees_wrapped(double degrees)
{
    if (isnan(degrees) || (degrees >= 0 && degrees < 360))
        return degrees;
    return fmod(fmod(degrees, 360) + 360, 360);
}

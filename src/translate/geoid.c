#include "translate/geoid.h"

#include <string.h>

#include "translate/geodesy.h"

enum { HEADER_SIZE = 40, CELL_SIZE = 4 };

static double take_double(struct cursor *header)
{
    uint64_t bits = bytes_load(cursor_take(header, 8), 8, MSB_FIRST);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

bool geoid_init(struct geoid *geoid, const uint8_t *file, size_t size)
{
    if (size < HEADER_SIZE)
        return false;
    struct cursor header = {file, HEADER_SIZE};
    struct geoid grid = {.cells = file + HEADER_SIZE};
    grid.south_deg = take_double(&header);
    grid.west_deg = take_double(&header);
    grid.row_step_deg = take_double(&header);
    grid.column_step_deg = take_double(&header);
    grid.rows = (size_t)bytes_load(cursor_take(&header, 4), 4, MSB_FIRST);
    grid.columns = (size_t)bytes_load(cursor_take(&header, 4), 4, MSB_FIRST);
    bool whole_world = grid.south_deg == -90 && fabs(grid.west_deg) <= 360 && grid.rows >= 2 &&
                       fabs(grid.row_step_deg * (double)(grid.rows - 1) - 180) < 1e-9 &&
                       fabs(grid.column_step_deg * (double)grid.columns - 360) < 1e-9;
    if (!whole_world || (size - HEADER_SIZE) / CELL_SIZE / grid.rows < grid.columns)
        return false;
    *geoid = grid;
    return true;
}

static double cell(const struct geoid *geoid, size_t row, size_t column)
{
    size_t index = row * geoid->columns + column % geoid->columns;
    uint32_t bits = (uint32_t)bytes_load(geoid->cells + CELL_SIZE * index, CELL_SIZE, MSB_FIRST);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static double between(double from, double to, double fraction)
{
    return from + (to - from) * fraction;
}

double geoid_separation_m(const struct geoid *geoid, double latitude_deg, double longitude_deg)
{
    if (!geoid || !geoid->cells)
        return NAN;
    double y = (latitude_deg - geoid->south_deg) / geoid->row_step_deg;
    double x = degrees_wrapped(longitude_deg - geoid->west_deg) / geoid->column_step_deg;
    size_t row = (size_t)fmin(y, (double)geoid->rows - 2), column = (size_t)x;
    double east = x - (double)column;
    return between(between(cell(geoid, row, column), cell(geoid, row, column + 1), east),
                   between(cell(geoid, row + 1, column), cell(geoid, row + 1, column + 1), east),
                   y - (double)row);
}

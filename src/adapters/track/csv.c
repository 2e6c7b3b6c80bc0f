/* A row for each fix with a position. Columns are named as in gpsd's TPV and SKY reports. */
#include <ctype.h>

#include "adapters/json/reports.h"
#include "adapters/track/track.h"

struct table {
    struct track track;
    uint64_t segments;
};

/* GPSBabel takes the last column with "alt" in its name for the elevation. */
static void header(struct text *out, const struct encoder_options *options)
{
    (void)options;
    text_add(out, "time,lat,lon,altHAE,altMSL,speed,track,climb,mode,status,uSat,hdop,vdop,pdop,"
                  "eph,epv,datum,segment\n");
}

ALWAYS_INLINE void add_cell(struct text *out, double value, int decimals)
{
    text_char(out, ',');
    if (!isnan(value) && !out->overflowed)
        text_fixed(out, value, decimals);
}

/* With nothing that could end the cell, or make a spreadsheet take it for a formula. */
static void add_text_cell(struct text *out, const char *text)
{
    text_char(out, ',');
    for (const char *at = text; *at; at++)
        text_char(out, (char)(isalnum((unsigned char)*at) || *at == ' ' ? *at : '_'));
}

static void encode(struct text *out, const struct epoch *epoch,
                   const struct encoder_options *options)
{
    struct table *table = options->state;
    const struct fix *fix = epoch->fix;
    enum track_step step = track_follow(&table->track, epoch, true);
    if (step == TRACK_NO_POINT)
        return;
    table->segments += step == TRACK_NEW_SEGMENT;
    struct errors errors = errors_at_95_percent(&fix->errors);
    const struct estimates *estimates = &fix->estimates;
    if (utc_is_complete(fix->time.utc))
        utc_write_iso(out, fix->time.utc);
    add_cell(out, fix->latitude_deg, 9);
    add_cell(out, fix->longitude_deg, 9);
    add_cell(out, fix->ellipsoid_height_m, 4);
    add_cell(out, fix->sea_level_height_m, 4);
    add_cell(out, fix->speed_mps, 3);
    add_cell(out, json_bearing(fix->track_deg), 3);
    add_cell(out, own_or(fix->climb_mps, estimates->climb_mps), 3);
    add_cell(out, fix->mode, 0);
    add_cell(out, track_count(json_status_of(fix)), 0);
    add_cell(out, track_count(fix->satellites_used), 0);
    add_cell(out, own_or(fix->dops.horizontal, estimates->dops.horizontal), 2);
    add_cell(out, own_or(fix->dops.vertical, estimates->dops.vertical), 2);
    add_cell(out, own_or(fix->dops.position, estimates->dops.position), 2);
    add_cell(out, own_or(errors.horizontal_m, estimates->horizontal_error_m), 3);
    add_cell(out, own_or(errors.vertical_m, estimates->vertical_error_m), 3);
    add_text_cell(out, fix->datum);
    add_cell(out, (double)table->segments, 0);
    text_char(out, '\n');
}

const struct encoder csv_encoder = {
    .name = "csv",
    .title = "CSV",
    .encode = encode,
    .state_size = sizeof(struct table),
    .header = header,
    .judge = track_judge,
};

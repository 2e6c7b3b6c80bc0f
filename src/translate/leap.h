/* Leap seconds, and the conversion between GPS time and UTC that rests on them. */
#pragma once

#include "translate/utc.h"

enum { GPS_FIRST_DAY = 3657, WEEK_MS = 7 * DAY_MS, NO_LEAP_COUNT = -1, LEAP_STEPS_MAX = 64 };

struct leap_table {
    struct leap_step {
        int32_t day;   /* from the start of which the count holds */
        int32_t count; /* GPS time minus UTC, in seconds */
    } steps[LEAP_STEPS_MAX];
    size_t step_count;
    int32_t expiry_day;
};

extern const struct leap_table leap_table_built_in;

/* Reads the text of tzdata's leap-seconds.list. False, and `table` stays as it is, unless the text
 * is such a list and reaches at least as far as the table. */
bool leap_table_update(struct leap_table *table, const char *text);

/* `receiver_count` (or NO_LEAP_COUNT) matters only past the table's expiry, where the larger wins.
 * GPS time is in milliseconds since its start on 1980-01-06. */
int leap_count(const struct leap_table *table, int32_t day, int receiver_count);
struct utc utc_from_gps(const struct leap_table *table, int64_t gps_ms, int receiver_count);
int64_t gps_from_utc(const struct leap_table *table, struct utc time, int receiver_count);

#include "translate/leap.h"

#include <stdlib.h>

enum { NTP_DAYS_BEFORE_1970 = 25567, TAI_MINUS_GPS = 19, RECEIVER_LEAD_MAX = 20 };

const struct leap_table leap_table_built_in = {
    .steps =
        {
            {4199, 1},   /* 1981-07-01 */
            {4564, 2},   /* 1982-07-01 */
            {4929, 3},   /* 1983-07-01 */
            {5660, 4},   /* 1985-07-01 */
            {6574, 5},   /* 1988-01-01 */
            {7305, 6},   /* 1990-01-01 */
            {7670, 7},   /* 1991-01-01 */
            {8217, 8},   /* 1992-07-01 */
            {8582, 9},   /* 1993-07-01 */
            {8947, 10},  /* 1994-07-01 */
            {9496, 11},  /* 1996-01-01 */
            {10043, 12}, /* 1997-07-01 */
            {10592, 13}, /* 1999-01-01 */
            {13149, 14}, /* 2006-01-01 */
            {14245, 15}, /* 2009-01-01 */
            {15522, 16}, /* 2012-07-01 */
            {16617, 17}, /* 2015-07-01 */
            {17167, 18}, /* 2017-01-01 */
        },
    .step_count = 18,
    .expiry_day = 20997, /* 2027-06-28 */
};

static int32_t parse_ntp_day(const char *text, char **rest)
{
    long long seconds = strtoll(text, rest, 10);
    return seconds > 0 && seconds < 1LL << 36 ? (int32_t)(seconds / 86400) - NTP_DAYS_BEFORE_1970
                                              : NO_DAY;
}

static bool parse_step(struct leap_table *table, const char *line)
{
    char *rest;
    int32_t day = parse_ntp_day(line, &rest);
    long tai_minus_utc = strtol(rest, NULL, 10);
    if (day == NO_DAY || tai_minus_utc <= 0 || tai_minus_utc > 200)
        return false;
    if (day < GPS_FIRST_DAY)
        return true;
    if (table->step_count == LEAP_STEPS_MAX ||
        (table->step_count && day <= table->steps[table->step_count - 1].day))
        return false;
    table->steps[table->step_count++] =
        (struct leap_step){day, (int32_t)tai_minus_utc - TAI_MINUS_GPS};
    return true;
}

bool leap_table_update(struct leap_table *table, const char *text)
{
    struct leap_table read = {.expiry_day = NO_DAY};
    for (const char *line = text; *line; line += strspn(line, "\n")) {
        if (strncmp(line, "#@", 2) == 0)
            read.expiry_day = parse_ntp_day(line + 2, NULL);
        else if (*line >= '0' && *line <= '9' && !parse_step(&read, line))
            return false;
        line += strcspn(line, "\n");
    }
    if (read.expiry_day < table->expiry_day || read.step_count < table->step_count)
        return false;
    *table = read;
    return true;
}

int leap_count(const struct leap_table *table, int32_t day, int receiver_count)
{
    size_t steps = table->step_count;
    while (steps > 0 && table->steps[steps - 1].day > day)
        steps--;
    int count = steps ? table->steps[steps - 1].count : 0;
    bool believable = receiver_count > count && receiver_count <= count + RECEIVER_LEAD_MAX;
    return day >= table->expiry_day && believable ? receiver_count : count;
}

struct utc utc_from_gps(const struct leap_table *table, int64_t gps_ms, int receiver_count)
{
    /* UTC lags, so in the first seconds of a GPS day it is still the day before. */
    struct utc time = {GPS_FIRST_DAY + (int32_t)(gps_ms / DAY_MS), (int32_t)(gps_ms % DAY_MS)};
    int32_t lag_ms = 1000 * leap_count(table, time.day, receiver_count);
    if (time.ms >= lag_ms)
        return (struct utc){time.day, time.ms - lag_ms};
    int32_t lag_before_ms = 1000 * leap_count(table, time.day - 1, receiver_count);
    if (lag_ms - lag_before_ms > 1000)
        lag_before_ms = lag_ms - 1000;
    return (struct utc){time.day - 1, time.ms + DAY_MS - lag_before_ms};
}

int64_t gps_from_utc(const struct leap_table *table, struct utc time, int receiver_count)
{
    return (int64_t)(time.day - GPS_FIRST_DAY) * DAY_MS + time.ms +
           1000 * leap_count(table, time.day, receiver_count);
}

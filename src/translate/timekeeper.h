/* Makes one UTC time out of what an epoch's messages say, with what earlier epochs said: it carries
 * the date, applies leap seconds and undoes week rollovers. */
#pragma once

#include "translate/leap.h"

enum { NO_WEEK = -1 };

/* How to treat a date that may be a multiple of 1024 weeks off. */
enum date_policy {
    DATES_AS_SENT,  /* a recording: only a 10-bit week needs `day`, as the latest it can be */
    DATES_NEAR_DAY, /* the user gave the day */
    DATES_LIVE,     /* `day` is today, or the build date where the clock is behind that */
};

struct calendar {
    enum date_policy policy;
    int32_t day;
    const struct leap_table *leaps;
};

/* What one epoch's messages say. */
struct time_report {
    struct utc utc;
    int32_t week;   /* NO_WEEK if absent; below 1024, its era is unknown */
    int32_t tow_ms; /* or NO_TIME */
};

struct resolved_time {
    struct utc utc;
    int64_t gps_ms; /* since the start of GPS time; NO_TIME unless `utc` is complete */
    int leap_count; /* or NO_LEAP_COUNT, likewise */
};

struct timekeeper {
    struct calendar calendar;
    struct utc last, last_sure; /* the latest complete time, and the latest of a fix */
    int32_t full_week;          /* the latest that the receiver sent, or NO_WEEK */
    int receiver_leap_count;    /* or NO_LEAP_COUNT */
    int eras_moved;             /* 1024-week steps added to the latest full date */
};

void timekeeper_init(struct timekeeper *keeper, struct calendar calendar);
void timekeeper_note_week(struct timekeeper *keeper, int64_t week);

/* `of_fix`: the report came with a position. Before that, a receiver's clock may say anything. */
struct resolved_time timekeeper_resolve(struct timekeeper *keeper, struct time_report report,
                                        bool of_fix);

/* GPS time minus UTC as of the latest epoch, in seconds. */
int timekeeper_leap_count(const struct timekeeper *keeper);

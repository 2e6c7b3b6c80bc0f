/* Keeps a receiver's reports in the order of their times, one for each moment.
 *
 * An epoch whose time has been reported is a repeat. One whose time jumps is either a step of the
 * clock or a stray from another clock, and only the message after it tells which. */
#pragma once

#include "translate/utc.h"

struct moment {
    struct utc utc; /* of which the day, or both parts, may be unknown */
    bool has_position, has_height;
    bool is_truncated; /* it may be any moment of its second */
    int32_t slack_ms;  /* how far the times within one epoch may lie apart */
    int64_t heard_ms;  /* when it began: monotonic, and always 0 in a recording */
};

/* The message that has ended an epoch. */
struct sequel {
    int32_t ms;        /* of the UTC day; NO_TIME if it has none, or if none came */
    bool is_void;      /* it says that there is no fix */
    bool was_expected; /* the last reported epoch lacked one of its kind */
};

enum ruling {
    RULING_REPORT,
    RULING_REPORT_UNTIMED, /* the receiver goes on, but its clock does not */
    RULING_DROP,
    RULING_WAIT, /* for the sequel */
};

struct chronology {
    struct moment last, last_fix; /* the latest timed report, and the latest with a position */
    bool last_is_latest;          /* no untimed report has come since */
    int32_t step_ms;              /* from one report to the next; 0 if unknown */
    bool step_has_recurred;       /* ever */
    int32_t run_ms;  /* how long the clock has run since its last jump, up to a limit */
    int32_t left_ms; /* the time of day that it jumped from, or NO_TIME */
    bool jumped_back;
    bool has_had_height; /* in any report */
    /* Since `last`: */
    unsigned repeats, stall, strays;
    int32_t repeat_ms; /* the latest repeat, as an offset from `last` */
    int32_t stray_ms;  /* the time of day of the latest stray */
    int32_t alone_ms;  /* for how long its clock has run on */
    /* The signs of a second clock, and for how long there has been none. */
    unsigned strikes;
    int32_t calm_ms;
};

void chronology_init(struct chronology *chronology);

/* Rules on an epoch, and takes note of it unless it must wait. `sequel` is NULL while it is open.
 */
enum ruling chronology_rule(struct chronology *chronology, const struct moment *epoch,
                            const struct sequel *sequel);

/* Whether two times this far apart are one moment. At 50 Hz and more, no slack can be allowed. */
bool chronology_coincide(const struct chronology *chronology, int32_t apart_ms, int32_t slack_ms);

/* Whether two clocks are taking turns on the line. */
bool chronology_is_contested(const struct chronology *chronology);

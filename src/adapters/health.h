/* What a receiver says about its own health, in words for the log and for status. */
#pragma once

#include "adapters/adapter.h"
#include "base/log.h"
#include "translate/conditions.h"

/* The first two tell of events. The others tell of a state, which holds until the next report. */
enum health_kind {
    HEALTH_ERROR, /* SiRF MID 10 */
    HEALTH_LOG,   /* SBP MSG_LOG, UBX-INF */
    HEALTH_INTERFERENCE,
    HEALTH_SPOOFING,
    HEALTH_SYSTEM, /* the error flags of SBP's heartbeat */
    HEALTH_ANTENNA,
    HEALTH_KIND_COUNT
};

struct health_report {
    enum health_kind kind;
    enum log_level level;
    char text[300]; /* one line of printable UTF-8 */
};

/* What has been reported of one receiver. Zero it when the receiver appears. */
struct health_memory {
    struct sirf_health {
        uint32_t interference_hz[2]; /* the strongest tone on each signal path, or 0 */
        uint16_t routine_error_id;
    } sirf;
    struct sbp_health {
        uint32_t system_flags, antenna_flags;
        bool antenna_known, had_antenna;
    } sbp;
};

/* These ask the driver of the frame's protocol. */
health_checker health_check;
condition_reader health_read_conditions;

/* A condition's present state in words. */
struct health_report health_report_of(struct conditions conditions, enum condition condition);

/* For drivers: write a report's text between these two. The second returns true. */
struct text health_begin(struct health_report *report, enum health_kind kind, enum log_level level);
bool health_end(struct text *text);

/* For drivers: a line of the receiver's own log. False if it is blank. */
bool health_log_line(struct health_report *report, enum log_level level, struct cursor line);

/* One lower-case word, fit for a JSON key or a metric label. */
const char *health_kind_name(enum health_kind kind);

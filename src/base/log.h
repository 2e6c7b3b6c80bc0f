/* One line per event on stderr, with its priority when stderr is the journal. Thread-safe.
 * Control characters in a message are escaped, so foreign text cannot forge a line. */
#pragma once

#include "base/util.h"

/* syslog's numbers */
enum log_level { LEVEL_ERROR = 3, LEVEL_WARNING = 4, LEVEL_INFO = 6, LEVEL_DEBUG = 7 };

void log_set_level(enum log_level most_verbose);

/* From now on, a line is dropped if stderr is not ready for it. */
void log_never_wait(void);

void log_at(enum log_level level, const char *format, ...) PRINTF_LIKE(2, 3);

#define log_error(...) log_at(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_at(LEVEL_WARNING, __VA_ARGS__)
#define log_info(...) log_at(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_at(LEVEL_DEBUG, __VA_ARGS__)

/* Until a call with NULL, this thread's errors are also added to `into`, set apart by "; ". */
void log_copy_errors(struct error *into);

/* Keeps a repeating event from flooding the log: a burst of lines, then one every few seconds. */
struct log_limit {
    long long next_ms;
    unsigned suppressed;
};

void log_limited(struct log_limit *limit, enum log_level level, const char *format, ...)
    PRINTF_LIKE(3, 4);

#include "base/log.h"

#include <poll.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/text.h"

enum { MESSAGE_MAX = 800, LIMIT_INTERVAL_MS = 10000, LIMIT_BURST = 10 };

static atomic_int threshold = LEVEL_INFO;
static atomic_bool never_waits;

static _Thread_local struct error *error_copy;

void log_copy_errors(struct error *into)
{
    error_copy = into;
}

void log_set_level(enum log_level most_verbose)
{
    threshold = (int)most_verbose;
}

void log_never_wait(void)
{
    never_waits = true;
}

/* systemd names the stream that it connected. A child with another stderr inherits the name. */
static bool stderr_is_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    if (!stream || fstat(STDERR_FILENO, &status) != 0)
        return false;
    char ours[48];
    snprintf(ours, sizeof ours, "%llu:%llu", (unsigned long long)status.st_dev,
             (unsigned long long)status.st_ino);
    return strcmp(stream, ours) == 0;
}

/* As much as fits. Not with fail(), since util.c uses the log. */
static void append(struct error *error, const char *text)
{
    size_t used = strlen(error->message), size = strlen(text);
    size_t room = sizeof error->message - 1 - used;
    size = size < room ? size : room;
    memcpy(error->message + used, text, size);
    error->message[used + size] = '\0';
}

PRINTF_LIKE(3, 0)
static void write_line(enum log_level level, unsigned suppressed, const char *format,
                       va_list arguments)
{
    char message[MESSAGE_MAX];
    vsnprintf(message, sizeof message, format, arguments);
    if (level == LEVEL_ERROR && error_copy) {
        append(error_copy, *error_copy->message ? "; " : "");
        append(error_copy, message);
    }
    char buffer[4 * MESSAGE_MAX + 80];
    struct text line = text_over(buffer, sizeof buffer);
    if (stderr_is_journal())
        text_format(&line, "<%d>", (int)level);
    else
        text_add(&line, level == LEVEL_WARNING ? "navgate: warning: " : "navgate: ");
    text_printable(&line, message, strlen(message));
    if (suppressed)
        text_format(&line, " (and %u more not shown)", suppressed);
    text_char(&line, '\n');
    if (!never_waits || poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, 0) > 0)
        fwrite(buffer, 1, text_length(&line), stderr);
}

void log_at(enum log_level level, const char *format, ...)
{
    if ((int)level > threshold)
        return;
    va_list arguments;
    va_start(arguments, format);
    write_line(level, 0, format, arguments);
    va_end(arguments);
}

static bool limit_allows(struct log_limit *limit)
{
    long long now_ms = clock_monotonic_ms();
    long long burst_ms = (LIMIT_BURST - 1) * LIMIT_INTERVAL_MS;
    if (limit->next_ms - now_ms > burst_ms)
        return false;
    limit->next_ms = (limit->next_ms > now_ms ? limit->next_ms : now_ms) + LIMIT_INTERVAL_MS;
    return true;
}

void log_limited(struct log_limit *limit, enum log_level level, const char *format, ...)
{
    if ((int)level > threshold)
        return;
    if (!limit_allows(limit)) {
        limit->suppressed++;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    write_line(level, limit->suppressed, format, arguments);
    va_end(arguments);
    limit->suppressed = 0;
}

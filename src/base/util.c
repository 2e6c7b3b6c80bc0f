#include "base/util.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

void *must_allocate(size_t size)
{
    void *memory = calloc(1, size ? size : 1);
    if (!memory) {
        log_error("out of memory");
        abort();
    }
    return memory;
}

char *must_copy(const char *string)
{
    size_t size = strlen(string) + 1;
    return memcpy(must_allocate(size), string, size);
}

bool fail(struct error *error, const char *format, ...)
{
    /* Through a copy, so that the old message may be one of the arguments. */
    struct error next;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.message, sizeof next.message, format, arguments);
    va_end(arguments);
    *error = next;
    return false;
}

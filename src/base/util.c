#include "base/util.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

void out_of_memory(void)
{
    log_error("out of memory");
    abort();
}

void *must_exist(void *allocated)
{
    if (!allocated)
        out_of_memory();
    return allocated;
}

void *must_allocate(size_t size)
{
    return must_exist(calloc(1, size ? size : 1));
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

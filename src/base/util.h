/* Small things that C lacks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* Zeroed memory and string copies for set-up paths. Both end the process when memory is gone. */
void *must_allocate(size_t size) __attribute__((malloc, returns_nonnull));
char *must_copy(const char *string) __attribute__((malloc, returns_nonnull));
/* The same for what a library has allocated, or has failed to. */
void *must_exist(void *allocated) __attribute__((returns_nonnull));
_Noreturn void out_of_memory(void);

/* Why something failed, in words for the user. */
struct error {
    char message[400];
};

/* Sets the message and returns false, so that a failing function can `return fail(...)`. */
bool fail(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

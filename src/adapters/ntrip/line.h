/* The lines of an NTRIP head, whose words may come in any letter case. Private to this folder. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static inline bool starts_with(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* The number in "HTTP/1.1 200 OK" or "ICY 200 OK"; 0 if there is none. */
static inline unsigned long status_number(const char *line)
{
    return strtoul(line + strcspn(line, " "), NULL, 10);
}

/* Reads the fields of a sentence from left to right. A field that is empty, malformed or past the
 * sentence's end reads as absent: NAN, -1 or '\0'. Blanks around a field are ignored. */
#pragma once

#include <string.h>

#include "base/bytes.h"
#include "translate/utc.h"

struct nmea_fields {
    const char *at, *end; /* `at` is past `end` when no field is left */
};

struct nmea_field {
    const char *text;
    size_t length;
};

struct nmea_time {
    int32_t ms; /* of the day, or NO_TIME */
    bool has_fraction;
};

#define NMEA_NO_TIME ((struct nmea_time){NO_TIME, false})

static inline bool nmea_field_is(struct nmea_field field, const char *string)
{
    return field.length == strlen(string) && memcmp(field.text, string, field.length) == 0;
}

/* The first field is the address. */
static inline struct nmea_fields nmea_fields_of(struct cursor payload)
{
    const char *text = (const char *)payload.at;
    return (struct nmea_fields){text, text + payload.left};
}

static inline bool nmea_has_field(const struct nmea_fields *fields)
{
    return fields->at <= fields->end;
}

/* Most fields of a stream are empty or a few plain digits, and need none of the general parsing.
 * Reads such a field; any other is left unread. */
static inline bool nmea_plain_integer(struct nmea_fields *fields, int *value)
{
    const char *at = fields->at;
    int digits = 0;
    for (; at < fields->end && *at != ','; at++) {
        if (*at < '0' || *at > '9' || digits >= 1000000)
            return false;
        digits = digits * 10 + (*at - '0');
    }
    *value = at == fields->at ? -1 : digits;
    fields->at = at + (at <= fields->end);
    return true;
}

size_t nmea_count_fields(const struct nmea_fields *fields); /* that are left */

struct nmea_field nmea_text(struct nmea_fields *fields);
char nmea_letter(struct nmea_fields *fields);
int nmea_integer(struct nmea_fields *fields); /* not negative */
double nmea_number(struct nmea_fields *fields);
struct nmea_time nmea_time(struct nmea_fields *fields);

/* Two fields, [d]ddmm.m and a hemisphere, as signed degrees. */
double nmea_latitude(struct nmea_fields *fields);
double nmea_longitude(struct nmea_fields *fields);

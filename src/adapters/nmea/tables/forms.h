/* How a value is written in a sentence. In an NMEA table, a form stands in place of a wire type. */
#pragma once

#include "adapters/nmea/tables/catalog.h"

enum nmea_form {
    FORM_INTEGER,
    FORM_TWO_DIGITS, /* an integer, written with at least two */
    FORM_HEX_DIGIT,
    FORM_MASK, /* 0x and eight hexadecimal digits */
    FORM_DECIMAL,
    FORM_LATITUDE, /* two fields, given as signed degrees */
    FORM_LONGITUDE,
    FORM_TIME, /* given as "hh:mm:ss.sss" */
    FORM_LETTER,
    FORM_WORD,
    FORM_REST, /* all the fields that are left, as one text */
};

static inline enum nmea_form nmea_form_of(const struct field *field)
{
    return (enum nmea_form)field->type;
}

static inline bool nmea_form_has_hemisphere(enum nmea_form form)
{
    return form == FORM_LATITUDE || form == FORM_LONGITUDE;
}

/* Takes the value's fields. NULL if they are empty; text, with `*malformed` set, if unreadable. */
json_t *nmea_value_read(enum nmea_form form, struct nmea_fields *fields, bool *malformed);

/* False if the value is not one that the field may have. */
bool nmea_value_write(const struct field *field, const json_t *value, struct text *out);

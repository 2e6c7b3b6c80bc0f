/* What NMEA tables add to the notation of schema/. A message's name is its address without the
 * talker. A list (TIMES) is padded with empty fields, and a GROUP repeats while its fields last. */
#pragma once

#include "adapters/nmea/tables/forms.h"
#include "adapters/schema/notation.h"

extern const union row nmea_standard[], nmea_sirf[];

/* clang-format off */

#define SENTENCE(direction, name) MESSAGE(direction, 0, NO_SUB_ID, name)

#define INTEGER(name, unit)    FIELD_ROW(ROW_NUMBER, FORM_INTEGER, name, 1, unit)
#define TWO_DIGITS(name, unit) FIELD_ROW(ROW_NUMBER, FORM_TWO_DIGITS, name, 1, unit)
#define HEX_DIGIT(name)        FIELD_ROW(ROW_NUMBER, FORM_HEX_DIGIT, name, 1, "") RANGE(0, 15)
#define MASK(name)             FIELD_ROW(ROW_NUMBER, FORM_MASK, name, 1, "")
#define DECIMAL(name, unit)    FIELD_ROW(ROW_NUMBER, FORM_DECIMAL, name, 1, unit)
#define LATITUDE(name)         FIELD_ROW(ROW_NUMBER, FORM_LATITUDE, name, 1, "deg") RANGE(-90, 90)
#define LONGITUDE(name)        FIELD_ROW(ROW_NUMBER, FORM_LONGITUDE, name, 1, "deg") RANGE(-180, 180)
#define TIME(name)             FIELD_ROW(ROW_TEXT, FORM_TIME, name, 1, "UTC")
#define LETTER(name)           FIELD_ROW(ROW_TEXT, FORM_LETTER, name, 1, "")
#define WORD(name)             FIELD_ROW(ROW_TEXT, FORM_WORD, name, 1, "")
#define REST(name)             FIELD_ROW(ROW_TEXT, FORM_REST, name, 1, "")

/* A letter that only repeats the unit of the field before it. */
#define UNIT(name, letter) LETTER(name) DEFAULT(letter)
#define MAY_BE_EMPTY       DEFAULT(NAN)

/* clang-format on */

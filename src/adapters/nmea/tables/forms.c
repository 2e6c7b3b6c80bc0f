#include "adapters/nmea/tables/forms.h"

#include "adapters/nmea/writer.h"
#include "adapters/schema/value.h"

enum { DECIMALS_MAX = 9, MINUTE_DECIMALS = 7, MINUTE_DECIMALS_MIN = 4 };

/* With its decimals, a number must stay within the 18 digits that a field is read to. */
static const double decimal_limit = 1e9;

/* `type` bounds a number. */
static const struct {
    char name[10];
    enum wire_type type;
    char values[56];
} forms[] = {
    [FORM_INTEGER] = {"integer", S32, "a whole number"},
    [FORM_TWO_DIGITS] = {"integer", U16, "a whole number that is not negative"},
    [FORM_HEX_DIGIT] = {"hex digit", U8, ""},
    [FORM_MASK] = {"mask", U32, "a 32-bit mask"},
    [FORM_DECIMAL] = {"decimal", F64, "a number of up to nine digits before the point"},
    [FORM_LATITUDE] = {"latitude", F64, ""},
    [FORM_LONGITUDE] = {"longitude", F64, ""},
    [FORM_TIME] = {"time", U8, "a time of day as hh:mm:ss.sss"},
    [FORM_LETTER] = {"letter", U8, "one letter"},
    [FORM_WORD] = {"text", U8, "ASCII text without any of $ * ! \\ ~ or a comma"},
    [FORM_REST] = {"text", U8, "ASCII text without any of $ * ! \\ ~"},
};

static json_t *number_or_null(double value, bool as_integer)
{
    if (isnan(value))
        return NULL;
    return as_integer && value == floor(value) ? json_integer((json_int_t)value) : json_real(value);
}

static json_t *read_hex(struct nmea_field field, const char *prefix, size_t digits_max)
{
    size_t at = strlen(prefix);
    if (field.length <= at || field.length > at + digits_max || memcmp(field.text, prefix, at) != 0)
        return NULL;
    json_int_t value = 0;
    for (; at < field.length; at++) {
        int digit = hex_digit_value(field.text[at]);
        if (digit < 0)
            return NULL;
        value = value * 16 + digit;
    }
    return json_integer(value);
}

/* To a hundredth of a millimetre, which spares the reader the noise of dividing by 60. */
static json_t *degrees_or_null(double degrees)
{
    return number_or_null(round(degrees * 1e10) / 1e10, false);
}

static json_t *time_or_null(struct nmea_time time)
{
    if (time.ms == NO_TIME)
        return NULL;
    struct time_of_day clock = time_of_day_from_ms(time.ms);
    char string[32];
    struct text text = text_over(string, sizeof string);
    text_format(&text, "%02d:%02d:%02d", clock.hour, clock.minute, clock.second);
    if (time.has_fraction)
        text_format(&text, ".%03d", clock.ms);
    return json_string(text_string(&text));
}

/* NULL unless the fields hold a good number or time. */
static json_t *read_typed(enum nmea_form form, struct nmea_fields fields)
{
    switch (form) {
    case FORM_INTEGER:
    case FORM_TWO_DIGITS:
    case FORM_DECIMAL:
        return number_or_null(nmea_number(&fields), form != FORM_DECIMAL);
    case FORM_HEX_DIGIT:
        return read_hex(nmea_text(&fields), "", 1);
    case FORM_MASK:
        return read_hex(nmea_text(&fields), "0x", 8);
    case FORM_LATITUDE:
        return degrees_or_null(nmea_latitude(&fields));
    case FORM_LONGITUDE:
        return degrees_or_null(nmea_longitude(&fields));
    case FORM_TIME:
        return time_or_null(nmea_time(&fields));
    default:
        return NULL;
    }
}

json_t *nmea_value_read(enum nmea_form form, struct nmea_fields *fields, bool *malformed)
{
    const struct nmea_fields start = *fields;
    struct nmea_field first = nmea_text(fields);
    if (nmea_form_has_hemisphere(form))
        nmea_text(fields);
    if (form == FORM_REST)
        fields->at = fields->end + 1;
    if (!nmea_has_field(&start) || (first.length == 0 && form != FORM_REST))
        return NULL;
    if (form == FORM_WORD || (form == FORM_LETTER && first.length == 1))
        return value_of_text((const uint8_t *)first.text, first.length);
    json_t *value = read_typed(form, start);
    if (value)
        return value;
    *malformed |= form != FORM_REST;
    size_t length = (size_t)(fields->at - 1 - start.at);
    return length ? value_of_text((const uint8_t *)start.at, length) : NULL;
}

static void trim_zeros(struct text *out, int most)
{
    for (; most > 0 && !out->overflowed && out->at[-1] == '0'; most--)
        out->at--;
}

static void write_coordinate(struct text *out, double degrees, int width, const char sides[2])
{
    nmea_add_angle(out, degrees, width, MINUTE_DECIMALS);
    trim_zeros(out, MINUTE_DECIMALS - MINUTE_DECIMALS_MIN);
    text_char(out, ',');
    text_char(out, sides[degrees < 0]);
}

/* A number has a point if it was given with one, since receivers differ in what they take. */
static void write_decimal(struct text *out, double number, const json_t *given)
{
    bool pointed = json_is_real(given) || number != floor(number) ||
                   (json_is_string(given) && strchr(json_string_value(given), '.'));
    text_fixed(out, number, pointed ? DECIMALS_MAX : 0);
    if (pointed)
        trim_zeros(out, DECIMALS_MAX - 1);
}

static bool write_number(const struct field *field, const json_t *value, struct text *out)
{
    enum nmea_form form = nmea_form_of(field);
    struct field typed = *field;
    typed.type = forms[form].type;
    uint64_t bits;
    if (!value_to_bits(&nmea_catalog, &typed, value, &bits))
        return false;
    double number = (double)(int64_t)bits;
    if (typed.type == F64)
        memcpy(&number, &bits, sizeof number);
    if (form == FORM_DECIMAL && !(fabs(number) < decimal_limit))
        return false;
    if (form == FORM_DECIMAL)
        write_decimal(out, number, value);
    else if (form == FORM_LATITUDE)
        write_coordinate(out, number, 2, "NS");
    else if (form == FORM_LONGITUDE)
        write_coordinate(out, number, 3, "EW");
    else if (form == FORM_HEX_DIGIT || form == FORM_MASK)
        text_format(out, form == FORM_MASK ? "0x%08X" : "%X", (unsigned)bits);
    else
        text_format(out, "%0*.0f", form == FORM_TWO_DIGITS ? 2 : 1, number);
    return true;
}

static bool write_time(const char *string, struct text *out)
{
    char digits[16];
    struct text bare = text_over(digits, sizeof digits);
    for (size_t i = 0; string[i]; i++)
        if (string[i] != ':' || (i != 2 && i != 5))
            text_char(&bare, string[i]);
    struct nmea_fields fields = {text_string(&bare), bare.at};
    if (bare.overflowed || strspn(digits, "0123456789") != 6 || strpbrk(digits, " ,") ||
        nmea_time(&fields).ms == NO_TIME)
        return false;
    text_add(out, digits);
    return true;
}

static bool is_choice(const struct field *field, char letter)
{
    for (size_t i = 0; i < field->choice_count; i++)
        if (field->choices[i] == letter)
            return true;
    return field->choice_count == 0;
}

static bool write_text(const struct field *field, const json_t *value, struct text *out)
{
    enum nmea_form form = nmea_form_of(field);
    const char *string = json_string_value(value);
    size_t length = json_string_length(value);
    if (!string)
        return false;
    for (size_t i = 0; i < length; i++)
        if (string[i] < ' ' || string[i] >= '~' || strchr("$*!\\", string[i]) ||
            (string[i] == ',' && form != FORM_REST))
            return false;
    if (form == FORM_TIME)
        return write_time(string, out);
    if (form == FORM_LETTER && (length != 1 || !is_choice(field, string[0])))
        return false;
    text_add(out, string);
    return true;
}

bool nmea_value_write(const struct field *field, const json_t *value, struct text *out)
{
    return field->kind == ROW_TEXT ? write_text(field, value, out)
                                   : write_number(field, value, out);
}

void nmea_describe_type(const struct field *field, struct text *out)
{
    text_add(out, field->kind == ROW_GROUP ? "group" : forms[nmea_form_of(field)].name);
    if (field->extent == EXTENT_FIXED)
        text_format(out, "[%zu]", field->count);
    else if (field->extent == EXTENT_TO_END)
        text_add(out, "[]");
}

void nmea_describe_values(const struct field *field, struct text *out)
{
    if (!field->has_range && field->choice_count == 0) {
        text_add(out, forms[nmea_form_of(field)].values);
    } else if (nmea_form_of(field) == FORM_LETTER) {
        for (size_t i = 0; i < field->choice_count; i++)
            text_format(out, "%s%c", i ? " or " : "", (int)field->choices[i]);
    } else {
        field_describe_values(&nmea_catalog, field, out);
    }
}

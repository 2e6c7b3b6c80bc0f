#include "adapters/nmea/fields.h"

#include <math.h>

enum { DIGITS_MAX = 18 };

/* Kept as an integer, so that nothing is rounded before the one division at the end. */
struct decimal {
    int64_t digits, scale; /* the magnitude is digits / scale; scale is 0 when absent */
    bool negative;
};

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

size_t nmea_count_fields(const struct nmea_fields *fields)
{
    enum { RUN = 16 }; /* a loop of fixed length becomes vector code */
    size_t count = nmea_has_field(fields);
    const char *at = fields->at;
    for (; fields->end - at >= RUN; at += RUN) {
        uint8_t commas = 0;
        for (size_t i = 0; i < RUN; i++)
            commas = (uint8_t)(commas + (at[i] == ','));
        count += commas;
    }
    for (; at < fields->end; at++)
        count += *at == ',';
    return count;
}

struct nmea_field nmea_text(struct nmea_fields *fields)
{
    if (!nmea_has_field(fields))
        return (struct nmea_field){"", 0};
    const char *first = fields->at, *last = first;
    while (last < fields->end && *last != ',')
        last++;
    fields->at = last + 1;
    while (first < last && *first == ' ')
        first++;
    while (last > first && last[-1] == ' ')
        last--;
    return (struct nmea_field){first, (size_t)(last - first)};
}

char nmea_letter(struct nmea_fields *fields)
{
    struct nmea_field field = nmea_text(fields);
    return (char)(field.length == 1 ? field.text[0] : '\0');
}

static struct decimal parse_decimal(struct nmea_field field)
{
    const char *at = field.text, *end = at + field.length;
    struct decimal value = {.scale = 1, .negative = at < end && *at == '-'};
    at += at < end && (*at == '-' || *at == '+');
    int count = 0;
    for (; at < end && is_digit(*at) && count < DIGITS_MAX; at++, count++)
        value.digits = value.digits * 10 + (*at - '0');
    if (at < end && *at == '.') {
        for (at++; at < end && is_digit(*at); at++, count++) {
            if (count >= DIGITS_MAX)
                continue;
            value.digits = value.digits * 10 + (*at - '0');
            value.scale *= 10;
        }
    }
    return at == end && count > 0 ? value : (struct decimal){0};
}

static double to_double(struct decimal value)
{
    if (!value.scale)
        return NAN;
    return (double)(value.negative ? -value.digits : value.digits) / (double)value.scale;
}

double nmea_number(struct nmea_fields *fields)
{
    return to_double(parse_decimal(nmea_text(fields)));
}

int nmea_integer(struct nmea_fields *fields)
{
    int value;
    if (nmea_plain_integer(fields, &value))
        return value;
    double number = nmea_number(fields);
    return number >= 0 && number < 1e9 && number == floor(number) ? (int)number : -1;
}

struct nmea_time nmea_time(struct nmea_fields *fields)
{
    struct nmea_field field = nmea_text(fields);
    struct decimal value = parse_decimal(field);
    /* Some print the time as a number, without leading zeros. A lone 0 is a placeholder. */
    if (!value.scale || value.negative || (field.length < 6 && value.digits == 0))
        return NMEA_NO_TIME;
    int64_t whole = value.digits / value.scale;
    int32_t ms = (int32_t)lround((double)(value.digits % value.scale) * 1000 / (double)value.scale);
    ms = ms_from_clock(whole / 10000, whole / 100 % 100, whole % 100, ms);
    return ms == NO_TIME ? NMEA_NO_TIME : (struct nmea_time){ms, value.scale > 1};
}

static double coordinate(struct nmea_fields *fields, char positive, char negative, double limit)
{
    double value = nmea_number(fields);
    char side = nmea_letter(fields);
    double whole = floor(value / 100), minutes = value - whole * 100;
    double degrees = whole + minutes / 60;
    /* Minutes of exactly 60 come from receivers that round carelessly. */
    if (!(value >= 0 && minutes <= 60 && degrees <= limit))
        return NAN;
    return side == positive ? degrees : side == negative ? -degrees : NAN;
}

double nmea_latitude(struct nmea_fields *fields)
{
    return coordinate(fields, 'N', 'S', 90);
}

double nmea_longitude(struct nmea_fields *fields)
{
    return coordinate(fields, 'E', 'W', 180);
}

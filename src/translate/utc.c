#include "translate/utc.h"

#include <math.h>

/* The calendar arithmetic counts from 1 March of year 0, which puts each leap day last. */
enum { DAYS_BEFORE_1970 = 719468, DAYS_IN_400_YEARS = 146097 };

static int32_t days_before_year(int year)
{
    return year * 365 + year / 4 - year / 100 + year / 400;
}

static int32_t days_before_month(int month_from_march)
{
    return (153 * month_from_march + 2) / 5;
}

struct date date_from_day(int32_t day)
{
    int32_t count = day + DAYS_BEFORE_1970;
    int year = (int)(((int64_t)count + 2) * 400 / DAYS_IN_400_YEARS);
    if (days_before_year(year) > count)
        year--;
    int32_t of_year = count - days_before_year(year);
    int month = (5 * of_year + 2) / 153;
    return (struct date){year + (month >= 10), (month + 2) % 12 + 1,
                         of_year - days_before_month(month) + 1};
}

int32_t day_from_date(int64_t year, int64_t month, int64_t day)
{
    if (year < 1980 || year > 2999 || month < 1 || month > 12 || day < 1 || day > 31)
        return NO_DAY;
    int32_t count = days_before_year((int)year - (month < 3)) +
                    days_before_month((int)(month + 9) % 12) + (int)day - 1 - DAYS_BEFORE_1970;
    return day <= 28 || date_from_day(count).day == day ? count : NO_DAY;
}

int32_t day_from_text(const char *text)
{
    int parts[3] = {0}, part = 0;
    for (const char *shape = "0000-00-00"; *shape; shape++, text++) {
        if (*shape == '-' && *text == '-')
            part++;
        else if (*shape == '0' && *text >= '0' && *text <= '9')
            parts[part] = parts[part] * 10 + (*text - '0');
        else
            return NO_DAY;
    }
    return *text ? NO_DAY : day_from_date(parts[0], parts[1], parts[2]);
}

int32_t ms_from_clock(int64_t hour, int64_t minute, int64_t second, int32_t ms)
{
    bool last_minute = hour == 23 && minute == 59;
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || second < 0 ||
        second > (last_minute ? 60 : 59))
        return NO_TIME;
    /* Rounding up must not make a leap second out of the day's last moment. */
    if (ms == 1000 && last_minute && second >= 59)
        ms = 999;
    return (int32_t)((hour * 60 + minute) * 60 + second) * 1000 + ms;
}

int32_t ms_from_time_of_day(int64_t hour, int64_t minute, double second)
{
    if (!(second >= 0 && second < 61))
        return NO_TIME;
    int32_t whole = (int32_t)second;
    return ms_from_clock(hour, minute, whole, (int32_t)(second * 1000 + 0.5) - whole * 1000);
}

struct time_of_day time_of_day_from_ms(int32_t ms)
{
    if (ms >= DAY_MS)
        return (struct time_of_day){23, 59, 60, ms % 1000};
    return (struct time_of_day){ms / 3600000, ms / 60000 % 60, ms / 1000 % 60, ms % 1000};
}

struct utc utc_moved(struct utc time, int32_t by_ms)
{
    if (by_ms == 0 || time.ms == NO_TIME)
        return time;
    int32_t ms = time.ms + by_ms, days = ms < 0 ? -1 : ms >= DAY_MS;
    return (struct utc){time.day == NO_DAY ? NO_DAY : time.day + days, ms - days * DAY_MS};
}

int64_t utc_to_unix_ms(struct utc time)
{
    return (int64_t)time.day * DAY_MS + time.ms;
}

struct utc utc_from_unix_ms(int64_t unix_ms)
{
    return (struct utc){(int32_t)(unix_ms / DAY_MS), (int32_t)(unix_ms % DAY_MS)};
}

struct utc utc_from_timespec(struct timespec unix_time)
{
    return utc_from_unix_ms((int64_t)unix_time.tv_sec * 1000 + unix_time.tv_nsec / 1000000);
}

ALWAYS_INLINE char *put_part(char *at, int value, int width, char then)
{
    at = digits_fraction(at, (uint32_t)value, width);
    *at = then;
    return at + 1;
}

void utc_write_iso(struct text *out, struct utc time)
{
    struct date date = date_from_day(time.day);
    struct time_of_day clock = time_of_day_from_ms(time.ms);
    char *at = text_claim(out, sizeof "2016-12-31T23:59:60.500Z" - 1);
    if (!at)
        return;
    at = put_part(at, date.year, 4, '-');
    at = put_part(at, date.month, 2, '-');
    at = put_part(at, date.day, 2, 'T');
    at = put_part(at, clock.hour, 2, ':');
    at = put_part(at, clock.minute, 2, ':');
    at = put_part(at, clock.second, 2, '.');
    put_part(at, clock.ms, 3, 'Z');
}

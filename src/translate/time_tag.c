#include "translate/time_tag.h"

/* A receiver's UTC tags go by its own count, right or wrong. */
static int leap_count_of_tags(const struct timekeeper *keeper)
{
    return keeper->receiver_leap_count != NO_LEAP_COUNT ? keeper->receiver_leap_count
                                                        : timekeeper_leap_count(keeper);
}

static int32_t ms_of_day(struct time_tag tag, int leap_count)
{
    if (tag.scale == TAG_GPS)
        return (tag.ms + DAY_MS - 1000 * leap_count) % DAY_MS;
    return tag.scale == TAG_UTC ? tag.ms : NO_TIME;
}

int32_t time_tag_utc_ms(const struct timekeeper *keeper, struct time_tag tag)
{
    return ms_of_day(tag, tag.scale == TAG_GPS ? timekeeper_leap_count(keeper) : 0);
}

int32_t time_tags_apart_with_care(const struct timekeeper *keeper, struct time_tag from,
                                  struct time_tag to)
{
    int count = from.scale == to.scale ? 0 : leap_count_of_tags(keeper);
    return ms_of_day_between(ms_of_day(from, count), ms_of_day(to, count));
}

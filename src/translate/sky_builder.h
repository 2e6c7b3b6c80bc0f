/* Keeps the sky up to date from the lists that receivers send: of satellites used, visible and
 * tracked. The lists come at different rates, and in parts. Each replaces its previous edition
 * once it is whole, and is forgotten when it stops coming. */
#pragma once

#include "translate/sky.h"

enum sky_list {
    LIST_USED,
    LIST_VISIBLE,
    LIST_TRACKED, /* the first of several: NMEA has one for each talker */
    LIST_COUNT = LIST_TRACKED + 8
};

struct sky_builder {
    struct sky sky;
    /* Sets of lists, one bit each. */
    struct membership {
        uint16_t listed, relisted;
    } memberships[SKY_SATELLITES_MAX];
    uint16_t begun_this_epoch, unfinished, to_sweep, alive;
    int32_t age_ms[LIST_COUNT];
    uint8_t slots[GNSS_COUNT][64]; /* by number modulo 64: the satellite's index plus one */
    bool unsorted;
    bool changed; /* a list has been finished since the last sky_builder_settle() */
};

/* Begins a new edition, unless this epoch has begun one: then it adds to that. */
void sky_builder_begin(struct sky_builder *builder, enum sky_list list);
void sky_builder_end(struct sky_builder *builder, enum sky_list list);

/* Puts a satellite on a list. NULL for no satellite, or when the sky is full. */
struct satellite *sky_builder_add(struct sky_builder *builder, enum sky_list list,
                                  struct satellite_id id);

bool sky_builder_tracks(const struct sky_builder *builder, struct satellite_id id);

void sky_builder_next_epoch(struct sky_builder *builder);

/* Ages the lists that this epoch has not renewed. */
void sky_builder_age(struct sky_builder *builder, int32_t elapsed_ms);

/* Brings `sky` up to date with the finished lists. True if there was news. */
bool sky_builder_settle(struct sky_builder *builder);

#include "translate/sky_builder.h"

#include <math.h>
#include <string.h>

#define BIT(list) ((uint16_t)(1u << (list)))
#define TRACKED_LISTS ((uint16_t)(BIT(LIST_COUNT) - BIT(LIST_TRACKED)))

/* A little over the slowest rate at which receivers send each list. */
static int32_t lifetime_ms(int list)
{
    return list == LIST_USED ? 11000 : list == LIST_VISIBLE ? 180000 : 35000;
}

static uint8_t *slot_of(struct sky_builder *builder, struct satellite_id id)
{
    return &builder->slots[id.constellation][id.number % 64];
}

void sky_builder_begin(struct sky_builder *builder, enum sky_list list)
{
    builder->unfinished |= BIT(list);
    if (builder->begun_this_epoch & BIT(list))
        return;
    builder->begun_this_epoch |= BIT(list);
    for (size_t i = 0; i < builder->sky.count; i++)
        builder->memberships[i].relisted &= (uint16_t)~BIT(list);
}

void sky_builder_end(struct sky_builder *builder, enum sky_list list)
{
    builder->unfinished &= (uint16_t)~BIT(list);
    builder->to_sweep |= BIT(list);
    builder->changed = true;
}

struct satellite *sky_builder_add(struct sky_builder *builder, enum sky_list list,
                                  struct satellite_id id)
{
    struct sky *sky = &builder->sky;
    uint8_t *slot = slot_of(builder, id);
    if (id.number == 0 || (*slot == 0 && sky->count == SKY_SATELLITES_MAX))
        return NULL;
    if (*slot == 0) {
        sky->satellites[sky->count] =
            (struct satellite){.id = id, .azimuth_deg = NAN, .elevation_deg = NAN};
        builder->memberships[sky->count] = (struct membership){0};
        *slot = (uint8_t)++sky->count;
        builder->unsorted = true;
    }
    struct satellite *satellite = &sky->satellites[*slot - 1];
    struct membership *member = &builder->memberships[*slot - 1];
    /* What several lists say of a satellite in one epoch adds up. */
    uint16_t fresh = BIT(list) | (builder->begun_this_epoch & TRACKED_LISTS);
    if (list >= LIST_TRACKED && !(member->relisted & fresh)) {
        satellite->signal_count = 0;
        if (!(member->listed & BIT(LIST_VISIBLE)))
            satellite->azimuth_deg = satellite->elevation_deg = NAN;
    }
    member->listed |= BIT(list);
    member->relisted |= BIT(list);
    builder->alive |= BIT(list);
    builder->age_ms[list] = 0;
    return satellite;
}

bool sky_builder_tracks(const struct sky_builder *builder, struct satellite_id id)
{
    uint8_t slot = builder->slots[id.constellation][id.number % 64];
    return id.number && slot && (builder->memberships[slot - 1].listed & TRACKED_LISTS);
}

void sky_builder_next_epoch(struct sky_builder *builder)
{
    builder->begun_this_epoch = 0;
}

void sky_builder_age(struct sky_builder *builder, int32_t elapsed_ms)
{
    for (int list = 0; builder->alive >> list; list++) {
        if (!(builder->alive & ~builder->begun_this_epoch & BIT(list)))
            continue;
        builder->age_ms[list] += elapsed_ms;
        if (builder->age_ms[list] > lifetime_ms(list)) {
            sky_builder_begin(builder, (enum sky_list)list);
            sky_builder_end(builder, (enum sky_list)list);
            builder->alive &= (uint16_t)~BIT(list);
        }
    }
}

static int sort_key(const struct satellite *satellite)
{
    return satellite->id.constellation << 8 | satellite->id.number;
}

/* Drops the satellites that are on no list, sorts the rest, and finds their slots again. */
static void tidy(struct sky_builder *builder)
{
    struct satellite *satellites = builder->sky.satellites;
    size_t kept = 0;
    for (size_t i = 0; i < builder->sky.count; i++) {
        struct satellite satellite = satellites[i];
        struct membership member = builder->memberships[i];
        if (!member.listed)
            continue;
        size_t at = kept++;
        for (; at > 0 && sort_key(&satellites[at - 1]) > sort_key(&satellite); at--) {
            satellites[at] = satellites[at - 1];
            builder->memberships[at] = builder->memberships[at - 1];
        }
        satellites[at] = satellite;
        builder->memberships[at] = member;
    }
    builder->sky.count = kept;
    memset(builder->slots, 0, sizeof builder->slots);
    for (size_t i = 0; i < kept; i++)
        *slot_of(builder, satellites[i].id) = (uint8_t)(i + 1);
    builder->unsorted = false;
}

bool sky_builder_settle(struct sky_builder *builder)
{
    bool changed = builder->changed;
    if (!changed && !builder->unsorted)
        return false;
    uint16_t swept = builder->to_sweep & (uint16_t)~builder->unfinished;
    for (size_t i = 0; i < builder->sky.count; i++) {
        struct membership *member = &builder->memberships[i];
        struct satellite *satellite = &builder->sky.satellites[i];
        member->listed &= member->relisted | (uint16_t)~swept;
        satellite->used = member->listed & BIT(LIST_USED);
        if (!(member->listed & TRACKED_LISTS))
            satellite->signal_count = 0;
        builder->unsorted |= !member->listed;
    }
    if (builder->unsorted)
        tidy(builder);
    builder->to_sweep = 0;
    builder->changed = false;
    return changed;
}

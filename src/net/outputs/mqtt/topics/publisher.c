#include "net/outputs/mqtt/topics/publisher.h"

#include <search.h>
#include <stdio.h>
#include <stdlib.h>

#include "adapters/json/reports.h"
#include "adapters/json/trackers.h"
#include "base/clock.h"
#include "net/outputs/mqtt/topics/status_payload.h"
#include "net/outputs/mqtt/topics/topic.h"

/* What has been said under one receiver's name. */
struct channel {
    char name[NAME_TEXT_MAX];  /* first, so that a channel is its own key */
    struct receiver *receiver; /* NULL from its removal to the next tick */
    struct meter fixes, skies;
    uint32_t status_digest;
    struct conditions conditions; /* as Home Assistant was last told */
    unsigned known_conditions;    /* a bit for each that the receiver has ever reported */
    LIST_ENTRY(channel) link;
};

struct publisher {
    const struct mqtt_setup *setup;
    const struct mqtt_config *mqtt;
    const struct services *services;
    struct sender *sender;
    struct observer observer;
    struct tick tick;
    LIST_HEAD(, channel) channels;
    void *by_name; /* the same, as a tree of <search.h> */
    struct text payload;
    char buffer[JSON_REPORT_MAX];
};

/* Sends what has been written to `payload`. */
static void post(struct publisher *publisher, struct topic topic, enum lane lane, bool retain)
{
    struct publication publication = {topic.text,
                                      publisher->buffer,
                                      text_length(&publisher->payload),
                                      {lane, (uint8_t)publisher->mqtt->qos, retain}};
    sender_post(publisher->sender, &publication);
    publisher->payload = text_over(publisher->buffer, sizeof publisher->buffer);
}

static struct topic channel_topic(const struct publisher *publisher, const struct channel *channel,
                                  const char *leaf)
{
    return topic_of(publisher->setup, channel->name, leaf);
}

/* A status travels with the track, so that the last one to arrive is always the latest. */
static void post_status(struct publisher *publisher, const struct channel *channel,
                        const char *state, const struct receiver_status *status)
{
    status_payload_write(&publisher->payload, state, status);
    post(publisher, channel_topic(publisher, channel, "status"), LANE_TRACK,
         publisher->mqtt->retain_status);
}

static void update_status(struct publisher *publisher, struct channel *channel)
{
    const struct receiver_status *status = receiver_status(channel->receiver);
    uint32_t digest = status_payload_digest(status);
    if (digest != channel->status_digest)
        post_status(publisher, channel, receiver_state_name(status->state), status);
    channel->status_digest = digest;
}

/* For a receiver that is gone, empty configurations: they delete its entities. */
static void post_discovery(struct publisher *publisher, const struct channel *channel)
{
    struct topic state = channel_topic(publisher, channel, "homeassistant"), topic;
    struct tracked_device device = {publisher->setup->gateway.name, channel->name, state.text,
                                    publisher->setup->status_topic};
    for (enum home_assistant_entity entity = 0;
         publisher->mqtt->home_assistant && entity < ENTITY_COUNT; entity++) {
        if (channel->receiver && !home_assistant_offers(entity, channel->known_conditions))
            continue;
        struct text text = text_over(topic.text, sizeof topic.text);
        text_add(&text, publisher->mqtt->home_assistant_prefix);
        home_assistant_write_topic(&text, &device, entity);
        text_string(&text);
        if (channel->receiver)
            home_assistant_write_config(&publisher->payload, &device, entity);
        post(publisher, topic, LANE_LIVE, publisher->mqtt->retain_status);
    }
}

/* Home Assistant dates a position by its arrival, so it is given no backlog. */
static void post_home_assistant_state(struct publisher *publisher, struct channel *channel,
                                      const struct fix *fix, struct conditions conditions)
{
    channel->conditions = conditions;
    if (!publisher->mqtt->home_assistant)
        return;
    unsigned known_before = channel->known_conditions;
    for (enum condition each = 0; each < CONDITION_COUNT; each++)
        channel->known_conditions |= conditions.states[each] ? 1u << each : 0;
    if (channel->known_conditions != known_before)
        post_discovery(publisher, channel);
    home_assistant_write_state(&publisher->payload, fix, conditions);
    post(publisher, channel_topic(publisher, channel, "homeassistant"), LANE_LIVE,
         publisher->mqtt->retain_status);
}

static void post_owntracks(struct publisher *publisher, const struct channel *channel,
                           const struct fix *fix)
{
    const char *user = publisher->mqtt->owntracks_user;
    const char *gateway = publisher->setup->gateway.name;
    if (!user[0] || !owntracks_write_location(&publisher->payload, fix,
                                              utc_from_timespec(clock_wall()), gateway))
        return;
    struct topic topic;
    snprintf(topic.text, sizeof topic.text, "owntracks/%s/%s-%s", user, gateway, channel->name);
    post(publisher, topic, LANE_TRACK, publisher->mqtt->retain);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* NULL for a receiver that this output leaves out. */
static struct channel *channel_of(struct publisher *publisher, struct receiver *receiver)
{
    if (receiver_rank(receiver, &publisher->setup->output.receivers) < 0)
        return NULL;
    const char *name = receiver_status(receiver)->config.name;
    struct channel **found = tfind(name, &publisher->by_name, compare_names);
    struct channel *channel = found ? *found : must_allocate(sizeof *channel);
    channel->receiver = receiver;
    if (!found) {
        memcpy(channel->name, name, sizeof channel->name);
        tsearch(channel, &publisher->by_name, compare_names);
        LIST_INSERT_HEAD(&publisher->channels, channel, link);
        post_discovery(publisher, channel);
    }
    return channel;
}

/* Links are often paid by the byte, so without `estimates` the ECEF members stay out as well. */
static struct fix as_published(const struct publisher *publisher, const struct fix *fix)
{
    if (publisher->mqtt->estimates)
        return *fix;
    struct fix brief = fix_without_estimates(fix);
    brief.ecef = fix_unknown.ecef;
    return brief;
}

static void post_fix(struct publisher *publisher, struct channel *channel, const struct fix *fix)
{
    struct fix published = as_published(publisher, fix);
    json_write_tpv(&publisher->payload, &published,
                   receiver_status(channel->receiver)->device_json);
    post(publisher, channel_topic(publisher, channel, "fix"), LANE_TRACK, publisher->mqtt->retain);
    post_owntracks(publisher, channel, fix);
    post_home_assistant_state(publisher, channel, fix,
                              receiver_status(channel->receiver)->conditions);
    update_status(publisher, channel);
}

/* By the interval alone: an epoch that brings only a sky does not say whether there is a fix. */
static bool sky_is_due(const struct publisher *publisher, struct channel *channel,
                       const struct epoch *epoch, int64_t now_ms)
{
    struct fix moment = fix_unknown;
    moment.time = epoch->fix->time;
    struct meter_rule rule = {.interval_s = publisher->mqtt->sky_interval_s};
    return isfinite(rule.interval_s) && meter_pass(&channel->skies, rule, &moment, now_ms);
}

static void on_epoch(void *context, struct receiver *receiver, const struct epoch *epoch)
{
    struct publisher *publisher = context;
    struct channel *channel = epoch->news & NEWS_REMINDER ? NULL : channel_of(publisher, receiver);
    if (!channel)
        return;
    int64_t now_ms = clock_monotonic_ms();
    if (epoch->news & NEWS_FIX &&
        meter_pass(&channel->fixes, publisher->mqtt->metering, epoch->fix, now_ms))
        post_fix(publisher, channel, epoch->fix);
    if (epoch->news & NEWS_SKY && sky_is_due(publisher, channel, epoch, now_ms)) {
        struct fix published = as_published(publisher, epoch->fix);
        json_write_sky(&publisher->payload, &published, epoch->sky,
                       receiver_status(receiver)->device_json);
        post(publisher, channel_topic(publisher, channel, "sky"), LANE_SPARE,
             publisher->mqtt->retain);
    }
}

static void on_state(void *context, struct receiver *receiver, enum receiver_state before)
{
    (void)before;
    struct publisher *publisher = context;
    struct channel *channel = channel_of(publisher, receiver);
    if (channel && receiver_status(receiver)->state != RECEIVER_REMOVED) {
        update_status(publisher, channel);
    } else if (channel) {
        post_status(publisher, channel, receiver_state_name(RECEIVER_REMOVED), NULL);
        channel->status_digest = 0;
        channel->receiver = NULL;
    }
}

/* A receiver that has never been there tells its observers nothing. */
static void find_receivers(struct publisher *publisher)
{
    const struct receivers *receivers = publisher->services->receivers;
    for (size_t i = 0; i < receivers_count(receivers); i++)
        channel_of(publisher, receivers_at(receivers, i));
}

static void forget(struct publisher *publisher, struct channel *channel)
{
    if (!channel->receiver)
        post_discovery(publisher, channel);
    tdelete(channel, &publisher->by_name, compare_names);
    LIST_REMOVE(channel, link);
    free(channel);
}

/* A jammer is news even when the meter holds the fixes back. */
static void review(struct publisher *publisher, struct channel *channel)
{
    const struct receiver_status *status = receiver_status(channel->receiver);
    update_status(publisher, channel);
    if (memcmp(&channel->conditions, &status->conditions, sizeof status->conditions) != 0)
        post_home_assistant_state(publisher, channel, &status->fix, status->conditions);
}

/* A removed receiver is forgotten only here, since a reload may put another in its name. */
static void on_tick(void *context)
{
    struct publisher *publisher = context;
    find_receivers(publisher);
    for (struct channel *at = LIST_FIRST(&publisher->channels), *next; at; at = next) {
        next = LIST_NEXT(at, link);
        if (at->receiver)
            review(publisher, at);
        else
            forget(publisher, at);
    }
}

void publisher_refresh(struct publisher *publisher)
{
    for (struct channel *at = LIST_FIRST(&publisher->channels); at; at = LIST_NEXT(at, link)) {
        at->status_digest = 0;
        at->skies = (struct meter){0};
        post_discovery(publisher, at);
    }
    on_tick(publisher);
    for (struct channel *at = LIST_FIRST(&publisher->channels); at; at = LIST_NEXT(at, link)) {
        const struct receiver_status *status = receiver_status(at->receiver);
        post_home_assistant_state(publisher, at, &status->fix, status->conditions);
    }
}

struct publisher *publisher_open(const struct mqtt_setup *setup, const struct services *services,
                                 struct sender *sender)
{
    static const struct receiver_events events = {.on_epoch = on_epoch, .on_state = on_state};
    struct publisher *publisher = must_allocate(sizeof *publisher);
    publisher->setup = setup;
    publisher->mqtt = &setup->output.mqtt;
    publisher->services = services;
    publisher->sender = sender;
    publisher->payload = text_over(publisher->buffer, sizeof publisher->buffer);
    receivers_observe(services->receivers, &publisher->observer, &events, publisher);
    loop_add_tick(services->loop, &publisher->tick, on_tick, publisher);
    return publisher;
}

void publisher_close(struct publisher *publisher)
{
    loop_remove_tick(publisher->services->loop, &publisher->tick);
    receivers_unobserve(publisher->services->receivers, &publisher->observer);
    find_receivers(publisher);
    for (struct channel *at = LIST_FIRST(&publisher->channels), *next; at; at = next) {
        next = LIST_NEXT(at, link);
        if (at->receiver) {
            post_status(publisher, at, "stopped", NULL);
            post_home_assistant_state(publisher, at, &fix_unknown, (struct conditions){0});
        }
        forget(publisher, at);
    }
    free(publisher);
}

#include "net/outputs/time/sampler.h"

#include "base/clock.h"
#include "net/receivers/reference.h"
#include "net/receivers/status_json.h"

enum { SHORTEST_GAP_MS = 700 };

/* NULL if the receiver's current fix tells the true time. */
static const char *objection_to(const struct receiver_status *status)
{
    const struct fix *fix = &status->fix;
    if (status->config.source.kind == LINK_FILE)
        return "is a recording";
    /* That is only about what day it is, yet it stands in for a date that the receiver lacks. */
    if (status->config.day != NO_DAY)
        return "has a 'date' in the configuration, which could put the clock on the wrong day";
    if (!fix_has_position(fix))
        return "has no fix";
    if (fix->quality == QUALITY_DEAD_RECKONING || fix->quality == QUALITY_MANUAL ||
        fix->quality == QUALITY_SIMULATED)
        return "has a fix that is not from satellites";
    if (!utc_is_complete(fix->time.utc))
        return "does not give both date and time";
    if (fix->time.utc.ms >= DAY_MS)
        return "is in a leap second";
    return NULL;
}

static enum leap_warning leap_at_end_of(int32_t day)
{
    const struct leap_table *leaps = reference_leaps();
    int step = leap_count(leaps, day + 1, NO_LEAP_COUNT) - leap_count(leaps, day, NO_LEAP_COUNT);
    return step > 0 ? LEAP_INSERT : step < 0 ? LEAP_DELETE : LEAP_NONE;
}

static void send_sample(struct sampler *sampler, struct utc time, struct timespec arrival)
{
    struct time_sample sample = {
        utc_to_unix_ms(time) * 1000 + llround(sampler->config->offset_s * 1e6),
        (int64_t)arrival.tv_sec * 1000000 + arrival.tv_nsec / 1000, leap_at_end_of(time.day)};
    sampler->samples += sampler->on_sample(sampler->context, &sample);
}

static void on_epoch(void *context, struct receiver *receiver, const struct epoch *epoch)
{
    struct sampler *sampler = context;
    const struct receiver_status *status = receiver_status(receiver);
    if (!failover_admits(&sampler->failover, receiver) || !(epoch->news & NEWS_FIX) ||
        objection_to(status))
        return;
    /* The first epoch of each second, whose delay is the steadiest. A receiver whose time stands
     * still thus gives no more samples, and a burst of delayed epochs only one. */
    int64_t second_unix_s = utc_to_unix_ms(status->fix.time.utc) / 1000;
    int64_t now_ms = clock_monotonic_ms();
    if (second_unix_s == sampler->last_second_unix_s ||
        now_ms - sampler->last_sample_ms < SHORTEST_GAP_MS)
        return;
    sampler->last_second_unix_s = second_unix_s;
    sampler->last_sample_ms = now_ms;
    send_sample(sampler, status->fix.time.utc, status->epoch_began);
}

static void on_state(void *context, struct receiver *receiver, enum receiver_state before)
{
    (void)before;
    failover_note_state(&((struct sampler *)context)->failover, receiver);
}

void sampler_start(struct sampler *sampler, const struct output_config *config,
                   struct receivers *receivers, sample_handler *on_sample, void *context)
{
    static const struct receiver_events events = {.on_epoch = on_epoch, .on_state = on_state};
    *sampler = (struct sampler){.config = config,
                                .receivers = receivers,
                                .on_sample = on_sample,
                                .context = context,
                                .failover = {.config = config, .receivers = receivers}};
    receivers_observe(receivers, &sampler->observer, &events, sampler);
}

void sampler_stop(struct sampler *sampler)
{
    receivers_unobserve(sampler->receivers, &sampler->observer);
}

void sampler_add_status(struct sampler *sampler, const char *problem, json_t *status)
{
    json_object_set_new(status, "connected", json_boolean(!problem));
    json_object_set_new(status, "samples", json_integer(sampler->samples));
    const struct receiver *followed = failover_current(&sampler->failover);
    const char *name = followed ? receiver_status(followed)->config.name : NULL;
    const char *objection = followed ? objection_to(receiver_status(followed)) : NULL;
    if (name)
        json_object_set_new(status, "following", json_string(name));
    if (problem)
        status_set_text(status, "problem", problem);
    else if (objection)
        json_object_set_new(status, "problem", json_sprintf("%s %s", name, objection));
}

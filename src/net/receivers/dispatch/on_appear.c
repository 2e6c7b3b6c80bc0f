#include "net/receivers/dispatch/on_appear.h"

#include "base/clock.h"
#include "commands/request.h"

enum { EPOCH_MS = 1100 };

/* A receiver that sends its maker's protocol beside NMEA is commanded in that, so it gets an epoch
 * to show it, whichever comes first on the line. */
static bool may_yet_show_maker(const struct lane *lane)
{
    const struct receiver_status *status = receiver_status(lane->receiver);
    return lane->startup.next < lane->startup.count && !*status->config.maker &&
           !lane->queue.hearing.last_native &&
           is_within(lane->startup.talking_since_ms, EPOCH_MS, clock_monotonic_ms());
}

json_t *on_appear_next(struct lane *lane)
{
    const char *name = receiver_status(lane->receiver)->config.name;
    if (may_yet_show_maker(lane)) {
        timer_start(lane->timer, LANE_POLL_MS);
        return NULL;
    }
    for (const char *line; !lane->startup_waits && (line = startup_next(&lane->startup));) {
        struct error error;
        json_t *request = request_json_from_line(line, &error);
        if (!request) {
            log_warning("%s: on_appear: %s", name, error.message);
            continue;
        }
        json_object_set_new(request, "receiver", json_string(name));
        lane->risky_writes_before = lane->queue.risky_writes;
        lane->startup_waits = true;
        return request;
    }
    return NULL;
}

void on_appear_answered(void *context, json_t *reply)
{
    (void)reply;
    struct lane *lane = context;
    startup_ran(&lane->startup, lane->queue.risky_writes != lane->risky_writes_before,
                clock_monotonic_ms());
    lane->startup_waits = false;
    timer_start(lane->timer, 0); /* the command may have silenced the receiver */
}

static void note_talk(struct lane *lane, const struct receiver_config *config)
{
    if (!lane->startup.present && !startup_appeared(&lane->startup, config->on_appear))
        log_warning("%s: keeps vanishing after its on_appear commands; leaving them out this time",
                    config->name);
    startup_began_talking(&lane->startup, clock_monotonic_ms());
}

void on_appear_note_state(struct lane *lane, enum receiver_state before)
{
    const struct receiver_status *status = receiver_status(lane->receiver);
    if (status->state == RECEIVER_SILENT && !lane->queue.hearing.asleep_since_ms &&
        !lane->startup_waits)
        startup_fell_silent(&lane->startup, lane->last_heard_ms);
    else if (status->state == RECEIVER_RECEIVING && before != RECEIVER_RECEIVING)
        note_talk(lane, &status->config);
}

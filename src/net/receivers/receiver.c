#include "net/receivers/receiver.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "net/receivers/private.h"
#include "net/receivers/recorder/recorder.h"
#include "net/receivers/reference.h"
#include "net/receivers/replay.h"

enum { GPSD_PATH_MAX = 127 };

static const struct sky empty_sky;

static void tell_no_fix(struct receiver *receiver, unsigned news)
{
    struct epoch epoch = {NEWS_FIX | news, &fix_unknown, &empty_sky, receiver->status.facts};
    receiver->events->on_epoch(receiver->context, receiver, &epoch);
}

static void on_stale(void *context)
{
    struct receiver *receiver = context;
    struct receiver_status *status = &receiver->status;
    status->has_lost_fix |= fix_has_position(&status->fix);
    unsigned sky_news = status->sky->count ? NEWS_SKY : 0;
    status->fix = fix_unknown;
    status->sky = &empty_sky;
    tell_no_fix(receiver, sky_news);
}

static void log_datum(struct receiver *receiver, const char datum[DATUM_NAME_MAX])
{
    if (!datum[0] || strcmp(datum, receiver->logged_datum) == 0)
        return;
    log_limited(&receiver->datum_log, LEVEL_WARNING,
                "%s: its positions are in datum %s, so SBP, OwnTracks and Home Assistant get none; "
                "set it to WGS-84",
                receiver->status.config.name, datum);
    memcpy(receiver->logged_datum, datum, DATUM_NAME_MAX);
}

static void note_fix(struct receiver *receiver, const struct fix *fix)
{
    struct receiver_status *status = &receiver->status;
    bool had = fix_has_position(&status->fix), has = fix_has_position(fix);
    status->cycle_ms = receiver->live.timing.cycle_ms;
    status->reports_fixes = true;
    status->fix = *fix;
    status->epoch_began = receiver->live.epoch_began;
    status->has_lost_fix |= had && !has;
    status->fixes += has;
    if (has)
        status->last_fix_ms = receiver->now_ms;
    if (has && !had)
        status->fix_since_ms = receiver->now_ms;
    log_datum(receiver, fix->datum);
    int eras = live_stream_eras_moved(&receiver->live);
    if (has && eras && !receiver->rollover_logged) {
        log_warning("%s: its dates are %d weeks off (GPS week rollover); correcting them",
                    status->config.name, abs(eras) * 1024);
        receiver->rollover_logged = true;
    }
}

static void on_epoch(void *context, const struct epoch *epoch)
{
    struct receiver *receiver = context;
    if (epoch->news & NEWS_FIX)
        note_fix(receiver, epoch->fix);
    if ((epoch->news & NEWS_ATTITUDE) && !receiver->status.instrument)
        receiver->status.instrument = INSTRUMENT_STEADY;
    if (receiver->live.timing.is_current)
        receiver->status.sky = epoch->sky;
    receiver->events->on_epoch(receiver->context, receiver, epoch);
}

static void on_frame(void *context, const struct frame *frame, bool covered)
{
    struct receiver *receiver = context;
    receiver_note_frame(receiver, frame);
    receiver->events->on_frame(receiver->context, receiver, frame, covered);
}

static void on_pause(void *context)
{
    struct receiver *receiver = context;
    receiver->events->on_bytes(receiver->context, receiver, NULL, 0);
}

static void arm_timer(struct receiver *receiver)
{
    int64_t deadline_ms = timing_deadline_ms(&receiver->live.timing);
    if (deadline_ms != TIMING_NEVER)
        timer_start(receiver->timer, deadline_ms - receiver->now_ms);
}

/* A datagram may be a whole sentence without its line end, or a piece of one from a serial server.
 * Only what follows tells which: another sentence, or a pause. */
static void end_datagram(struct receiver *receiver)
{
    if (receiver->status.config.source.kind == LINK_UDP)
        scanner_end_line(&receiver->live.stream.scanner);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
    (void)fd, (void)what;
    struct receiver *receiver = context;
    receiver->now_ms = clock_monotonic_ms();
    end_datagram(receiver);
    live_stream_wake(&receiver->live, receiver->now_ms);
    arm_timer(receiver);
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size)
{
    struct receiver *receiver = context;
    receiver->now_ms = clock_monotonic_ms();
    if (!receiver->noise_since_ms)
        receiver->noise_since_ms = receiver->now_ms;
    baud_hunter_saw_bytes(&receiver->hunter, size, receiver->now_ms);
    if (size > 0 && adapters[protocol_starting_with(bytes[0])]->is_text)
        end_datagram(receiver);
    live_stream_feed(&receiver->live, bytes, size, receiver->now_ms, clock_wall());
    receiver->events->on_bytes(receiver->context, receiver, bytes, size);
    if (receiver->recorder)
        recorder_add(receiver->recorder, bytes, size);
    receiver_judge(receiver);
    arm_timer(receiver);
}

/* libgps drops a report whose device is longer than its buffer. */
static void name_device(struct receiver_status *status, const char *device)
{
    struct text json = text_over(status->device_json, sizeof status->device_json);
    text_json_string(&json, device, strlen(device));
    if (json.overflowed || text_length(&json) > GPSD_PATH_MAX) {
        device = status->config.name;
        json = text_over(status->device_json, sizeof status->device_json);
        text_json_string(&json, device, strlen(device));
    }
    text_string(&json);
    snprintf(status->device, sizeof status->device, "%s", device);
}

static void on_open(void *context)
{
    struct receiver *receiver = context;
    struct receiver_status *status = &receiver->status;
    receiver->now_ms = clock_monotonic_ms();
    receiver->noise_since_ms = status->cycle_ms = 0;
    timing_start(&receiver->live.timing, receiver->now_ms);
    receiver->hunts = link_baud_matters(receiver->link) && !status->config.source.baud;
    baud_hunter_start(&receiver->hunter, receiver->now_ms);
    name_device(status, link_device(receiver->link));
    status->opened_at = clock_wall();
    status->opens++;
    receiver_enter(receiver, RECEIVER_SILENT, "waiting for the first data");
}

/* What comes back may be another receiver, so nothing learned about this one is kept. */
static void on_absent(void *context, const char *problem)
{
    struct receiver *receiver = context;
    struct receiver_status *status = &receiver->status;
    if (status->state != RECEIVER_ABSENT) {
        receiver->now_ms = clock_monotonic_ms();
        live_stream_end(&receiver->live, receiver->now_ms);
        status->protocol = 0;
        status->generation = 0;
        receiver_forget_health(receiver);
    }
    receiver_enter(receiver, RECEIVER_ABSENT, problem);
}

static struct calendar calendar_for(const struct receiver_config *config)
{
    return reference_calendar(config->day, config->source.kind != LINK_FILE);
}

static void miss_talker(struct receiver *receiver)
{
    enum { PATIENCE_S = 6 }; /* more than a slow receiver's cycle */
    const struct receiver_config *config = &receiver->status.config;
    if (!config->talker[0] || receiver->live.timing.is_current ||
        receiver->status.state != RECEIVER_RECEIVING)
        receiver->seconds_without_talker = 0;
    else if (receiver->seconds_without_talker < PATIENCE_S &&
             ++receiver->seconds_without_talker == PATIENCE_S)
        log_limited(&receiver->state_log, LEVEL_WARNING,
                    "%s: no position comes from talker %s; `navgate decode` shows who speaks",
                    config->name, config->talker);
}

static void on_tick(void *context)
{
    struct receiver *receiver = context;
    receiver->now_ms = clock_monotonic_ms();
    /* The system clock may have been set since the start. */
    live_stream_set_calendar(&receiver->live, calendar_for(&receiver->status.config));
    receiver_judge(receiver);
    receiver_review_health(receiver);
    miss_talker(receiver);
    const struct timing *timing = &receiver->live.timing;
    bool overdue =
        receiver->status.state == RECEIVER_ABSENT || timing_is_overdue(timing, receiver->now_ms);
    if (!timing->is_current && overdue && !receiver_is_instrument(&receiver->status))
        tell_no_fix(receiver, NEWS_REMINDER);
}

struct receiver *receiver_open(struct loop *loop, const struct receiver_config *config,
                               const struct receiver_events *events, void *context)
{
    static const struct link_handler handler = {on_open, on_bytes, on_absent};
    static const struct live_handler live_handler = {on_frame, on_epoch, on_pause, on_stale};
    struct receiver *receiver = must_allocate(sizeof *receiver);
    struct receiver_status *status = &receiver->status;
    receiver->loop = loop;
    receiver->events = events;
    receiver->context = context;
    struct assembler_setup setup = {
        .calendar = calendar_for(config), .geoid = reference_geoid(), .context = receiver};
    live_stream_init(&receiver->live, setup, &live_handler, clock_monotonic_ms());
    live_stream_set_talker(&receiver->live, config->talker);
    status->config = *config;
    status->fix = fix_unknown;
    status->sky = &empty_sky;
    status->facts = live_stream_facts(&receiver->live);
    status->counts = &receiver->live.stream.scanner.counts;
    name_device(status, config->source.path);
    snprintf(status->problem, sizeof status->problem, "connecting");
    receiver->timer = loop_event(loop, -1, 0, on_timer, receiver);
    loop_add_tick(loop, &receiver->tick, on_tick, receiver);
    struct link_options options = {.silence_limit_ms = (int64_t)(config->timeout_s * 1000),
                                   .loop = config->loop,
                                   .replayer = &replay_driver};
    receiver->link = link_open(loop, &config->source, options, &handler, receiver);
    return receiver;
}

void receiver_close(struct receiver *receiver)
{
    live_stream_withdraw(&receiver->live);
    receiver_enter(receiver, RECEIVER_REMOVED, "removed from the configuration");
    link_close(receiver->link);
    recorder_configure(&receiver->recorder, receiver->loop, NULL);
    event_free(receiver->timer);
    loop_remove_tick(receiver->loop, &receiver->tick);
    free(receiver);
}

void receiver_reconfigure(struct receiver *receiver, const struct receiver_config *config,
                          size_t position)
{
    receiver->status.config = *config;
    receiver->status.position = position;
    live_stream_set_talker(&receiver->live, config->talker);
    recorder_configure(&receiver->recorder, receiver->loop, config);
}

const struct receiver_status *receiver_status(const struct receiver *receiver)
{
    return &receiver->status;
}

struct link *receiver_link(const struct receiver *receiver)
{
    return receiver->link;
}

const struct timekeeper *receiver_timekeeper(const struct receiver *receiver)
{
    return &receiver->live.stream.assembler.timekeeper;
}

struct recorder *receiver_recorder(const struct receiver *receiver)
{
    return receiver->recorder;
}

void **receiver_lane(struct receiver *receiver)
{
    return &receiver->lane;
}

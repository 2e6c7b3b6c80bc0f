/* Which state a receiver is in, and at which speed and in which protocol it speaks. */
#include <stdio.h>

#include "base/clock.h"
#include "commands/drivers.h"
#include "net/receivers/private.h"

enum {
    COMPLAIN_AFTER_MS = 5000,
    NOISE_PATIENCE_MS = 3000,
    INTERLEAVED_MS = 1500,
    ALONE_AFTER_MS = 1200,
    OUTRANKS_FOR_MS = 5000
};
enum { OCCASIONAL_PATIENCE_MS = 600000 }; /* AIS repeats its slowest reports every six minutes */

const char *receiver_state_name(enum receiver_state state)
{
    static const char *const names[] = {"absent", "silent", "undecodable", "receiving", "removed"};
    return names[state];
}

const char *receiver_protocol_name(const struct receiver_status *status)
{
    const struct adapter *adapter = adapters[status->protocol];
    return adapter->name_in_generation ? adapter->name_in_generation(status->generation)
                                       : adapter->name;
}

static void log_receiving(struct receiver *receiver)
{
    const struct receiver_status *status = &receiver->status;
    char speed[32] = "";
    if (link_baud(receiver->link))
        snprintf(speed, sizeof speed, " at %u baud", link_baud(receiver->link));
    log_limited(&receiver->state_log, LEVEL_INFO, "%s: receiving %s from %s%s", status->config.name,
                receiver_protocol_name(status), status->device, speed);
    receiver->logged_problem[0] = '\0';
}

static void log_problem(struct receiver *receiver)
{
    const struct receiver_status *status = &receiver->status;
    if (strcmp(status->problem, receiver->logged_problem) == 0)
        return;
    memcpy(receiver->logged_problem, status->problem, sizeof status->problem);
    log_limited(&receiver->state_log, LEVEL_WARNING, "%s: %s", status->config.name,
                status->problem);
}

void receiver_enter(struct receiver *receiver, enum receiver_state state, const char *problem)
{
    struct receiver_status *status = &receiver->status;
    enum receiver_state before = status->state;
    status->state = state;
    snprintf(status->problem, sizeof status->problem, "%s", problem ? problem : "");
    bool just_opened = before == RECEIVER_ABSENT && state == RECEIVER_SILENT;
    if (state == RECEIVER_RECEIVING)
        log_receiving(receiver);
    else if (!just_opened && state != RECEIVER_REMOVED)
        log_problem(receiver);
    if (state != before || state == RECEIVER_RECEIVING)
        receiver->events->on_state(receiver->context, receiver, before);
}

/* A receiver that speaks two protocols at once would change all day, so a change that follows
 * closely on another waits until the present protocol has fallen silent. */
static bool changes_protocol(struct receiver *receiver, enum protocol protocol)
{
    int64_t now_ms = receiver->now_ms;
    if (protocol == receiver->status.protocol) {
        receiver->own_protocol_ms = now_ms;
        return false;
    }
    if (adapters[receiver->status.protocol]->outranks == protocol &&
        now_ms - receiver->own_protocol_ms < OUTRANKS_FOR_MS)
        return false;
    bool interleaved = now_ms - receiver->other_protocol_ms < INTERLEAVED_MS &&
                       now_ms - receiver->own_protocol_ms < INTERLEAVED_MS;
    if (receiver->status.protocol)
        receiver->other_protocol_ms = now_ms;
    if (interleaved && adapters[protocol]->outranks != receiver->status.protocol)
        return false;
    receiver->status.protocol = protocol;
    receiver->own_protocol_ms = now_ms;
    return true;
}

static bool changes_generation(struct receiver *receiver)
{
    const struct adapter *adapter = adapters[receiver->status.protocol];
    unsigned before = receiver->status.generation;
    receiver->status.generation =
        adapter->generation ? adapter->generation(&receiver->live.stream.memory) : 0;
    return receiver->status.generation != before;
}

static void note_instrument(struct receiver_status *status, const struct frame *frame)
{
    const struct adapter *adapter = adapters[frame->protocol];
    if (status->reports_fixes || status->instrument == INSTRUMENT_STEADY || !adapter->instrument_of)
        return;
    enum instrument instrument = adapter->instrument_of(frame);
    if (instrument)
        status->instrument = instrument;
}

void receiver_note_frame(struct receiver *receiver, const struct frame *frame)
{
    struct receiver_status *status = &receiver->status;
    bool news = status->state != RECEIVER_RECEIVING || !receiver->hunter.locked;
    baud_hunter_saw_frame(&receiver->hunter);
    link_confirm_baud(receiver->link);
    receiver->foreign_protocol = adapters[frame->protocol]->decode ? 0 : frame->protocol;
    note_instrument(status, frame);
    if (receiver->foreign_protocol)
        return;
    receiver->noise_since_ms = 0;
    if (!status->protocol || frame->protocol == status->protocol || !frame_is_only_reply(frame))
        news |= changes_protocol(receiver, frame->protocol);
    news |= changes_generation(receiver);
    if (news)
        receiver_enter(receiver, RECEIVER_RECEIVING, NULL);
    receiver_note_health(receiver, frame);
}

/* A base station may send nothing but corrections. Those never name a receiver that has spoken
 * another protocol, in which it can take commands. */
static void accept_foreign_frames(struct receiver *receiver)
{
    struct receiver_status *status = &receiver->status;
    bool is_alone = !receiver->live.timing.is_current &&
                    receiver->now_ms - receiver->noise_since_ms >= ALONE_AFTER_MS;
    if (!is_alone && status->protocol != receiver->foreign_protocol)
        return;
    if (!status->protocol)
        status->protocol = receiver->foreign_protocol;
    status->reports_fixes = false;
    status->instrument = INSTRUMENT_STEADY;
    receiver->foreign_protocol = 0;
    receiver->noise_since_ms = 0;
    if (status->state != RECEIVER_RECEIVING)
        receiver_enter(receiver, RECEIVER_RECEIVING, NULL);
}

static void complain_of_noise(struct receiver *receiver)
{
    const char *device = receiver->status.device;
    struct error problem;
    if (receiver->hunts)
        fail(&problem,
             "data arrives from %s but nothing decodes; trying each speed. If this lasts, check "
             "the wiring, and that it speaks NMEA, UBX, SiRF, OSP or SBP",
             device);
    else if (link_baud(receiver->link) && !receiver->status.config.source.baud)
        fail(&problem,
             "data arrives from %s but nothing decodes; no speed is hunted for on such a port, so "
             "if it is a bridge to a serial line, give one, as in %s@4800",
             device, device);
    else if (link_baud(receiver->link))
        fail(&problem,
             "data arrives from %s but nothing decodes at %u baud; correct the speed, or leave it "
             "out to have it found",
             device, link_baud(receiver->link));
    else
        fail(&problem,
             "data arrives from %s but nothing decodes; check that it sends NMEA, UBX, SiRF, OSP "
             "or SBP",
             device);
    receiver_enter(receiver, RECEIVER_UNDECODABLE, problem.message);
}

static void complain_of_silence(struct receiver *receiver)
{
    struct error problem;
    fail(&problem, "%s is open but no data arrives; check that the receiver is powered and sending",
         receiver->status.device);
    receiver_enter(receiver, RECEIVER_SILENT, problem.message);
}

static int64_t patience_with_silence_ms(const struct receiver *receiver)
{
    const struct receiver_status *status = &receiver->status;
    if (receiver_is_instrument(status) && status->instrument != INSTRUMENT_STEADY)
        return OCCASIONAL_PATIENCE_MS;
    int64_t stale_ms = timing_stale_after_ms(&receiver->live.timing);
    return stale_ms > COMPLAIN_AFTER_MS ? stale_ms : COMPLAIN_AFTER_MS;
}

void receiver_judge(struct receiver *receiver)
{
    if (receiver->status.state == RECEIVER_ABSENT)
        return;
    const struct timing *timing = &receiver->live.timing;
    int64_t now_ms = receiver->now_ms;
    if (receiver->hunts) {
        unsigned next = baud_hunter_advise(&receiver->hunter, link_baud(receiver->link), now_ms);
        if (next)
            link_set_baud(receiver->link, next);
    }
    if (receiver->foreign_protocol && receiver->noise_since_ms)
        accept_foreign_frames(receiver);
    if (now_ms - timing->last_byte_ms >= patience_with_silence_ms(receiver)) {
        receiver->noise_since_ms = 0;
        complain_of_silence(receiver);
    } else if (receiver->noise_since_ms && !receiver->foreign_protocol &&
               receiver->status.state != RECEIVER_UNDECODABLE &&
               timing->last_byte_ms - receiver->noise_since_ms >= NOISE_PATIENCE_MS) {
        complain_of_noise(receiver);
    }
}

void receiver_follow_baud(struct receiver *receiver, unsigned baud)
{
    if (!link_set_baud(receiver->link, baud))
        return;
    receiver->hunts = link_baud_matters(receiver->link);
    baud_hunter_start(&receiver->hunter, clock_monotonic_ms());
}

void receiver_follow_cycle(struct receiver *receiver, int64_t cycle_ms)
{
    receiver->status.cycle_ms = cycle_ms;
    timing_follow_cycle(&receiver->live.timing, cycle_ms);
}

void receiver_follow_protocol(struct receiver *receiver, enum protocol protocol)
{
    struct receiver_status *status = &receiver->status;
    if (status->state != RECEIVER_RECEIVING || status->protocol == protocol)
        return;
    status->protocol = protocol;
    status->generation = 0; /* until its next frame */
    receiver->own_protocol_ms = receiver->now_ms;
    receiver_enter(receiver, RECEIVER_RECEIVING, NULL);
}

#include "adapters/rtcm/base/broadcast.h"

#include "translate/raw/position.h"

/* Radios and UDP lose frames, so a new station's position goes with several of its epochs. */
enum { POSITION_EVERY_MS = 9500, REPEATS_AFTER_A_CHANGE = 10 };

enum { PHYSICAL_STATION_POSITION = 1032 };

static bool has_position(const struct station *station, int64_t now_ms)
{
    return station_position(station, now_ms, &(struct ecef){0}) != POSITION_NONE;
}

static int fitness_of(const struct station *station, int64_t now_ms)
{
    return station_is_observing(station, now_ms) ? 1 + has_position(station, now_ms) : 0;
}

static bool is_better(const struct broadcast *broadcast, const struct station *other,
                      int64_t now_ms)
{
    const struct station *followed = broadcast->followed;
    int lead = fitness_of(other, now_ms) - fitness_of(followed, now_ms);
    bool is_steady =
        !other->has_lapsed || now_ms - other->steady_since_ms >= broadcast->return_after_ms;
    return lead > 0 || (lead == 0 && is_steady && other->setup.rank < followed->setup.rank);
}

void broadcast_leave(struct broadcast *broadcast, const struct station *station)
{
    if (station != broadcast->followed)
        return;
    broadcast->followed = NULL;
    broadcast->observations = OBSERVATIONS_NONE;
    broadcast->position_sent_ms = 0;
    if (broadcast->rovers_position != ROVERS_HAVE_NONE) {
        broadcast->rovers_position = ROVERS_HAVE_ANOTHERS;
        broadcast->repeats_left = REPEATS_AFTER_A_CHANGE;
    }
}

static void note_position_sent(struct broadcast *broadcast, struct ecef position, int64_t now_ms)
{
    broadcast->rovers_position = ROVERS_HAVE_ITS;
    broadcast->sent_position = position;
    broadcast->position_sent_ms = now_ms;
}

static bool is_same_place(struct ecef a, struct ecef b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static void send_position_if_due(struct broadcast *broadcast, int64_t now_ms, struct text *out)
{
    const struct station *station = broadcast->followed;
    struct ecef position;
    enum position_origin origin = station_position(station, now_ms, &position);
    bool sends_its_own = origin == POSITION_OWN && station->observations == OBSERVATIONS_OWN;
    bool is_due = !broadcast->position_sent_ms || broadcast->repeats_left > 0 ||
                  !is_same_place(position, broadcast->sent_position) ||
                  (!sends_its_own && now_ms - broadcast->position_sent_ms >= POSITION_EVERY_MS);
    if (origin == POSITION_NONE || !is_due)
        return;
    station_write_position(station, now_ms, out);
    note_position_sent(broadcast, position, now_ms);
    broadcast->repeats_left -= broadcast->repeats_left > 0;
}

/* Stations change only here, so that rovers get whole epochs. */
static void begin_epoch(struct broadcast *broadcast, const struct station *station, int64_t now_ms,
                        struct text *out)
{
    if (broadcast->followed && is_better(broadcast, station, now_ms))
        broadcast_leave(broadcast, broadcast->followed);
    if (!broadcast->followed)
        broadcast->followed = station;
    if (station != broadcast->followed)
        return;
    if (station->observations != broadcast->observations) {
        /* The station's number may be another one now. */
        if (broadcast->observations || station->observations == OBSERVATIONS_MADE)
            broadcast->position_sent_ms = 0;
        broadcast->observations = station->observations;
        memset(&broadcast->encoder, 0, sizeof broadcast->encoder);
    }
    send_position_if_due(broadcast, now_ms, out);
    broadcast->is_withholding = broadcast->rovers_position == ROVERS_HAVE_ANOTHERS;
}

static void pass_position(struct broadcast *broadcast, const struct frame *frame, struct ecef own,
                          int64_t now_ms, struct text *out)
{
    const struct station *station = broadcast->followed;
    if (station->setup.style.has_position) {
        if (!station->observations)
            return; /* ours names the constellations, so it waits for the first epoch */
        station_write_position(station, now_ms, out);
        note_position_sent(broadcast, station->setup.style.position, now_ms);
    } else if (ecef_is_on_earth(own)) {
        text_bytes(out, frame->bytes, frame->size);
        note_position_sent(broadcast, own, now_ms);
    }
}

static bool is_passed(const struct broadcast *broadcast, const struct frame *frame,
                      enum rtcm_topic topic)
{
    const struct station *station = broadcast->followed;
    if (topic == RTCM_OBSERVATIONS)
        return broadcast->observations && station->own.is_wanted && !broadcast->is_withholding;
    return frame->id != PHYSICAL_STATION_POSITION || !station->setup.style.has_position;
}

void broadcast_take_frame(struct broadcast *broadcast, struct station *station,
                          const struct frame *frame, int64_t now_ms, struct text *out)
{
    if (frame->payload.left == 0)
        return;
    struct rtcm_summary summary = rtcm_summarize(frame);
    if (station_hear(station, frame, &summary, now_ms))
        begin_epoch(broadcast, station, now_ms, out);
    if (!broadcast->followed)
        broadcast->followed = station;
    if (station != broadcast->followed || station->observations == OBSERVATIONS_MADE)
        return;
    if (summary.topic == RTCM_POSITION)
        pass_position(broadcast, frame, summary.position, now_ms, out);
    else if (is_passed(broadcast, frame, summary.topic))
        text_bytes(out, frame->bytes, frame->size);
}

void broadcast_take_news(struct broadcast *broadcast, struct station *station,
                         const struct raw_news *news, int64_t now_ms, struct text *out)
{
    if (news->measurements) {
        if (!station_measure(station, news->measurements, now_ms))
            return;
        begin_epoch(broadcast, station, now_ms, out);
    }
    if (station != broadcast->followed || broadcast->observations != OBSERVATIONS_MADE ||
        broadcast->is_withholding)
        return;
    /* The encoder is told of no position, since that is sent from here. */
    static const struct receiver_facts no_facts;
    struct rtcm_style style = station->setup.style;
    style.has_position = false;
    rtcm_encode(out, &broadcast->encoder, news, &no_facts, &style);
}

void broadcast_greet(const struct broadcast *broadcast, int64_t now_ms, struct text *out)
{
    if (broadcast->rovers_position == ROVERS_HAVE_ITS)
        station_write_position(broadcast->followed, now_ms, out);
}

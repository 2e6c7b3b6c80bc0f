#include "net/receivers/corrections/feed.h"

#include <event2/buffer.h>
#include <inttypes.h>
#include <stdlib.h>

#include "adapters/corrections/guard.h"
#include "base/clock.h"
#include "base/serial_line.h"

/* Frames wait here rather than in the port, where they could not be taken back and would hold up
 * commands. They are judged by their age and not by the port's speed, since a USB receiver's speed
 * is only a name. */
enum {
    TIMELY_LIFE_MS = 1000,
    STATION_LIFE_MS = 5000,
    WAITING_MAX = 32768,
    PORT_BACKLOG_MS = 250,
    SOCKET_BACKLOG = 4096,
    FIRST_LOOK_MS = 2,
    SLOWEST_LOOK_MS = 128,
    PROBLEM_LASTS_MS = 10000,
    WARN_EVERY_MS = 60000,
};

/* In a queue, before the correction's bytes. */
struct ticket {
    int64_t expires_ms;
    enum correction_format format;
    size_t size;
};

enum { STATION_QUEUE, TIMELY_QUEUE, QUEUE_COUNT }; /* in the order in which they are served */

struct feed {
    struct receiver *receiver;
    struct feed_counts counts;
    unsigned proven_baud; /* at which its frames last decoded */
    struct evbuffer *queues[QUEUE_COUNT];
    struct event *look; /* at the line, while frames wait for it */
    int64_t look_ms, late_until_ms, warn_at_ms;
    bool told_of_echo, told_of_others;
    struct log_limit command_log;
    struct guard guard;
};

static const char too_slow[] = "the line to the receiver is too slow for its corrections; raise "
                               "its speed, or choose a stream with fewer messages";

static const char *name_of(const struct feed *feed)
{
    return receiver_status(feed->receiver)->config.name;
}

/* At a speed that is only being tried, the receiver would hear noise. */
static bool is_ready(const struct feed *feed)
{
    return receiver_status(feed->receiver)->state == RECEIVER_RECEIVING &&
           link_baud(receiver_link(feed->receiver)) == feed->proven_baud;
}

static bool line_has_room(const struct feed *feed)
{
    size_t bytes_per_s = feed->proven_baud / LINE_BITS_PER_BYTE;
    size_t allowed = bytes_per_s ? bytes_per_s * PORT_BACKLOG_MS / 1000 : SOCKET_BACKLOG;
    return link_unsent(receiver_link(feed->receiver)) <= allowed;
}

static bool peek(struct evbuffer *queue, struct ticket *ticket)
{
    return evbuffer_copyout(queue, ticket, sizeof *ticket) == (ssize_t)sizeof *ticket;
}

static void drop_first(struct feed *feed, struct evbuffer *queue, const struct ticket *ticket)
{
    evbuffer_drain(queue, sizeof *ticket + ticket->size);
    feed->counts.dropped++;
    if (!is_ready(feed))
        return;
    int64_t now_ms = clock_monotonic_ms();
    feed->late_until_ms = now_ms + PROBLEM_LASTS_MS;
    if (now_ms >= feed->warn_at_ms) {
        feed->warn_at_ms = now_ms + WARN_EVERY_MS;
        log_warning("%s: %s (%" PRIu64 " dropped so far)", name_of(feed), too_slow,
                    feed->counts.dropped);
    }
}

static void write_first(struct feed *feed, struct evbuffer *queue, const struct ticket *ticket)
{
    uint8_t bytes[CORRECTION_MAX];
    evbuffer_drain(queue, sizeof *ticket);
    evbuffer_remove(queue, bytes, ticket->size);
    struct correction correction = {.format = ticket->format, .bytes = bytes, .size = ticket->size};
    char buffer[CORRECTION_MAX + 1];
    struct text frame = text_over(buffer, sizeof buffer);
    if (!guard_pass(&feed->guard, &correction, &frame)) {
        feed->counts.refused++;
        log_limited(&feed->command_log, LEVEL_WARNING,
                    "%s: withheld a correction that holds what could be a command; if this is "
                    "frequent, distrust the stream",
                    name_of(feed));
    } else if (link_write(receiver_link(feed->receiver), buffer, text_length(&frame))) {
        feed->counts.frames++;
        feed->counts.bytes += text_length(&frame);
        feed->counts.written_ms = clock_monotonic_ms();
        feed->look_ms = FIRST_LOOK_MS;
    } else {
        feed->counts.dropped++;
    }
}

/* True if nothing is left waiting. */
static bool serve(struct feed *feed, struct evbuffer *queue)
{
    int64_t now_ms = clock_monotonic_ms();
    for (struct ticket ticket; peek(queue, &ticket);)
        if (now_ms > ticket.expires_ms || !is_ready(feed) ||
            evbuffer_get_length(queue) > WAITING_MAX)
            drop_first(feed, queue, &ticket);
        else if (line_has_room(feed))
            write_first(feed, queue, &ticket);
        else
            return false;
    return true;
}

static void serve_all(struct feed *feed)
{
    bool done = true;
    for (size_t i = 0; i < QUEUE_COUNT; i++)
        done &= serve(feed, feed->queues[i]);
    if (!done && !evtimer_pending(feed->look, NULL))
        timer_start(feed->look, feed->look_ms);
}

static void on_look(evutil_socket_t fd, short what, void *context)
{
    (void)fd, (void)what;
    struct feed *feed = context;
    if (feed->look_ms < SLOWEST_LOOK_MS)
        feed->look_ms *= 2;
    serve_all(feed);
}

static void refuse(struct feed *feed, const struct correction *message)
{
    enum correction_kind kind = message->kind;
    feed->counts.refused++;
    if (kind == CORRECTION_ECHO && !feed->told_of_echo)
        log_warning("%s: leaving out %s", name_of(feed), message->echo_advice);
    if (kind == CORRECTION_NONE && !feed->told_of_others)
        log_info("%s: leaving out messages in its stream that are not corrections", name_of(feed));
    feed->told_of_echo |= kind == CORRECTION_ECHO;
    feed->told_of_others |= kind == CORRECTION_NONE;
}

bool feed_offer(struct feed *feed, const struct correction *message)
{
    bool is_station = message->kind == CORRECTION_STATION;
    if (!is_station && message->kind != CORRECTION_TIMELY) {
        refuse(feed, message);
        return false;
    }
    struct evbuffer *queue = feed->queues[is_station ? STATION_QUEUE : TIMELY_QUEUE];
    int64_t life_ms = is_station ? STATION_LIFE_MS : TIMELY_LIFE_MS;
    struct ticket ticket = {clock_monotonic_ms() + life_ms, message->format, message->size};
    uint8_t entry[sizeof ticket + CORRECTION_MAX];
    memcpy(entry, &ticket, sizeof ticket);
    memcpy(entry + sizeof ticket, message->bytes, message->size);
    if (evbuffer_add(queue, entry, sizeof ticket + message->size) != 0)
        feed->counts.dropped++;
    serve_all(feed);
    return true;
}

void feed_follow_receiver(struct feed *feed)
{
    if (receiver_status(feed->receiver)->state == RECEIVER_RECEIVING)
        feed->proven_baud = link_baud(receiver_link(feed->receiver));
}

struct feed *feed_open(struct loop *loop, struct receiver *receiver)
{
    struct feed *feed = must_allocate(sizeof *feed);
    feed->receiver = receiver;
    feed->look = loop_event(loop, -1, 0, on_look, feed);
    feed->look_ms = FIRST_LOOK_MS;
    for (size_t i = 0; i < QUEUE_COUNT; i++)
        feed->queues[i] = must_exist(evbuffer_new());
    feed_follow_receiver(feed);
    return feed;
}

void feed_close(struct feed *feed)
{
    for (size_t i = 0; i < QUEUE_COUNT; i++)
        evbuffer_free(feed->queues[i]);
    event_free(feed->look);
    free(feed);
}

const struct feed_counts *feed_counts(const struct feed *feed)
{
    return &feed->counts;
}

const char *feed_problem(const struct feed *feed)
{
    if (!is_ready(feed))
        return "nothing is written until the receiver's own messages decode";
    return clock_monotonic_ms() < feed->late_until_ms ? too_slow : NULL;
}

#include "sim/player.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "sim/ports/uart.h"
#include "translate/epoch.h"

enum { CATCH_UP_MAX_MS = 2000, READER_POLL_MS = 1, ABSENT_POLL_MS = 20, LINGER_MS = 2000 };
enum { STEPS_PER_TURN = 16 }; /* then commands and signals get theirs */

struct player {
    struct sim_schedule schedule;
    const struct sim_setup *setup;
    struct sim_receiver *receiver;
    struct sim_port *port;
    struct event *timer;
    int64_t due_unix_ms, due_gps_ms; /* the next step: when to take it, and its time tag */
    int64_t gap_ms;                  /* from the step before it */
    int64_t epochs, last_step_ms;
    int reader_baud; /* when we last looked, and no input waited */
    bool failed;
    struct error *error;
};

static int64_t wall_us(void)
{
    struct timespec now = clock_wall();
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

/* The loop's own timers may be milliseconds late, which a time server would see. */
static void wake_in_us(struct player *player, int64_t us)
{
    /* The extra nanosecond is there because zero would disarm the timer. */
    struct itimerspec once = {
        .it_value = {(time_t)(us / 1000000), (long)(us % 1000000) * 1000 + 1}};
    timerfd_settime(event_get_fd(player->timer), 0, &once, NULL);
}

static void stop(struct player *player)
{
    event_base_loopbreak(event_get_base(player->timer));
}

static bool speeds_differ(int baud, int other_baud)
{
    return baud && other_baud && baud != other_baud;
}

/* Input that waits may be from before a change, so the speed that went with it is kept. */
static int look_at_reader_baud(struct player *player)
{
    struct sim_port *port = player->port;
    int baud = port->baud ? port->baud(port) : 0;
    if (baud != player->reader_baud && !port->has_input(port))
        player->reader_baud = baud;
    return baud;
}

static void transmit(struct player *player, const struct text *sent, int baud)
{
    char buffer[EPOCH_ENCODED_MAX];
    struct text noise = text_over(buffer, sizeof buffer);
    int reader_baud = look_at_reader_baud(player);
    if (speeds_differ(baud, reader_baud)) {
        uart_misread((const uint8_t *)sent->start, text_length(sent), baud, reader_baud, &noise);
        sent = &noise;
    }
    if (text_length(sent) > 0 &&
        !player->port->send(player->port, sent->start, text_length(sent), player->error)) {
        player->failed = true;
        stop(player);
    }
}

/* A writer on a pty cannot wait for its bytes to leave, as it would on a UART, before it changes
 * speed. So they count as sent at the right speed if the last look found that one. */
static void on_input(void *context, const uint8_t *bytes, size_t size)
{
    struct player *player = context;
    int baud = sim_receiver_baud(player->receiver), earlier_baud = player->reader_baud;
    int reader_baud = look_at_reader_baud(player);
    if (speeds_differ(baud, reader_baud) && earlier_baud != baud) {
        log_info("lost %zu bytes: sent at %d baud, not %d", size, reader_baud, baud);
        return;
    }
    char buffer[EPOCH_ENCODED_MAX];
    struct text answers = text_over(buffer, sizeof buffer);
    sim_receiver_hear(player->receiver, bytes, size, &answers);
    transmit(player, &answers, baud);
}

static void plan_step_at(struct player *player, int64_t unix_ms)
{
    player->due_unix_ms = unix_ms;
    if (!utc_is_complete(player->schedule.start))
        player->due_gps_ms =
            gps_from_utc(player->setup->leaps, utc_from_unix_ms(unix_ms), NO_LEAP_COUNT);
}

static void plan_step_at_next_tick(struct player *player)
{
    int64_t now_ms = wall_us() / 1000;
    plan_step_at(player, sim_next_tick(player->setup->rate_mhz, now_ms));
    player->gap_ms = player->due_unix_ms - now_ms;
}

static void take_step(struct player *player)
{
    char buffer[EPOCH_ENCODED_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    player->epochs += sim_receiver_step(player->receiver, player->due_gps_ms, &out);
    transmit(player, &out, sim_receiver_baud(player->receiver));
    player->last_step_ms = clock_monotonic_ms();
    player->gap_ms =
        sim_receiver_next_step(player->receiver, player->due_gps_ms) - player->due_gps_ms;
    player->due_gps_ms += player->gap_ms;
    plan_step_at(player, player->due_unix_ms + player->gap_ms);
}

/* Closing a port loses what has not been read. */
static void linger(struct player *player)
{
    if (player->port->has_backlog(player->port) &&
        (player->schedule.fast || clock_monotonic_ms() - player->last_step_ms < LINGER_MS))
        wake_in_us(player, ABSENT_POLL_MS * 1000);
    else
        stop(player);
}

/* A short hold-up is made good. After a long one, or a step of the system clock, the epochs start
 * again from the present. */
static int64_t wait_for_clock_us(struct player *player)
{
    int64_t ahead_ms = player->due_unix_ms - wall_us() / 1000;
    if (ahead_ms < -CATCH_UP_MAX_MS || ahead_ms > player->gap_ms + CATCH_UP_MAX_MS)
        plan_step_at_next_tick(player);
    return player->due_unix_ms * 1000 - wall_us();
}

static int64_t wait_for_reader_us(struct player *player)
{
    if (!player->port->has_reader(player->port))
        return ABSENT_POLL_MS * 1000;
    return player->port->has_backlog(player->port) ? READER_POLL_MS * 1000 : 0;
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
    (void)fd, (void)what;
    struct player *player = context;
    int64_t wait_us = 0;
    for (int turn = 0; turn < STEPS_PER_TURN && wait_us <= 0 && !player->failed; turn++) {
        if (player->schedule.count > 0 && player->epochs == player->schedule.count) {
            linger(player);
            return;
        }
        wait_us = player->schedule.fast ? wait_for_reader_us(player) : wait_for_clock_us(player);
        if (wait_us <= 0)
            take_step(player);
    }
    wake_in_us(player, wait_us > 0 ? wait_us : 0);
}

bool sim_play(struct loop *loop, struct sim_port *port, const struct sim_setup *setup,
              const struct sim_schedule *schedule, struct error *error)
{
    struct player player = {.schedule = *schedule, .setup = setup, .port = port, .error = error};
    int timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    if (timer_fd < 0)
        return fail(error, "cannot create a timer: %s", strerror(errno));
    player.timer = loop_event(loop, timer_fd, EV_READ | EV_PERSIST, on_timer, &player);
    event_add(player.timer, NULL);
    if (utc_is_complete(schedule->start))
        player.due_gps_ms = gps_from_utc(setup->leaps, schedule->start, NO_LEAP_COUNT);
    plan_step_at_next_tick(&player);
    player.receiver = sim_receiver_new(setup, player.due_gps_ms);
    port->on_input = on_input;
    port->context = &player;
    wake_in_us(&player, 0);
    event_base_dispatch(loop->base);
    port->context = NULL;
    event_free(player.timer);
    close(timer_fd);
    free(player.receiver);
    return !player.failed;
}

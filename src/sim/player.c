#include "sim/player.h"

#include <stdlib.h>

#include "base/clock.h"
#include "translate/epoch.h"

enum { CATCH_UP_MAX_MS = 2000, READER_POLL_MS = 1, ABSENT_POLL_MS = 20, LINGER_MS = 2000 };

struct player {
    struct sim_schedule schedule;
    const struct leap_table *leaps;
    struct sim_receiver *receiver;
    struct sim_port *port;
    struct event *timer;
    int64_t due_unix_ms, due_gps_ms; /* the next epoch: when to send it, and its time tag */
    int64_t played, last_played_ms;
    bool failed;
    struct error *error;
};

static int64_t wall_us(void)
{
    struct timespec now = clock_wall();
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static void wake_in_us(struct player *player, int64_t us)
{
    event_base_update_cache_time(event_get_base(player->timer));
    event_add(player->timer, &(struct timeval){(time_t)(us / 1000000), (int)(us % 1000000)});
}

static void stop(struct player *player)
{
    event_base_loopbreak(event_get_base(player->timer));
}

static void plan_epoch_at(struct player *player, int64_t unix_ms)
{
    player->due_unix_ms = unix_ms;
    if (!utc_is_complete(player->schedule.start))
        player->due_gps_ms = gps_from_utc(player->leaps, utc_from_unix_ms(unix_ms), NO_LEAP_COUNT);
}

static void play_epoch(struct player *player)
{
    char buffer[EPOCH_ENCODED_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    sim_receiver_epoch(player->receiver, player->due_gps_ms, &out);
    if (!player->port->send(player->port, buffer, text_length(&out), player->error)) {
        player->failed = true;
        stop(player);
    }
    player->played++;
    player->last_played_ms = clock_monotonic_ms();
    int64_t step_ms =
        sim_receiver_next_epoch(player->receiver, player->due_gps_ms) - player->due_gps_ms;
    player->due_gps_ms += step_ms;
    plan_epoch_at(player, player->due_unix_ms + step_ms);
}

/* Closing a port loses what has not been read. */
static void linger(struct player *player)
{
    if (player->port->has_backlog(player->port) &&
        (player->schedule.fast || clock_monotonic_ms() - player->last_played_ms < LINGER_MS))
        wake_in_us(player, ABSENT_POLL_MS * 1000);
    else
        stop(player);
}

/* Microseconds until the next epoch. A short hold-up is made good; after a long one, or a step of
 * the system clock, the epochs start again from the present. */
static int64_t wait_for_clock_us(struct player *player)
{
    int64_t now_us = wall_us(), next_ms = sim_receiver_next_epoch(player->receiver, now_us / 1000);
    int64_t period_ms = sim_receiver_next_epoch(player->receiver, next_ms) - next_ms;
    if (player->due_unix_ms < now_us / 1000 - CATCH_UP_MAX_MS ||
        player->due_unix_ms > next_ms + period_ms + CATCH_UP_MAX_MS)
        plan_epoch_at(player, next_ms);
    return player->due_unix_ms * 1000 - now_us;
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
    if (player->schedule.count > 0 && player->played == player->schedule.count) {
        linger(player);
        return;
    }
    int64_t wait_us =
        player->schedule.fast ? wait_for_reader_us(player) : wait_for_clock_us(player);
    if (wait_us <= 0)
        play_epoch(player);
    wake_in_us(player, wait_us > 0 ? wait_us : 0);
}

bool sim_play(struct event_base *loop, struct sim_port *port, const struct sim_setup *setup,
              const struct sim_schedule *schedule, struct error *error)
{
    struct player player = {
        .schedule = *schedule, .leaps = setup->leaps, .port = port, .error = error};
    player.timer = evtimer_new(loop, on_timer, &player);
    if (!player.timer)
        return fail(error, "cannot create a timer");
    player.receiver = sim_receiver_new(setup);
    if (utc_is_complete(schedule->start))
        player.due_gps_ms = gps_from_utc(setup->leaps, schedule->start, NO_LEAP_COUNT);
    plan_epoch_at(&player, sim_receiver_next_epoch(player.receiver, wall_us() / 1000));
    wake_in_us(&player, 0);
    event_base_dispatch(loop);
    event_free(player.timer);
    free(player.receiver);
    return !player.failed;
}

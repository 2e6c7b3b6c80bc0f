#include "net/io/loop.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

#include "base/log.h"
#include "net/io/system_time.h"

static void on_tick(evutil_socket_t fd, short what, void *context)
{
    (void)fd, (void)what;
    struct loop *loop = context;
    for (struct tick *tick = LIST_FIRST(&loop->ticks); tick; tick = loop->next_due) {
        loop->next_due = LIST_NEXT(tick, link);
        tick->call(tick->context);
    }
}

static void log_from_libevent(int severity, const char *message)
{
    log_at(severity >= EVENT_LOG_ERR ? LEVEL_ERROR : LEVEL_DEBUG, "libevent: %s", message);
}

struct loop *loop_open(void)
{
    signal(SIGPIPE, SIG_IGN);
    event_set_log_callback(log_from_libevent);
    struct loop *loop = must_allocate(sizeof *loop);
    loop->base = event_base_new();
    if (!loop->base) {
        log_error("cannot make an event loop; are descriptors exhausted?");
        exit(EXIT_FAILURE);
    }
    loop->ticker = loop_event(loop, -1, EV_PERSIST, on_tick, loop);
    timer_start(loop->ticker, 1000);
    return loop;
}

void loop_close(struct loop *loop)
{
    event_free(loop->ticker);
    event_base_free(loop->base);
    free(loop);
}

void loop_add_tick(struct loop *loop, struct tick *tick, void (*call)(void *), void *context)
{
    tick->call = call;
    tick->context = context;
    LIST_INSERT_HEAD(&loop->ticks, tick, link);
}

void loop_remove_tick(struct loop *loop, struct tick *tick)
{
    if (loop->next_due == tick)
        loop->next_due = LIST_NEXT(tick, link);
    LIST_REMOVE(tick, link);
}

struct event *loop_event(struct loop *loop, int fd, short flags, event_callback_fn call,
                         void *context)
{
    return must_exist(event_new(loop->base, fd, flags, call, context));
}

void timer_start(struct event *timer, int64_t after_ms)
{
    system_timeval delay = system_timeval_from_us(after_ms > 0 ? after_ms * 1000 : 0);
    event_add(timer, (const struct timeval *)&delay);
}

void event_discard(struct event **event)
{
    if (*event)
        event_free(*event);
    *event = NULL;
}

bool errno_is_transient(void)
{
    return errno == EAGAIN || errno == EINTR;
}

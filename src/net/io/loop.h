/* The event loop, with one tick a second. Whatever can wait for the tick should, so that an idle
 * daemon wakes only once a second. */
#pragma once

#include <event2/event.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

#include "base/util.h"

struct tick {
    void (*call)(void *context);
    void *context;
    LIST_ENTRY(tick) link;
};

struct loop {
    struct event_base *base;
    struct event *ticker;
    LIST_HEAD(, tick) ticks;
    struct tick *next_due; /* during a tick */
};

/* Also ignores SIGPIPE. Ends the process if there can be no loop. */
struct loop *loop_open(void);
void loop_close(struct loop *loop);

/* The tick belongs to the caller. Any tick may be removed from within any other. */
void loop_add_tick(struct loop *loop, struct tick *tick, void (*call)(void *), void *context);
void loop_remove_tick(struct loop *loop, struct tick *tick);

/* event_new() that cannot fail; an `fd` of -1 with no flags makes a timer. */
struct event *loop_event(struct loop *loop, int fd, short flags, event_callback_fn call,
                         void *context);

/* The only way to give libevent a time: see system_time.h. */
void timer_start(struct event *timer, int64_t after_ms);

/* Frees the event, if there is one, and clears the pointer. */
void event_discard(struct event **event);

/* Whether errno, after a call on a non-blocking descriptor, only means "not now". */
bool errno_is_transient(void);

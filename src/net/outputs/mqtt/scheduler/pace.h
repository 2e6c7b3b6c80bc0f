/* How many messages a second are sent: at most `publish_rate`, and fewer for a while after the
 * broker has shown that it takes fewer. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct pace {
    double ceiling, rate; /* a second; INFINITY for no limit */
    double next_ms;
    int64_t raise_ms; /* when the rate may rise */
    int64_t hold_ms;  /* how long the next fall puts that off */
    int64_t second_began_ms;
    unsigned taken_now, taken_before; /* in that second, and in the last one with any before it */
    int64_t rest_ms;                  /* after the next fall */
    unsigned busy_hang_ups;           /* until there are enough to blame the rate */
    bool has_risen;                   /* since the last fall */
};

/* 0 for no limit. */
void pace_init(struct pace *pace, double publish_rate);

/* The time before which nothing is to be sent. */
int64_t pace_due_ms(const struct pace *pace);

void pace_sent(struct pace *pace, int64_t now_ms);
void pace_taken(struct pace *pace, int64_t now_ms);

/* The broker has discarded or refused messages that came too fast. */
void pace_slow_down(struct pace *pace, int64_t now_ms);

/* At a hang-up, on a connection that had lasted `age_ms` and had `taken` messages. MQTT 3.1.1 has
 * no other way to refuse, but a bad link looks the same, so it takes a run of them, and the limit
 * is lifted if they go on. */
bool pace_may_cause_hang_ups(struct pace *pace, uint64_t taken, int64_t age_ms);

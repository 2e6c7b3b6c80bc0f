/* Thins a receiver's epochs out to a highest rate. Gaining or losing the fix is never held back. */
#pragma once

#include "translate/epoch.h"

struct pacer {
    bool started, had_position;
    int64_t due_ms, last_ms;
    unsigned held_news; /* goes out with the next fix */
};

/* The news to serve of this epoch, perhaps none. A rate of 0 is no limit. Epochs are measured by
 * their own time, and by `now_ms` (monotonic) only where they have none. */
unsigned pacer_pass(struct pacer *pacer, double max_rate_hz, const struct epoch *epoch,
                    int64_t now_ms);

/* Chooses the fixes that are worth their bytes on a metered link. */
#pragma once

#include "translate/fix.h"

/* All zeros lets every fix pass. */
struct meter_rule {
    double interval_s;  /* at least this long after the last one that passed, */
    double distance_m;  /* and at least this far from it, */
    double heartbeat_s; /* or however near, once it is this old */
};

/* What last passed. Starts as zeros. */
struct meter {
    bool started, had_position;
    struct utc time;
    int64_t monotonic_ms;
    double latitude_deg, longitude_deg;
};

/* The first fix, and gaining or losing the position, always pass. Fixes are measured by their own
 * time, since bytes may come in bursts, and by `now_ms` (monotonic) only where they have none. */
bool meter_pass(struct meter *meter, struct meter_rule rule, const struct fix *fix, int64_t now_ms);

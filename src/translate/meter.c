#include "translate/meter.h"

#include "translate/geodesy.h"

enum { JITTER_MS = 10 };

/* A clock that went back makes the last fix as good as forgotten. */
static double age_s(const struct meter *meter, const struct fix *fix, int64_t now_ms)
{
    int64_t age_ms = utc_is_complete(meter->time) && utc_is_complete(fix->time.utc)
                         ? utc_to_unix_ms(fix->time.utc) - utc_to_unix_ms(meter->time)
                         : now_ms - meter->monotonic_ms;
    return age_ms < 0 ? INFINITY : (double)(age_ms + JITTER_MS) / 1000;
}

static double moved_m(const struct meter *meter, const struct fix *fix)
{
    if (!fix_has_position(fix))
        return 0;
    return ground_distance_m((struct geodetic){meter->latitude_deg, meter->longitude_deg, 0},
                             (struct geodetic){fix->latitude_deg, fix->longitude_deg, 0});
}

static bool is_due(const struct meter *meter, struct meter_rule rule, const struct fix *fix,
                   int64_t now_ms)
{
    if (!meter->started || fix_has_position(fix) != meter->had_position)
        return true;
    double age = age_s(meter, fix, now_ms);
    return age >= rule.interval_s && (rule.distance_m <= 0 || age >= rule.heartbeat_s ||
                                      moved_m(meter, fix) >= rule.distance_m);
}

bool meter_pass(struct meter *meter, struct meter_rule rule, const struct fix *fix, int64_t now_ms)
{
    if (!is_due(meter, rule, fix, now_ms))
        return false;
    *meter = (struct meter){.started = true,
                            .had_position = fix_has_position(fix),
                            .time = fix->time.utc,
                            .monotonic_ms = now_ms,
                            .latitude_deg = fix->latitude_deg,
                            .longitude_deg = fix->longitude_deg};
    return true;
}

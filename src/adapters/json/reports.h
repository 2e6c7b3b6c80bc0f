/* The model as gpsd's JSON reports. Each is one object, with no line end.
 * `device` is the "device" member's value, already quoted and escaped, or NULL to leave it out. */
#pragma once

#include <time.h>

#include "base/text.h"
#include "translate/epoch.h"

enum { JSON_REPORT_MAX = 10240 }; /* what libgps can take; every report stays below it */

/* TPV's "status". -1 for a plain fix, where gpsd leaves the member out. */
int json_status_of(const struct fix *fix);

/* Three decimals must not round a bearing up to 360. */
static inline double json_bearing(double degrees)
{
    return degrees >= 359.9994 ? 0 : degrees;
}

void json_write_tpv(struct text *out, const struct fix *fix, const char *device);
void json_write_sky(struct text *out, const struct fix *fix, const struct sky *sky,
                    const char *device);
void json_write_gst(struct text *out, const struct fix *fix, const char *device);

/* The fix's time, which must be complete, beside the system clock's when its epoch began. */
void json_write_toff(struct text *out, const struct fix *fix, struct timespec clock,
                     const char *device);

/* The reports that the epoch has news for, each followed by `line_end`. */
void json_encode(struct text *out, const struct epoch *epoch, const char *device,
                 const char *line_end);

/* What this driver's files give each other. */
#pragma once

#include "adapters/sirf/generation.h"
#include "commands/verbs/common.h"
#include "translate/sky.h"

enum { OSP_FIVE_HZ = 4 }; /* in MID 136's position_modes */

static inline bool speaks_osp(const struct target *target)
{
    return target->generation != SIRF_STAR_I_TO_III;
}

/* polls.c */
verb_handler sirf_verb_version, sirf_verb_poll, sirf_verb_almanac, sirf_verb_ephemeris;
json_t *sirf_worth_saving(const char *verb, const json_t *polled, struct error *error);

/* port.c */
verb_handler sirf_verb_protocol, sirf_verb_baud, sirf_verb_rate;

/* measurements.c */
verb_handler sirf_verb_raw_measurements;

/* power.c */
verb_handler sirf_verb_power;

/* navigation.c */
verb_handler sirf_verb_nav_rate, sirf_verb_elevation_mask, sirf_verb_power_mask, sirf_verb_dop_mask,
    sirf_verb_static_nav, sirf_verb_sbas, sirf_verb_dgps;

/* present.c. For changing some fields of a message and keeping the others: the fields as the
 * receiver has them, to be passed to plan_add(). While it asks, the object is empty. Those that no
 * poll tells take their defaults, which is noted. `advice` is for when MID 152 fails too. */
json_t *sirf_present_fields(struct plan *plan, const char *name, const char *advice);

/* replies.c */
void sirf_expect(struct expectation *expected, const struct frame *frame, const json_t *decoded,
                 const struct target *target);
struct reply sirf_reply_to(const struct expectation *expected, const json_t *decoded);
bool sirf_settles(const struct reply_key *key, const json_t *decoded);

/* guard.c */
const char *sirf_danger(struct cursor bytes);

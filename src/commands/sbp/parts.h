/* What this driver's files give each other. */
#pragma once

#include "commands/verbs/common.h"

/* settings.c */
verb_handler sbp_verb_settings, sbp_verb_version, sbp_verb_nav_rate, sbp_verb_elevation_mask;
/* A setting is one string with a NUL after each part. NULL for a part that it lacks. */
enum setting_part { PART_SECTION, PART_NAME, PART_VALUE, PART_TYPE, PART_COUNT };
const char *sbp_setting_part(const json_t *setting, enum setting_part part);

/* replies.c */
void sbp_expect(struct expectation *expected, const struct frame *frame, const json_t *decoded,
                const struct target *target);
struct reply sbp_reply_to(const struct expectation *expected, const json_t *decoded);
bool sbp_settles(const struct reply_key *key, const json_t *decoded);

/* guard.c */
const char *sbp_danger(struct cursor bytes);

/* The keys of each kind of section. The command line sets its values through them too. */
#pragma once

#include "config/value.h"

extern const struct key gateway_keys[];  /* of struct gateway_config */
extern const struct key receiver_keys[]; /* of struct receiver_config */
extern const struct key mqtt_keys[];     /* of struct output_config, like all of these: */
extern const struct key *const output_keys[OUTPUT_TYPE_COUNT];

/* The key that `--TYPE VALUE` sets is the first of its list. */

#define OUTPUT_AT(member) KEY_AT(struct output_config, member)

value_parser parse_receiver_names;

/* In any letter case, with '-' or a blank for '_'. NULL if there is none. */
const struct key *key_find(const struct key *keys, const char *name);

bool key_set(const struct key *key, const char *text, void *section, struct error *error);

/* Once a section's keys are all read: checks those that depend on each other. */
bool mqtt_config_finish(struct output_config *output, struct error *error);

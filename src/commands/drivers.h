/* The table of protocols in which a receiver can be commanded. */
#pragma once

#include "commands/driver.h"

extern const struct command_driver *const command_drivers[]; /* ended by NULL */

/* NULL for a protocol without commands. */
const struct command_driver *command_driver_of(enum protocol protocol);

/* Whether it says nothing of the protocol in which the receiver sends its fixes. */
bool frame_is_only_reply(const struct frame *frame);

/* The driver's worth_saving(). A reply does not say whose it is, and one driver has these verbs. */
json_t *orbits_worth_saving(const char *verb, const json_t *polled, struct error *error);

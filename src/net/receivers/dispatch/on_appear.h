/* Feeds a lane its receiver's on_appear commands, when commands/startup.h says that they are due.
 */
#pragma once

#include <jansson.h>

#include "net/receivers/dispatch/lane.h"

/* The request to submit now, to be freed; or NULL. They come one at a time, so that it is known
 * which of them restarted the receiver. */
json_t *on_appear_next(struct lane *lane);

/* The handler for that request's reply, with the lane as its context. */
void on_appear_answered(void *context, json_t *reply);

/* After each change of state that leaves the receiver there. */
void on_appear_note_state(struct lane *lane, enum receiver_state before);

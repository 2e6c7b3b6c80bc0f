/* What a receiver's status topic says. */
#pragma once

#include "net/receivers/receiver.h"

/* `status` is NULL for a receiver that is gone. */
void status_payload_write(struct text *out, const char *state,
                          const struct receiver_status *status);

/* Changes when the payload does, apart from its time. Never 0. */
uint32_t status_payload_digest(const struct receiver_status *status);

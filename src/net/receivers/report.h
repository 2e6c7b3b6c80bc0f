/* A receiver's state in words and in JSON, for the log, `navgate ctl status` and the page. */
#pragma once

#include <jansson.h>

#include "net/receivers/receiver.h"

/* Why there is no fix, in plain words; empty if there is one, or none is expected. */
struct error receiver_why_no_fix(const struct receiver_status *status);

json_t *receiver_status_json(const struct receiver *receiver);

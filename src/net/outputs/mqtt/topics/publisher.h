/* What is said about each receiver, and on which topics. */
#pragma once

#include "net/outputs/mqtt/sender/sender.h"
#include "net/outputs/output.h"

struct publisher;

/* `setup` and the sender must outlive it. */
struct publisher *publisher_open(const struct mqtt_setup *setup, const struct services *services,
                                 struct sender *sender);

/* Leaves each receiver's status as "stopped". */
void publisher_close(struct publisher *publisher);

/* Says all that is retained again, since the broker may have forgotten it. */
void publisher_refresh(struct publisher *publisher);

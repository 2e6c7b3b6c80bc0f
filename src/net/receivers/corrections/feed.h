/* Writes corrections to a receiver as fast as its line takes them, and drops what would be late. */
#pragma once

#include "adapters/corrections/correction.h"
#include "net/receivers/receiver.h"

struct feed;

struct feed_counts {
    uint64_t frames, bytes; /* written */
    uint64_t dropped;       /* late, or the receiver was not ready */
    uint64_t refused;       /* no correction, or hiding a command */
    int64_t written_ms;     /* monotonic, of the latest frame */
};

struct feed *feed_open(struct loop *loop, struct receiver *receiver);
void feed_close(struct feed *feed);

/* After each change of the receiver's state. */
void feed_follow_receiver(struct feed *feed);

/* False if the message is no correction. */
bool feed_offer(struct feed *feed, const struct correction *message);

const struct feed_counts *feed_counts(const struct feed *feed);

/* Why corrections are being dropped, or NULL. */
const char *feed_problem(const struct feed *feed);

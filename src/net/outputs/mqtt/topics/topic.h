/* The names of the gateway's own topics. */
#pragma once

#include "net/outputs/mqtt/setup.h"

struct topic {
    char text[TOPIC_MAX];
};

/* PREFIX/GATEWAY/RECEIVER/LEAF, or without a receiver PREFIX/GATEWAY/LEAF. */
struct topic topic_of(const struct mqtt_setup *setup, const char *receiver, const char *leaf);

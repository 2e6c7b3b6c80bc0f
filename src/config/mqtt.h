/* The settings of an MQTT output. */
#pragma once

#include "config/source_spec.h"

struct mqtt_config {
    struct url url;
};

void mqtt_config_init(struct mqtt_config *mqtt);

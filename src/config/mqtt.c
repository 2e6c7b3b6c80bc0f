#include "config/keys.h"

void mqtt_config_init(struct mqtt_config *mqtt)
{
    memset(mqtt, 0, sizeof *mqtt);
}

static bool parse_broker(const struct key *key, const char *text, void *field, struct error *error)
{
    (void)key;
    return url_parse(text, field, error);
}

const struct key mqtt_keys[] = {
    {"url", parse_broker, OUTPUT_AT(mqtt.url), 0, 0, KEY_SECRET | KEY_REQUIRED},
    {"receivers", parse_receiver_names, OUTPUT_AT(receivers), 0, 0, 0},
    {0},
};

bool mqtt_config_finish(struct output_config *output, struct error *error)
{
    const char *scheme = output->mqtt.url.scheme;
    return strcmp(scheme, "mqtt") == 0 || strcmp(scheme, "mqtts") == 0 ||
           fail(error, "the broker's URL must start with mqtt:// or mqtts://");
}

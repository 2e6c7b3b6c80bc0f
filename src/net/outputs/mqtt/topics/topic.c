#include "net/outputs/mqtt/topics/topic.h"

#include "base/text.h"

struct topic topic_of(const struct mqtt_setup *setup, const char *receiver, const char *leaf)
{
    struct topic topic;
    struct text text = text_over(topic.text, sizeof topic.text);
    const char *levels[] = {setup->output.mqtt.prefix, setup->gateway.name, receiver};
    for (size_t i = 0; i < COUNT_OF(levels) && levels[i]; i++) {
        text_add(&text, levels[i]);
        text_char(&text, '/');
    }
    text_add(&text, leaf);
    text_string(&text);
    return topic;
}

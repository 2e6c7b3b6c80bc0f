#include "config/config.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { GPSD_PORT = 2947, NMEA_PORT = 10110, SBP_PORT = 55555, HTTP_PORT = 8947 };

const char *const output_type_names[OUTPUT_TYPE_COUNT] = {"gpsd",   "nmea", "sbp",    "mqtt",
                                                          "chrony", "http", "control"};

void config_init(struct config *config)
{
    memset(config, 0, sizeof *config);
    config->gateway.day = NO_DAY;
    config->gateway.log_level = LEVEL_INFO;
}

void config_free(struct config *config)
{
    free(config->receivers);
    free(config->outputs);
    config_init(config);
}

/* Doubles the array whenever its count reaches a power of two. New entries are zero. */
static void *with_room_for_one_more(void *array, size_t count, size_t entry_size)
{
    if (count & (count - 1))
        return array;
    void *larger = must_allocate((count ? 2 * count : 1) * entry_size);
    if (count)
        memcpy(larger, array, count * entry_size);
    free(array);
    return larger;
}

struct receiver_config *config_add_receiver(struct config *config)
{
    config->receivers = with_room_for_one_more(config->receivers, config->receiver_count,
                                               sizeof *config->receivers);
    struct receiver_config *receiver = &config->receivers[config->receiver_count++];
    receiver->day = NO_DAY;
    receiver->timeout_s = 30;
    return receiver;
}

struct output_config *config_add_output(struct config *config, enum output_type type)
{
    static const uint16_t usual_ports[OUTPUT_TYPE_COUNT] = {[OUTPUT_GPSD] = GPSD_PORT,
                                                            [OUTPUT_NMEA] = NMEA_PORT,
                                                            [OUTPUT_SBP] = SBP_PORT,
                                                            [OUTPUT_HTTP] = HTTP_PORT};
    config->outputs =
        with_room_for_one_more(config->outputs, config->output_count, sizeof *config->outputs);
    struct output_config *output = &config->outputs[config->output_count++];
    output->type = type;
    unsigned alike = 0;
    for (size_t i = 0; i < config->output_count; i++)
        alike += config->outputs[i].type == type;
    snprintf(output->name, sizeof output->name, "%s", output_type_names[type]);
    for (unsigned n = alike; config_find_output(config, type, output->name) != output; n++)
        snprintf(output->name, sizeof output->name, "%s-%u", output_type_names[type], n);
    output->endpoint.address.port = usual_ports[type];
    output->return_after_s = 10;
    output->nmea.sentences = ALL_SENTENCES;
    output->passthrough = true;
    output->max_clients = type == OUTPUT_HTTP || type == OUTPUT_CONTROL ? 64 : 8192;
    output->client_buffer_bytes = 256 * 1024;
    snprintf(output->gpsd_release, sizeof output->gpsd_release, "3.22");
    if (type == OUTPUT_MQTT)
        mqtt_config_init(&output->mqtt);
    return output;
}

const struct receiver_config *config_find_receiver(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->receiver_count; i++)
        if (strcasecmp(config->receivers[i].name, name) == 0)
            return &config->receivers[i];
    return NULL;
}

const struct output_config *config_find_output(const struct config *config, enum output_type type,
                                               const char *name)
{
    for (size_t i = 0; i < config->output_count; i++)
        if (config->outputs[i].type == type &&
            (!name || strcasecmp(config->outputs[i].name, name) == 0))
            return &config->outputs[i];
    return NULL;
}

static bool fits_name(char character, size_t position)
{
    return isalnum((unsigned char)character) || (position > 0 && strchr("._-", character));
}

bool name_parse(const char *text, char name[NAME_TEXT_MAX], struct error *error)
{
    size_t length = 0;
    while (text[length] && fits_name(text[length], length))
        length++;
    if (text[length] || length == 0 || length >= NAME_TEXT_MAX)
        return fail(error,
                    "a name goes into MQTT topics, so it must be 1 to %d letters, digits, '.', '_' "
                    "and '-', starting with a letter or digit",
                    NAME_TEXT_MAX - 1);
    memset(name, 0, NAME_TEXT_MAX);
    memcpy(name, text, length + 1);
    return true;
}

/* Leaves room for a number that tells two alike apart. */
static void make_name(char name[NAME_TEXT_MAX], const char *from, const char *otherwise)
{
    struct text text = text_over(name, NAME_TEXT_MAX - 12);
    for (; *from; from++) {
        if (fits_name(*from, text_length(&text)))
            text_char(&text, *from);
        else if (*from == ':' && text_length(&text) > 0)
            text_char(&text, '-');
    }
    if (text_length(&text) == 0)
        text_add(&text, otherwise);
}

static void name_receiver(const struct config *config, struct receiver_config *receiver)
{
    char stem[NAME_TEXT_MAX] = "", name[NAME_TEXT_MAX] = "";
    const char *slash = strrchr(receiver->source.path, '/');
    make_name(stem, slash ? slash + 1 : receiver->source.path, "gps");
    memcpy(name, stem, sizeof name);
    unsigned alike = 1;
    for (size_t i = 0; i < config->receiver_count; i++)
        alike += strncasecmp(config->receivers[i].name, stem, strlen(stem)) == 0;
    for (unsigned n = alike; config_find_receiver(config, name); n++)
        snprintf(name, sizeof name, "%.51s-%u", stem, n);
    memcpy(receiver->name, name, sizeof name);
}

void config_name_receivers(struct config *config)
{
    for (size_t i = 0; i < config->receiver_count; i++)
        if (!config->receivers[i].name[0])
            name_receiver(config, &config->receivers[i]);
}

static void complete_gateway(struct gateway_config *gateway)
{
    char host[HOST_MAX] = "";
    if (!gateway->name[0]) {
        gethostname(host, sizeof host - 1);
        make_name(gateway->name, host, "navgate");
    }
    const char *from_systemd = getenv("STATE_DIRECTORY");
    if (!gateway->state_dir[0] && from_systemd)
        snprintf(gateway->state_dir, sizeof gateway->state_dir, "%.*s",
                 (int)strcspn(from_systemd, ":"), from_systemd);
}

void config_complete(struct config *config)
{
    complete_gateway(&config->gateway);
    config_name_receivers(config);
    for (size_t i = 0; i < config->receiver_count; i++)
        if (config->receivers[i].day == NO_DAY)
            config->receivers[i].day = config->gateway.day;
    bool serves_fixes = false;
    for (size_t i = 0; i < config->output_count; i++)
        serves_fixes |= config->outputs[i].type <= OUTPUT_MQTT;
    if (!serves_fixes) {
        config_add_output(config, OUTPUT_GPSD);
        config_add_output(config, OUTPUT_NMEA);
    }
    if (!config_find_output(config, OUTPUT_CONTROL, NULL))
        config_add_output(config, OUTPUT_CONTROL);
}

#include "config/config.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "config/index.h"
#include "config/sections/section.h"

const char *output_type_name(enum output_type type)
{
    return output_sections[type]->name;
}

void config_init(struct config *config)
{
    memset(config, 0, sizeof *config);
    gateway_section.set_defaults(&config->gateway);
}

void config_free(struct config *config)
{
    free(config->receivers);
    free(config->outputs);
    index_free(config->index);
    config_init(config);
}

/* Doubles the array whenever its count reaches a power of two. The new entry is zero. */
static void *with_room_for_one_more(void *array, size_t count, size_t entry_size)
{
    if (!array || !(count & (count - 1)))
        array = must_exist(reallocarray(array, count ? 2 * count : 1, entry_size));
    memset((char *)array + count * entry_size, 0, entry_size);
    return array;
}

static struct index_key receiver_key(const char *name)
{
    return index_key("receiver %s", name);
}

/* For NULL, that of all the outputs of the type. */
static struct index_key output_key(enum output_type type, const char *name)
{
    return index_key("%s%s%s", output_type_name(type), name ? " " : "", name ? name : "");
}

static void set_receiver_name(struct config *config, size_t position, const char *name)
{
    snprintf(config->receivers[position].name, NAME_TEXT_MAX, "%s", name);
    index_add(&config->index, receiver_key(name), position);
}

struct receiver_config *config_add_receiver(struct config *config, const char *name)
{
    config->receivers = with_room_for_one_more(config->receivers, config->receiver_count,
                                               sizeof *config->receivers);
    size_t position = config->receiver_count++;
    receiver_section.set_defaults(&config->receivers[position]);
    if (*name)
        set_receiver_name(config, position, name);
    return &config->receivers[position];
}

struct output_config *config_add_output(struct config *config, enum output_type type,
                                        const char *name)
{
    const struct section_type *section = output_sections[type];
    config->outputs =
        with_room_for_one_more(config->outputs, config->output_count, sizeof *config->outputs);
    size_t position = config->output_count++;
    struct output_config *output = &config->outputs[position];
    output->type = type;
    index_add(&config->index, output_key(type, NULL), position);
    snprintf(output->name, sizeof output->name, "%s", *name ? name : section->name);
    for (size_t n = index_count(config->index, output_key(type, NULL));
         config_find_output(config, type, output->name); n++)
        snprintf(output->name, sizeof output->name, "%s-%zu", section->name, n);
    index_add(&config->index, output_key(type, output->name), position);
    output->endpoint.kind = section->usual_port ? LINK_TCP_LISTEN : LINK_NONE;
    output->endpoint.address.port = section->usual_port;
    section->set_defaults(output);
    return output;
}

const struct receiver_config *config_find_receiver(const struct config *config, const char *name)
{
    size_t at;
    return index_get(config->index, receiver_key(name), 0, &at) ? &config->receivers[at] : NULL;
}

const struct output_config *config_find_output(const struct config *config, enum output_type type,
                                               const char *name)
{
    size_t at;
    return index_get(config->index, output_key(type, name), 0, &at) ? &config->outputs[at] : NULL;
}

struct stem {
    char text[NAME_TEXT_MAX];
};

static struct stem stem_of(const struct receiver_config *receiver)
{
    struct stem stem = {""};
    const char *slash = strrchr(receiver->source.path, '/');
    name_derive(stem.text, slash ? slash + 1 : receiver->source.path, "gps");
    return stem;
}

/* Enters the name under each wanted stem that it begins with. */
static void count_name(struct index **stems, const char *name)
{
    for (int length = 1; name[length - 1]; length++)
        if (index_count(*stems, index_key("wanted %.*s", length, name)))
            index_add(stems, index_key("begins %.*s", length, name), 0);
}

/* The stem, or else STEM-N, where N counts the names that begin so. These names are in users' MQTT
 * topics, so the rule must stay. */
static void name_receiver(struct config *config, size_t position, struct index **stems)
{
    struct stem stem = stem_of(&config->receivers[position]), name = stem;
    struct index_key given = index_key("given %s", stem.text);
    size_t n = index_count(*stems, index_key("begins %s", stem.text)), last;
    if (index_get(*stems, given, index_count(*stems, given) - 1, &last) && last > n)
        n = last; /* those between were found taken then */
    while (config_find_receiver(config, name.text))
        snprintf(name.text, sizeof name.text, "%.51s-%u", stem.text, (unsigned)++n);
    index_add(stems, given, n);
    set_receiver_name(config, position, name.text);
    count_name(stems, name.text);
}

void config_name_receivers(struct config *config)
{
    struct index *stems = NULL;
    for (size_t i = 0; i < config->receiver_count; i++)
        if (!config->receivers[i].name[0])
            index_add(&stems, index_key("wanted %s", stem_of(&config->receivers[i]).text), i);
    for (size_t i = 0; stems && i < config->receiver_count; i++)
        count_name(&stems, config->receivers[i].name);
    for (size_t i = 0; i < config->receiver_count; i++)
        if (!config->receivers[i].name[0])
            name_receiver(config, i, &stems);
    index_free(stems);
}

/* Puts the directory that systemd gave, if it did, in front of a path, which may be empty. */
static void add_service_directory(char path[PATH_TEXT_MAX])
{
    const char *given = getenv("STATE_DIRECTORY");
    char whole[PATH_TEXT_MAX] = "";
    if (given && snprintf(whole, sizeof whole, "%.*s%s%s", (int)strcspn(given, ":"), given,
                          path[0] ? "/" : "", path) < PATH_TEXT_MAX)
        memcpy(path, whole, sizeof whole);
}

static void complete_gateway(struct gateway_config *gateway)
{
    char host[HOST_MAX] = "";
    if (!gateway->name[0]) {
        gethostname(host, sizeof host - 1);
        name_derive(gateway->name, host, "navgate");
    }
    if (!gateway->state_dir[0])
        add_service_directory(gateway->state_dir);
}

static void complete_receiver(struct receiver_config *receiver,
                              const struct gateway_config *gateway)
{
    if (receiver->day == NO_DAY)
        receiver->day = gateway->day;
    if (!receiver->record[0])
        memcpy(receiver->record, gateway->record, sizeof receiver->record);
    /* A service starts in "/", where it cannot write. */
    if (receiver->record[0] && receiver->record[0] != '/')
        add_service_directory(receiver->record);
}

void config_complete(struct config *config)
{
    complete_gateway(&config->gateway);
    config_name_receivers(config);
    for (size_t i = 0; i < config->receiver_count; i++)
        complete_receiver(&config->receivers[i], &config->gateway);
    bool serves_fixes = false;
    for (size_t i = 0; i < config->output_count; i++)
        serves_fixes |= output_sections[config->outputs[i].type]->serves_fixes;
    if (!serves_fixes) {
        config_add_output(config, OUTPUT_GPSD, "");
        config_add_output(config, OUTPUT_NMEA, "");
    }
    if (!config_find_output(config, OUTPUT_CONTROL, NULL))
        config_add_output(config, OUTPUT_CONTROL, "");
}

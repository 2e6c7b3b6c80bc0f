/* The configuration. An input with a line end is a file's text; one without is tried as each key's
 * value and each command-line argument. Parsing opens nothing that a value names.
 *
 * A complaint names a line of the file. Accepted names are valid and unique, numbers are in range,
 * and a printed address reads back. */
#include <stdio.h>

#include "config/arguments.h"
#include "config/ini/ini.h"
#include "config/sections/section.h"
#include "support/fuzz.h"

struct complaints {
    int lines, count;
};

static void on_complaint(void *context, int line, const char *message)
{
    struct complaints *complaints = context;
    REQUIRE(line >= 1 && line <= complaints->lines && *message, message, strlen(message));
    complaints->count++;
}

static void check_name(const char *name)
{
    char parsed[NAME_TEXT_MAX];
    struct error error;
    REQUIRE(name_parse(name, parsed, &error), name, strnlen(name, NAME_TEXT_MAX));
}

/* An address that we print is one that we read. */
static void check_address(const struct address *address)
{
    struct address_text shown = address_text(address);
    struct address again;
    struct error error;
    REQUIRE(address_parse(shown.text, 0, &again, &error), shown.text, strlen(shown.text));
    REQUIRE(strcmp(address_text(&again).text, shown.text) == 0, shown.text, strlen(shown.text));
}

/* It has a path or a port, and nothing in a URL could begin a further line of a request. */
static void check_link_spec(const struct link_spec *spec)
{
    struct link_text shown = link_spec_text(spec);
    bool is_local = spec->kind == LINK_DEVICE || spec->kind == LINK_PTY ||
                    spec->kind == LINK_FILE || spec->kind == LINK_STANDARD;
    REQUIRE(!spec->kind || (is_local ? spec->path[0] && !spec->address.port : spec->address.port),
            shown.text, strlen(shown.text));
    REQUIRE(!spec->baud || spec->kind == LINK_DEVICE, shown.text, strlen(shown.text));
    REQUIRE(!strpbrk(spec->resource, " \r\n"), spec->resource, strlen(spec->resource));
    if (spec->address.port)
        check_address(&spec->address);
}

static void check_numbers(const struct key *keys, const void *section)
{
    for (const struct key *key = keys; key->name; key++) {
        double value;
        if (key->parse != parse_number && key->parse != parse_seconds)
            continue;
        memcpy(&value, (const char *)section + key->offset, sizeof value);
        REQUIRE(value >= key->lowest && value <= key->highest, key->name, strlen(key->name));
    }
}

static void check_accepted(const struct config *config)
{
    check_name(config->gateway.name);
    for (size_t i = 0; i < config->receiver_count; i++) {
        const struct receiver_config *receiver = &config->receivers[i];
        const char *name = receiver->name;
        check_name(name);
        check_numbers(receiver_section.keys, receiver);
        REQUIRE(config_find_receiver(config, name) == receiver, name, strlen(name));
        REQUIRE(receiver->source.kind != LINK_NONE, name, strlen(name));
        check_link_spec(&receiver->source);
        check_link_spec(&receiver->corrections);
    }
    for (size_t i = 0; i < config->output_count; i++) {
        const struct output_config *output = &config->outputs[i];
        const char *name = output->name;
        check_name(name);
        check_numbers(output_sections[output->type]->keys, output);
        REQUIRE(config_find_output(config, output->type, name) == output, name, strlen(name));
        check_link_spec(&output->endpoint);
    }
}

static void read_file_text(const char *text)
{
    struct complaints complaints = {.lines = 1};
    for (const char *at = text; *at; at++)
        complaints.lines += *at == '\n';
    struct config config;
    config_init(&config);
    bool good = config_parse_ini(&config, text, on_complaint, &complaints);
    REQUIRE(good == (complaints.count == 0), text, strlen(text));
    if (good) {
        config_complete(&config);
        check_accepted(&config);
    }
    config_free(&config);
}

static void read_argument(const char *name, const char *value)
{
    struct argument argument = {name, value};
    struct config config;
    if (config_load(&config, &(struct arguments){.list = &argument, .count = 1}))
        check_accepted(&config);
    config_free(&config);
}

static void read_as_each_key(const struct key *keys, const char *text, void *section)
{
    for (const struct key *key = keys; key->name; key++) {
        struct error error = unset_error();
        if (!key_set(key, text, section, &error))
            check_error(&error);
    }
}

/* A URL that we show leads to the same place, and has lost its login. */
static void read_as_each_link(const char *text)
{
    for (enum link_use use = USE_SOURCE; use <= USE_SERVER; use++) {
        struct link_spec spec = {.address.port = 10110}, again = spec;
        struct error error = unset_error();
        if (!link_spec_parse(text, use, &spec, &error)) {
            check_error(&error);
            continue;
        }
        check_link_spec(&spec);
        if (!spec.address.port || strlen(spec.path) == sizeof spec.path - 1)
            continue;
        spec.user[0] = spec.password[0] = '\0';
        if (!spec.address.host[0]) /* loopback, shown by its IPv4 address */
            snprintf(spec.address.host, sizeof spec.address.host, "127.0.0.1");
        REQUIRE(link_spec_parse(spec.path, use, &again, &error) && link_spec_equal(&spec, &again),
                text, strlen(text));
    }
}

static void read_value(const char *text)
{
    struct error error = unset_error();
    struct url url;
    if (!url_parse(text, &url, &error))
        check_error(&error);
    else if (url.address.port)
        check_address(&url.address);
    read_as_each_link(text);
    read_argument(NULL, text);
    for (const struct key *key = gateway_section.keys; key->name; key++)
        read_argument(key->name, text);
    read_as_each_key(receiver_section.keys, text, &(struct receiver_config){0});
    for (enum output_type type = 0; type < OUTPUT_TYPE_COUNT; type++) {
        read_argument(output_type_name(type), text);
        read_as_each_key(output_sections[type]->keys, text, &(struct output_config){.type = type});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_copy((struct cursor){data, size});
    log_set_level(0); /* below LEVEL_ERROR: silent */
    if (strchr(text, '\n'))
        read_file_text(text);
    else
        read_value(text);
    free(text);
    return 0;
}

#include "config/source_spec.h"

#include <stdio.h>
#include <string.h>

const unsigned serial_bauds[BAUD_COUNT] = {9600,   4800,   115200, 38400, 57600, 19200,
                                           230400, 460800, 921600, 2400,  1200};

bool baud_parse(const char *text, unsigned *baud, struct error *error)
{
    for (size_t i = 0; i < BAUD_COUNT; i++) {
        char written[16];
        snprintf(written, sizeof written, "%u", serial_bauds[i]);
        if (strcmp(text, written) == 0) {
            *baud = serial_bauds[i];
            return true;
        }
    }
    return fail(error, "the speed must be 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, "
                       "230400, 460800 or 921600");
}

static const char *after_prefix(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static bool parse_network(const char *text, enum source_kind kind, struct source_spec *spec,
                          struct error *error)
{
    spec->kind = kind;
    if (!address_parse(text, 0, &spec->address, error))
        return false;
    snprintf(spec->path, sizeof spec->path, "%s://%s", kind == SOURCE_TCP ? "tcp" : "udp",
             address_text(&spec->address).text);
    return true;
}

static bool set_path(struct source_spec *spec, const char *path, size_t length, struct error *error)
{
    if (length == 0 || length >= sizeof spec->path)
        return fail(error, "the path must have 1 to %d characters", PATH_TEXT_MAX - 1);
    memcpy(spec->path, path, length);
    return true;
}

bool source_spec_parse(const char *text, struct source_spec *spec, struct error *error)
{
    memset(spec, 0, sizeof *spec);
    const char *rest;
    if ((rest = after_prefix(text, "tcp://")) != NULL)
        return parse_network(rest, SOURCE_TCP, spec, error);
    if ((rest = after_prefix(text, "udp://")) != NULL)
        return parse_network(rest, SOURCE_UDP, spec, error);
    if ((rest = after_prefix(text, "file://")) != NULL ||
        (rest = after_prefix(text, "file:")) != NULL) {
        spec->kind = SOURCE_FILE;
        return set_path(spec, rest, strlen(rest), error);
    }
    if (after_prefix(text, "ntrip://"))
        return fail(error, "a caster is not a source; give it as 'corrections' under a [receiver]");
    if (strstr(text, "://"))
        return fail(error,
                    "a source is a device path, tcp://HOST:PORT, udp://ADDR:PORT or file:PATH");
    spec->kind = SOURCE_SERIAL;
    const char *at = strrchr(text, '@');
    if (!at || strchr(at, '/'))
        return set_path(spec, text, strlen(text), error);
    return set_path(spec, text, (size_t)(at - text), error) &&
           baud_parse(at + 1, &spec->baud, error);
}

bool source_is_pattern(const struct source_spec *spec)
{
    return spec->kind == SOURCE_SERIAL && strpbrk(spec->path, "*?");
}

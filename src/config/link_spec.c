#include "config/link_spec.h"

#include <ctype.h>
#include <stdio.h>

#include "config/baud.h"
#include "config/link_advice.h"

enum { HTTPS_PORT = 443 };

enum {
    SOURCES = 1 << USE_SOURCE,
    CORRECTIONS = 1 << USE_CORRECTIONS,
    RTCM_OUTPUTS = 1 << USE_RTCM_OUTPUT,
    SERVERS = 1 << USE_SERVER,
    INPUTS = SOURCES | CORRECTIONS,
    OUTPUTS = 1 << USE_OUTPUT | RTCM_OUTPUTS,
};

struct scheme;

/* `rest` is what follows the scheme's prefix in `text`. */
struct written {
    const struct scheme *scheme;
    const char *text, *rest;
    enum link_use use;
    uint16_t usual_port;
};

struct scheme {
    const char *prefix;
    unsigned uses;
    enum link_kind kind;
    bool (*parse)(const struct written *written, struct link_spec *spec, struct error *error);
    int port; /* for a URL without one */
    int ntrip_version;
    bool tls;
};

static bool is_output(enum link_use use)
{
    return !(INPUTS >> use & 1);
}

static bool set_path(struct link_spec *spec, const char *path, size_t length, struct error *error)
{
    if (length == 0 || length >= sizeof spec->path)
        return fail(error, "the path must have 1 to %d characters", PATH_TEXT_MAX - 1);
    memcpy(spec->path, path, length);
    return true;
}

static bool parse_path(const struct written *written, struct link_spec *spec, struct error *error)
{
    const char *path = written->rest + (strncmp(written->rest, "//", 2) == 0 ? 2 : 0);
    return set_path(spec, path, strlen(path), error);
}

static bool parse_device(const struct written *written, struct link_spec *spec, struct error *error)
{
    const char *path = written->rest;
    if (path > written->text && strncmp(path, "//", 2) == 0 && *(path += 2) != '/')
        return fail(error, "write the port's whole path, as in serial:/dev/ttyUSB0@4800");
    const char *at = strrchr(path, '@');
    bool has_baud = at && !strchr(at, '/');
    if (!set_path(spec, path, has_baud ? (size_t)(at - path) : strlen(path), error) ||
        (has_baud && !baud_parse(at + 1, &spec->baud, error)))
        return false;
    if (is_output(written->use) && link_spec_is_pattern(spec))
        return fail(error, "an output needs one port, not a pattern; see /dev/serial/by-id");
    return true;
}

static void name_by_url(const struct written *written, struct link_spec *spec)
{
    struct text url = text_over(spec->path, sizeof spec->path);
    text_format(&url, "%s%s%s%s", written->scheme->prefix, address_text(&spec->address).text,
                spec->resource[0] ? "/" : "", spec->resource);
    text_string(&url);
}

static bool parse_network(const struct written *written, struct link_spec *spec,
                          struct error *error)
{
    /* An output's usual port is the one that it serves on, and says nothing of another's. */
    bool has_usual_port = is_output(written->use) && spec->kind != LINK_TCP_CONNECT;
    if (!address_parse(written->rest, has_usual_port ? written->usual_port : 0, &spec->address,
                       error))
        return false;
    name_by_url(written, spec);
    return true;
}

static bool parse_plain_listener(const struct written *written, struct link_spec *spec,
                                 struct error *error)
{
    bool good = parse_network(written, spec, error);
    const char *host = spec->address.host;
    spec->may_mean_connect = written->use != USE_SERVER && *host && !host_is_every_interface(host);
    return good;
}

static bool parse_url(const struct written *written, struct link_spec *spec, struct error *error)
{
    struct url url;
    if (!url_parse(written->text, &url, error))
        return false;
    spec->address = url.address;
    if (!spec->address.port && !(spec->address.port = (uint16_t)written->scheme->port))
        return fail(error, "the port is missing; expected %sHOST:PORT", written->scheme->prefix);
    for (const char *at = url.path; *at; at++)
        if (!isgraph((unsigned char)*at))
            return fail(error, "the %s has a blank or a control character",
                        spec->kind == LINK_GPSD ? "device" : "mountpoint");
    memcpy(spec->user, url.user, sizeof spec->user);
    memcpy(spec->password, url.password, sizeof spec->password);
    memcpy(spec->resource, url.path, sizeof spec->resource);
    name_by_url(written, spec);
    return true;
}

static bool parse_caster(const struct written *written, struct link_spec *spec, struct error *error)
{
    return parse_url(written, spec, error) &&
           (spec->resource[0] || fail(error, "the mountpoint is missing after the host"));
}

/* As with other listeners, a port alone is one on loopback. */
static bool parse_own_caster(const struct written *written, struct link_spec *spec,
                             struct error *error)
{
    const char *at = strrchr(written->rest, '@'), *host = at ? at + 1 : written->rest;
    const char *port = host + (*host == ':');
    if (strspn(port, "0123456789") != strcspn(port, "/"))
        return parse_caster(written, spec, error);
    char url[4 * PATH_TEXT_MAX];
    if (snprintf(url, sizeof url, "%.*s127.0.0.1%s%s", (int)(host - written->text), written->text,
                 isdigit((unsigned char)*port) ? ":" : "", port) >= (int)sizeof url)
        return fail(error, "the address is too long");
    struct written whole = *written;
    whole.text = url;
    return parse_caster(&whole, spec, error);
}

/* A base's port may be written with a path or a login, which mean nothing. */
static bool parse_base(const struct written *written, struct link_spec *spec, struct error *error)
{
    return (strpbrk(written->rest, "/@") ? parse_url : parse_network)(written, spec, error);
}

/* clang-format off */
static const struct scheme schemes[] = {
    {"serial:",         INPUTS | OUTPUTS,           LINK_DEVICE,       parse_device, 0, 0, false},
    {"pty:",            OUTPUTS,                    LINK_PTY,          parse_path, 0, 0, false},
    {"file:",           SOURCES | OUTPUTS,          LINK_FILE,         parse_path, 0, 0, false},
    {"tcp://",          SOURCES,                    LINK_TCP_CONNECT,  parse_network, 0, 0, false},
    {"tcp://",          CORRECTIONS,                LINK_TCP_CONNECT,  parse_base, 0, 0, false},
    {"tcp://",          OUTPUTS | SERVERS,          LINK_TCP_LISTEN,   parse_plain_listener, 0, 0, false},
    {"tcp-connect://",  INPUTS | OUTPUTS,           LINK_TCP_CONNECT,  parse_network, 0, 0, false},
    {"tcp-listen://",   INPUTS | OUTPUTS | SERVERS, LINK_TCP_LISTEN,   parse_network, 0, 0, false},
    {"udp://",          INPUTS | OUTPUTS,           LINK_UDP,          parse_network, 0, 0, false},
    {"gpsd://",         SOURCES,                    LINK_GPSD,         parse_url, GPSD_PORT, 0, false},
    {"ntrip://",        CORRECTIONS | RTCM_OUTPUTS, LINK_NTRIP,        parse_caster, NTRIP_PORT, 2, false},
    {"ntrip1://",       CORRECTIONS | RTCM_OUTPUTS, LINK_NTRIP,        parse_caster, NTRIP_PORT, 1, false},
    {"ntrips://",       CORRECTIONS | RTCM_OUTPUTS, LINK_NTRIP,        parse_caster, HTTPS_PORT, 2, true},
    {"ntrip-listen://", RTCM_OUTPUTS,               LINK_NTRIP_LISTEN, parse_own_caster, NTRIP_PORT, 2, false},
};

/* What text without a scheme can be. */
static const struct scheme
    bare_path =     {"",              INPUTS | OUTPUTS,  LINK_DEVICE,     parse_device, 0, 0, false},
    bare_dash =     {"",              INPUTS | OUTPUTS,  LINK_STANDARD,   parse_path, 0, 0, false},
    bare_listener = {"tcp-listen://", OUTPUTS | SERVERS, LINK_TCP_LISTEN, parse_network, 0, 0, false};
/* clang-format on */

/* One that suits the use, if there are several with the text's prefix. */
static const struct scheme *scheme_of(const char *text, enum link_use use)
{
    const struct scheme *found = NULL;
    for (const struct scheme *at = schemes; at < schemes + COUNT_OF(schemes); at++)
        if (strncasecmp(text, at->prefix, strlen(at->prefix)) == 0 &&
            (!found || at->uses >> use & 1))
            found = at;
    return found;
}

/* To an output, "pty:2000" is a host and a port, as any other NAME:NUMBER is. */
static bool is_host_and_port(const char *text)
{
    struct address address;
    struct error ignored;
    return address_parse(text, 0, &address, &ignored);
}

static const struct scheme *bare_scheme_of(const char *text, enum link_use use)
{
    if (strcmp(text, "-") == 0)
        return &bare_dash;
    bool is_path = text[0] == '/' || strncmp(text, "./", 2) == 0 || strncmp(text, "../", 3) == 0;
    return is_path || !is_output(use) ? &bare_path : &bare_listener;
}

bool link_spec_parse(const char *text, enum link_use use, struct link_spec *spec,
                     struct error *error)
{
    struct written written = {.text = text, .rest = text, .use = use};
    written.usual_port = spec->address.port;
    memset(spec, 0, sizeof *spec);
    if (!is_output(use) || !is_host_and_port(text))
        written.scheme = scheme_of(text, use);
    if (written.scheme)
        written.rest += strlen(written.scheme->prefix);
    else if (!strstr(text, "://"))
        written.scheme = bare_scheme_of(text, use);
    const struct scheme *scheme = written.scheme;
    if (!scheme || !(scheme->uses >> use & 1))
        return advise_on_scheme(text, strcspn(text, ":"), use, error);
    if (scheme == &bare_path && !is_output(use) && !check_bare_path(text, use, error))
        return false;
    spec->kind = scheme->kind;
    spec->ntrip_version = scheme->ntrip_version;
    spec->tls = scheme->tls;
    if (scheme->parse(&written, spec, error))
        return true;
    /* Neither a number nor a host: the mistake may be in the kind of address. */
    if (scheme == &bare_listener && check_slashes(text, error) && strpbrk(text, "/@"))
        advise_on_scheme(text, 0, use, error);
    return false;
}

static bool is_at_path(const struct link_spec *spec)
{
    return spec->address.port == 0;
}

bool link_spec_equal(const struct link_spec *a, const struct link_spec *b)
{
    if (a->kind != b->kind || a->baud != b->baud || a->address.port != b->address.port)
        return false;
    if (is_at_path(a))
        return strcmp(a->path, b->path) == 0;
    return strcmp(a->address.host, b->address.host) == 0 && a->tls == b->tls &&
           a->ntrip_version == b->ntrip_version && strcmp(a->resource, b->resource) == 0 &&
           strcmp(a->user, b->user) == 0 && strcmp(a->password, b->password) == 0;
}

bool link_spec_is_pattern(const struct link_spec *spec)
{
    return spec->kind == LINK_DEVICE && strpbrk(spec->path, "*?");
}

bool link_spec_dials(const struct link_spec *spec)
{
    return spec->kind == LINK_TCP_CONNECT || spec->kind == LINK_GPSD || spec->kind == LINK_NTRIP;
}

bool link_spec_listens(const struct link_spec *spec)
{
    return spec->kind == LINK_TCP_LISTEN || spec->kind == LINK_NTRIP_LISTEN;
}

struct link_text link_spec_text(const struct link_spec *spec)
{
    struct link_text shown;
    const char *prefix = spec->kind == LINK_DEVICE ? "serial:"
                         : spec->kind == LINK_PTY  ? "pty:"
                         : spec->kind == LINK_FILE ? "file:"
                                                   : "";
    struct address_text listener = address_text(&spec->address);
    snprintf(shown.text, sizeof shown.text, "%s%s", prefix,
             spec->kind == LINK_TCP_LISTEN ? listener.text : spec->path);
    return shown;
}

struct link_text link_spec_hint(const struct link_spec *spec)
{
    struct link_text hint = {""};
    if (spec->may_mean_connect)
        snprintf(hint.text, sizeof hint.text,
                 " (tcp:// listens here, as tcp-listen:// does; to send to a server, write "
                 "tcp-connect://%s)",
                 address_text(&spec->address).text);
    return hint;
}

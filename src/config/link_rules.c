#include "config/link_rules.h"

#include <assert.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "config/index.h"

struct placed_link {
    const struct link_spec *spec;
    const struct output_config *output; /* NULL for a source or corrections */
    const char *role;
};

/* A link's number is its position times ROLE_COUNT, plus its role. */
static struct placed_link link_at(const struct config *config, size_t number)
{
    if (number % ROLE_COUNT == ROLE_OUTPUT) {
        const struct output_config *output = &config->outputs[number / ROLE_COUNT];
        assert(output);
        return (struct placed_link){&output->endpoint, output, "the address of another output"};
    }
    const struct receiver_config *receiver = &config->receivers[number / ROLE_COUNT];
    return number % ROLE_COUNT == ROLE_CORRECTIONS
               ? (struct placed_link){&receiver->corrections, NULL, "a receiver's corrections"}
               : (struct placed_link){&receiver->source, NULL, "the source of another receiver"};
}

static bool is_loopback(const char *host)
{
    return !*host || strcasecmp(host, "localhost") == 0 || strcmp(host, "::1") == 0 ||
           strcmp(host, "127.0.0.1") == 0;
}

/* A gpsd on this machine has its port as surely as a listener of ours would. */
static bool has_port(const struct link_spec *spec)
{
    return link_spec_listens(spec) || (spec->kind == LINK_GPSD && is_loopback(spec->address.host));
}

static bool ports_collide(const struct link_spec *a, const struct link_spec *b)
{
    if (a->address.port != b->address.port || !has_port(a) || !has_port(b))
        return false;
    if (host_is_every_interface(a->address.host) || host_is_every_interface(b->address.host))
        return true;
    if (a->kind == LINK_GPSD || b->kind == LINK_GPSD)
        return a->kind != b->kind && is_loopback(a->address.host) && is_loopback(b->address.host);
    return strcmp(address_text(&a->address).text, address_text(&b->address).text) == 0;
}

/* Several may share a pattern, a file or a server; a port has one reader and one writer. */
static bool is_exclusive(const struct link_spec *spec, bool is_written)
{
    return spec->kind == LINK_PTY || spec->kind == LINK_STANDARD ||
           (spec->kind == LINK_UDP && !is_written) ||
           (spec->kind == LINK_DEVICE && !link_spec_is_pattern(spec));
}

struct real_path {
    char text[PATH_MAX + PATH_TEXT_MAX];
};

static const char *last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* Only its folder is resolved: the last name may not be there yet, or be a link that we made. */
static struct real_path resolved(const char *path)
{
    const char *name = last_name(path);
    char folder[PATH_TEXT_MAX + 1], real_folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    struct real_path real;
    snprintf(real.text, sizeof real.text, "%s/%s",
             realpath(folder, real_folder) ? real_folder : folder, name);
    return real;
}

static bool is_made_at_path(const struct link_spec *spec, bool is_written)
{
    return is_written && (spec->kind == LINK_PTY || spec->kind == LINK_FILE);
}

/* A port under two names is found out by its lock. What we make ourselves has none. */
static bool is_same_place(const struct link_spec *link, bool is_written, struct placed_link other)
{
    if (!is_made_at_path(link, is_written) && !is_made_at_path(other.spec, other.output != NULL))
        return strcmp(link->path, other.spec->path) == 0;
    return strcmp(last_name(link->path), last_name(other.spec->path)) == 0 &&
           strcmp(resolved(link->path).text, resolved(other.spec->path).text) == 0;
}

static bool check_both_ways(const struct link_spec *read, const struct link_spec *written,
                            struct error *error)
{
    if (written->kind == LINK_PTY || written->kind == LINK_FILE)
        return fail(error, "%s is both read and written, so fixes would go round in a circle",
                    read->path);
    if (read->baud && written->baud && read->baud != written->baud)
        return fail(error, "%s is read at %u baud, and a port has one speed for both directions",
                    read->path, read->baud);
    return true;
}

static bool check_pair(const struct link_spec *link, bool is_written, struct placed_link other,
                       struct error *error)
{
    if (ports_collide(link, other.spec) && other.output)
        return fail(error, "port %u is taken by the %s output '%s'", link->address.port,
                    output_type_name(other.output->type), other.output->name);
    if (ports_collide(link, other.spec))
        return fail(error, "port %u is taken by %s", link->address.port, other.spec->path);
    if (!other.spec->kind || !is_same_place(link, is_written, other))
        return true;
    if (is_written != (other.output != NULL))
        return check_both_ways(is_written ? other.spec : link, is_written ? link : other.spec,
                               error);
    return !(is_exclusive(link, is_written) || is_exclusive(other.spec, is_written)) ||
           fail(error, "%s is %s already", link->path, other.role);
}

/* Links that could be in each other's way share a list in the index: one of these three. */
static struct index_key place_key(const struct link_spec *link)
{
    return index_key("place %s", resolved(link->path).text);
}

static struct index_key port_key(const struct link_spec *link)
{
    return index_key("port %u", link->address.port);
}

static struct index_key host_key(const struct link_spec *link, const char *host)
{
    return index_key("port %u on %s", link->address.port,
                     host_is_every_interface(host) ? "all"
                     : is_loopback(host)           ? "loopback"
                                                   : host);
}

/* Thousands may share a file or a gpsd. The first of those that are alike stands for them all. */
static void enlist(struct config *config, struct index_key key, size_t number)
{
    struct placed_link link = link_at(config, number);
    for (size_t i = 0, listed; index_get(config->index, key, i, &listed); i++) {
        struct placed_link other = link_at(config, listed);
        if (!link.output == !other.output && link.spec->kind == other.spec->kind &&
            link.spec->baud == other.spec->baud &&
            link.spec->address.port == other.spec->address.port &&
            strcmp(link.spec->address.host, other.spec->address.host) == 0 &&
            (has_port(link.spec) || strcmp(link.spec->path, other.spec->path) == 0))
            return;
    }
    index_add(&config->index, key, number);
}

static bool check_listed(const struct config *config, struct index_key key, size_t number,
                         struct error *error)
{
    struct placed_link link = link_at(config, number);
    for (size_t i = 0, other; index_get(config->index, key, i, &other); i++)
        if (other != number &&
            !check_pair(link.spec, link.output != NULL, link_at(config, other), error))
            return false;
    return true;
}

static bool claim_port(struct config *config, size_t number, struct error *error)
{
    const struct link_spec *link = link_at(config, number).spec;
    struct index_key own = host_key(link, link->address.host);
    bool is_free = host_is_every_interface(link->address.host)
                       ? check_listed(config, port_key(link), number, error)
                       : check_listed(config, own, number, error) &&
                             check_listed(config, host_key(link, "::"), number, error);
    enlist(config, own, number);
    index_add(&config->index, port_key(link), number);
    return is_free;
}

/* Taken for a serial port, the user's terminal would be locked and set to 4800 baud. */
static void take_stdout_by_its_path(struct link_spec *endpoint)
{
    if (endpoint->kind == LINK_DEVICE && strcmp(endpoint->path, "/dev/stdout") == 0)
        *endpoint = (struct link_spec){.kind = LINK_STANDARD, .path = "-"};
}

bool check_link(struct config *config, enum link_role role, size_t position, struct error *error)
{
    if (role == ROLE_OUTPUT)
        take_stdout_by_its_path(&config->outputs[position].endpoint);
    size_t number = position * ROLE_COUNT + role;
    const struct link_spec *link = link_at(config, number).spec;
    if (!link->kind || (link_spec_dials(link) && !has_port(link)))
        return true;
    if (is_made_at_path(link, role == ROLE_OUTPUT) && strcmp(link->path, "-") == 0)
        return fail(error, "standard output is written - alone");
    if (has_port(link))
        return claim_port(config, number, error);
    struct index_key place = place_key(link);
    bool is_free = check_listed(config, place, number, error);
    enlist(config, place, number);
    return is_free;
}

static void take_speed_of_output(const struct config *config, struct link_spec *read)
{
    if (read->kind != LINK_DEVICE || read->baud)
        return;
    struct index_key place = place_key(read);
    for (size_t i = 0, number; !read->baud && index_get(config->index, place, i, &number); i++) {
        struct placed_link other = link_at(config, number);
        if (other.output && strcmp(other.spec->path, read->path) == 0)
            read->baud = other.spec->baud;
    }
}

/* `navgate run - < FILE` reads a recording, which has its own pace and must not set a clock. */
static void replay_redirected_input(struct link_spec *source)
{
    struct stat status;
    if (source->kind == LINK_STANDARD && fstat(STDIN_FILENO, &status) == 0 &&
        S_ISREG(status.st_mode))
        *source = (struct link_spec){.kind = LINK_FILE, .path = "/dev/stdin"};
}

void complete_links(struct config *config)
{
    for (size_t i = 0; i < config->receiver_count; i++) {
        take_speed_of_output(config, &config->receivers[i].source);
        take_speed_of_output(config, &config->receivers[i].corrections);
        replay_redirected_input(&config->receivers[i].source);
    }
}

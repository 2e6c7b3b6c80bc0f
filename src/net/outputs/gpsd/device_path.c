/* Which receiver a client means. It may give its name, or any path that leads to its device. */
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "net/io/files.h"
#include "net/outputs/gpsd/gpsd.h"

enum { LINKS_MAX = 8 };

/* What a path leads to: a file, or else the place in a folder where that would appear. */
struct destination {
    bool known;
    struct stat file;           /* the folder, if the file is missing */
    char missing[NAME_MAX + 1]; /* its name, or empty */
};

/* Follows links that dangle, as those to an unplugged device do, up to the name that is missing. */
static void follow_links(char path[PATH_MAX])
{
    char target[PATH_MAX];
    for (int hop = 0; hop < LINKS_MAX; hop++) {
        ssize_t length = readlink(path, target, sizeof target - 1);
        if (length <= 0)
            return;
        target[length] = '\0';
        char *slash = strrchr(path, '/'), *at = target[0] != '/' && slash ? slash + 1 : path;
        snprintf(at, PATH_MAX - (size_t)(at - path), "%s", target);
    }
}

static struct destination destination_of(const char *path)
{
    struct destination end = {.known = true};
    if (stat(path, &end.file) == 0)
        return end;
    char last[PATH_MAX];
    snprintf(last, sizeof last, "%s", path);
    follow_links(last);
    snprintf(end.missing, sizeof end.missing, "%s", basename(last));
    end.known = stat(dirname(last), &end.file) == 0;
    return end;
}

static bool same_destination(const struct destination *a, const struct destination *b)
{
    if (!a->known || !b->known || strcmp(a->missing, b->missing) != 0)
        return false;
    return same_file(&a->file, &b->file) || (S_ISCHR(a->file.st_mode) && S_ISCHR(b->file.st_mode) &&
                                             a->file.st_rdev == b->file.st_rdev);
}

static bool is_on_this_machine(const struct client *client)
{
    union socket_address ours = {0}, theirs = {0};
    if (getsockname(client_fd(client), &ours.any, &(socklen_t){sizeof ours}) != 0 ||
        getpeername(client_fd(client), &theirs.any, &(socklen_t){sizeof theirs}) != 0)
        return false;
    return ours.any.sa_family == AF_INET6
               ? IN6_ARE_ADDR_EQUAL(&ours.v6.sin6_addr, &theirs.v6.sin6_addr)
               : ours.v4.sin_addr.s_addr == theirs.v4.sin_addr.s_addr;
}

/* For a client on another machine, only /dev is looked at: elsewhere its paths could show which
 * folders exist, or hold up the loop on a network file system. */
bool gpsd_may_follow(const struct client *client, const char *path)
{
    if (path[0] != '/')
        return false;
    bool in_dev = strncmp(path, "/dev/", 5) == 0 && !strstr(path, "/../");
    return in_dev || is_on_this_machine(client);
}

static bool has_path(const struct receiver_status *status)
{
    return !strstr(status->device, "://");
}

const struct receiver *gpsd_find_device(const struct gpsd *gpsd, const struct client *client,
                                        const char *name_or_path)
{
    const struct receivers *receivers = gpsd->services->receivers;
    const struct receiver *named = receivers_find(receivers, name_or_path);
    if (named && gpsd_serves(gpsd, named))
        return named;
    if (!gpsd_may_follow(client, name_or_path))
        return NULL;
    struct destination wanted = destination_of(name_or_path);
    for (size_t i = 0; wanted.known && i < receivers_count(receivers); i++) {
        const struct receiver *receiver = receivers_at(receivers, i);
        if (!gpsd_serves(gpsd, receiver) || !has_path(receiver_status(receiver)))
            continue;
        struct destination device = destination_of(receiver_status(receiver)->device);
        if (same_destination(&wanted, &device))
            return receiver;
    }
    return NULL;
}

bool gpsd_may_yet_have(const struct gpsd *gpsd, const char *path)
{
    const struct receivers *receivers = gpsd->services->receivers;
    for (size_t i = 0; i < receivers_count(receivers); i++) {
        const struct receiver *receiver = receivers_at(receivers, i);
        const struct receiver_status *status = receiver_status(receiver);
        /* udev's links come and go with the device. */
        bool unplugged = !receiver_is_there(status) && has_path(status) && path[0] == '/';
        if (gpsd_serves(gpsd, receiver) &&
            (unplugged || link_spec_is_pattern(&status->config.source)))
            return true;
    }
    return false;
}

void gpsd_match_watchers(struct gpsd *gpsd, const struct receiver_status *status)
{
    if (!server_first_client(gpsd->server) || !has_path(status))
        return;
    struct destination device = destination_of(status->device);
    const char *last_path = "";
    bool matches = false;
    for (struct client *at = server_first_client(gpsd->server); at; at = client_next(at)) {
        struct watch *watch = &((struct gpsd_client *)client_state(at))->watch;
        if (!watch->follows_path || strcmp(watch->receiver, status->config.name) == 0)
            continue;
        if (strcmp(watch->device, last_path) != 0) {
            struct destination wanted = destination_of(last_path = watch->device);
            matches = same_destination(&wanted, &device);
        }
        if (matches)
            memcpy(watch->receiver, status->config.name, sizeof watch->receiver);
    }
}

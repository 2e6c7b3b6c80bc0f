/* Saved almanacs and ephemerides: {"kind": "almanac", "satellites": [...]}, each as polled. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/ctl/ctl.h"
#include "commands/drivers.h"

json_t *ctl_file_load(const char *path, const char *kind, struct error *error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "re");
    if (!file) {
        fail(error, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    json_t *saved = json_loadf(file, 0, NULL), *satellites = NULL;
    fclose(file);
    const char *found = json_string_value(json_object_get(saved, "kind"));
    if (found && strcmp(found, kind) == 0 && json_array_size(json_object_get(saved, "satellites")))
        satellites = json_incref(json_object_get(saved, "satellites"));
    else
        fail(error, "%s is not a whole file from 'navgate ctl %s save'", path, kind);
    json_decref(saved);
    return satellites;
}

static bool write_to(FILE *file, const json_t *saved)
{
    return json_dumpf(saved, file, JSON_COMPACT) == 0 && fputc('\n', file) != EOF &&
           fflush(file) == 0;
}

static bool write_and_close(FILE *file, const json_t *saved, bool sync)
{
    if (!file)
        return false;
    bool written = write_to(file, saved) && (!sync || fsync(fileno(file)) == 0);
    return fclose(file) == 0 && written;
}

static mode_t usual_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* A new file takes the old one's place only once it is whole. */
static bool replace(const char *path, mode_t mode, const json_t *saved)
{
    char real[PATH_MAX], temporary[PATH_MAX + sizeof ".XXXXXX"];
    const char *target = realpath(path, real) ? real : path;
    snprintf(temporary, sizeof temporary, "%s.XXXXXX", target);
    int fd = mkstemp(temporary);
    if (fd < 0)
        return false;
    if (write_and_close(fdopen(fd, "w"), saved, true) && chmod(temporary, mode) == 0 &&
        rename(temporary, target) == 0)
        return true;
    int cause = errno;
    unlink(temporary);
    errno = cause;
    return false;
}

static bool write_file(const char *path, const json_t *saved)
{
    struct stat old;
    if (strcmp(path, "-") == 0)
        return write_to(stdout, saved);
    if (stat(path, &old) != 0)
        return replace(path, usual_mode(), saved);
    if (!S_ISREG(old.st_mode))
        return write_and_close(fopen(path, "we"), saved, false);
    return access(path, W_OK) == 0 && replace(path, old.st_mode & 0777, saved);
}

size_t ctl_file_save(const char *path, const char *kind, const json_t *polled, struct error *error)
{
    json_t *satellites = orbits_worth_saving(kind, polled, error);
    if (!satellites) {
        fail(error, "%s; %s is left as it was", error->message, path);
        return 0;
    }
    size_t count = json_array_size(satellites);
    json_t *saved = json_pack("{ss so}", "kind", kind, "satellites", satellites);
    bool good =
        write_file(path, saved) || fail(error, "cannot write %s: %s", path, strerror(errno));
    json_decref(saved);
    return good ? count : 0;
}

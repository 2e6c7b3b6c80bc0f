#include "net/io/files.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

bool file_is_still_at(int fd, const char *path)
{
    struct stat ours, named;
    return fstat(fd, &ours) == 0 && stat(path, &named) == 0 && same_file(&ours, &named);
}

static bool find_or_make(const char *path, mode_t mode)
{
    return access(path, F_OK) == 0 || mkdir(path, mode) == 0 || errno == EEXIST;
}

bool make_directory(const char *path, mode_t mode, mode_t parents_mode)
{
    char parent[PATH_MAX];
    for (const char *slash = path; *slash && (slash = strchr(slash + 1, '/')) != NULL;) {
        if (!slash[strspn(slash, "/")])
            break; /* what "state/" ends in is no parent */
        snprintf(parent, sizeof parent, "%.*s", (int)(slash - path), path);
        if (!find_or_make(parent, parents_mode))
            return false;
    }
    return find_or_make(path, mode);
}

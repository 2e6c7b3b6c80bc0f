/* What the file system's own calls lack. */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>

static inline bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* False once the open file has been moved, removed or replaced. */
bool file_is_still_at(int fd, const char *path);

/* With whatever is missing above it. True also if something is there already. Sets errno. */
bool make_directory(const char *path, mode_t mode, mode_t parents_mode);

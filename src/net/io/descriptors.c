#include "net/io/descriptors.h"

#include <errno.h>
#include <sys/resource.h>
#include <unistd.h>

enum { ALWAYS_RESERVED = 12 };

static size_t reserved_descriptors = ALWAYS_RESERVED;

bool descriptor_is_reserved(int fd)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
           (rlim_t)fd + reserved_descriptors >= limit.rlim_cur;
}

void descriptors_reserve(size_t connections)
{
    reserved_descriptors = ALWAYS_RESERVED + connections;
}

void descriptors_raise_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < limit.rlim_max) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

int descriptor_give_up(int fd)
{
    int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}

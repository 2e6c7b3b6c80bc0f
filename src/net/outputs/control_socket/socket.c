#include "net/outputs/control_socket/socket.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "net/io/descriptors.h"
#include "net/io/files.h"

enum { SOCKET_MODE = 0660, PRIVATE_MODE = 0700 };

static void add_place(struct control_places *places, const char *directory, const char *name)
{
    if (!directory || directory[0] != '/')
        return;
    /* systemd joins several runtime directories with colons. */
    snprintf(places->paths[places->count++], PATH_TEXT_MAX, "%.*s/%s", (int)strcspn(directory, ":"),
             directory, name);
}

/* Anyone can make a name in /tmp, and so could take our commands or give theirs. */
static bool is_private(const char *directory)
{
    struct stat file;
    return lstat(directory, &file) == 0 && S_ISDIR(file.st_mode) && file.st_uid == geteuid() &&
           (file.st_mode & 0777) == PRIVATE_MODE;
}

bool control_places(struct control_places *places, bool gateway, struct error *error)
{
    places->count = 0;
    add_place(places, getenv("RUNTIME_DIRECTORY"), "control.sock");
    add_place(places, getenv("XDG_RUNTIME_DIR"), "navgate.sock");
    const char *temporary = getenv("TMPDIR");
    char own[PATH_TEXT_MAX / 2];
    snprintf(own, sizeof own, "%s/navgate-%u",
             temporary && temporary[0] == '/' ? temporary : "/tmp", (unsigned)geteuid());
    if (gateway && places->count == 0)
        mkdir(own, PRIVATE_MODE);
    if (is_private(own))
        add_place(places, own, "control.sock");
    if (!gateway)
        add_place(places, "/run/navgate", "control.sock");
    return places->count > 0 ||
           fail(error, "%s is not a directory that only this user can enter", own);
}

static int open_for(const char *path, int flags, struct sockaddr_un *address)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address->sun_path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    memcpy(address->sun_path, path, strlen(path));
    return socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
}

int control_socket_connect(const char *path, int flags)
{
    struct sockaddr_un address;
    int fd = open_for(path, flags, &address);
    if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof address) != 0)
        return descriptor_give_up(fd);
    return fd;
}

static bool clear_place(const char *path, struct error *error)
{
    struct stat file;
    if (lstat(path, &file) != 0)
        return true;
    if (!S_ISSOCK(file.st_mode))
        return fail(error, "%s exists and is not a socket; leaving it alone", path);
    int fd = control_socket_connect(path, SOCK_NONBLOCK);
    if (fd >= 0)
        close(fd);
    if (fd >= 0 || errno == EAGAIN)
        return fail(error, "%s is in use by another gateway", path);
    if (errno != ECONNREFUSED || unlink(path) != 0)
        return fail(error, "cannot replace %s: %s", path, strerror(errno));
    return true;
}

/* Linux gives the file the socket's own mode less the umask, so it is never more open than 0660;
 * and nobody can connect before listen(). The umask itself is shared with other threads. */
static int listen_at(const char *path, struct stat *file)
{
    struct sockaddr_un address;
    int fd = open_for(path, SOCK_NONBLOCK, &address);
    if (fd < 0)
        return -1;
    if (fchmod(fd, SOCKET_MODE) != 0 ||
        bind(fd, (struct sockaddr *)&address, sizeof address) != 0 ||
        chmod(path, SOCKET_MODE) != 0 || lstat(path, file) != 0 || listen(fd, SOMAXCONN) != 0)
        return descriptor_give_up(fd);
    return fd;
}

bool control_socket_listen(struct control_socket *listener, const char *path, struct error *error)
{
    if (!clear_place(path, error))
        return false;
    listener->fd = listen_at(path, &listener->file);
    if (listener->fd < 0)
        return fail(error, "cannot listen on %s: %s", path, strerror(errno));
    snprintf(listener->path, sizeof listener->path, "%s", path);
    return true;
}

void control_socket_signpost(struct control_socket *listener)
{
    struct control_places service = {0};
    add_place(&service, getenv("RUNTIME_DIRECTORY"), "control.sock");
    char *whole_path = service.count ? realpath(listener->path, NULL) : NULL;
    if (whole_path && symlink(whole_path, service.paths[0]) == 0)
        memcpy(listener->signpost, service.paths[0], PATH_TEXT_MAX);
    free(whole_path);
}

void control_socket_remove(const struct control_socket *listener)
{
    if (listener->signpost[0])
        unlink(listener->signpost);
    struct stat file;
    if (lstat(listener->path, &file) == 0 && same_file(&file, &listener->file))
        unlink(listener->path);
}

/* A FIFO that is read. Its writers may come and go. */
#include <errno.h>
#include <fcntl.h>

#include "net/io/files.h"
#include "net/io/link/device.h"
#include "net/io/serial_port.h"

/* A writer that starts by making the FIFO anew would otherwise wait for us for ever. */
static void follow_path(struct link *link)
{
    if (!file_is_still_at(link->fd, link->device))
        link_lose(link, "%s was removed or replaced", link->device);
}

static const struct link_driver fifo_driver = {
    .read = link_read_fd, .tick = follow_path, .ended = "its writer has left"};

bool fifo_open(struct link *link, const char *path, struct error *error)
{
    /* As a writer too, where that is allowed, so that it does not end between two others. */
    link->fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (link->fd < 0)
        link->fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (link->fd < 0)
        return device_explain_failure(path, errno, error);
    link->driver = &fifo_driver;
    link->baud = 0;
    return true;
}

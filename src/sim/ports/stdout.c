/* Standard output as a port: it is always read, and a write waits for the reader. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/ports/port.h"

static bool send_all(struct sim_port *port, const void *bytes, size_t size, struct error *error)
{
    (void)port;
    for (size_t done = 0; done < size;) {
        ssize_t written = write(STDOUT_FILENO, (const char *)bytes + done, size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            return fail(error, "cannot write the output: %s", strerror(errno));
    }
    return true;
}

static bool always(struct sim_port *port)
{
    (void)port;
    return true;
}

static bool never(struct sim_port *port)
{
    (void)port;
    return false;
}

static void release(struct sim_port *port)
{
    free(port);
}

struct sim_port *sim_stdout_open(void)
{
    struct sim_port *port = must_allocate(sizeof *port);
    *port = (struct sim_port){
        .send = send_all, .has_reader = always, .has_backlog = never, .close = release};
    return port;
}

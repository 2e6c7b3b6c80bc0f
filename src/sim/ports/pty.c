/* A pty that acts like a serial port: what is sent while nobody has it open is lost. */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "net/io/virtual_port.h"
#include "sim/ports/port.h"
#include "sim/ports/uart.h"

struct pty {
    struct sim_port port;
    struct loop *loop;
    const char *link;
    struct virtual_port *device;
};

static bool has_reader(struct sim_port *port)
{
    return virtual_port_has_reader(((struct pty *)port)->device);
}

static bool has_backlog(struct sim_port *port)
{
    return has_reader(port) && virtual_port_unread(((struct pty *)port)->device, INT_MAX) > 0;
}

static void on_input(void *context, const uint8_t *bytes, size_t size)
{
    struct sim_port *port = context;
    port->on_input(port->context, bytes, size);
}

static bool open_device(struct pty *pty, struct error *error)
{
    virtual_port_close(pty->device);
    pty->device = virtual_port_open(pty->loop, pty->link, on_input, pty, error);
    return pty->device != NULL;
}

static bool send_or_drop(struct sim_port *port, const void *bytes, size_t size, struct error *error)
{
    struct pty *pty = (struct pty *)port;
    if (virtual_port_is_spoilt(pty->device))
        return open_device(pty, error);
    virtual_port_unread(pty->device, VIRTUAL_PORT_FULL);
    return virtual_port_write(pty->device, bytes, size) >= 0 || errno == EAGAIN || errno == EIO ||
           fail(error, "cannot write to %s: %s", pty->link, strerror(errno));
}

static int baud(struct sim_port *port)
{
    return uart_baud_of(virtual_port_fd(((struct pty *)port)->device));
}

static bool has_input(struct sim_port *port)
{
    struct pollfd watched = {virtual_port_fd(((struct pty *)port)->device), POLLIN, 0};
    return poll(&watched, 1, 0) > 0 && (watched.revents & POLLIN);
}

static void release(struct sim_port *port)
{
    virtual_port_close(((struct pty *)port)->device);
    free(port);
}

struct sim_port *sim_pty_open(struct loop *loop, const char *link, struct error *error)
{
    struct pty *pty = must_allocate(sizeof *pty);
    pty->port = (struct sim_port){.send = send_or_drop,
                                  .has_reader = has_reader,
                                  .has_backlog = has_backlog,
                                  .baud = baud,
                                  .has_input = has_input,
                                  .close = release};
    pty->loop = loop;
    pty->link = link;
    if (open_device(pty, error))
        return &pty->port;
    release(&pty->port);
    return NULL;
}

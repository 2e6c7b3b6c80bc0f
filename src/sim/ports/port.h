/* Where the simulated receiver is plugged in: a pty, a TCP port or stdout. */
#pragma once

#include "config/address.h"
#include "net/io/loop.h"

struct sim_port {
    /* False when the port is of no further use. */
    bool (*send)(struct sim_port *port, const void *bytes, size_t size, struct error *error);
    bool (*has_reader)(struct sim_port *port);
    bool (*has_backlog)(struct sim_port *port); /* sent, but not yet read */
    /* These two are NULL where there are no speeds. */
    int (*baud)(struct sim_port *port); /* the reader's */
    bool (*has_input)(struct sim_port *port);
    void (*close)(struct sim_port *port);

    /* Set by the port's user before the loop runs. */
    void (*on_input)(void *context, const uint8_t *bytes, size_t size);
    void *context;
};

/* NULL on failure. `link` becomes a symbolic link to the pty, until the port is closed. */
struct sim_port *sim_pty_open(struct loop *loop, const char *link, struct error *error);
struct sim_port *sim_tcp_open(struct loop *loop, const struct address *address,
                              struct error *error);
struct sim_port *sim_stdout_open(void);

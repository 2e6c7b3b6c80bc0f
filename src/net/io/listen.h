/* Listening TCP sockets. */
#pragma once

#include "net/io/resolver.h"

struct listening {
    size_t count;
    int fds[RESOLVED_MAX]; /* non-blocking, and the caller's to close */
};

/* Takes the sockets that systemd passed for this port, if any; else binds the address. */
bool listen_tcp(const struct address *address, struct listening *listening, struct error *error);

/* The same without blocking, for a host that has been looked up. */
bool listen_tcp_at(const struct address *address, const struct resolved *resolved,
                   struct listening *listening, struct error *error);

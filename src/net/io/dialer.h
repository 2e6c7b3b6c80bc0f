/* Makes one TCP connection without blocking: looks the host up and tries each of its addresses. */
#pragma once

#include "config/address.h"
#include "net/io/loop.h"

struct dialer;

/* Gets a connected non-blocking socket, or -1 and why not. By then the dialer is freed. */
typedef void dial_handler(void *context, int fd, const char *problem);

struct dialer *dial(struct loop *loop, const struct address *address, dial_handler *on_done,
                    void *context);
void dial_cancel(struct dialer *dialer);

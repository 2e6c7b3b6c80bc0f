/* A TCP connection that we make. */
#include "net/io/dialer.h"
#include "net/io/link/driver.h"
#include "net/io/tcp_options.h"

static void on_dialled(void *context, int fd, const char *problem)
{
    struct link *link = context;
    link->state = NULL;
    if (fd < 0) {
        link_lose(link, "%s: %s", link->device, problem);
        return;
    }
    if (link->options.is_output)
        tcp_tune_for_pushing(fd);
    link_attach(link, fd);
}

static void connect_tcp(struct link *link)
{
    link->state = dial(link->loop, &link->spec.address, on_dialled, link);
}

static void disconnect_tcp(struct link *link)
{
    dial_cancel(link->state);
}

const struct link_driver tcp_connect_driver = {.retry_max_s = 8,
                                               .connect = connect_tcp,
                                               .disconnect = disconnect_tcp,
                                               .read = link_read_fd,
                                               .write = link_write_fd,
                                               .unsent = link_unsent_in_fd,
                                               .silence_is_loss = true,
                                               .ended = "closed by the other end"};

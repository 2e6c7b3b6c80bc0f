/* A file or FIFO that is appended to, or standard output. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "net/io/blocking_writer.h"
#include "net/io/files.h"
#include "net/io/link/driver.h"

static void on_opened(void *context)
{
    if (!link_is_open(context))
        link_attach(context, -1);
}

static void on_failure(void *context, const char *problem)
{
    link_lose(context, "%s", problem);
}

/* As on a terminal, or after 2>&1. Whatever blocks the one would then stall us at the next line. */
static bool log_shares_stdout(void)
{
    struct stat out, log;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &log) == 0 &&
           same_file(&out, &log);
}

static void connect_file(struct link *link)
{
    static const struct writer_handler handler = {on_opened, on_failure};
    if (link->spec.kind == LINK_STANDARD && log_shares_stdout())
        log_never_wait();
    link->state =
        link->spec.kind == LINK_STANDARD
            ? blocking_writer_to_fd(link->loop, STDOUT_FILENO, "standard output", &handler, link)
            : blocking_writer_to_path(link->loop, link->spec.path, &handler, link);
    if (!link->state)
        link_lose(link, "cannot write to %s: %s", link->device, strerror(errno));
    else if (!link->has_failed) /* so that the first fixes wait for the file to open */
        link_attach(link, -1);
}

static void disconnect_file(struct link *link)
{
    blocking_writer_close(link->state);
}

static bool send_to_file(struct link *link, const void *bytes, size_t size)
{
    return blocking_writer_send(link->state, bytes, size);
}

const struct link_driver file_driver = {
    .retry_max_s = 2, .connect = connect_file, .disconnect = disconnect_file, .send = send_to_file};

/* Feeds the followed receiver's time to chronyd's SOCK reference clock. */
#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "net/io/system_time.h"
#include "net/outputs/time/sampler.h"
#include "net/receivers/status_json.h"

enum { SAMPLE_MAGIC = 0x534f434b, DENIALS_EXCUSED = 2, NOT_TRIED = -1 };

/* In the host's own layout, as chronyd reads it. */
struct sample {
    system_timeval system_time;
    double offset_s; /* true time minus system time */
    int is_pulse, leap_warning, padding, magic;
};

struct chrony {
    const struct output_config *config;
    const struct services *services;
    struct sampler sampler;
    struct tick tick;
    int fd;
    int cause;            /* the errno that keeps samples from chronyd, or 0 */
    struct error problem; /* the same in words */
    unsigned denials;     /* in a row */
};

static void explain(const char *path, int cause, struct error *problem)
{
    if (cause == ENOENT)
        fail(problem, "%s is not there; is chronyd running, with 'refclock SOCK %s'?", path, path);
    else if (cause == EACCES)
        fail(problem,
             "%s: permission denied. chronyd makes it for root alone; 'man navgate' says under "
             "TIME how to open it to this user",
             path);
    else if (cause == EAGAIN)
        fail(problem, "chronyd has stopped reading %s", path);
    else
        fail(problem, "cannot reach chronyd at %s: %s", path, strerror(cause));
}

static void note_cause(struct chrony *chrony, int cause)
{
    const struct output_config *config = chrony->config;
    /* A socket that a killed chronyd left behind is as good as none. */
    cause = cause == ECONNREFUSED ? ENOENT : cause;
    if (cause == chrony->cause)
        return;
    chrony->cause = cause;
    if (cause) {
        explain(config->socket, cause, &chrony->problem);
        log_warning("%s: %s", config->name, chrony->problem.message);
    } else {
        log_info("%s: connected to %s", config->name, config->socket);
    }
}

/* chronyd makes a new socket at each start, and a datagram socket is told nothing of that.
 * Connecting it again is cheap, and finds both a new chronyd and the end of the old one. */
static void reconnect(void *context)
{
    struct chrony *chrony = context;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    memcpy(address.sun_path, chrony->config->socket, sizeof address.sun_path - 1);
    int cause = connect(chrony->fd, (struct sockaddr *)&address, sizeof address) == 0 ? 0 : errno;
    chrony->denials = cause == EACCES ? chrony->denials + 1 : 0;
    /* A new socket is root's alone for a moment, until chrony's unit opens it to us. */
    if (cause == EACCES && chrony->denials <= DENIALS_EXCUSED && chrony->cause != NOT_TRIED)
        cause = ENOENT;
    /* Only a sample that goes through shows that chronyd reads again. */
    if (cause || chrony->cause != EAGAIN)
        note_cause(chrony, cause);
}

static bool on_sample(void *context, const struct time_sample *time)
{
    struct chrony *chrony = context;
    if (chrony->cause && chrony->cause != EAGAIN)
        return false;
    struct sample sample = {.system_time = system_timeval_from_us(time->system_us),
                            .offset_s = (double)(time->true_us - time->system_us) / 1e6,
                            .leap_warning = (int)time->leap_warning,
                            .magic = SAMPLE_MAGIC};
    bool sent = send(chrony->fd, &sample, sizeof sample, 0) >= 0;
    note_cause(chrony, sent ? 0 : errno);
    return sent;
}

static void *open_chrony(const struct output_config *config, const struct services *services,
                         struct error *error)
{
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0) {
        fail(error, "cannot make a socket: %s", strerror(errno));
        return NULL;
    }
    struct chrony *chrony = must_allocate(sizeof *chrony);
    *chrony = (struct chrony){.config = config, .services = services, .fd = fd, .cause = NOT_TRIED};
    sampler_start(&chrony->sampler, config, services->receivers, on_sample, chrony);
    loop_add_tick(services->loop, &chrony->tick, reconnect, chrony);
    reconnect(chrony);
    return chrony;
}

static void add_status(void *handle, json_t *status)
{
    struct chrony *chrony = handle;
    status_set_text(status, "socket", chrony->config->socket);
    sampler_add_status(&chrony->sampler, chrony->cause ? chrony->problem.message : NULL, status);
}

static void close_chrony(void *handle)
{
    struct chrony *chrony = handle;
    loop_remove_tick(chrony->services->loop, &chrony->tick);
    sampler_stop(&chrony->sampler);
    close(chrony->fd);
    free(chrony);
}

const struct output_driver chrony_output = {open_chrony, add_status, close_chrony,
                                            .follows_config = true};

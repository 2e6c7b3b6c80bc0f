#include "net/io/blocking_writer.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/clock.h"
#include "config/link_spec.h"
#include "net/io/files.h"
#include "net/io/thread.h"

enum { WAITING_MAX = 256 * 1024, FOLLOW_PATH_MS = 1000, EXIT_PATIENCE_MS = 500 };

/* A socket is the queue. It keeps each write whole, and brings one message back when the
 * target has opened (an empty one) and one when it fails. */
struct job {
    int queue, target;
    bool has_path;
    char name[PATH_TEXT_MAX];
    atomic_size_t unsent;
    atomic_int holders; /* the thread and the loop; the last one frees it */
};

struct blocking_writer {
    struct job *job;
    int queue;
    struct event *news;
    const struct writer_handler *handler;
    void *context;
};

static atomic_int running_threads;

static void let_go(struct job *job)
{
    if (--job->holders == 0)
        free(job);
}

static bool explain(const struct job *job, int cause, struct error *error)
{
    if (cause == EPIPE || cause == ENXIO)
        return fail(error, "nothing reads %s", job->name);
    if (cause == EBADF)
        return fail(error, "%s is closed", job->name);
    const char *advice = cause == EROFS
                             ? "; the service may write in /var/lib/navgate, and where a "
                               "ReadWritePaths= line says"
                         : cause == ENOENT ? "; make its directory"
                                           : "";
    return fail(error, "cannot write to %s: %s%s", job->name, strerror(cause), advice);
}

/* Without blocking, so that a FIFO without a reader fails and holds nothing for the next. */
static bool open_path(struct job *job, struct error *error)
{
    if (job->target >= 0)
        close(job->target);
    job->target =
        open(job->name, O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0666);
    return job->target >= 0 || explain(job, errno, error);
}

static bool follow_path(struct job *job, struct error *error)
{
    return file_is_still_at(job->target, job->name) || open_path(job, error);
}

/* Half a message would spoil the first one that is written once the disk has room. */
static void take_back(int fd, size_t size)
{
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) &&
        lseek(fd, 0, SEEK_CUR) == status.st_size &&
        ftruncate(fd, status.st_size - (off_t)size) == 0)
        lseek(fd, 0, SEEK_END);
}

static bool write_whole(struct job *job, const uint8_t *bytes, size_t size, struct error *error)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(job->target, bytes + done, size - done);
        if (written > 0) {
            done += (size_t)written;
        } else if (written < 0 && errno_is_transient()) {
            poll(&(struct pollfd){.fd = job->target, .events = POLLOUT}, 1, -1);
        } else {
            explain(job, written < 0 ? errno : EIO, error);
            if (done)
                take_back(job->target, done);
            return false;
        }
    }
    return true;
}

static bool write_until_closed(struct job *job, struct error *error)
{
    uint8_t bytes[BLOCKING_WRITE_MAX];
    int64_t follow_at_ms = clock_monotonic_ms() + FOLLOW_PATH_MS;
    for (;;) {
        ssize_t size = recv(job->queue, bytes, sizeof bytes, 0);
        /* That is what closing with news unread gives, ahead of what still waits. */
        if (size < 0 && errno == ECONNRESET)
            continue;
        if (size <= 0)
            return true;
        if (job->has_path && clock_monotonic_ms() >= follow_at_ms) {
            follow_at_ms = clock_monotonic_ms() + FOLLOW_PATH_MS;
            if (!follow_path(job, error))
                return false;
        }
        if (!write_whole(job, bytes, (size_t)size, error))
            return false;
        job->unsent -= (size_t)size;
    }
}

/* A pipe whose reader has gone stays so. */
static bool is_usable(const struct job *job, struct error *error)
{
    if ((fcntl(job->target, F_GETFL) & O_ACCMODE) == O_RDONLY)
        return explain(job, EBADF, error);
    struct pollfd state = {.fd = job->target};
    return poll(&state, 1, 0) <= 0 || explain(job, EPIPE, error);
}

/* A file on a full disk opens, and every try would look like a recovery. */
static bool has_room(const struct job *job, struct error *error)
{
    struct stat file;
    struct statvfs disk;
    bool is_full = fstat(job->target, &file) == 0 && S_ISREG(file.st_mode) &&
                   fstatvfs(job->target, &disk) == 0 && disk.f_blocks > 0 &&
                   (geteuid() == 0 ? disk.f_bfree : disk.f_bavail) == 0;
    return !is_full || explain(job, ENOSPC, error);
}

static void *do_job(void *context)
{
    struct job *job = context;
    struct error news = {""};
    bool good =
        (job->has_path ? open_path(job, &news) : is_usable(job, &news)) && has_room(job, &news);
    send(job->queue, news.message, strlen(news.message) + 1, MSG_NOSIGNAL);
    if (good && !write_until_closed(job, &news))
        send(job->queue, news.message, strlen(news.message) + 1, MSG_NOSIGNAL);
    if (job->target >= 0)
        close(job->target);
    close(job->queue);
    let_go(job);
    running_threads--;
    return NULL;
}

static void on_news(evutil_socket_t fd, short what, void *context)
{
    (void)what;
    struct blocking_writer *writer = context;
    struct error news;
    ssize_t size = recv(fd, news.message, sizeof news.message, MSG_DONTWAIT);
    if (size == 0)
        event_del(writer->news);
    else if (size > 0 && news.message[0])
        writer->handler->on_failure(writer->context, news.message);
    else if (size > 0 && writer->handler->on_open)
        writer->handler->on_open(writer->context);
}

static void await_threads(void)
{
    int64_t until_ms = clock_monotonic_ms() + EXIT_PATIENCE_MS;
    while (running_threads > 0 && clock_monotonic_ms() < until_ms)
        poll(NULL, 0, 2);
}

static bool start_thread(struct job *job)
{
    static bool awaited_at_exit;
    if (!awaited_at_exit)
        awaited_at_exit = atexit(await_threads) == 0;
    pthread_t thread;
    running_threads++;
    bool started = thread_start(&thread, do_job, job);
    if (started)
        pthread_detach(thread);
    else
        running_threads--;
    return started;
}

static struct blocking_writer *start(struct loop *loop, int target, const char *name,
                                     const struct writer_handler *handler, void *context)
{
    int ends[2] = {-1, -1};
    bool has_queue = socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) == 0;
    struct job *job = must_allocate(sizeof *job);
    *job = (struct job){.queue = ends[1], .target = target, .has_path = target < 0, .holders = 2};
    snprintf(job->name, sizeof job->name, "%s", name);
    if (!has_queue || !start_thread(job)) {
        int cause = errno, opened[] = {ends[0], ends[1], target};
        for (size_t i = 0; i < COUNT_OF(opened); i++)
            if (opened[i] >= 0)
                close(opened[i]);
        free(job);
        errno = cause;
        return NULL;
    }
    setsockopt(ends[0], SOL_SOCKET, SO_SNDBUF, &(int){WAITING_MAX}, sizeof(int));
    struct blocking_writer *writer = must_allocate(sizeof *writer);
    *writer = (struct blocking_writer){job, ends[0], NULL, handler, context};
    writer->news = loop_event(loop, ends[0], EV_READ | EV_PERSIST, on_news, writer);
    event_add(writer->news, NULL);
    return writer;
}

struct blocking_writer *blocking_writer_to_path(struct loop *loop, const char *path,
                                                const struct writer_handler *handler, void *context)
{
    return start(loop, -1, path, handler, context);
}

struct blocking_writer *blocking_writer_to_fd(struct loop *loop, int fd, const char *name,
                                              const struct writer_handler *handler, void *context)
{
    int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    return copy < 0 ? NULL : start(loop, copy, name, handler, context);
}

void blocking_writer_close(struct blocking_writer *writer)
{
    if (!writer)
        return;
    event_free(writer->news);
    close(writer->queue);
    let_go(writer->job);
    free(writer);
}

bool blocking_writer_send(struct blocking_writer *writer, const void *bytes, size_t size)
{
    errno = EMSGSIZE;
    if (size == 0 || size > BLOCKING_WRITE_MAX)
        return false;
    writer->job->unsent += size;
    if (send(writer->queue, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL) >= 0)
        return true;
    writer->job->unsent -= size;
    return false;
}

size_t blocking_writer_unsent(const struct blocking_writer *writer)
{
    return writer->job->unsent;
}

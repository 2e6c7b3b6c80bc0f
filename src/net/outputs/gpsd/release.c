#include "net/outputs/gpsd/release.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"

#define USUAL_RELEASE "3.22"
#define USUAL_PATH "/usr/local/bin:/usr/bin:/bin"
#define RELEASE_CHARACTERS "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.~+-_"

enum { PATIENCE_MS = 2000 };

/* 3.27.4 is 3027004. */
static long ordinal_of(const char *release)
{
    long ordinal = 0;
    for (int part = 0; part < 3; part++) {
        char *end;
        long number = strtol(release, &end, 10);
        ordinal = ordinal * 1000 + (number < 0 ? 0 : number > 999 ? 999 : number);
        release = *end == '.' ? end + 1 : "";
    }
    return ordinal;
}

/* 3.27 to 3.27.2 give a major of 0 by mistake, which clients that test for 3 would refuse. */
struct protocol_version release_protocol(const char *release)
{
    static const struct {
        const char *since;
        struct protocol_version protocol;
    } steps[] = {{"3.27.4", {16, 1}}, {"3.27", {3, 16}}, {"3.24", {3, 15}}};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (ordinal_of(release) >= ordinal_of(steps[i].since))
            return steps[i].protocol;
    return (struct protocol_version){3, 14};
}

static void forget(struct installed_release *release)
{
    snprintf(release->text, sizeof release->text, USUAL_RELEASE);
}

void installed_release_init(struct installed_release *release, struct loop *loop,
                            release_handler *on_answer, void *context)
{
    *release = (struct installed_release){.loop = loop, .on_answer = on_answer, .context = context};
    forget(release);
}

/* Relative entries of PATH are passed over. `program` is all zeros if there is none. */
static void find_cgps(char path[PATH_MAX], struct stat *program)
{
    const char *given = getenv("PATH");
    for (const char *at = given ? given : USUAL_PATH; *at; at += strspn(at, ":")) {
        int length = (int)strcspn(at, ":");
        snprintf(path, PATH_MAX, "%.*s/cgps", length, at);
        if (*at == '/' && stat(path, program) == 0 && S_ISREG(program->st_mode) &&
            access(path, X_OK) == 0)
            return;
        at += length;
    }
    *program = (struct stat){0};
}

/* "cgps: 3.25 (revision 3.25)" */
static bool take_answer(struct installed_release *release)
{
    static const char prefix[] = "cgps: ";
    release->answer[release->length] = '\0';
    for (const char *at = release->answer; (at = strstr(at, prefix));) {
        at += strlen(prefix);
        size_t length = strspn(at, RELEASE_CHARACTERS);
        if (*at >= '0' && *at <= '9' && length < sizeof release->text) {
            snprintf(release->text, sizeof release->text, "%.*s", (int)length, at);
            return true;
        }
    }
    return false;
}

static void reap(struct installed_release *release)
{
    if (release->child && waitpid(release->child, NULL, WNOHANG) != 0)
        release->child = 0;
}

static void stop_asking(struct installed_release *release)
{
    int fd = event_get_fd(release->pipe);
    event_discard(&release->pipe);
    close(fd);
    kill(release->child, SIGKILL);
    reap(release);
}

static void wait_for_more(struct installed_release *release)
{
    timer_start(release->pipe, release->deadline_ms - clock_monotonic_ms());
}

static void on_pipe(evutil_socket_t fd, short what, void *context)
{
    (void)what;
    struct installed_release *release = context;
    ssize_t size =
        read(fd, release->answer + release->length, sizeof release->answer - 1 - release->length);
    if (size > 0) {
        release->length += (size_t)size;
        wait_for_more(release);
        return;
    }
    stop_asking(release);
    forget(release);
    if (!take_answer(release))
        log_warning("'cgps -V' gave no release, so %s is claimed; 'release' under [gpsd] sets it",
                    release->text);
    release->on_answer(release->context);
}

/* Returns the errno of a failure, or 0. */
static int spawn_cgps(const char *path, int output_fd, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output_fd, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output_fd, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    int cause = posix_spawn(child, path, &actions, NULL, (char *[]){"cgps", "-V", NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* A failure is worth another try: descriptors or processes may only have run out for now. */
static bool ask(struct installed_release *release, const char *path)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0)
        return false;
    int cause = spawn_cgps(path, ends[1], &release->child);
    close(ends[1]);
    if (cause) {
        close(ends[0]);
        release->child = 0;
        log_debug("cannot run %s: %s", path, strerror(cause));
        return false;
    }
    release->length = 0;
    release->deadline_ms = clock_monotonic_ms() + PATIENCE_MS;
    release->pipe = loop_event(release->loop, ends[0], EV_READ, on_pipe, release);
    wait_for_more(release);
    return true;
}

bool installed_release_refresh(struct installed_release *release)
{
    if (!release->pipe)
        reap(release);
    if (release->child)
        return false;
    char path[PATH_MAX];
    struct stat program;
    find_cgps(path, &program);
    if (program.st_ino == release->program.st_ino && program.st_ctime == release->program.st_ctime)
        return false;
    if (!program.st_mode)
        forget(release);
    else if (!ask(release, path))
        return false;
    release->program = program;
    return release->pipe;
}

void installed_release_free(struct installed_release *release)
{
    if (release->pipe)
        stop_asking(release);
}

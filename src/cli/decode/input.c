#include "cli/decode/input.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "net/io/link/link.h"
#include "net/receivers/baud_hunter.h"
#include "net/receivers/replay.h"

enum { PATIENCE_TICKS = 5 };
enum { MEMORY_DEVICE_MAJOR = 1 }; /* /dev/null and its like */

bool decode_input_flush(struct decode_input *input)
{
    if (!input->write_error && (fflush(stdout) != 0 || ferror(stdout)))
        input->write_error = errno;
    return !input->write_error;
}

static bool flush(void *context)
{
    return decode_input_flush(context);
}

static enum exit_status read_files(struct decode_input *input)
{
    if (!inputs_are_readable(&input->files))
        return EXIT_FAILED;
    input->is_in_part = !inputs_read(&input->files);
    return input->is_in_part && input->scanner.counts.bytes == 0 ? EXIT_FAILED : EXIT_DONE;
}

struct listener {
    struct decode_input *input;
    struct loop *loop;
    struct link *link;
    struct baud_hunter hunter;
    bool opened, hunts;
    unsigned ticks;
    uint64_t frames_at_tick;
};

static void stop(struct listener *listener)
{
    event_base_loopbreak(listener->loop->base);
}

static void hunt(struct listener *listener)
{
    unsigned baud =
        baud_hunter_advise(&listener->hunter, link_baud(listener->link), clock_monotonic_ms());
    if (baud && link_set_baud(listener->link, baud))
        scanner_finish(&listener->input->scanner);
}

/* Call it after the scanner has run, with its count of frames from before. */
static void settle(struct listener *listener, uint64_t frames_before)
{
    if (listener->input->scanner.counts.frames > frames_before) {
        if (listener->hunts && !listener->hunter.locked)
            log_info("%s: %u baud", link_device(listener->link), link_baud(listener->link));
        baud_hunter_saw_frame(&listener->hunter);
    }
    if (listener->hunts && listener->opened)
        hunt(listener);
    if (!decode_input_flush(listener->input))
        stop(listener);
}

static void on_open(void *context)
{
    struct listener *listener = context;
    listener->opened = true;
    listener->hunts &= link_baud_matters(listener->link);
    baud_hunter_start(&listener->hunter, clock_monotonic_ms());
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size)
{
    struct listener *listener = context;
    uint64_t frames = listener->input->scanner.counts.frames;
    baud_hunter_saw_bytes(&listener->hunter, size, clock_monotonic_ms());
    inputs_feed(&listener->input->files, bytes, size);
    settle(listener, frames);
}

/* Unlike the gateway, a command at a prompt does not wait for its source to come back. */
static void on_absent(void *context, const char *problem)
{
    struct listener *listener = context;
    if (!listener->opened && link_awaits_peer(listener->link))
        return;
    log_at(listener->opened ? LEVEL_INFO : LEVEL_ERROR, "%s", problem);
    stop(listener);
}

static void on_tick(void *context)
{
    struct listener *listener = context;
    struct scanner *scanner = &listener->input->scanner;
    uint64_t frames = scanner->counts.frames;
    if (frames == listener->frames_at_tick)
        scanner_doubt_held(scanner);
    settle(listener, frames);
    listener->frames_at_tick = scanner->counts.frames;
    if (++listener->ticks == PATIENCE_TICKS && scanner->counts.frames == 0)
        log_info("%s: %s so far%s", listener->input->files.paths[0],
                 scanner->counts.bytes ? "data, but no frame" : "no data",
                 listener->hunts && listener->opened ? "; trying other speeds" : "");
}

static void on_stop(evutil_socket_t signal_number, short what, void *context)
{
    (void)signal_number, (void)what;
    stop(context);
}

static enum exit_status read_source(struct decode_input *input, const struct link_spec *spec)
{
    static const struct link_handler handler = {on_open, on_bytes, on_absent};
    struct loop *loop = loop_open();
    signal(SIGPIPE, SIG_DFL); /* so that `| head` ends it quietly */
    struct listener listener = {.input = input, .loop = loop, .hunts = !spec->baud};
    struct event *stops[] = {loop_event(loop, SIGINT, EV_SIGNAL, on_stop, &listener),
                             loop_event(loop, SIGTERM, EV_SIGNAL, on_stop, &listener)};
    for (size_t i = 0; i < COUNT_OF(stops) && input->files.outlives_stop; i++)
        event_add(stops[i], NULL);
    struct tick tick;
    loop_add_tick(loop, &tick, on_tick, &listener);
    listener.link = link_open(loop, spec, (struct link_options){.replayer = &replay_driver},
                              &handler, &listener);
    event_base_dispatch(loop->base);
    link_close(listener.link);
    loop_remove_tick(loop, &tick);
    for (size_t i = 0; i < COUNT_OF(stops); i++)
        event_free(stops[i]);
    loop_close(loop);
    return listener.opened ? EXIT_DONE : EXIT_FAILED;
}

static bool is_port(const struct stat *status)
{
    return S_ISCHR(status->st_mode) && major(status->st_rdev) != MEMORY_DEVICE_MAJOR;
}

/* A path is a file unless it leads to a port, or would lie in /dev. */
static bool names_source(const char *name, const struct link_spec *spec)
{
    struct stat status;
    if (stat(name, &status) == 0)
        return is_port(&status);
    return spec->kind != LINK_DEVICE || strncmp(name, "/dev/", strlen("/dev/")) == 0 ||
           (stat(spec->path, &status) == 0 && is_port(&status));
}

static enum exit_status read_named(struct decode_input *input)
{
    for (size_t i = 0; i < input->files.count; i++) {
        const char *name = input->files.paths[i];
        struct link_spec spec;
        struct error error;
        bool parsed = link_spec_parse(name, USE_SOURCE, &spec, &error);
        if (strcmp(name, "-") == 0 || !names_source(name, &spec))
            continue;
        if (!parsed)
            return (enum exit_status)usage_error("decode", "%s: %s", without_secrets(name),
                                                 error.message);
        if (input->files.count > 1)
            return (enum exit_status)usage_error("decode", "%s is live, so it must come alone",
                                                 name);
        return read_source(input, &spec);
    }
    return read_files(input);
}

enum exit_status decode_input_read(struct decode_input *input)
{
    input->files.scanner = &input->scanner;
    input->files.flush = flush;
    input->files.context = input;
    enum exit_status status = read_named(input);
    scanner_finish(&input->scanner);
    return status;
}

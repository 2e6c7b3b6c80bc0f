#include "cli/decode_input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/log.h"

enum { CHUNK_SIZE = 16384 };

static void keep_sample(struct decode_input *input, const uint8_t *bytes, size_t size)
{
    size_t room = sizeof input->sample - input->sample_size, kept = size < room ? size : room;
    memcpy(input->sample + input->sample_size, bytes, kept);
    input->sample_size += kept;
}

static enum exit_status read_descriptor(struct decode_input *input, int fd, int stop_fd)
{
    enum exit_status status = EXIT_DONE;
    struct scanner scanner;
    scanner_init(&scanner, input->on_frame, input->context);
    struct pollfd waited[] = {{.fd = stop_fd, .events = POLLIN}, {.fd = fd, .events = POLLIN}};
    while (fflush(stdout) == 0 && poll(waited, COUNT_OF(waited), -1) > 0 && !waited[0].revents) {
        uint8_t chunk[CHUNK_SIZE];
        ssize_t size = read(fd, chunk, sizeof chunk);
        if (size < 0) {
            log_error("cannot read %s: %s", input->name, strerror(errno));
            status = EXIT_FAILED;
        }
        if (size <= 0)
            break;
        keep_sample(input, chunk, (size_t)size);
        scanner_feed(&scanner, chunk, (size_t)size);
    }
    scanner_finish(&scanner);
    input->counts = scanner.counts;
    return status;
}

enum exit_status decode_input_read(struct decode_input *input)
{
    int fd = strcmp(input->name, "-") == 0 ? dup(STDIN_FILENO) : open(input->name, O_RDONLY);
    if (fd < 0) {
        log_error("cannot open %s: %s", input->name, strerror(errno));
        return EXIT_FAILED;
    }
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigprocmask(SIG_BLOCK, &stops, NULL);
    int stop_fd = signalfd(-1, &stops, 0);
    enum exit_status status = read_descriptor(input, fd, stop_fd);
    close(stop_fd);
    close(fd);
    return status;
}

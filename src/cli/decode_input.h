/* Where `decode` takes its frames from: a file, stdin or a live source. */
#pragma once

#include "adapters/scanner.h"
#include "cli/command.h"

struct decode_input {
    const char *name; /* as the user gave it; "-" is stdin */
    frame_handler *on_frame;
    void *context;

    /* Set by decode_input_read(). */
    struct scanner_counts counts;
    size_t sample_size;
    uint8_t sample[1024]; /* a file's start, to say what it is if nothing decodes */
};

/* Reads until the input ends or SIGINT or SIGTERM comes. Flushes stdout before each wait, and
 * stops when that fails. Logs what goes wrong with the input. */
enum exit_status decode_input_read(struct decode_input *input);

/* Where `decode` takes its frames from: a file, stdin or a live source. */
#pragma once

#include "adapters/scanner.h"
#include "cli/command.h"

struct decode_input {
    const char *name; /* as the user gave it; "-" is stdin */
    struct scanner scanner;
    bool outlives_stop; /* SIGINT and SIGTERM end the input, and not the process */
    int write_error;    /* the errno of the first failed write to stdout */
    size_t sample_size;
    uint8_t sample[1024]; /* the first bytes, to say what they are if nothing decodes */
};

/* Feeds the scanner until the input ends. Flushes stdout before each wait, and stops when that
 * fails. Logs what goes wrong with the input. */
enum exit_status decode_input_read(struct decode_input *input);

/* Flushes stdout. False once a write has failed. */
bool decode_input_flush(struct decode_input *input);

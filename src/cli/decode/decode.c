/* navgate decode: each frame of a file or a source as a line of JSON. */
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "adapters/catalog.h"
#include "adapters/encoder.h"
#include "adapters/schema/print.h"
#include "base/log.h"
#include "cli/decode/input.h"
#include "cli/decode/summary.h"
#include "cli/files/destination.h"

static const char help[] =
    "usage: navgate decode [--only LIST] [--except LIST] [--summary] [-o FILE] "
    "[FILE...|-|SOURCE]\n\n"
    "Prints each frame as one line of JSON. Files are read as 'convert' reads them; with none, it\n"
    "reads stdin. A SOURCE is a device (/dev/ttyUSB0, /dev/ttyUSB0@4800) or another address of\n"
    "'run', such as tcp://HOST:PORT, and is read until it ends or until Ctrl-C. A port's speed is\n"
    "hunted for unless it is given.\n\n"
    "  --only LIST        these messages only: names (GGA, MSG_POS_LLH), ids (522, 0x20A, 67,1)\n"
    "                     or protocols (nmea, ubx, sirf, sbp, rtcm3), with commas or spaces\n"
    "  --except LIST      all but these\n"
    "  --summary          in place of the frames, a count of each message and of damaged bytes\n"
    "  -o, --output FILE  write there in place of stdout\n\n"
    "Examples:\n"
    "  navgate decode --summary track.sbp       what a recording holds\n"
    "  navgate decode --only GGA,RMC boat.nmea\n"
    "  navgate decode --only 67,1 /dev/ttyUSB0  watch one message of a receiver\n\n"
    "'navgate messages' lists the names, and gives the units of their fields.\n";

struct decoding {
    struct catalog_filter only, except;
    struct summary *summary; /* NULL to print the frames */
    uint64_t chosen;
    struct destination file; /* stdout, or a file that has taken its place */
};

static void take_frame(void *context, const struct frame *frame)
{
    struct decoding *decoding = context;
    if (!catalog_filter_passes(&decoding->only, frame) ||
        (decoding->except.count > 0 && catalog_filter_passes(&decoding->except, frame)))
        return;
    decoding->chosen++;
    destination_make_way(&decoding->file);
    if (decoding->summary) {
        summary_add(decoding->summary, frame);
        return;
    }
    char buffer[DECODED_TEXT_MAX];
    struct text line = text_over(buffer, sizeof buffer);
    catalog_print(frame, &line);
    fwrite(buffer, 1, text_length(&line), stdout);
}

static enum exit_status conclude(struct decoding *decoding, struct decode_input *input)
{
    const struct scanner_counts *counts = &input->scanner.counts;
    if (decoding->summary) {
        destination_make_way(&decoding->file);
        summary_print(decoding->summary, counts);
    }
    if (!decode_input_flush(input)) {
        log_error("cannot write the output: %s", strerror(input->write_error));
        return EXIT_FAILED;
    }
    if (counts->frames == 0)
        inputs_explain_no_frame(&input->files);
    else if (decoding->chosen == 0)
        log_warning("the filter left none of %" PRIu64 " frames; --summary alone lists them",
                    counts->frames);
    else if (counts->checksum_errors > 0 && !decoding->summary)
        log_warning("frames left out for a wrong checksum: %" PRIu64, counts->checksum_errors);
    return counts->frames > 0 && !input->is_in_part ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status decode(struct decoding *decoding, struct decode_input *input,
                               const char *path)
{
    struct destination *file = &decoding->file;
    enum exit_status status = EXIT_FAILED;
    if (destination_open(file, path, &input->files, false) && dup2(file->fd, STDOUT_FILENO) >= 0)
        status = decode_input_read(input);
    if (status == EXIT_DONE)
        status = conclude(decoding, input);
    if (destination_close(file, status == EXIT_DONE))
        return status;
    log_error("%s", file->problem.message);
    return EXIT_FAILED;
}

static int run(int argc, char **argv)
{
    static const struct option options[] = {{"only", required_argument, NULL, 'n'},
                                            {"except", required_argument, NULL, 'e'},
                                            {"summary", no_argument, NULL, 's'},
                                            {"output", required_argument, NULL, 'o'},
                                            {0}};
    struct decoding decoding = {0};
    struct error error;
    bool summarise = false;
    const char *path = NULL;
    for (int option; (option = getopt_long(argc, argv, ":o:", options, NULL)) != -1;) {
        if (option == 's')
            summarise = true;
        else if (option == 'o')
            path = strcmp(optarg, "-") == 0 ? NULL : optarg;
        else if (option != 'n' && option != 'e')
            return option_error(option, argv);
        else if (!catalog_filter_add(option == 'n' ? &decoding.only : &decoding.except, optarg,
                                     &error))
            return usage_error(argv[0], "%s", error.message);
    }
    const struct encoder *format = path ? encoder_for_file(path) : NULL;
    if (format && format != encoder_named("json"))
        return usage_error(argv[0], "this writes frames as JSON; for %s, use 'navgate convert'",
                           format->title);
    if (optind == argc && isatty(STDIN_FILENO))
        return usage_error(argv[0], "name a file or a source, or pipe one in");
    struct decode_input input = {.files.outlives_stop = summarise};
    inputs_name(&input.files, argc - optind, argv + optind);
    scanner_init(&input.scanner, take_frame, &decoding);
    decoding.summary = summarise ? summary_new() : NULL;
    enum exit_status status = decode(&decoding, &input, path);
    summary_free(decoding.summary);
    return (int)status;
}

const struct subcommand decode_subcommand = {
    .name = "decode",
    .summary = "print each frame of a file or a receiver as JSON",
    .help = help,
    .run = run,
};

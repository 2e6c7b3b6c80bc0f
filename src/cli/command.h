/* A subcommand of `navgate`. Each lives in its own file and has a line in main.c. */
#pragma once

#include "base/util.h"

enum exit_status { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

struct subcommand {
    const char *name;
    const char *summary;
    const char *help; /* usage, options and examples; main() prints it for -h and --help */
    int (*run)(int argc, char **argv); /* argv[0] is the subcommand's name */
};

/* Prints the message and where to find help. Returns EXIT_USAGE. */
int usage_error(const char *subcommand, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same for what getopt_long(), given an option string that starts with ':', has refused. */
int option_error(int option, char **argv);

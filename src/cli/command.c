#include "cli/command.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"

int usage_error(const char *subcommand, const char *format, ...)
{
    struct error error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    log_error("%s (see 'navgate %s --help')", error.message, subcommand);
    return EXIT_USAGE;
}

int option_error(int option, char **argv)
{
    if (option == ':')
        return usage_error(argv[0], "%s needs a value", argv[optind - 1]);
    if (optopt > ' ' && optopt <= '~' && argv[optind - 1][1] != '-')
        return usage_error(argv[0], "unknown option -%c", optopt);
    const char *given = argv[optind - 1]; /* its value may be a password */
    return usage_error(argv[0], "unknown option %.*s", (int)strcspn(given, "="), given);
}

/* navgate sim: a receiver for people without one. */
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "adapters/adapter.h"
#include "base/log.h"
#include "cli/command.h"
#include "net/receivers/reference.h"
#include "sim/model.h"
#include "sim/player.h"

#define MODELS "sirf, osp, nmea, sbp, ubx or ubx8"

static const char help[] =
    "usage: navgate sim --protocol NAME (--pty LINK | --listen ADDR | --stdout) [OPTION...]\n\n"
    "Plays a receiver in a car that drives round a hilly loop under a moving sky. It\n"
    "answers commands, takes corrections, and logs both on stderr.\n\n"
    "  --protocol NAME  sirf, osp, nmea, sbp, ubx (generation 9) or ubx8\n"
    "  --pty LINK       create a pseudo-terminal, and LINK as a symbolic link to it\n"
    "  --listen ADDR    serve on PORT (of loopback) or HOST:PORT\n"
    "  --stdout         write to stdout\n"
    "  --rate HZ        epochs a second, 0.1 to 100 (default 1)\n"
    "  --baud N         make the pty a UART at this speed: a reader at another one gets noise\n"
    "  --port NAME      which port of a u-blox this is: uart1 (default), uart2 or usb\n"
    "  --count N        stop after N epochs\n"
    "  --start TIME     the first epoch's UTC, as 2024-05-17T12:00:00Z (default: now)\n"
    "  --at LAT,LON     where the drive starts, in degrees (default: Edinburgh)\n"
    "  --fast           send as fast as it is read; the default for --count into a file or pipe\n\n"
    "Examples:\n"
    "  navgate sim --protocol osp --pty /tmp/gps &  navgate run /tmp/gps\n"
    "  navgate sim --protocol nmea --stdout --count 600 --at 48.86,2.35 > drive.nmea\n";

struct options {
    struct sim_setup setup;
    struct sim_schedule schedule;
    const char *link, *connector;
    struct address address;
    int port_count;
    bool to_stdout;
};

/* Takes a number, and the character `then` after it, from the start of `*text`. */
static bool take_number(const char **text, char then, double lowest, double highest, double *number)
{
    char *end;
    *number = strtod(*text, &end);
    if (end == *text || *end != then || !(*number >= lowest && *number <= highest))
        return false;
    *text = end + 1;
    return true;
}

static bool take_integer(const char **text, char then, double lowest, double highest,
                         int64_t *integer)
{
    double number;
    if (!take_number(text, then, lowest, highest, &number) || number != floor(number))
        return false;
    *integer = (int64_t)number;
    return true;
}

/* YYYY-MM-DD, or YYYY-MM-DDThh:mm:ss with or without a fraction and a Z. */
static bool parse_time(const char *text, struct utc *time)
{
    *time = (struct utc){day_from_text(text), 0};
    if (time->day == NO_DAY) {
        int64_t year, month, day, hour, minute;
        double second;
        if (!take_integer(&text, '-', 0, 9999, &year) || !take_integer(&text, '-', 1, 12, &month) ||
            !take_integer(&text, 'T', 1, 31, &day) || !take_integer(&text, ':', 0, 23, &hour) ||
            !take_integer(&text, ':', 0, 59, &minute) ||
            !(take_number(&text, '\0', 0, 61, &second) ||
              (take_number(&text, 'Z', 0, 61, &second) && !*text)))
            return false;
        *time = (struct utc){day_from_date(year, month, day),
                             ms_from_time_of_day(hour, minute, second)};
    }
    return utc_is_complete(*time) && time->day >= GPS_FIRST_DAY;
}

static bool parse_protocol(const char *name, enum sim_protocol *protocol)
{
    for (*protocol = 0; *protocol < SIM_MODEL_COUNT; ++*protocol)
        if (strcasecmp(name, sim_models[*protocol]->name) == 0)
            return true;
    return false;
}

static int expect(bool valid, const char *what)
{
    return valid ? EXIT_DONE : usage_error("sim", "%s, not '%s'", what, optarg);
}

static int take_option(int option, char **argv, struct options *options)
{
    struct geodetic *origin = &options->setup.origin;
    const char *text = optarg;
    double hz;
    int64_t baud;
    struct error error;
    switch (option) {
    case 'p':
        return expect(parse_protocol(text, &options->setup.protocol), "--protocol takes " MODELS);
    case 't':
        options->link = text;
        options->port_count++;
        return EXIT_DONE;
    case 'l':
        options->port_count++;
        return address_parse(text, 0, &options->address, &error)
                   ? EXIT_DONE
                   : usage_error("sim", "--listen: %s", error.message);
    case 'o':
        options->to_stdout = true;
        options->port_count++;
        return EXIT_DONE;
    case 'r':
        if (!take_number(&text, '\0', 0.1, 100, &hz))
            return expect(false, "--rate takes 0.1 to 100");
        options->setup.rate_mhz = (int)lround(hz * 1000);
        return EXIT_DONE;
    case 'b':
        if (!take_integer(&text, '\0', 50, 4000000, &baud))
            return expect(false, "--baud takes 50 to 4000000");
        options->setup.baud = (int)baud;
        return EXIT_DONE;
    case 'u':
        options->connector = text;
        return EXIT_DONE;
    case 'c':
        return expect(take_integer(&text, '\0', 1, 1e15, &options->schedule.count),
                      "--count takes a whole number from 1 on");
    case 's':
        return expect(parse_time(text, &options->schedule.start),
                      "--start takes a UTC time from 1980-01-06 on, like 2024-05-17T12:00:00Z");
    case 'a':
        return expect(take_number(&text, ',', -90, 90, &origin->latitude_deg) &&
                          take_number(&text, '\0', -180, 180, &origin->longitude_deg),
                      "--at takes LAT,LON in degrees, like 48.86,2.35");
    case 'f':
        options->schedule.fast = true;
        return EXIT_DONE;
    default:
        return option_error(option, argv);
    }
}

static int choose_connector(struct options *options, const struct sim_model *model)
{
    const char *name = options->connector;
    if (!model->connectors)
        return name ? usage_error("sim", "%s has only one port; leave --port out", model->name)
                    : EXIT_DONE;
    char buffer[80];
    struct text names = text_over(buffer, sizeof buffer);
    const struct sim_connector *at = model->connectors;
    for (; name && at->name && strcasecmp(name, at->name) != 0; at++)
        text_format(&names, "%s%s",
                    at == model->connectors ? ""
                    : at[1].name            ? ", "
                                            : " or ",
                    at->name);
    if (!at->name)
        return usage_error("sim", "--port takes %s, not '%s'", text_string(&names), name);
    if (options->setup.baud && !at->has_speed)
        return usage_error("sim", "its %s port has no speed; leave --baud out", at->name);
    options->setup.port = at->number;
    return EXIT_DONE;
}

static int finish_options(struct options *options)
{
    if (options->setup.protocol == SIM_MODEL_COUNT)
        return usage_error("sim", "say which protocol to speak: --protocol " MODELS);
    if (options->port_count != 1)
        return usage_error("sim", "give exactly one of --pty LINK, --listen ADDR and --stdout");
    if (options->setup.baud && !options->link)
        return usage_error("sim", "--baud needs --pty");
    const struct sim_model *model = sim_models[options->setup.protocol];
    bool to_terminal = options->to_stdout && isatty(STDOUT_FILENO);
    if (to_terminal && !adapters[model->protocol]->is_text)
        return usage_error("sim", "%s is binary; redirect it to a file or a pipe", model->name);
    options->schedule.fast |= options->to_stdout && options->schedule.count > 0 && !to_terminal;
    return choose_connector(options, model);
}

static int parse_options(int argc, char **argv, struct options *options)
{
    static const struct option known[] = {
        {"protocol", required_argument, NULL, 'p'}, {"pty", required_argument, NULL, 't'},
        {"listen", required_argument, NULL, 'l'},   {"stdout", no_argument, NULL, 'o'},
        {"rate", required_argument, NULL, 'r'},     {"baud", required_argument, NULL, 'b'},
        {"port", required_argument, NULL, 'u'},     {"count", required_argument, NULL, 'c'},
        {"start", required_argument, NULL, 's'},    {"at", required_argument, NULL, 'a'},
        {"fast", no_argument, NULL, 'f'},           {0}};
    for (int option; (option = getopt_long(argc, argv, ":", known, NULL)) != -1;)
        if (take_option(option, argv, options) != EXIT_DONE)
            return EXIT_USAGE;
    if (optind < argc)
        return usage_error("sim", "unexpected argument '%s'", argv[optind]);
    return finish_options(options);
}

static void on_signal(evutil_socket_t number, short what, void *base)
{
    (void)number, (void)what;
    event_base_loopbreak(base);
}

static bool play(struct loop *loop, struct sim_port *port, const struct options *options,
                 struct error *error)
{
    bool done = sim_play(loop, port, &options->setup, &options->schedule, error);
    port->close(port);
    return done;
}

/* There is nothing to clean up, and a write may block, so signals end the process. */
static bool play_to_stdout(struct loop *loop, const struct options *options, struct error *error)
{
    signal(SIGPIPE, SIG_DFL);
    return play(loop, sim_stdout_open(), options, error);
}

static bool play_until_signal(struct loop *loop, const struct options *options, struct error *error)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct event *signals[COUNT_OF(numbers)];
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        signals[i] = loop_event(loop, numbers[i], EV_SIGNAL | EV_PERSIST, on_signal, loop->base);
        event_add(signals[i], NULL);
    }
    struct sim_port *port = options->link ? sim_pty_open(loop, options->link, error)
                                          : sim_tcp_open(loop, &options->address, error);
    struct address_text address = address_text(&options->address);
    if (port)
        log_info("playing %s on %s", sim_models[options->setup.protocol]->name,
                 options->link ? options->link : address.text);
    bool done = port && play(loop, port, options, error);
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        event_free(signals[i]);
    return done;
}

static int run(int argc, char **argv)
{
    struct options options = {
        .setup = {.protocol = SIM_MODEL_COUNT, .rate_mhz = 1000, .origin = {55.9510, -3.1620}},
        .schedule = {.start = UTC_UNKNOWN}};
    int status = parse_options(argc, argv, &options);
    if (status != EXIT_DONE)
        return status;
    options.setup.leaps = reference_leaps();
    options.setup.geoid = reference_geoid();
    struct loop *loop = loop_open();
    struct error error;
    bool done = (options.to_stdout ? play_to_stdout : play_until_signal)(loop, &options, &error);
    loop_close(loop);
    if (!done)
        log_error("%s", error.message);
    return done ? EXIT_DONE : EXIT_FAILED;
}

const struct subcommand sim_subcommand = {"sim", "play a receiver on a pty, a TCP port or stdout",
                                          help, run};

/* The address of a link: where a receiver's bytes or its corrections come from, or where an
 * output's go. */
#pragma once

#include "config/address.h"

enum link_kind {
    LINK_NONE,
    LINK_DEVICE, /* whatever is at the path: a serial port, a FIFO or /dev/gnssN */
    LINK_PTY,
    LINK_FILE,
    LINK_STANDARD, /* stdin or stdout */
    LINK_TCP_CONNECT,
    LINK_TCP_LISTEN,
    LINK_UDP,
    LINK_GPSD,
    LINK_NTRIP,
    LINK_NTRIP_LISTEN,
};

/* Decides which addresses are allowed, and what those without a direction mean. */
enum link_use { USE_SOURCE, USE_CORRECTIONS, USE_OUTPUT, USE_RTCM_OUTPUT, USE_SERVER };

enum { PATH_TEXT_MAX = 512, GPSD_PORT = 2947, NTRIP_PORT = 2101 };

struct link_spec {
    enum link_kind kind;
    /* A device (perhaps a pattern with * or ?), a file, "-", or the URL without its login. */
    char path[PATH_TEXT_MAX];
    struct address address;
    unsigned baud;      /* 0 if none is given */
    char resource[256]; /* a mountpoint, or a gpsd's device */
    char user[128], password[URL_PASSWORD_MAX + 1];
    int ntrip_version; /* the first to try; 0 for any other link */
    bool tls;
    bool may_mean_connect; /* it listens, but is written as a source that connects would be */
};

/* Of what `spec` holds, only the port counts: a listener or a UDP output that names none keeps it.
 * The error never quotes a login. */
bool link_spec_parse(const char *text, enum link_use use, struct link_spec *spec,
                     struct error *error);

/* However the two are written. */
bool link_spec_equal(const struct link_spec *a, const struct link_spec *b);

/* Whether it names whichever matching device is plugged in, rather than one device. */
bool link_spec_is_pattern(const struct link_spec *spec);

/* Whether we make the connection, so that making it anew may help. */
bool link_spec_dials(const struct link_spec *spec);

bool link_spec_listens(const struct link_spec *spec);

struct link_text {
    char text[PATH_TEXT_MAX + 8];
};

/* As an output's address is shown: without a login, and a listener's as HOST:PORT. */
struct link_text link_spec_text(const struct link_spec *spec);

/* To add where a listener is shown, if its author may have meant it to connect. Else empty. */
struct link_text link_spec_hint(const struct link_spec *spec);

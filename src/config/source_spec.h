/* Where a receiver's bytes come from. */
#pragma once

#include "config/address.h"

enum source_kind { SOURCE_NONE, SOURCE_SERIAL, SOURCE_TCP, SOURCE_UDP, SOURCE_FILE };

enum { PATH_TEXT_MAX = 512, BAUD_COUNT = 11 };

/* The speeds that a port can be set to, likeliest first. */
extern const unsigned serial_bauds[BAUD_COUNT];

struct source_spec {
    enum source_kind kind;
    char path[PATH_TEXT_MAX]; /* a device (perhaps a pattern with * or ?), a file, or the URL */
    struct address address;   /* TCP and UDP */
    unsigned baud;            /* serial; 0 to hunt for it */
};

/* /dev/ttyUSB0[@BAUD], tcp://HOST:PORT, udp://[ADDR:]PORT or file:PATH */
bool source_spec_parse(const char *text, struct source_spec *spec, struct error *error);

bool baud_parse(const char *text, unsigned *baud, struct error *error);

/* Whether it names whichever matching device is plugged in, rather than one device. */
bool source_is_pattern(const struct source_spec *spec);

/* Network addresses as users write them. */
#pragma once

#include <stdint.h>

#include "base/text.h"
#include "base/util.h"

enum { HOST_MAX = 254, ADDRESS_TEXT_MAX = HOST_MAX + 10, URL_PASSWORD_MAX = 255 };

struct address {
    char host[HOST_MAX]; /* empty for loopback */
    uint16_t port;
};

/* PORT, HOST:PORT or [IPV6]:PORT. With a `usual_port` other than 0, also HOST alone. */
bool address_parse(const char *text, uint16_t usual_port, struct address *address,
                   struct error *error);

bool host_is_every_interface(const char *host);

struct address_text {
    char text[ADDRESS_TEXT_MAX];
};

struct address_text address_text(const struct address *address);

/* SCHEME://[USER[:PASSWORD]@]HOST[:PORT][/PATH], with %XX escapes in user and password. */
struct url {
    char scheme[16]; /* in lower case */
    char user[128], password[URL_PASSWORD_MAX + 1];
    struct address address; /* port 0 if none is given */
    char path[256];         /* without the first '/' */
};

/* The text for a message: "..." in place of what looks like a URL with a login. */
const char *without_secrets(const char *text);

/* Without its password. */
void url_write(struct text *out, const struct url *url);

/* The error never quotes the text, which may hold a password. */
bool url_parse(const char *text, struct url *url, struct error *error);

/* The same, but a password goes to a buffer of the caller's. */
bool url_parse_with_password(const char *text, struct url *url, char *password, size_t size,
                             struct error *error);

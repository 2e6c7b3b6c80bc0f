#include "config/address.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"

static bool is_number(const char *text)
{
    return *text && text[strspn(text, "0123456789")] == '\0';
}

static bool parse_port(const char *text, uint16_t *port, struct error *error)
{
    unsigned long number = is_number(text) ? strtoul(text, NULL, 10) : 0;
    if (number < 1 || number > UINT16_MAX)
        return fail(error, "the port must be a number from 1 to 65535");
    *port = (uint16_t)number;
    return true;
}

static bool set_host(struct address *address, const char *host, size_t length, struct error *error)
{
    if (length == 0 || length >= HOST_MAX)
        return fail(error, "the host is %s (0.0.0.0 stands for every interface)",
                    length ? "too long" : "missing");
    for (size_t i = 0; i < length; i++)
        if (!isalnum((unsigned char)host[i]) && !strchr(".-_:%", host[i]))
            return fail(error, "expected PORT, HOST:PORT or [IPV6]:PORT");
    memcpy(address->host, host, length);
    return true;
}

/* Leaves the port 0 where there is none. */
static bool parse_host_and_port(const char *text, struct address *address, struct error *error)
{
    *address = (struct address){0};
    const char *host = text, *host_end = strchrnul(text, ':'), *rest = host_end;
    if (*text == '[') {
        host++;
        host_end = strchr(text, ']');
        if (!host_end || (host_end[1] && host_end[1] != ':'))
            return fail(error, "expected [IPV6]:PORT");
        rest = host_end + 1;
    } else if (strstr(text, "://")) {
        return fail(error, "expected PORT or HOST:PORT, not a URL");
    } else if (*rest && strchr(rest + 1, ':')) {
        return fail(error, "an IPv6 address goes in brackets, as in [::1]:2947");
    }
    return set_host(address, host, (size_t)(host_end - host), error) &&
           (!*rest || parse_port(rest + 1, &address->port, error));
}

bool address_parse(const char *text, uint16_t usual_port, struct address *address,
                   struct error *error)
{
    if (is_number(text)) {
        *address = (struct address){0};
        return parse_port(text, &address->port, error);
    }
    if (!parse_host_and_port(text, address, error))
        return false;
    if (!address->port)
        address->port = usual_port;
    return address->port || fail(error, "the port is missing; expected PORT or HOST:PORT");
}

bool host_is_every_interface(const char *host)
{
    return strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0;
}

struct address_text address_text(const struct address *address)
{
    struct address_text result;
    bool brackets = strchr(address->host, ':');
    snprintf(result.text, sizeof result.text, "%s%s%s:%u", brackets ? "[" : "",
             address->host[0] ? address->host : "127.0.0.1", brackets ? "]" : "", address->port);
    return result;
}

static bool copy_unescaped(char *to, size_t size, const char *from, const char *end)
{
    struct text text = text_over(to, size);
    for (; from < end; from++) {
        int high = *from == '%' && end - from > 2 ? hex_digit_value(from[1]) : -1;
        int low = high < 0 ? -1 : hex_digit_value(from[2]);
        text_char(&text, (char)(low < 0 ? *from : high << 4 | low));
        from += low < 0 ? 0 : 2;
    }
    text_string(&text);
    return !text.overflowed;
}

static bool parse_credentials(const char *text, const char *end, struct url *url, char *password,
                              size_t size, struct error *error)
{
    const char *colon = memchr(text, ':', (size_t)(end - text));
    if (!copy_unescaped(url->user, sizeof url->user, text, colon ? colon : end))
        return fail(error, "the user name is too long: over %zu characters", sizeof url->user - 1);
    return !colon || copy_unescaped(password, size, colon + 1, end) ||
           fail(error, "the password is too long: over %zu characters", size - 1);
}

bool url_parse(const char *text, struct url *url, struct error *error)
{
    return url_parse_with_password(text, url, url->password, sizeof url->password, error);
}

bool url_parse_with_password(const char *text, struct url *url, char *password, size_t size,
                             struct error *error)
{
    *url = (struct url){0};
    const char *scheme_end = strstr(text, "://");
    if (!scheme_end || (size_t)(scheme_end - text) >= sizeof url->scheme)
        return fail(error, "expected a URL, SCHEME://HOST[:PORT]");
    for (size_t i = 0; text + i < scheme_end; i++)
        url->scheme[i] = (char)tolower((unsigned char)text[i]);
    /* The last '@', so that a password may hold '@' and '/' as they are. */
    const char *host = scheme_end + 3, *at = strrchr(host, '@');
    if (at && !parse_credentials(host, at, url, password, size, error))
        return false;
    host = at ? at + 1 : host;
    const char *slash = strchrnul(host, '/');
    char authority[ADDRESS_TEXT_MAX];
    if ((size_t)(slash - host) >= sizeof authority || strlen(slash) > sizeof url->path)
        return fail(error, "the host or path is too long");
    snprintf(authority, sizeof authority, "%.*s", (int)(slash - host), host);
    snprintf(url->path, sizeof url->path, "%s", *slash ? slash + 1 : "");
    return parse_host_and_port(authority, &url->address, error);
}

const char *without_secrets(const char *text)
{
    const char *scheme_end = strstr(text, "://");
    return scheme_end && strchr(scheme_end, '@') ? "..." : text;
}

void url_write(struct text *out, const struct url *url)
{
    text_format(out, "%s://%s%s%s%s%s", url->scheme, url->user, url->user[0] ? "@" : "",
                address_text(&url->address).text, url->path[0] ? "/" : "", url->path);
}

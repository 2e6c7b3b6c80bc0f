#include "adapters/ntrip/reply.h"

#include <ctype.h>
#include <stdio.h>

#include "adapters/ntrip/line.h"

enum { HEADER_NAME_MAX = 40 };

void ntrip_reply_init(struct ntrip_reply *reply, const char *mountpoint,
                      ntrip_data_handler *on_data, void *context)
{
    *reply = (struct ntrip_reply){.mountpoint = mountpoint, .on_data = on_data, .context = context};
}

/* The line that this byte ends, cut to what is kept of it, or else NULL. */
static const char *gather_line(struct ntrip_reply *reply, uint8_t byte)
{
    if (byte != '\n') {
        if (reply->line_size < sizeof reply->line - 1)
            reply->line[reply->line_size++] = (char)byte;
        reply->line[reply->line_size] = '\0';
        return NULL;
    }
    reply->line[reply->line_size] = '\0';
    reply->line[strcspn(reply->line, "\r")] = '\0';
    reply->line_size = 0;
    return reply->line;
}

static enum ntrip_outcome outcome_of_refusal(unsigned status)
{
    switch (status) {
    case 400:
    case 505:
        return NTRIP_BAD_REQUEST;
    case 401:
        return NTRIP_UNAUTHORIZED;
    case 402:
    case 403:
        return NTRIP_FORBIDDEN;
    case 404:
    case 410:
        return NTRIP_NO_MOUNTPOINT;
    default:
        return NTRIP_UNAVAILABLE;
    }
}

static bool is_redirect(unsigned status)
{
    return status / 100 == 3;
}

/* Version 1 casters also refuse in words, as in "ERROR - Bad Password". */
static unsigned status_of(const char *line)
{
    if (starts_with(line, "ERROR"))
        return strcasestr(line, "password") ? 401 : strcasestr(line, "mount") ? 404 : 400;
    if (!starts_with(line, "ICY ") && !starts_with(line, "SOURCETABLE ") &&
        !starts_with(line, "HTTP/1."))
        return 0;
    unsigned long status = status_number(line);
    return status >= 100 && status <= 599 ? (unsigned)status : 0;
}

static void read_status(struct ntrip_reply *reply, const char *line)
{
    if (!line[0])
        return;
    reply->status = status_of(line);
    reply->part = IN_HEADERS;
    if (reply->status == 0) {
        reply->outcome = NTRIP_NOT_A_CASTER;
    } else if (reply->status != 200 && !is_redirect(reply->status)) {
        reply->outcome = outcome_of_refusal(reply->status);
    } else if (starts_with(line, "SOURCETABLE")) {
        reply->body = BODY_TABLE;
    } else if (starts_with(line, "ICY") && reply->status == 200) {
        reply->part = IN_ICY_HEADERS;
        reply->outcome = NTRIP_STREAMING;
    }
}

/* Without credentials or a query, either of which may hold a secret. */
static void keep_location(struct ntrip_reply *reply, const char *url, bool was_cut)
{
    const char *at = strrchr(url, '@'), *rest = at ? at + 1 : url;
    snprintf(reply->location, sizeof reply->location, "%.*s",
             was_cut ? 0 : (int)strcspn(rest, "?#"), rest);
}

static void read_header(struct ntrip_reply *reply, const char *line)
{
    const char *value = line + strcspn(line, ":");
    value += strspn(value, ": \t");
    if (starts_with(line, "Transfer-Encoding:")) {
        reply->chunked = strcasestr(value, "chunked");
    } else if (starts_with(line, "Location:")) {
        keep_location(reply, value, strlen(line) == sizeof reply->line - 1);
    } else if (starts_with(line, "Content-Type:") && reply->part == IN_HEADERS &&
               reply->body != BODY_TABLE) {
        reply->body = starts_with(value, "gnss/sourcetable") ? BODY_TABLE
                      : starts_with(value, "text/html")      ? BODY_PAGE
                      : starts_with(value, "text/plain")     ? BODY_TEXT
                                                             : BODY_DATA;
    }
}

static void end_head(struct ntrip_reply *reply)
{
    reply->part = IN_BODY;
    if (is_redirect(reply->status))
        reply->outcome = NTRIP_REDIRECTED;
    else if (reply->body == BODY_PAGE)
        reply->outcome = NTRIP_WEB_PAGE;
    else if (reply->body != BODY_TABLE)
        reply->outcome = NTRIP_STREAMING;
}

/* What was gathered as a line has turned out to be the first of the data. */
static void release_line(struct ntrip_reply *reply)
{
    if (reply->line_size)
        reply->on_data(reply->context, (const uint8_t *)reply->line, reply->line_size);
    reply->line_size = 0;
}

/* After "ICY 200 OK" come headers, an empty line, or at once the data. No correction format starts
 * like a header: RTCM 2 is made of letters, but has no colon. */
static bool continues_header(const struct ntrip_reply *reply, uint8_t byte)
{
    if (memchr(reply->line, ':', reply->line_size))
        return isprint(byte) || isspace(byte);
    if (reply->line_size == 0)
        return isalpha(byte) || byte == '\r' || byte == '\n';
    if (reply->line[0] == '\r')
        return byte == '\n';
    /* SBP starts with 'U', and its next byte may be anything. */
    if (byte == ':')
        return reply->line_size > 1;
    return (isalnum(byte) || byte == '-') && reply->line_size < HEADER_NAME_MAX;
}

static void take_head_byte(struct ntrip_reply *reply, struct cursor *input)
{
    uint8_t byte = *input->at;
    if (reply->part == IN_ICY_HEADERS && !continues_header(reply, byte)) {
        reply->part = IN_BODY;
        release_line(reply);
        return;
    }
    cursor_take(input, 1);
    const char *line = gather_line(reply, byte);
    if (reply->part == IN_STATUS && !isprint(byte) && !isspace(byte) && !status_of(reply->line))
        reply->outcome = NTRIP_NOT_A_CASTER;
    else if (++reply->head_size > NTRIP_HEAD_MAX)
        reply->outcome = reply->part == IN_STATUS ? NTRIP_NOT_A_CASTER : NTRIP_HEAD_TOO_LONG;
    else if (line && reply->part == IN_STATUS)
        read_status(reply, line);
    else if (line && line[0])
        read_header(reply, line);
    else if (line)
        end_head(reply);
}

/* Some casters call their table plain text, and some their data. The first bytes tell which. */
static void sniff_text(struct ntrip_reply *reply, uint8_t byte)
{
    static const char starts[][4] = {"STR;", "CAS;", "NET;", "ENDS"};
    reply->line[reply->line_size++] = (char)byte;
    if (reply->line_size < sizeof starts[0])
        return;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (memcmp(reply->line, starts[i], sizeof starts[i]) == 0) {
            reply->body = BODY_TABLE;
            reply->outcome = NTRIP_PENDING;
            return;
        }
    reply->body = BODY_DATA;
    release_line(reply);
}

static void take_table_byte(struct ntrip_reply *reply, uint8_t byte)
{
    const char *line = gather_line(reply, byte);
    if (line && starts_with(line, "ENDSOURCETABLE"))
        reply->outcome = NTRIP_NO_MOUNTPOINT;
    else if (line)
        source_table_add_line(&reply->table, line, reply->mountpoint);
}

static void take_body(struct ntrip_reply *reply, struct cursor *input)
{
    struct cursor run = *input;
    if (reply->chunked)
        run = chunks_take(&reply->chunks, input);
    else
        cursor_take(input, run.left);
    while (run.left > 0 && reply->body == BODY_TEXT)
        sniff_text(reply, *cursor_take(&run, 1));
    while (run.left > 0 && reply->body == BODY_TABLE && !ntrip_is_final(reply->outcome))
        take_table_byte(reply, *cursor_take(&run, 1));
    if (run.left > 0 && reply->body == BODY_DATA)
        reply->on_data(reply->context, run.at, run.left);
    if (reply->chunks.state == CHUNKS_BROKEN && reply->body != BODY_TABLE)
        reply->outcome = NTRIP_BROKEN_CHUNKS;
    else if (reply->chunks.state >= CHUNKS_ENDED)
        ntrip_reply_finish(reply);
}

void ntrip_reply_feed(struct ntrip_reply *reply, const uint8_t *bytes, size_t size)
{
    struct cursor input = {bytes, size};
    while (input.left > 0 && !ntrip_is_final(reply->outcome))
        if (reply->part == IN_BODY)
            take_body(reply, &input);
        else
            take_head_byte(reply, &input);
}

void ntrip_reply_finish(struct ntrip_reply *reply)
{
    if (reply->outcome == NTRIP_PENDING && reply->part == IN_STATUS)
        read_status(reply, gather_line(reply, '\n'));
    /* A table without headers or their empty line ends here too. */
    if (reply->outcome == NTRIP_PENDING)
        reply->outcome = reply->body == BODY_TABLE    ? NTRIP_NO_MOUNTPOINT
                         : is_redirect(reply->status) ? NTRIP_REDIRECTED
                                                      : NTRIP_NO_ANSWER;
    else if (reply->outcome == NTRIP_STREAMING)
        reply->outcome = NTRIP_ENDED;
}

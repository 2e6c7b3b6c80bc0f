#include "adapters/ntrip/upload.h"

#include <ctype.h>

#include "adapters/ntrip/line.h"

void upload_write_request(struct text *out, const struct ntrip_request *request)
{
    if (request->version == 1) {
        text_format(out, "SOURCE %s /%s\r\nSource-Agent: NTRIP navgate/%s\r\n\r\n",
                    request->password, request->mountpoint, request->client_version);
        return;
    }
    text_format(out, "POST /%s HTTP/1.1\r\n", request->mountpoint);
    ntrip_write_identity(out, request);
    text_add(out, "Ntrip-Version: Ntrip/2.0\r\nContent-Type: gnss/data\r\n"
                  "Transfer-Encoding: chunked\r\nConnection: close\r\n\r\n");
}

bool upload_suits_version_1(const char *password)
{
    for (const char *at = password; *at; at++)
        if ((uint8_t)*at <= ' ')
            return false;
    return *password != '\0';
}

static enum upload_outcome outcome_of_status(unsigned long status)
{
    switch (status) {
    case 200:
        return UPLOAD_ACCEPTED;
    case 400:
    case 405:
    case 501:
    case 505:
        return UPLOAD_MISUNDERSTOOD;
    case 401:
        return UPLOAD_UNAUTHORIZED;
    case 402:
    case 403:
        return UPLOAD_FORBIDDEN;
    case 404:
    case 410:
        return UPLOAD_NO_MOUNTPOINT;
    case 409:
        return UPLOAD_TAKEN;
    default:
        return status / 100 == 3 ? UPLOAD_REDIRECTED : UPLOAD_UNAVAILABLE;
    }
}

/* As in "ERROR - Bad Password" and "ERROR - Mount Point Taken or Invalid". */
static enum upload_outcome outcome_of_words(const char *line)
{
    if (strcasestr(line, "password"))
        return UPLOAD_UNAUTHORIZED;
    if (strcasestr(line, "taken") || strcasestr(line, "already"))
        return UPLOAD_TAKEN;
    return strcasestr(line, "mount") ? UPLOAD_NO_MOUNTPOINT : UPLOAD_UNAVAILABLE;
}

static enum upload_outcome outcome_of(const char *line, int version)
{
    if (starts_with(line, "HTTP/1."))
        return outcome_of_status(status_number(line));
    bool accepts = starts_with(line, "ICY 200") || strcasecmp(line, "OK") == 0;
    bool refuses = starts_with(line, "ERROR");
    if (!accepts && !refuses && !starts_with(line, "SOURCETABLE"))
        return UPLOAD_NOT_A_CASTER;
    /* A caster that answers a POST in version 1's words would take chunk sizes for data. */
    if (version == 2)
        return UPLOAD_MISUNDERSTOOD;
    return accepts ? UPLOAD_ACCEPTED : refuses ? outcome_of_words(line) : UPLOAD_NO_MOUNTPOINT;
}

void upload_answer_feed(struct upload_answer *answer, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size && answer->outcome == UPLOAD_PENDING; i++) {
        bool ends_line = bytes[i] == '\r' || bytes[i] == '\n';
        if (!ends_line)
            answer->line[answer->size++] = (char)bytes[i];
        if (answer->size > 0 && (!isprint(bytes[i]) || answer->size == sizeof answer->line - 1))
            upload_answer_finish(answer);
    }
}

void upload_answer_finish(struct upload_answer *answer)
{
    if (answer->outcome == UPLOAD_PENDING)
        answer->outcome =
            answer->size ? outcome_of(answer->line, answer->version) : UPLOAD_NO_ANSWER;
}

const char *upload_advice(enum upload_outcome outcome)
{
    static const char *const advice[] = {
        [UPLOAD_PENDING] = "",
        [UPLOAD_ACCEPTED] = "",
        [UPLOAD_NO_ANSWER] = "no answer to the request; check the port, whether it needs "
                             "ntrips://, and that the caster takes streams from bases",
        [UPLOAD_MISUNDERSTOOD] =
            "the caster does not understand the request; check that it takes streams from bases",
        [UPLOAD_TAKEN] = "the caster says that the mountpoint is taken; if this lasts, check its "
                         "spelling, and that no other base uses it",
        [UPLOAD_UNAVAILABLE] =
            "the caster cannot take the stream now; if this lasts, ask its operator",
        [UPLOAD_UNAUTHORIZED] = "the caster wants another user name or password; a base's often "
                                "differ from a rover's",
        [UPLOAD_FORBIDDEN] = "the caster forbids this account the mountpoint; ask its operator",
        [UPLOAD_NO_MOUNTPOINT] = "the caster has no such mountpoint; check its spelling and letter "
                                 "case, and that it is registered there",
        [UPLOAD_REDIRECTED] = "the caster redirects, which is not followed; ask its operator for "
                              "the new address",
        [UPLOAD_NOT_A_CASTER] =
            "the answer is not NTRIP; check the port, or use tcp-connect:// for a plain stream",
    };
    return advice[outcome];
}

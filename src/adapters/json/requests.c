#include "adapters/json/requests.h"

#include <ctype.h>
#include <string.h>

#include "base/util.h"

static void parse(char *text, size_t length, gpsd_request_handler *on_request, void *context)
{
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        length--;
    text[length] = '\0';
    char *equals = strchr(text, '=');
    if (equals)
        *equals = '\0';
    struct gpsd_request request = {.name = text + 1};
    struct error problem;
    json_error_t json_error;
    if (text[0] != '?') {
        fail(&problem, "Unrecognized request '%.40s': a request starts with '?'", text);
        request.problem = problem.message;
    } else if (equals) {
        request.arguments =
            json_loadb(equals + 1, (size_t)(text + length - equals - 1), 0, &json_error);
        if (!json_is_object(request.arguments)) {
            fail(&problem, "Invalid %.40s: %s", request.name,
                 request.arguments ? "expected a JSON object" : json_error.text);
            request.problem = problem.message;
        }
    }
    on_request(context, &request);
    json_decref(request.arguments);
}

/* Follows strings and braces. True if the byte closes the request's object. */
static bool closes_object(struct gpsd_request_reader *reader, uint8_t byte)
{
    if (reader->escaped)
        reader->escaped = false;
    else if (reader->in_string && byte == '\\')
        reader->escaped = true;
    else if (reader->depth > 0 && byte == '"')
        reader->in_string = !reader->in_string;
    else if (!reader->in_string && byte == '{' && reader->depth < GPSD_REQUEST_MAX)
        reader->depth++;
    else if (!reader->in_string && byte == '}' && reader->depth > 0)
        return --reader->depth == 0;
    return false;
}

static void end_request(struct gpsd_request_reader *reader, gpsd_request_handler *on_request,
                        void *context)
{
    if (!reader->skipping && reader->length > 0)
        parse(reader->text, reader->length, on_request, context);
    reader->length = 0;
    reader->depth = 0;
    reader->in_string = reader->escaped = reader->skipping = false;
}

void gpsd_requests_feed(struct gpsd_request_reader *reader, const uint8_t *bytes, size_t size,
                        gpsd_request_handler *on_request, void *context)
{
    for (const uint8_t *at = bytes; at < bytes + size; at++) {
        /* A line end closes even an open string, so that one mistake cannot swallow the rest. */
        bool ends = *at == '\n' || *at == '\r' || *at == '\0' || (*at == ';' && !reader->in_string);
        if (ends ||
            (*at == '?' && reader->depth == 0 && reader->length > 0 && reader->text[0] == '?'))
            end_request(reader, on_request, context);
        if (ends || (reader->length == 0 && isspace(*at)))
            continue;
        if (reader->length < GPSD_REQUEST_MAX) {
            reader->text[reader->length++] = (char)*at;
        } else if (!reader->skipping) {
            reader->skipping = true;
            on_request(context, &(struct gpsd_request){
                                    .problem = "Request too long: the limit is 1024 bytes"});
        }
        if (closes_object(reader, *at))
            end_request(reader, on_request, context);
    }
}

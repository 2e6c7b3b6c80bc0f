/* Finds gpsd requests, such as ?WATCH={"enable":true}; in what a client sends. They may be split
 * over reads or joined in one, and the closing ';' may be missing. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { GPSD_REQUEST_MAX = 1024 };

struct gpsd_request {
    const char *name;    /* without the '?' */
    json_t *arguments;   /* an object, or NULL */
    const char *problem; /* NULL for a well-formed request; else only this counts */
};

typedef void gpsd_request_handler(void *context, const struct gpsd_request *request);

/* All zeros at the start. */
struct gpsd_request_reader {
    size_t length;
    int depth; /* of braces */
    bool in_string, escaped;
    bool skipping; /* the rest of an overlong request */
    char text[GPSD_REQUEST_MAX + 1];
};

void gpsd_requests_feed(struct gpsd_request_reader *reader, const uint8_t *bytes, size_t size,
                        gpsd_request_handler *on_request, void *context);

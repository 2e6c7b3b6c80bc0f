/* What the status of a receiver and that of an output are both made of. */
#pragma once

#include <jansson.h>
#include <stdint.h>

/* A JSON string of bytes that may be anything; what is not UTF-8 is taken as Latin-1. */
json_t *json_from_bytes(const char *bytes);

/* As such a string. Empty text is left out. */
void status_set_text(json_t *status, const char *key, const char *bytes);

void status_set_count(json_t *status, const char *key, uint64_t count);

/* For "reconnects": all of the connections but the first. */
static inline json_int_t reconnects_among(uint64_t connections)
{
    return connections ? (json_int_t)connections - 1 : 0;
}

/* A stream for tests to talk into, and what came out of it. */
#pragma once

#include "adapters/stream.h"

enum { HEARD_FIXES_MAX = 128 };

extern struct heard {
    struct stream stream;
    struct fix fixes[HEARD_FIXES_MAX];
    size_t fix_count, sky_count, attitude_count, uncovered_count;
    struct sky sky; /* the latest, like the next two */
    struct attitude attitude;
    struct fix fix;
} heard;

/* Starts afresh: a recording read on 2026-01-01, with no geoid. */
void hear_recording(void);
void hear_live(void);

void say_bytes(const void *bytes, size_t size);
void say_nmea(const char *body); /* between the '$' and the '*' */
void say_sirf(const char *payload_hex);
void say_sbp(uint16_t id, uint16_t sender, const char *payload_hex);

/* Ends the stream and returns the last fix. */
const struct fix *hear_end(void);

/* NULL if the latest sky lacks it. */
const struct satellite *heard_satellite(enum constellation constellation, int number);

/* In a buffer that the next call reuses. */
const char *iso(struct utc time);

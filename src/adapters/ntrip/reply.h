/* Reads a caster's reply, of either version, as it arrives. How it is split changes nothing. */
#pragma once

#include "adapters/ntrip/chunks.h"
#include "adapters/ntrip/table.h"

enum ntrip_outcome {
    NTRIP_PENDING,
    NTRIP_STREAMING,
    /* The rest are final. */
    NTRIP_ENDED,
    NTRIP_BROKEN_CHUNKS,
    NTRIP_NO_ANSWER,   /* closed before the head was whole */
    NTRIP_BAD_REQUEST, /* as some version 1 casters find a version 2 request */
    NTRIP_UNAVAILABLE, /* any other status */
    NTRIP_UNAUTHORIZED,
    NTRIP_FORBIDDEN,
    NTRIP_NO_MOUNTPOINT,
    NTRIP_REDIRECTED,
    NTRIP_WEB_PAGE,
    NTRIP_NOT_A_CASTER,
    NTRIP_HEAD_TOO_LONG,
};

enum { NTRIP_HEAD_MAX = 16384, NTRIP_LINE_KEPT = 256 };

typedef void ntrip_data_handler(void *context, const uint8_t *bytes, size_t size);

struct ntrip_reply {
    enum ntrip_outcome outcome;
    const char *mountpoint;
    ntrip_data_handler *on_data;
    void *context;

    enum { IN_STATUS, IN_HEADERS, IN_ICY_HEADERS, IN_BODY } part;
    enum { BODY_DATA, BODY_TEXT, BODY_TABLE, BODY_PAGE } body;
    unsigned status;
    bool chunked;
    size_t head_size, line_size;
    char line[NTRIP_LINE_KEPT]; /* the start of the current one */
    char location[NTRIP_LINE_KEPT];
    struct chunks chunks;
    struct source_table table;
};

/* `mountpoint` is the one asked for, and must outlast the reply. */
void ntrip_reply_init(struct ntrip_reply *reply, const char *mountpoint,
                      ntrip_data_handler *on_data, void *context);
void ntrip_reply_feed(struct ntrip_reply *reply, const uint8_t *bytes, size_t size);

/* No more will come. The outcome is final after this. */
void ntrip_reply_finish(struct ntrip_reply *reply);

static inline bool ntrip_is_final(enum ntrip_outcome outcome)
{
    return outcome > NTRIP_STREAMING;
}

/* Whether asking again in the same way is likely to get the same refusal. */
static inline bool ntrip_is_lasting(enum ntrip_outcome outcome)
{
    return outcome >= NTRIP_UNAUTHORIZED;
}

/* For a final outcome: what is wrong, and what to do. */
struct error ntrip_reply_problem(const struct ntrip_reply *reply);

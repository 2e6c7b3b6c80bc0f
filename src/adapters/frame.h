/* A frame: one whole message as it lies in a byte stream. */
#pragma once

#include "base/bytes.h"
#include "base/text.h"

/* OSP is SiRF binary with more messages. RTCM is recognised, but not decoded. */
enum protocol {
    PROTOCOL_NONE,
    PROTOCOL_NMEA,
    PROTOCOL_SIRF,
    PROTOCOL_SBP,
    PROTOCOL_UBX,
    PROTOCOL_RTCM,
    PROTOCOL_COUNT
};

enum {
    FRAME_MAX = 2056,      /* the longest SiRF frame, and the longest that is sent to a receiver */
    FRAME_LONG_MAX = 8184, /* the longest that is found: UBX with 255 measurements */
};

enum { FRAME_LABEL_MAX = 160 };

struct frame {
    enum protocol protocol;
    const uint8_t *bytes; /* the whole frame; an NMEA sentence without its line end */
    size_t size;
    /* After the length, so SiRF's begins with the id. NMEA: between the '$' and the '*'. */
    struct cursor payload;
    uint16_t id;         /* all but NMEA */
    uint16_t sender;     /* SBP */
    struct cursor label; /* what stood before it, as it came: NMEA's TAG blocks */
    bool unchecked;      /* NMEA without a checksum */
};

/* What a framer finds at the start of some bytes. */
enum match {
    MATCH_NONE,
    MATCH_PARTIAL, /* the bytes end before it can tell */
    MATCH_DAMAGED, /* framed well, but the checksum is wrong */
    MATCH_FRAME,
};

/* Looks at `size` bytes, at least one, and fills in `frame` for MATCH_FRAME. */
typedef enum match framer(const uint8_t *bytes, size_t size, struct frame *frame);

/* The same, for one who tries every offset of a stream in turn. */
struct crc_memo;
typedef enum match memo_framer(const uint8_t *bytes, size_t size, struct frame *frame,
                               struct crc_memo *memo);

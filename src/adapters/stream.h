/* One receiver's path from bytes to epochs: scanner, decoders, assembler. It holds pointers to
 * itself, so it must not be moved after stream_init(). */
#pragma once

#include "adapters/memory.h"
#include "adapters/scanner.h"
#include "translate/assembler.h"

/* `covered`: the model takes in this kind of message, so that outputs need not pass it on. */
typedef void stream_frame_handler(void *context, const struct frame *frame, bool covered);

struct stream {
    struct scanner scanner; /* bytes go in with scanner_feed() */
    struct decoder_memory memory;
    struct assembler assembler;
    stream_frame_handler *on_frame;
};

/* `on_frame` may be NULL, and shares the setup's context. */
void stream_init(struct stream *stream, const struct assembler_setup *setup,
                 stream_frame_handler *on_frame);

/* The bytes have ended: hands on what is left. */
void stream_finish(struct stream *stream);

/* Forgets all about the receiver, for another may come. The scanner's counts go on. */
void stream_restart(struct stream *stream);

/* A mutated frame almost never has a right checksum, so the targets mend it first. */
#pragma once

#include "adapters/frame.h"

/* Copies the bytes, giving whatever starts like a frame of ours its right length and checksum.
 * The result holds until the next call. */
struct cursor mend_frames(struct cursor bytes);

/* Calls the handler with the frame and its payload each in an exact copy. */
void hand_on_isolated(const struct frame *frame,
                      void (*handler)(void *context, const struct frame *frame), void *context);

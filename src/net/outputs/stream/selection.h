/* What a stream output sends, wherever the bytes go: the followed receiver's epochs at the allowed
 * rate, and the frames that pass through from it and from instruments. */
#pragma once

#include "adapters/encoder.h"
#include "net/outputs/output.h"

struct selection_sink {
    bool (*has_audience)(void *context); /* nothing is encoded for nobody */
    /* Whole frames: all that one read from a receiver gave. */
    void (*send)(void *context, const uint8_t *frames, size_t size);
};

struct selection;

struct selection *selection_open(const struct output_config *config,
                                 const struct services *services, const struct encoder *encoder,
                                 const struct selection_sink *sink, void *context);
void selection_close(struct selection *selection);

/* NULL if the output has no receiver. */
struct receiver *selection_followed(struct selection *selection);

/* Where a stream output's frames go: to the clients of a port, or over any other link. What a
 * writable one is sent in return comes back as frames. */
#pragma once

#include <jansson.h>

#include "adapters/encoder.h"
#include "config/config.h"
#include "net/io/loop.h"

struct client;
struct outlet;

/* A frame of the encoder's protocol, with a good checksum. `sender` is for the log. */
typedef void outlet_frame_handler(void *context, const struct frame *frame, const char *sender);

/* NULL only if a listener cannot listen: any other link keeps trying. */
struct outlet *outlet_open(struct loop *loop, const struct output_config *config,
                           const struct encoder *encoder, outlet_frame_handler *on_frame,
                           void *context, struct error *error);
void outlet_close(struct outlet *outlet);

bool outlet_has_audience(const struct outlet *outlet);

/* For a stream whose readers need something first. A port calls `greet` with each new client. Any
 * other link has a new peer once after each time that it had none. */
void outlet_greet_with(struct outlet *outlet, void (*greet)(void *context, struct client *client));
bool outlet_take_new_peer(struct outlet *outlet);

/* Whole frames. `cycle_ms` is the receiver's, or 0: a slow line must be free by the next epoch. */
void outlet_send(struct outlet *outlet, const uint8_t *frames, size_t size, int64_t cycle_ms);

void outlet_add_status(const struct outlet *outlet, json_t *status);

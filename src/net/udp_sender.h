/* Sends frames as UDP datagrams to one address, which may be a broadcast or multicast one. */
#pragma once

#include <jansson.h>

#include "config/address.h"
#include "net/loop.h"

struct udp_sender;

/* `name` is for the log, and must outlive the sender. A host name is looked up again each minute.
 */
struct udp_sender *udp_sender_open(struct loop *loop, const char *name,
                                   const struct address *address);
void udp_sender_close(struct udp_sender *sender);

/* `frames` are whole NMEA lines or SBP frames. A sentence gets a datagram of its own, as plotters
 * expect; so does an SBP frame. */
void udp_sender_send(struct udp_sender *sender, const uint8_t *frames, size_t size);

/* Adds "datagrams", and "problem" while sending fails. */
void udp_sender_add_status(const struct udp_sender *sender, json_t *status);

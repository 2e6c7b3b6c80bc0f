/* The command and reply topics: from the broker to a receiver's queue, and back. */
#pragma once

#include "net/outputs/mqtt/sender/sender.h"
#include "net/outputs/output.h"

struct command_topic;

/* `setup` and the sender must outlive it. */
struct command_topic *command_topic_open(const struct mqtt_setup *setup,
                                         const struct services *services, struct sender *sender);

/* Commands under way still run, but get no reply. */
void command_topic_close(struct command_topic *commands);

void command_topic_receive(struct command_topic *commands, const struct message *command);

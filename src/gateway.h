/* The daemon: builds receivers and outputs from the configuration, and runs the event loop. */
#pragma once

#include "config/arguments.h"

/* Takes over `config`, and loads `arguments` again at each SIGHUP. Returns true at SIGTERM or
 * SIGINT; false, with the cause logged, if an output could not be opened at the start. */
bool gateway_run(struct config *config, const struct arguments *arguments);

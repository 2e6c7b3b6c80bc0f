/* Every message of SiRF binary and OSP. Where a dialect gives an id another layout or other limits,
 * its message has a name of its own that starts with osp_ or tf30_. */
#pragma once

#include "adapters/schema/driver.h"

extern const struct catalog sirf_catalog;
extern const struct message_driver sirf_messages;

/* The sentences in which a receiver names its firmware. */
#pragma once

#include "base/bytes.h"
#include "translate/epoch.h"

/* Does nothing for any other sentence. */
void nmea_note_firmware(struct cursor payload, struct receiver_facts *facts);

/* Writes a stream's epochs as GPX, CSV and GeoJSON, and checks each document at the end. */
#pragma once

#include "translate/epoch.h"

void tracks_begin(void);
void tracks_add(const struct epoch *epoch);
void tracks_finish(void);

#include "adapters/nmea/tables/notation.h"

#include "adapters/nmea/frame.h"

static const union row *const tables[] = {nmea_standard, nmea_sirf, NULL};

const struct catalog nmea_catalog = {.tables = tables, .payload_max = NMEA_SENTENCE_MAX};

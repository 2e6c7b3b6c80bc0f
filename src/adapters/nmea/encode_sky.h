/* GSA and GSV. Private to this folder. */
#pragma once

#include "adapters/nmea/encode.h"

void nmea_write_gsa(struct text *out, const struct epoch *epoch, enum nmea_dialect dialect);
void nmea_write_gsv(struct text *out, const struct epoch *epoch, enum nmea_dialect dialect);

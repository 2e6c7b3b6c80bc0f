/* The four Tokyo datums of SiRF's receivers, by SiRF's numbers. */
#pragma once

#include "translate/fix.h"

/* False for a datum that the receiver does not have. */
bool sim_datum_exists(int datum);

/* Moves a fix's latitude and longitude from WGS-84 into the datum, and names it. */
void sim_datum_apply(int datum, struct fix *fix);

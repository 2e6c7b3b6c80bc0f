/* The messages of the SBP specification, version 3.4.5, under its names and with raw values. */
#pragma once

#include "adapters/schema/catalog.h"

extern const struct catalog sbp_catalog;

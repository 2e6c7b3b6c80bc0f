/* What the Makefile knows about this build. */
#pragma once

#include <stdint.h>

extern const char navgate_version[];
extern const int64_t navgate_build_time; /* Unix seconds */

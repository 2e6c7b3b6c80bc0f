#include "base/version.h"

const char navgate_version[] = VERSION;
const int64_t navgate_build_time = BUILD_TIME;

/* What is wrong with a link, as those who use it keep and tell it. */
#pragma once

#include "base/util.h"
#include "config/link_spec.h"

/* Makes it the latest. False if it was that already, and so is not worth logging again. */
bool problem_update(struct error *latest, const char *problem);

/* Without the link's name in front, for a caller that names the link itself. */
const char *problem_without_name(const char *problem, const struct link_spec *link);

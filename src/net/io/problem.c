#include "net/io/problem.h"

#include <string.h>

bool problem_update(struct error *latest, const char *problem)
{
    if (strncmp(problem, latest->message, sizeof latest->message - 1) == 0)
        return false;
    fail(latest, "%s", problem);
    return true;
}

const char *problem_without_name(const char *problem, const struct link_spec *link)
{
    size_t length = strlen(link->path);
    bool is_named = strncmp(problem, link->path, length) == 0 && problem[length] == ':';
    return is_named ? problem + length + strlen(": ") : problem;
}

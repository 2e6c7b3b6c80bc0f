#include "commands/maker.h"

#include <ctype.h>
#include <strings.h>

#include "commands/drivers.h"

static bool is_spelling_of(const char *name, const char *typed)
{
    for (; *name; name++)
        if (*name == tolower((unsigned char)*typed))
            typed++;
        else if (*name != '-')
            return false;
    return !*typed;
}

const struct command_driver *maker_named(const char *name, struct error *error)
{
    char buffer[80];
    struct text known = text_over(buffer, sizeof buffer);
    for (const struct command_driver *const *driver = command_drivers; *driver; driver++) {
        if (!(*driver)->maker)
            continue;
        if (is_spelling_of((*driver)->maker, name))
            return *driver;
        text_format(&known, "%s%s", text_length(&known) ? " or " : "", (*driver)->maker);
    }
    fail(error, "maker takes %s, not '%.40s'", text_string(&known), name);
    return NULL;
}

const struct command_driver *maker_or_heard(const struct command_driver *maker,
                                            const struct command_driver *heard)
{
    return maker && (!heard || heard->protocol == maker->beside) ? maker : heard;
}

static bool has_verb(const struct command_driver *driver, const char *verb)
{
    const struct verb_binding *binding = driver->verbs;
    while (binding->verb && strcasecmp(binding->verb, verb) != 0)
        binding++;
    return binding->verb != NULL;
}

void maker_suggest(const struct command_driver *heard, const char *verb, struct error *reason)
{
    for (const struct command_driver *const *driver = command_drivers; *driver; driver++) {
        const char *maker = (*driver)->maker;
        if (maker && (*driver)->beside == heard->protocol && has_verb(*driver, verb))
            fail(reason,
                 "%s; if it is a %s, say so with 'ctl --maker %s', or 'maker = %s' under "
                 "[receiver]",
                 reason->message, maker, maker, maker);
    }
}

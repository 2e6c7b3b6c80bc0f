#include "commands/drivers.h"

#include "commands/nmea/driver.h"
#include "commands/sbp/driver.h"
#include "commands/sirf/driver.h"
#include "commands/ubx/driver.h"

/* Of a request that suits none, the first one's complaint is shown. */
const struct command_driver *const command_drivers[] = {
    &sirf_commands, &nmea_commands, &sbp_commands, &ubx_commands, NULL,
};

const struct command_driver *command_driver_of(enum protocol protocol)
{
    const struct command_driver *const *driver = command_drivers;
    while (*driver && (*driver)->protocol != protocol)
        driver++;
    return *driver;
}

bool frame_is_only_reply(const struct frame *frame)
{
    const struct command_driver *driver = command_driver_of(frame->protocol);
    return driver && driver->is_only_reply && driver->is_only_reply(frame);
}

json_t *orbits_worth_saving(const char *verb, const json_t *polled, struct error *error)
{
    for (const struct command_driver *const *driver = command_drivers; *driver; driver++)
        if ((*driver)->worth_saving)
            return (*driver)->worth_saving(verb, polled, error);
    fail(error, "no protocol has '%s save'", verb);
    return NULL;
}

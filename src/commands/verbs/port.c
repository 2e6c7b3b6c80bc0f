/* What the receiver's port speaks, and how fast. */
#include "commands/verbs/common.h"

const char *protocol_word(bool native)
{
    return native ? "binary" : "nmea";
}

bool refuse_speed_out_of_reach(struct plan *plan)
{
    return fail(&plan->error, "the receiver is not on a serial port of this machine, so "
                              "navgate could not follow it to another speed");
}

static bool set_port(struct plan *plan, const struct port_switch *port, bool native, bool stays,
                     int baud)
{
    if (stays && (unsigned)baud == plan->target.baud) {
        fail(&plan->note, "it is set that way already");
        return true;
    }
    if (stays && !plan->target.baud)
        return refuse_speed_out_of_reach(plan);
    return port->plan(plan, native, baud);
}

bool change_protocol(struct plan *plan, const struct port_switch *port)
{
    int choice = argument_choice(plan, 0, "nmea|binary");
    bool native = choice == 1;
    bool stays = native == plan->target.driver->native;
    int baud = port->usual_baud ? port->usual_baud(&plan->target, native) : (int)plan->target.baud;
    if (choice < 0 || !argument_whole(plan, 1, &baud))
        return false;
    if (!plan->target.baud && stays)
        baud = 0;
    else if (!baud && plan->request->count == 1)
        return fail(&plan->error,
                    "the command sets the speed too, which a network source does "
                    "not tell; give it, as in 'protocol %s 9600'",
                    plan->request->args[0]);
    return set_port(plan, port, native, stays, baud);
}

bool change_baud(struct plan *plan, const struct port_switch *port)
{
    int baud = 0;
    if (!argument_whole(plan, 0, &baud))
        return false;
    if (baud <= 0)
        return misuse(plan, "baud needs a speed, such as 9600");
    return set_port(plan, port, plan->target.driver->native, true, baud);
}

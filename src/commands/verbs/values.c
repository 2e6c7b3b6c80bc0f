/* Arguments that mean the same to every receiver. */
#include "commands/verbs/common.h"

bool read_nav_rate(struct plan *plan, double *hz)
{
    return argument_number(plan, 0, hz) &&
           (*hz > 0 || fail(&plan->error, "the rate must be above 0 Hz"));
}

bool read_elevation(struct plan *plan, double *degrees)
{
    return argument_number(plan, 0, degrees) &&
           (fabs(*degrees) <= 90 || fail(&plan->error, "an elevation is -90 to 90 degrees"));
}

bool refuse_setting_name(struct plan *plan, const struct settings_request *asked)
{
    return misuse(plan, "usage: settings %s SECTION NAME%s", plan->request->args[0],
                  asked->action == SETTINGS_SET ? " VALUE" : "");
}

bool read_settings_request(struct plan *plan, struct settings_request *asked)
{
    const struct request *request = plan->request;
    int action = argument_choice(plan, 0, "list|get|set|save");
    if (action < 0)
        return false;
    *asked = (struct settings_request){(enum settings_action)action, request->count - 1, NULL};
    if (action == SETTINGS_LIST || action == SETTINGS_SAVE)
        return asked->name_words == 0 ||
               misuse(plan, "'settings %s' takes nothing more", request->args[0]);
    if (action == SETTINGS_SET && asked->name_words > 0)
        asked->value = request->args[asked->name_words--];
    return asked->name_words == 1 || asked->name_words == 2 || refuse_setting_name(plan, asked);
}

#include "commands/verbs/verbs.h"

#include <strings.h>

#include "base/suggest.h"
#include "commands/drivers.h"
#include "commands/guard.h"
#include "commands/maker.h"

enum { MANY = REQUEST_ARGS_MAX };

/* Drivers bind the verbs for a receiver by these names. */
/* clang-format off */
static const struct verb {
    const char *name;
    enum { FOR_RECEIVER, FOR_GATEWAY } scope;
    size_t fewest, most;
    const char *usage;
} verbs[] = {
    {"status",         FOR_GATEWAY,  0, 0,    ""},
    {"watch",          FOR_GATEWAY,  0, MANY, "[MESSAGE...]"},
    {"reload",         FOR_GATEWAY,  0, 0,    ""},
    {"version",        FOR_RECEIVER, 0, 0,    ""},
    {"poll",           FOR_RECEIVER, 1, 2,    "clock|nav-params|almanac|ephemeris [PRN]"},
    {"reset",          FOR_RECEIVER, 1, 5,    "hot|warm|cold|factory [LAT LON HEIGHT [TIME]]"},
    {"protocol",       FOR_RECEIVER, 1, 2,    "nmea|binary [BAUD]"},
    {"baud",           FOR_RECEIVER, 1, 1,    "N"},
    {"rate",           FOR_RECEIVER, 2, 2,    "MESSAGE N"},
    {"nav-rate",       FOR_RECEIVER, 1, 1,    "HZ"},
    {"elevation-mask", FOR_RECEIVER, 1, 2,    "DEGREES [TRACKING]"},
    {"power-mask",     FOR_RECEIVER, 1, 2,    "DBHZ [TRACKING]"},
    {"dop-mask",       FOR_RECEIVER, 1, 4,    "auto|pdop|hdop|gdop|off [LIMIT | GDOP PDOP HDOP]"},
    {"static-nav",     FOR_RECEIVER, 1, 1,    "on|off"},
    {"sbas",           FOR_RECEIVER, 1, 2,    "on|off, or sbas auto|PRN [testing|integrity]"},
    {"dgps",           FOR_RECEIVER, 1, 4,
     "auto|exclusive|off [TIMEOUT], or dgps source none|sbas|rtcm|beacon|software [HZ [BPS]]"},
    {"datum",          FOR_RECEIVER, 1, 1,    "NAME|NUMBER"},
    {"power",          FOR_RECEIVER, 1, 3,
     "full, or power trickle [SECONDS [ON_MS]], or power push-to-fix [SECONDS]"},
    {"almanac",        FOR_RECEIVER, 1, 2,    "save|load FILE"},
    {"ephemeris",      FOR_RECEIVER, 1, 2,    "save|load FILE"},
    {"dynamics",       FOR_RECEIVER, 1, 1,    "MODEL"},
    {"constellations", FOR_RECEIVER, 1, 7,    "gps,glonass,galileo,beidou,qzss,navic,sbas"},
    {"raw-measurements", FOR_RECEIVER, 1, 1,  "on|off"},
    {"base",           FOR_RECEIVER, 1, 4,    "survey SECONDS METRES | fixed LAT LON HEIGHT | off"},
    {"settings",       FOR_RECEIVER, 1, 4,
     "list|save, or settings get SECTION NAME, or settings set SECTION NAME VALUE"},
    {"raw",            FOR_RECEIVER, 1, MANY, "HEX|SENTENCE"},
    {"send",           FOR_RECEIVER, 1, MANY, "NAME [FIELD=VALUE...]"},
};
/* clang-format on */

static const struct verb *find_verb(const struct request *request, struct error *error)
{
    struct suggestion nearest = {.typed = request->verb};
    for (const struct verb *verb = verbs; verb < verbs + COUNT_OF(verbs); verb++) {
        suggestion_offer(&nearest, verb->name);
        if (strcasecmp(verb->name, request->verb) != 0)
            continue;
        if (request->count >= verb->fewest && request->count <= verb->most)
            return verb;
        fail(error, "usage: %s%s%s", verb->name, *verb->usage ? " " : "", verb->usage);
        return NULL;
    }
    if (nearest.best)
        fail(error, "unknown verb '%.40s'; did you mean %s?", request->verb, nearest.best);
    else
        fail(error, "unknown verb '%.40s'", request->verb);
    return NULL;
}

/* NULL if that generation lacks the verb. */
static verb_handler *handler_for(const struct verb *verb, const struct command_driver *driver,
                                 unsigned generation)
{
    for (const struct verb_binding *binding = driver->verbs; binding->verb; binding++)
        if (strcmp(binding->verb, verb->name) == 0 && generation >= binding->first_generation)
            return binding->handler;
    return NULL;
}

static const char *way_round(const struct verb *verb, const struct command_driver *driver)
{
    const char *way = NULL;
    for (const struct command_driver *const *other = command_drivers; *other && !way; other++)
        if (handler_for(verb, *other, (*other)->last_generation))
            way = driver->instead(verb->name, (*other)->protocol);
    return way;
}

static bool refuse_as_lacking(struct plan *plan, const struct verb *verb)
{
    const struct target *target = &plan->target;
    const char *way = target->driver->instead ? way_round(verb, target->driver) : NULL;
    char buffer[300];
    struct text others = text_over(buffer, sizeof buffer);
    for (const struct verb *other = verbs; other < verbs + COUNT_OF(verbs); other++)
        if (handler_for(other, target->driver, target->generation))
            text_format(&others, "%s%s", text_length(&others) ? ", " : "it has ", other->name);
    return fail(&plan->error, "%s has no %s; %s", target_name(target), verb->name,
                way ? way : text_string(&others));
}

static bool plan_as_known(struct plan *plan)
{
    const struct verb *verb = find_verb(plan->request, &plan->error);
    if (!verb)
        return false;
    if (verb->scope == FOR_GATEWAY)
        return fail(&plan->error, "%s works only with 'navgate ctl'", verb->name);
    verb_handler *handler = handler_for(verb, plan->target.driver, plan->target.generation);
    if (!handler)
        return refuse_as_lacking(plan, verb);
    plan->runs_again = false;
    plan->advice = plan->if_refused = NULL;
    bool planned = handler(plan);
    plan->round++;
    return planned;
}

static enum verb_verdict check_for(struct target target, const struct request *request,
                                   enum clearance clearance, struct error *error)
{
    struct plan plan;
    plan_init(&plan, request, clearance, guard_danger);
    plan.target = target;
    bool planned = plan_as_known(&plan);
    *error = plan.error;
    plan_free(&plan);
    return planned ? VERB_POSSIBLE : plan.misused ? VERB_MISUSED : VERB_IMPOSSIBLE;
}

/* Whether the receiver may be of a later generation than it has shown, which would take the
 * command. */
static bool is_worth_asking(const struct plan *plan)
{
    struct target latest = plan->target;
    const struct generation_signal *signal = latest.driver->generation;
    if (!signal || !signal->question || latest.generation || *latest.firmware ||
        plan->asked_generation)
        return false;
    latest.generation = latest.driver->last_generation;
    struct error unused;
    return check_for(latest, plan->request, plan->clearance, &unused) == VERB_POSSIBLE;
}

bool verb_plan(struct plan *plan)
{
    bool is_first = plan->round == 0;
    if (plan_as_known(plan))
        return true;
    if (!is_first || !is_worth_asking(plan))
        return false;
    while (!STAILQ_EMPTY(&plan->steps))
        plan_drop_step(plan);
    plan->round = 0;
    plan->runs_again = false;
    plan->asked_generation = true;
    return plan_ask_if_possible(plan, plan->target.driver->generation->question, NULL);
}

static struct target typical_target(const struct command_driver *driver, unsigned generation)
{
    return (struct target){.driver = driver,
                           .generation = generation,
                           .firmware = "",
                           .baud = 9600,
                           .now = {leap_table_built_in.expiry_day, 0},
                           .leaps = &leap_table_built_in};
}

static enum verb_verdict best_verdict(const struct verb *verb, const struct request *request,
                                      enum clearance clearance, struct error *error)
{
    enum verb_verdict best = verb->scope == FOR_GATEWAY ? VERB_POSSIBLE : VERB_MISUSED;
    error->message[0] = '\0';
    for (const struct command_driver *const *driver = command_drivers; *driver; driver++) {
        for (unsigned generation = 0; generation <= (*driver)->last_generation; generation++) {
            struct error why;
            if (best == VERB_POSSIBLE || !handler_for(verb, *driver, generation))
                continue;
            enum verb_verdict verdict =
                check_for(typical_target(*driver, generation), request, clearance, &why);
            if (verdict < best || !error->message[0]) {
                best = verdict;
                *error = why;
            }
        }
    }
    return best;
}

enum verb_verdict verb_check(const struct request *request, enum clearance clearance,
                             struct error *error)
{
    if (request->maker && !maker_named(request->maker, error))
        return VERB_MISUSED;
    const struct verb *verb = find_verb(request, error);
    return verb ? best_verdict(verb, request, clearance, error) : VERB_MISUSED;
}

static bool check_unattended(const struct request *request, struct error *error)
{
    const struct verb *verb = find_verb(request, error);
    if (!verb)
        return false;
    if (verb->scope == FOR_GATEWAY)
        return fail(error, "%s works only with 'navgate ctl'", verb->name);
    if (best_verdict(verb, request, CLEARANCE_FORCED, error) != VERB_POSSIBLE)
        return false;
    if (request->force || best_verdict(verb, request, CLEARANCE_LOCAL, error) == VERB_POSSIBLE)
        return true;
    return fail(error, "this can wipe or harm the receiver, so it needs --force");
}

bool verb_check_line(const char *line, struct error *error)
{
    struct request request = {0};
    json_t *json = request_json_from_line(line, error);
    bool good = json && request_read(&request, json, error) && check_unattended(&request, error);
    request_free(&request);
    json_decref(json);
    return good;
}

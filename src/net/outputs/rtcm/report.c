/* How a base station is doing, for the status and the log. */
#include "base/clock.h"
#include "net/outputs/rtcm/private.h"
#include "net/receivers/status_json.h"

enum { FIRST_OBSERVATIONS_DUE_MS = 5000, MISPLACED_M = 100 };

static enum position_origin position_of(const struct bases *bases, struct geodetic *position)
{
    const struct base *base = followed_base(bases);
    struct ecef ecef = bases->config->rtcm.style.position;
    enum position_origin origin =
        base ? station_position(&base->station, clock_monotonic_ms(), &ecef)
        : bases->config->rtcm.style.has_position ? POSITION_GIVEN
                                                 : POSITION_NONE;
    *position = origin ? geodetic_from_ecef(ecef) : (struct geodetic){0};
    return origin;
}

bool bases_position(const struct bases *bases, struct geodetic *position)
{
    return position_of(bases, position) != POSITION_NONE;
}

static bool is_observing(const struct bases *bases)
{
    const struct base *base = followed_base(bases);
    return base && station_is_observing(&base->station, clock_monotonic_ms());
}

static struct error problem_of(const struct bases *bases)
{
    struct error problem = {""};
    if (!is_observing(bases)) {
        fail(&problem,
             "no observations arrive, so rovers get no corrections; have the receiver send %sraw "
             "measurements ('navgate ctl raw-measurements on')",
             bases->config->passthrough ? "RTCM 3, or " : "");
    } else if (!bases_position(bases, &(struct geodetic){0})) {
        fail(&problem,
             "%s has no surveyed position, so %s; %s, or survey it in ('navgate ctl base')",
             receiver_status(followed_base(bases)->receiver)->config.name,
             bases->broadcast.is_withholding
                 ? "its observations are held back from rovers that have an earlier base position"
                 : "no base position (1005) is sent, and rovers cannot use the stream",
             bases->config->rtcm.style.has_position
                 ? "'position' is of the first receiver only, so put it first in 'receivers'"
                 : "set 'position = LAT, LON, HEIGHT'");
    }
    return problem;
}

/* A slip in typing the position moves every rover by as much. */
static struct error warning_of(const struct bases *bases)
{
    struct error warning = {""};
    const struct base *base = followed_base(bases);
    struct geodetic given;
    if (!base || position_of(bases, &given) != POSITION_GIVEN)
        return warning;
    const struct receiver_status *status = receiver_status(base->receiver);
    struct geodetic own = {status->fix.latitude_deg, status->fix.longitude_deg,
                           status->fix.ellipsoid_height_m};
    if (base->station.own.position_size)
        own = geodetic_from_ecef(base->station.own.position);
    else if (!fix_has_position(&status->fix))
        return warning;
    double apart_m = hypot(ground_distance_m(given, own),
                           isnan(own.height_m) ? 0 : given.height_m - own.height_m);
    if (apart_m > MISPLACED_M)
        fail(&warning,
             "'position' is %.0f m from where %s finds itself; it is latitude, longitude, and "
             "height above the ellipsoid",
             apart_m, status->config.name);
    return warning;
}

void bases_log_troubles(struct bases *bases)
{
    const char *name = bases->config->name;
    struct error problem = problem_of(bases), warning = warning_of(bases);
    if (warning.message[0] && !bases->has_warned)
        log_warning("%s: %s", name, warning.message);
    bases->has_warned |= warning.message[0] != '\0';
    bool is_early =
        !is_observing(bases) && clock_monotonic_ms() - bases->opened_ms < FIRST_OBSERVATIONS_DUE_MS;
    if (is_early || strcmp(problem.message, bases->logged_problem.message) == 0)
        return;
    bases->logged_problem = problem;
    if (problem.message[0])
        log_limited(&bases->log, LEVEL_WARNING, "%s: %s", name, problem.message);
    else
        log_limited(&bases->log, LEVEL_INFO, "%s: has observations and a base position", name);
}

static void add_position(const struct bases *bases, json_t *status)
{
    static const char *const origins[] = {[POSITION_NONE] = "none",
                                          [POSITION_GIVEN] = "given",
                                          [POSITION_OWN] = "receiver",
                                          [POSITION_SURVEYED] = "surveyed"};
    struct geodetic position;
    enum position_origin origin = position_of(bases, &position);
    json_object_set_new(status, "has_position", json_boolean(origin));
    if (origin)
        json_object_set_new(status, "position",
                            json_pack("{ss sf sf sf}", "from", origins[origin], "lat",
                                      round(position.latitude_deg * 1e9) / 1e9, "lon",
                                      round(position.longitude_deg * 1e9) / 1e9, "altHAE",
                                      round(position.height_m * 1e4) / 1e4));
}

static void add_followed(const struct base *base, json_t *status)
{
    const struct station *station = &base->station;
    json_object_set_new(status, "following",
                        json_string(receiver_status(base->receiver)->config.name));
    if (!station->observations)
        return;
    json_object_update_new(
        status, json_pack("{ss sf}", "observations",
                          station->observations == OBSERVATIONS_OWN ? "passed on" : "made", "age_s",
                          (double)(clock_monotonic_ms() - station->observed_ms) / 1000));
}

static void add_problem(json_t *status, struct error problem)
{
    const char *earlier = json_string_value(json_object_get(status, "problem"));
    if (problem.message[0])
        json_object_set_new(status, "problem",
                            earlier ? json_sprintf("%s. Also, %s", earlier, problem.message)
                                    : json_from_bytes(problem.message));
}

void bases_add_status(const struct bases *bases, json_t *status)
{
    if (followed_base(bases))
        add_followed(followed_base(bases), status);
    add_position(bases, status);
    char buffer[CONTENTS_TEXT_MAX];
    struct text types = text_over(buffer, sizeof buffer);
    contents_write_types(&bases->contents, &types);
    json_object_update_new(status, json_pack("{ss sI}", "messages", text_string(&types),
                                             "stream_bytes", (json_int_t)bases->stream_bytes));
    add_problem(status, problem_of(bases));
    status_set_text(status, "warning", warning_of(bases).message);
}

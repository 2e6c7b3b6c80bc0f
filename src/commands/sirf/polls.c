/* Asking the receiver, and giving it back the orbits that it once told. */
#include "commands/sirf/parts.h"

bool sirf_verb_version(struct plan *plan)
{
    if (plan->round == 0)
        return plan_ask(plan, "poll_version", NULL);
    static const char *const names[] = {"version", "sirf_version"};
    plan->data = json_object();
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (json_object_get(plan->answer, names[i]))
            json_object_set(plan->data, "version", json_object_get(plan->answer, names[i]));
    json_t *customer = json_object_get(plan->answer, "customer_version");
    if (json_string_length(customer))
        json_object_set(plan->data, "customer_version", customer);
    return true;
}

bool sirf_verb_poll(struct plan *plan)
{
    enum { EPHEMERIS = 3 };
    static const char *const messages[] = {"poll_clock_status", "poll_navigation_parameters",
                                           "poll_almanac", "poll_ephemeris"};
    int what = argument_choice(plan, 0, "clock|nav-params|almanac|ephemeris"), prn = 0;
    if (what < 0 || !argument_whole(plan, 1, &prn))
        return false;
    if (what != EPHEMERIS && plan->request->count > 1)
        return misuse(plan, "only 'poll ephemeris' takes a PRN");
    return plan_add(plan, messages[what], prn ? json_pack("{si}", "svid", prn) : NULL);
}

/* An ephemeris starts with its PRN, unless the receiver has none. */
static bool is_blank_ephemeris(const json_t *entry)
{
    return !json_integer_value(json_array_get(json_object_get(entry, "data"), 0));
}

static json_t *one_for_each_satellite(const json_t *polled, bool is_almanac)
{
    json_t *kept = json_array();
    bool seen[GPS_SATELLITES] = {0};
    for (size_t i = 0; i < json_array_size(polled); i++) {
        json_t *entry = json_array_get(polled, i);
        json_int_t prn = json_integer_value(json_object_get(entry, "svid"));
        if (prn < 1 || prn > GPS_SATELLITES || seen[prn - 1] ||
            (!is_almanac && is_blank_ephemeris(entry)))
            continue;
        seen[prn - 1] = true;
        json_array_append(kept, entry);
    }
    return kept;
}

json_t *sirf_worth_saving(const char *verb, const json_t *polled, struct error *error)
{
    bool is_almanac = strcmp(verb, "almanac") == 0;
    json_t *kept = one_for_each_satellite(polled, is_almanac);
    size_t count = json_array_size(kept);
    if (count >= (is_almanac ? GPS_SATELLITES : 1))
        return kept;
    json_decref(kept);
    if (count == 0)
        fail(error, "the receiver has no %s yet", verb);
    else
        fail(error, "only %zu of the almanac's 32 satellites came", count);
    return NULL;
}

/* Sorts the request's data by PRN. Returns how many there are, or 0 with an error. */
static size_t sort_by_prn(struct plan *plan, json_t *by_prn[GPS_SATELLITES])
{
    const json_t *list = plan->request->data;
    fail(&plan->error, "there is nothing to load: \"data\" must be the list that 'save' gave");
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *entry = json_array_get(list, i);
        json_int_t prn = json_integer_value(json_object_get(entry, "svid"));
        if (prn < 1 || prn > GPS_SATELLITES || by_prn[prn - 1]) {
            fail(&plan->error, "entry %zu needs an svid of its own, from 1 to 32", i + 1);
            return 0;
        }
        by_prn[prn - 1] = entry;
    }
    return json_array_size(list);
}

static json_t *without_svid(json_t *entry)
{
    json_t *copy = json_copy(entry);
    json_object_del(copy, "svid");
    return copy;
}

static bool load_almanac(struct plan *plan)
{
    json_t *by_prn[GPS_SATELLITES] = {0};
    size_t count = sort_by_prn(plan, by_prn);
    if (count == 0)
        return false;
    if (count < GPS_SATELLITES)
        return fail(&plan->error, "an almanac is loaded whole, and this has %zu of 32 satellites",
                    count);
    json_t *satellites = json_array();
    for (size_t i = 0; i < GPS_SATELLITES; i++)
        json_array_append_new(satellites, without_svid(by_prn[i]));
    return plan_add(plan, "set_almanac", json_pack("{so}", "satellites", satellites));
}

static bool load_ephemerides(struct plan *plan)
{
    json_t *by_prn[GPS_SATELLITES] = {0};
    bool good = sort_by_prn(plan, by_prn) > 0;
    for (size_t i = 0; i < GPS_SATELLITES && good; i++)
        good = !by_prn[i] || plan_add(plan, "set_ephemeris", without_svid(by_prn[i]));
    return good;
}

static bool save_or_load(struct plan *plan, const char *poll, verb_handler *load)
{
    int action = argument_choice(plan, 0, "save|load");
    if (action < 0)
        return false;
    if (plan->request->count > 1)
        return fail(&plan->error, "the gateway opens no files; only 'navgate ctl' takes a FILE");
    return action == 0 ? plan_add(plan, poll, NULL) : load(plan);
}

bool sirf_verb_almanac(struct plan *plan)
{
    return save_or_load(plan, "poll_almanac", load_almanac);
}

bool sirf_verb_ephemeris(struct plan *plan)
{
    return save_or_load(plan, "poll_ephemeris", load_ephemerides);
}

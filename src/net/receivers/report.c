#include "net/receivers/report.h"

#include "adapters/json/reports.h"
#include "base/clock.h"
#include "net/receivers/recorder/recorder.h"
#include "net/receivers/status_json.h"

enum { SATELLITES_NEEDED = 4 };

static int tracked_count(const struct sky *sky)
{
    int count = 0;
    for (size_t i = 0; i < sky->count; i++)
        count += sky->satellites[i].signal_count > 0;
    return count;
}

struct error receiver_why_no_fix(const struct receiver_status *status)
{
    struct error why = {""};
    int tracked = tracked_count(status->sky);
    const uint8_t *states = status->conditions.states;
    if (receiver_is_healthy(status))
        return why;
    if (status->state != RECEIVER_RECEIVING)
        fail(&why, "%s", status->problem);
    else if (!status->reports_fixes && status->config.talker[0])
        fail(&why, "no position comes from talker %s; correct 'talker', or leave it out",
             status->config.talker);
    else if (!status->reports_fixes)
        fail(&why, "the receiver sends messages, but none with a position");
    else if (states[CONDITION_ANTENNA] > ANTENNA_OK)
        fail(&why, "%s; check its cable and connectors", status->health[HEALTH_ANTENNA].text);
    else if (states[CONDITION_INTERFERENCE] == INTERFERENCE_CRITICAL)
        fail(&why, "the receiver is being jammed; look for a transmitter near its antenna");
    else if (status->sky->count == 0)
        fail(&why, "the receiver has no fix and lists no satellites; check the antenna and its "
                   "view of the sky");
    else if (tracked < SATELLITES_NEEDED)
        fail(&why,
             "too few satellites: %d heard, %d needed; check the antenna and its view of "
             "the sky",
             tracked, SATELLITES_NEEDED);
    else
        fail(&why,
             "%d satellites heard, but no solution yet; after a cold start that can take "
             "minutes",
             tracked);
    return why;
}

static void set_number(json_t *object, const char *key, double value)
{
    if (!isnan(value))
        json_object_set_new(object, key, json_real(value));
}

static void set_positive(json_t *object, const char *key, int64_t value)
{
    if (value > 0)
        json_object_set_new(object, key, json_integer(value));
}

static json_t *fix_json(const struct receiver_status *status)
{
    char buffer[JSON_REPORT_MAX];
    struct text text = text_over(buffer, sizeof buffer);
    struct fix fix = fix_without_estimates(&status->fix); /* metrics are made of this */
    json_write_tpv(&text, &fix, status->device_json);
    return json_loadb(buffer, text_length(&text), 0, NULL);
}

static json_t *counters_json(const struct receiver_status *status)
{
    const struct scanner_counts *counts = status->counts;
    return json_pack("{sI sI sI sI sI sI}", "bytes", (json_int_t)counts->bytes, "frames",
                     (json_int_t)counts->frames, "skipped_bytes", (json_int_t)counts->skipped,
                     "checksum_errors", (json_int_t)counts->checksum_errors, "fixes",
                     (json_int_t)status->fixes, "reconnects", reconnects_among(status->opens));
}

static json_t *health_json(const struct receiver_status *status)
{
    json_t *health = json_object();
    for (enum health_kind kind = 0; kind < HEALTH_KIND_COUNT; kind++)
        status_set_text(health, health_kind_name(kind), status->health[kind].text);
    return health;
}

static json_t *recording_json(struct recorder *recorder)
{
    struct recorder_status status = recorder_status(recorder);
    json_t *json = json_pack("{sb so sI sI}", "ok", !status.problem.message[0], "directory",
                             json_from_bytes(status.directory), "bytes", (json_int_t)status.bytes,
                             "lost_bytes", (json_int_t)status.lost_bytes);
    status_set_text(json, "file", status.file);
    status_set_text(json, "problem", status.problem.message);
    return json;
}

json_t *receiver_status_json(const struct receiver *receiver)
{
    const struct receiver_status *status = receiver_status(receiver);
    int used = status->fix.satellites_used;
    json_t *json = json_pack(
        "{ss so ss ss ss so? s{si si si} so so}", "name", status->config.name, "device",
        json_from_bytes(status->device), "state", receiver_state_name(status->state), "protocol",
        receiver_protocol_name(status), "fix_kind", fix_kind_name(&status->fix), "fix",
        fix_json(status), "satellites", "visible", (int)status->sky->count, "tracked",
        tracked_count(status->sky), "used", used >= 0 ? used : sky_used_count(status->sky),
        "counters", counters_json(status), "health", health_json(status));
    if (receiver_is_instrument(status))
        json_object_set_new(json, "instrument", json_true());
    for (enum condition each = 0; each < CONDITION_COUNT; each++)
        json_object_set_new(json, condition_name(each),
                            json_string(condition_state(status->conditions, each)));
    status_set_text(json, "problem", receiver_why_no_fix(status).message);
    status_set_text(json, "firmware", status->facts->firmware);
    if (status->state != RECEIVER_ABSENT)
        set_positive(json, "baud", link_baud(receiver_link(receiver)));
    set_positive(json, "cycle_ms", status->cycle_ms);
    set_positive(json, "sbas_prn", status->facts->sbas_prn);
    set_number(json, "clock_bias_ns", status->facts->clock_bias_ns);
    set_number(json, "clock_drift_hz", status->facts->clock_drift_hz);
    if (receiver_recorder(receiver))
        json_object_set_new(json, "recording", recording_json(receiver_recorder(receiver)));
    if (status->last_fix_ms)
        set_number(json, "fix_age_s", (double)(clock_monotonic_ms() - status->last_fix_ms) / 1000);
    return json;
}

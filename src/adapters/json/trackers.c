#include "adapters/json/trackers.h"

/* The usual range error of a plain receiver, by which HDOP gives a rough accuracy. */
static const double METRES_PER_HDOP = 5;

static const struct entity {
    const char *component, *key; /* the key is also its member in the state */
    const char *members;
} entities[ENTITY_COUNT] = {
    [ENTITY_TRACKER] = {"device_tracker", "position",
                        "\"name\":\"Position\",\"source_type\":\"gps\""},
    [ENTITY_SPEED] = {"sensor", "speed",
                      "\"name\":\"Speed\",\"device_class\":\"speed\","
                      "\"unit_of_measurement\":\"m/s\",\"state_class\":\"measurement\""},
    [ENTITY_SATELLITES] = {"sensor", "satellites",
                           "\"name\":\"Satellites\",\"icon\":\"mdi:satellite-variant\","
                           "\"state_class\":\"measurement\""},
    [ENTITY_FIX] = {"sensor", "fix", "\"name\":\"Fix\",\"icon\":\"mdi:crosshairs-gps\""},
    [ENTITY_INTERFERENCE] = {"sensor", "interference",
                             "\"name\":\"Interference\",\"icon\":\"mdi:radio-tower\""},
    [ENTITY_SPOOFING] = {"sensor", "spoofing",
                         "\"name\":\"Spoofing\",\"icon\":\"mdi:map-marker-question\""},
    [ENTITY_ANTENNA] = {"sensor", "antenna", "\"name\":\"Antenna\",\"icon\":\"mdi:antenna\""},
};

static void put_key(struct text *out, const char *key)
{
    text_add(out, ",\"");
    text_add(out, key);
    text_add(out, "\":");
}

static void put_string(struct text *out, const char *key, const char *value)
{
    put_key(out, key);
    text_json_string(out, value, strlen(value));
}

static void put_number(struct text *out, const char *key, double value, int decimals)
{
    if (isnan(value))
        return;
    put_key(out, key);
    text_fixed(out, value, decimals);
}

/* An id has no '.', and two devices must never share one: '_' joins the names, and escapes. */
static void write_id_part(struct text *out, const char *name)
{
    text_char(out, '_');
    for (; *name; name++) {
        if (*name == '.' || *name == '_')
            text_add(out, *name == '.' ? "_-" : "__");
        else
            text_char(out, *name);
    }
}

static void write_device_id(struct text *out, const struct tracked_device *device)
{
    text_add(out, "navgate");
    write_id_part(out, device->gateway);
    write_id_part(out, device->receiver);
}

static void write_entity_id(struct text *out, const struct tracked_device *device,
                            enum home_assistant_entity entity)
{
    write_device_id(out, device);
    write_id_part(out, entities[entity].key);
}

void home_assistant_write_topic(struct text *out, const struct tracked_device *device,
                                enum home_assistant_entity entity)
{
    text_format(out, "/%s/", entities[entity].component);
    write_entity_id(out, device, entity);
    text_add(out, "/config");
}

void home_assistant_write_config(struct text *out, const struct tracked_device *device,
                                 enum home_assistant_entity entity)
{
    text_format(out, "{%s,\"unique_id\":\"", entities[entity].members);
    write_entity_id(out, device, entity);
    text_char(out, '"');
    put_string(out, "availability_topic", device->availability_topic);
    /* A tracker with a state topic would no longer be placed in zones by its position. */
    put_string(out, entity == ENTITY_TRACKER ? "json_attributes_topic" : "state_topic",
               device->state_topic);
    if (entity != ENTITY_TRACKER)
        text_format(out, ",\"value_template\":\"{{ value_json.get('%s') }}\"",
                    entities[entity].key);
    text_add(out, ",\"device\":{\"identifiers\":[\"");
    write_device_id(out, device);
    text_format(out, "\"],\"name\":\"%s %s\",\"model\":\"navgate\"}}", device->gateway,
                device->receiver);
}

static bool is_usable(const struct fix *fix)
{
    return fix_has_position(fix) && !fix->datum[0];
}

/* Home Assistant drops an OwnTracks location without an accuracy, or with one of 0. */
static double accuracy_m(const struct fix *fix)
{
    struct errors errors = errors_at_95_percent(&fix->errors);
    double metres = errors.horizontal_m;
    if (isnan(metres))
        metres = hypot(errors.north_m, errors.east_m);
    if (isnan(metres))
        metres = fix->dops.horizontal * METRES_PER_HDOP;
    return metres < 1 ? 1 : ceil(metres);
}

static double whole_bearing(double degrees)
{
    return fmod(round(degrees), 360);
}

void home_assistant_write_state(struct text *out, const struct fix *fix,
                                struct conditions conditions)
{
    text_add(out, "{\"fix\":\"");
    text_add(out, fix_kind_name(fix));
    text_char(out, '"');
    if (fix->satellites_used >= 0)
        put_number(out, "satellites", fix->satellites_used, 0);
    if (is_usable(fix)) {
        put_number(out, "latitude", fix->latitude_deg, 7);
        put_number(out, "longitude", fix->longitude_deg, 7);
        put_number(out, "gps_accuracy", accuracy_m(fix), 0);
        put_number(out, "altitude", fix->sea_level_height_m, 1);
    }
    put_number(out, "speed", fix->speed_mps, 2);
    put_number(out, "course", whole_bearing(fix->track_deg), 0);
    /* Home Assistant shows a missing member as unknown. */
    for (enum condition each = 0; each < CONDITION_COUNT; each++)
        if (conditions.states[each] != STATE_UNKNOWN)
            put_string(out, condition_name(each), condition_state(conditions, each));
    text_char(out, '}');
}

bool owntracks_write_location(struct text *out, const struct fix *fix, struct utc received,
                              const char *gateway)
{
    if (!is_usable(fix))
        return false;
    int64_t unix_ms = utc_to_unix_ms(utc_is_complete(fix->time.utc) ? fix->time.utc : received);
    size_t name_length = strlen(gateway);
    text_add(out, "{\"_type\":\"location\"");
    put_number(out, "lat", fix->latitude_deg, 7);
    put_number(out, "lon", fix->longitude_deg, 7);
    put_key(out, "tst");
    text_uint(out, (uint64_t)(unix_ms / 1000), 1);
    put_number(out, "acc", accuracy_m(fix), 0);
    put_number(out, "alt", fix->sea_level_height_m, 0);
    put_number(out, "cog", whole_bearing(fix->track_deg), 0);
    put_number(out, "vel", fix->speed_mps * KMH_PER_MPS, 0);
    put_string(out, "tid", gateway + (name_length > 2 ? name_length - 2 : 0));
    text_char(out, '}');
    return true;
}

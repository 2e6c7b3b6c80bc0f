/* [mqtt] */
#include <ctype.h>
#include <stdio.h>

#include "config/sections/output_keys.h"

enum { MQTT_PORT = 1883, MQTTS_PORT = 8883 };

static void set_defaults(void *values)
{
    struct mqtt_config *mqtt = &((struct output_config *)values)->mqtt;
    mqtt->keepalive_s = 30;
    mqtt->max_inflight = 100;
    snprintf(mqtt->prefix, sizeof mqtt->prefix, "navgate");
    mqtt->qos = 1;
    mqtt->retain_status = true;
    mqtt->metering.heartbeat_s = 300;
    mqtt->sky_interval_s = 10;
    mqtt->spool_bytes = 64 << 20;
    mqtt->memory_queue_bytes = 8 << 20;
    snprintf(mqtt->home_assistant_prefix, sizeof mqtt->home_assistant_prefix, "homeassistant");
}

static bool is_plain_text(const char *text)
{
    while (isprint((unsigned char)*text))
        text++;
    return !*text;
}

/* This parser and the next set several members, so their field is the whole struct mqtt_config. */
static bool parse_password(const struct key *key, const char *text, void *field,
                           struct error *error)
{
    (void)key;
    struct mqtt_config *mqtt = field;
    mqtt->passwords_given++;
    return parse_text(&(struct key){.size = sizeof mqtt->password}, text, mqtt->password, error);
}

static bool parse_broker(const struct key *key, const char *text, void *field, struct error *error)
{
    struct mqtt_config *mqtt = field;
    struct url *url = &mqtt->url;
    char password[sizeof mqtt->password] = "";
    if (!url_parse_with_password(text, url, password, sizeof password, error) ||
        (password[0] && !parse_password(key, password, mqtt, error)))
        return false;
    bool tls = mqtt_uses_tls(mqtt);
    if (!tls && strcmp(url->scheme, "mqtt") != 0)
        return fail(error, "the broker's URL must start with mqtt:// or mqtts://");
    if (!url->address.port)
        url->address.port = tls ? MQTTS_PORT : MQTT_PORT;
    return !url->path[0] || fail(error, "a broker's URL has no path; topics are set by 'prefix'");
}

static bool parse_version(const struct key *key, const char *text, void *field, struct error *error)
{
    (void)key;
    static const char *const words[] = {"3.1.1", "5"};
    int choice = parse_choice(text, words, COUNT_OF(words), error);
    *(bool *)field = choice == 1;
    return choice >= 0;
}

static bool parse_ascii(const struct key *key, const char *text, void *field, struct error *error)
{
    return is_plain_text(text) ? parse_text(key, text, field, error)
                               : fail(error, "expected printable ASCII");
}

static bool parse_prefix(const struct key *key, const char *text, void *field, struct error *error)
{
    if (!is_plain_text(text) || strpbrk(text, "+# ") || text[0] == '$')
        return fail(error, "a topic must be printable ASCII without blanks, '+' or '#', and "
                           "cannot start with '$'");
    if (text[0] == '/' || text[strlen(text) - 1] == '/' || strstr(text, "//"))
        return fail(error, "a '/' may only stand between two levels, as in fleet/north");
    return parse_text(key, text, field, error);
}

static bool parse_whole_seconds(const struct key *key, const char *text, void *field,
                                struct error *error)
{
    double seconds;
    if (!parse_seconds(key, text, &seconds, error))
        return false;
    *(unsigned *)field = (unsigned)ceil(seconds);
    return true;
}

static bool parse_seconds_or_off(const struct key *key, const char *text, void *field,
                                 struct error *error)
{
    *(double *)field = INFINITY;
    return strcasecmp(text, "off") == 0 || parse_seconds(key, text, field, error) ||
           fail(error, "%s, or off", error->message);
}

/* clang-format off */
#define AT(member) OUTPUT_AT(mqtt.member)
static const struct key keys[] = {
    {"url",           parse_broker,         OUTPUT_AT(mqtt),          0, 0, KEY_SECRET | KEY_REQUIRED},
    {"user",          parse_text,           AT(user),                 0, 0, 0},
    {"password",      parse_password,       OUTPUT_AT(mqtt),          0, 0, KEY_SECRET},
    {"password_file", parse_file_name,      AT(password_file),        0, MQTT_PASSWORD_MAX, 0},
    {"ca_file",       parse_file_name,      AT(ca_file),              0, 0, 0},
    {"cert_file",     parse_file_name,      AT(cert_file),            0, 0, 0},
    {"key_file",      parse_file_name,      AT(key_file),             0, 0, 0},
    {"alpn",          parse_ascii,          AT(alpn),                 0, 0, 0},
    {"client_id",     parse_ascii,          AT(client_id),            0, 0, 0},
    {"version",       parse_version,        AT(version_5),            0, 0, 0},
    {"keepalive",     parse_whole_seconds,  AT(keepalive_s),          5, 65535, 0},
    {"max_inflight",  parse_count,          AT(max_inflight),         1, 1000, 0},
    {"publish_rate",  parse_number,         AT(publish_rate),         0, 1000000, 0},
    {"receivers",     parse_receiver_names, OUTPUT_AT(receivers),     0, 0, 0},
    {"prefix",        parse_prefix,         AT(prefix),               0, 0, 0},
    {"qos",           parse_count,          AT(qos),                  0, 2, 0},
    {"retain",        parse_switch,         AT(retain),               0, 0, 0},
    {"estimates",     parse_switch,         AT(estimates),            0, 0, 0},
    {"retain_status", parse_switch,         AT(retain_status),        0, 0, 0},
    {"interval",      parse_seconds,        AT(metering.interval_s),  0, 86400, 0},
    {"distance",      parse_metres,         AT(metering.distance_m),  0, 1000000, 0},
    {"heartbeat",     parse_seconds_or_off, AT(metering.heartbeat_s), 1, 86400, 0},
    {"sky_interval",  parse_seconds_or_off, AT(sky_interval_s),       0, 86400, 0},
    {"spool_size",    parse_bytes,          AT(spool_bytes),          0x1p16, 0x1p31, 0},
    {"spool_sync",    parse_switch,         AT(spool_sync),           0, 0, 0},
    {"memory_queue",  parse_bytes,          AT(memory_queue_bytes),   0x1p16, 0x1p30, 0},
    {"commands",      parse_switch,         AT(commands),             0, 0, 0},
    {"home_assistant",        parse_switch, AT(home_assistant),        0, 0, 0},
    {"home_assistant_prefix", parse_prefix, AT(home_assistant_prefix), 0, 0, 0},
    {"owntracks_user",        parse_name,   AT(owntracks_user),        0, 0, 0},
    {0},
};
/* clang-format on */

static bool finish_login(struct mqtt_config *mqtt, struct error *error)
{
    struct url *url = &mqtt->url;
    if (mqtt->user[0] && url->user[0])
        return fail(error, "the user is given both in the URL and as 'user'");
    unsigned passwords = mqtt->passwords_given + file_is_named(&mqtt->password_file);
    if (passwords > 1)
        return fail(error, "give the password once: in the URL, as 'password' or in "
                           "'password_file'");
    if (mqtt->user[0])
        memcpy(url->user, mqtt->user, sizeof url->user);
    return !passwords || url->user[0] || fail(error, "a password needs a user");
}

static bool finish(void *values, struct error *error)
{
    struct mqtt_config *mqtt = &((struct output_config *)values)->mqtt;
    bool has_cert = file_is_named(&mqtt->cert_file), has_key = file_is_named(&mqtt->key_file);
    if (mqtt->publish_rate > 0 && mqtt->publish_rate < 0.1)
        return fail(error, "'publish_rate' must be at least 0.1 a second, or 0 for no limit");
    if (!mqtt_uses_tls(mqtt) && mqtt->alpn[0])
        return fail(error, "'alpn' is for TLS, so the URL must start with mqtts://");
    if (!mqtt_uses_tls(mqtt) && (file_is_named(&mqtt->ca_file) || has_cert || has_key))
        return fail(error, "certificates are for TLS, so the URL must start with mqtts://");
    if (has_cert != has_key)
        return fail(error, "a client certificate needs both 'cert_file' and 'key_file'");
    return finish_login(mqtt, error);
}

static void write_broker(struct text *out, const struct output_config *output)
{
    url_write(out, &output->mqtt.url);
}

const struct section_type mqtt_section = {
    .name = "mqtt",
    .keys = keys,
    .set_defaults = set_defaults,
    .finish = finish,
    .serves_fixes = true,
    .write_place = write_broker,
};

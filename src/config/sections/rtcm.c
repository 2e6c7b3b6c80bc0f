/* [rtcm] */
#include "config/sections/rtcm.h"

#include "config/sections/output_keys.h"
#include "translate/raw/position.h"

static bool parse_endpoint(const struct key *key, const char *text, void *field,
                           struct error *error)
{
    (void)key;
    return link_spec_parse(text, USE_RTCM_OUTPUT, field, error);
}

static bool parse_position(const struct key *key, const char *text, void *field,
                           struct error *error)
{
    (void)key;
    struct rtcm_style *style = field;
    struct geodetic position;
    if (!geodetic_from_text(text, &position))
        return fail(error, "expected LAT, LON, HEIGHT in degrees and in metres above the "
                           "ellipsoid, as in 48.1173, 11.5167, 592.3");
    style->has_position = true;
    style->position = ecef_from_geodetic(position);
    return true;
}

static bool parse_messages(const struct key *key, const char *text, void *field,
                           struct error *error)
{
    (void)key;
    enum { MSM4, MSM7, EPHEMERIDES };
    static const char *const words[] = {"msm4", "msm7", "ephemerides", "1005"};
    unsigned listed = 0;
    for (char word[16]; next_list_word(&text, word, sizeof word);) {
        int choice = parse_choice(word, words, COUNT_OF(words), error);
        if (choice < 0)
            return fail(error, "%s, not %s", error->message, word);
        listed |= 1u << choice;
    }
    struct rtcm_style *style = field;
    style->msm4 = listed >> MSM4 & 1;
    style->no_ephemerides = !(listed >> EPHEMERIDES & 1);
    return style->msm4 != (listed >> MSM7 & 1) || fail(error, "name either msm4 or msm7");
}

static bool parse_station(const struct key *key, const char *text, void *field, struct error *error)
{
    unsigned station = 0;
    struct key count = {.size = sizeof station, .highest = key->highest};
    bool good = parse_count(&count, text, &station, error);
    *(uint16_t *)field = (uint16_t)station;
    return good;
}

/* clang-format off */
static const struct key keys[] = {
    {"address",       parse_endpoint,  OUTPUT_AT(endpoint),           0, 0, KEY_REQUIRED},
    {"position",      parse_position,  OUTPUT_AT(rtcm.style),         0, 0, 0},
    {"messages",      parse_messages,  OUTPUT_AT(rtcm.style),         0, 0, 0},
    {"station",       parse_station,   OUTPUT_AT(rtcm.style.station), 0, RTCM_STATION_MAX, 0},
    {"password_file", parse_file_name, OUTPUT_AT(rtcm.password_file), 0, URL_PASSWORD_MAX, 0},
    {"ca_file",       parse_file_name, OUTPUT_AT(rtcm.ca_file),       0, 0, 0},
    {"max_rate",      parse_hertz,     OUTPUT_AT(max_rate_hz),        0, 1000, 0},
    {"passthrough",   parse_switch,    OUTPUT_AT(passthrough),        0, 0, 0},
    {"writable",      parse_switch,    OUTPUT_AT(writable),           0, 0, 0},
    FAILOVER_KEYS, CLIENT_KEYS,
    {0},
};
/* clang-format on */

static void set_defaults(void *values)
{
    struct output_config *output = values;
    set_client_defaults(output, MANY_CLIENTS);
    set_failover_defaults(output);
    output->passthrough = true;
}

static bool has_password(const struct output_config *output)
{
    return output->endpoint.password[0] || file_is_named(&output->rtcm.password_file);
}

static bool check_login(const struct output_config *output, struct error *error)
{
    const struct link_spec *url = &output->endpoint;
    bool has_file = file_is_named(&output->rtcm.password_file);
    if (has_file && !url->ntrip_version)
        return fail(error, "'password_file' is for a caster, and %s is not one",
                    link_spec_text(url).text);
    if (has_file && url->password[0])
        return fail(error, "give the password once: in the address, or in 'password_file'");
    if (url->ntrip_version == 1 && !has_password(output))
        return fail(error, "NTRIP 1 needs a password: write ntrip1://:PASSWORD@HOST/MOUNTPOINT, or "
                           "set 'password_file'");
    if (url->kind == LINK_NTRIP_LISTEN && has_password(output) != (url->user[0] != '\0'))
        return fail(error, "a login needs a user, as in ntrip-listen://USER@ADDR:PORT/MOUNTPOINT, "
                           "and a password: after USER and a ':', or in 'password_file'");
    return true;
}

static bool finish(void *values, struct error *error)
{
    const struct output_config *output = values;
    const struct link_spec *url = &output->endpoint;
    if (output->writable)
        return fail(error, "a base takes nothing from its rovers, so it cannot be writable");
    if (file_is_named(&output->rtcm.ca_file) && !url->tls)
        return fail(error, "'ca_file' is for ntrips://, and without that there is no TLS");
    if (url->kind == LINK_NTRIP_LISTEN && strpbrk(url->resource, ";?#%"))
        return fail(error, "our mountpoint cannot have any of ; ? # %%");
    return check_login(output, error);
}

/* Not the user either: a password that lacks its ':' would be taken for one. */
static void write_options(struct text *out, const struct output_config *output)
{
    const struct rtcm_style *style = &output->rtcm.style;
    text_add(out, has_password(output) ? ", with a login" : "");
    text_format(out, ", %sMSM%d%s", output->passthrough ? "the receiver's own RTCM 3 or else " : "",
                style->msm4 ? 4 : 7, style->no_ephemerides ? "" : " with ephemerides");
    if (!style->has_position) {
        text_add(out, ", at its surveyed position");
        return;
    }
    struct geodetic at = geodetic_from_ecef(style->position);
    text_format(out, ", at %.9f, %.9f, %.4f m", at.latitude_deg, at.longitude_deg, at.height_m);
}

bool rtcm_read_password(const struct output_config *output, char password[URL_PASSWORD_MAX + 1],
                        struct error *error)
{
    const struct file_name *file = &output->rtcm.password_file;
    if (!file_is_named(file)) {
        memcpy(password, output->endpoint.password, URL_PASSWORD_MAX + 1);
        return true;
    }
    return file_read_secret(file, password, URL_PASSWORD_MAX + 1, error);
}

const struct section_type rtcm_section = {
    .name = "rtcm",
    .keys = keys,
    .set_defaults = set_defaults,
    .finish = finish,
    .usual_port = NTRIP_PORT,
    .serves_fixes = true,
    .write_place = write_endpoint,
    .write_options = write_options,
};

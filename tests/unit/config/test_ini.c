#include <stdio.h>

#include "config/ini/ini.h"
#include "support/testing.h"

static struct config config;
static char complaints[4096];

static void note(void *context, int line, const char *message)
{
    text_format(context, "%d: %s\n", line, message);
}

static const char *parse(const char *text)
{
    config_free(&config);
    struct text out = text_over(complaints, sizeof complaints);
    bool good = config_parse_ini(&config, text, note, &out);
    assert_int_equal(good, text_length(&out) == 0);
    return text_string(&out);
}

static void values_of_each_kind(UNUSED_STATE)
{
    assert_string_equal(
        parse("[receiver a]\nbaud=4800\nsource=/dev/a\n"
              "on-appear=sbas on\nOn_Appear=version\n"
              "[receiver \"b\"] # spare\nsource = tcp://[::1]:7\ntimeout = 2 min\n"
              "[NMEA plotter]\n  Max Rate = 0.5\n  address = udp://10.0.0.255:2000\n"
              "  sentences = rmc, GGA\n  receivers = B a\n  passthrough = off\n"
              "  client_buffer = 1 MiB ; plenty\n"),
        "");
    assert_int_equal(config.receivers[0].source.baud, 4800);
    assert_string_equal(config.receivers[0].on_appear, "sbas on\nversion\n");
    assert_string_equal(config.receivers[1].source.address.host, "::1");
    assert_near(config.receivers[1].timeout_s, 120, 0);
    const struct output_config *output = &config.outputs[0];
    assert_true(output->endpoint.kind == LINK_UDP && !output->passthrough);
    assert_near(output->max_rate_hz, 0.5, 0);
    assert_int_equal(output->nmea.sentences, 1 << SENTENCE_RMC | 1 << SENTENCE_GGA);
    assert_int_equal(output->receivers.count, 2);
    assert_int_equal(output->client_buffer_bytes, 1 << 20);
}

static void long_lines_and_odd_characters_are_kept_whole(UNUSED_STATE)
{
    static char text[40000];
    snprintf(text, sizeof text, "#%030000d = x\n[gateway]\nstate_dir = '/%0400d ; #'\n", 0, 7);
    assert_string_equal(parse(text), "");
    assert_int_equal(strlen(config.gateway.state_dir), 405);
    parse("[receiver]\nsource=/dev/a\ncorrections=ntrip://me%40x:p@ss/w;rd@caster/M1 # near\n");
    const struct link_spec *url = &config.receivers[0].corrections;
    assert_string_equal(url->user, "me@x");
    assert_string_equal(url->password, "p@ss/w;rd");
    assert_string_equal(url->resource, "M1");
    assert_int_equal(url->address.port, 2101);
}

static void each_mistake_is_named_with_its_line(UNUSED_STATE)
{
    static const char *const cases[][2] = {
        {"[receiver]\non_appear = statc-nav on", "static-nav"},
        {"[nmea]\nsentences = ,", "at least one"},
        {"[gateway]\n[gateway]", "2: there is a [gateway] already"},
        {"[receiver]\nsource=ntrip://u:secret@h/M", "source = ...: a caster is not"},
        {"name = x", "1: 'name' must come under a [section]"},
        {"[gpsd\n", "1: expected [TYPE]"},
        {"[gpsd]\nwritable\n", "2: expected KEY = VALUE"},
        {"[gpsd]\nwritable = maybe", "2: writable = maybe: expected yes or no"},
        {"[gpsd]\naddress =", "2: address = : the value is missing"},
        {"[gpsd]\naddress=1\naddress=2", "3: 'address' is set on line 2 already"},
        {"[gpsd]\nzebra=1", "which has: address, "},
        {"[gpsd]\n[gpsd]", "2: port 2947 is taken by the gpsd output 'gpsd'"},
        {"[nmea]\nmax_rate = 0,5", "with a point for decimals"},
        {"[nmea]\nmax_rate = nan", "expected a number from 0 to 1000"},
        {"[receiver]\nsource=/x\nrecord_size = 1", "from 4096 to 17592186044416 (bytes"},
        {"[nmea]\nmax_clients = 1.5", "whole number"},
        {"[nmea]\nsentences = GGA XDR", "not XDR"},
        {"[sbp]\naddress = udp://h:1\nwritable = yes", "cannot be writable"},
        {"\n[receiver a]\n[nmea]", "2: [receiver] needs 'source'"},
        {"[receiver a+b]\nsource=/x", "1: a name goes into MQTT topics"},
        {"[receiver]\nsource=tcp://h:1\nbaud=4800", "'baud' is for serial ports"},
        {"[receiver]\nsource=/x\ncorrections=ntrip://u:secret@h", "corrections = ...: the mount"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(parse(cases[i][0]), cases[i][1]);
}

static void links_collide_wherever_they_stand(UNUSED_STATE)
{
#define SOURCE(text) "[receiver]\nsource=" text "\n"
    static const char *const cases[][2] = {
        {SOURCE("tcp-listen://a:7") SOURCE("tcp-listen://b:7"), ""},
        {SOURCE("tcp-listen://a:7") SOURCE("tcp-listen://b:7") "[nmea]\naddress=b:7", "port 7 is"},
        {SOURCE("tcp-listen://a:7") SOURCE("tcp-listen://[::]:7"), "port 7 is taken"},
        {SOURCE("tcp-listen://0.0.0.0:7") SOURCE("tcp-listen://a:7"), "port 7 is taken"},
        {SOURCE("gpsd://localhost/a") SOURCE("gpsd://localhost/b"), ""},
        {SOURCE("gpsd://localhost/a") SOURCE("gpsd://localhost/b") "[gpsd]", "port 2947 is taken"},
        {SOURCE("/dev/a") SOURCE("/dev/A") SOURCE("/b/a"), ""},
        {SOURCE("/dev/a") SOURCE("/dev/b") SOURCE("/dev/a"), "the source of another receiver"},
        {SOURCE("file:/a") SOURCE("file:/a") "[nmea]\naddress=file:/./a", "in a circle"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(parse(cases[i][0]), cases[i][1]);
        assert_int_equal(!complaints[0], !cases[i][1][0]);
    }
}

static void unnamed_receivers_get_names_fit_for_a_topic(UNUSED_STATE)
{
    parse("[receiver]\nsource=/a/gps+#\n[receiver]\nsource=/b/gps\n[receiver]\nsource=tcp://h:1\n"
          "[nmea]\nreceivers=h-1\n");
    assert_string_equal(complaints, "");
    assert_string_equal(config.receivers[0].name, "gps");
    assert_string_equal(config.receivers[1].name, "gps-2");
    assert_string_equal(config.receivers[2].name, "h-1");
    config_free(&config);
}

RUN_TESTS(TEST(values_of_each_kind), TEST(long_lines_and_odd_characters_are_kept_whole),
          TEST(each_mistake_is_named_with_its_line), TEST(links_collide_wherever_they_stand),
          TEST(unnamed_receivers_get_names_fit_for_a_topic))

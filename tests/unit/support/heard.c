#include "support/heard.h"

#include "adapters/nmea/frame.h"
#include "adapters/sbp/frame.h"
#include "adapters/sirf/frame.h"

struct heard heard;

static void on_epoch(void *context, const struct epoch *epoch)
{
    (void)context;
    if (epoch->news & NEWS_FIX)
        heard.fix = heard.fixes[heard.fix_count++ % HEARD_FIXES_MAX] = *epoch->fix;
    if (epoch->news & NEWS_SKY) {
        heard.sky = *epoch->sky;
        heard.sky_count++;
    }
    if (epoch->news & NEWS_ATTITUDE) {
        heard.attitude = epoch->fix->attitude;
        heard.attitude_count++;
    }
}

static void on_frame(void *context, const struct frame *frame, bool covered)
{
    (void)context, (void)frame;
    heard.uncovered_count += !covered;
}

static void start(bool live)
{
    memset(&heard, 0, sizeof heard);
    struct calendar calendar = {DATES_AS_SENT, day_from_date(2026, 1, 1), &leap_table_built_in};
    stream_init(&heard.stream, &(struct assembler_setup){live, calendar, NULL, on_epoch, NULL},
                on_frame);
}

void hear_recording(void)
{
    start(false);
}

void hear_live(void)
{
    start(true);
}

void say_bytes(const void *bytes, size_t size)
{
    scanner_feed(&heard.stream.scanner, bytes, size);
}

static void add_hex(struct text *out, const char *hex)
{
    for (hex += strspn(hex, " "); *hex; hex += 2 + strspn(hex + 2, " "))
        text_char(out, (char)(hex_digit_value(hex[0]) * 16 + hex_digit_value(hex[1])));
}

void say_nmea(const char *body)
{
    char buffer[FRAME_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    nmea_begin(&out);
    text_add(&out, body);
    nmea_end(&out, 0);
    say_bytes(buffer, text_length(&out));
}

void say_sirf(const char *payload_hex)
{
    char buffer[FRAME_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    sirf_begin(&out, 0);
    out.at--; /* the id is the payload's first byte */
    add_hex(&out, payload_hex);
    sirf_end(&out, 0);
    say_bytes(buffer, text_length(&out));
}

void say_sbp(uint16_t id, uint16_t sender, const char *payload_hex)
{
    char buffer[FRAME_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    sbp_begin(&out, id, sender);
    add_hex(&out, payload_hex);
    sbp_end(&out, 0);
    say_bytes(buffer, text_length(&out));
}

const struct fix *hear_end(void)
{
    stream_finish(&heard.stream);
    return &heard.fix;
}

const struct satellite *heard_satellite(enum constellation constellation, int number)
{
    for (size_t i = 0; i < heard.sky.count; i++) {
        struct satellite_id id = heard.sky.satellites[i].id;
        if (id.constellation == constellation && id.number == number)
            return &heard.sky.satellites[i];
    }
    return NULL;
}

const char *iso(struct utc time)
{
    static char buffer[32];
    struct text out = text_over(buffer, sizeof buffer);
    if (utc_is_complete(time))
        utc_write_iso(&out, time);
    return text_string(&out);
}

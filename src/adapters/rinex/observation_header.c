#include "adapters/rinex/observations.h"

enum { TYPES_PER_LINE = 13, SLOTS_PER_LINE = 8, LINE_SIZE = 64 };

static const enum constellation in_order[] = {GNSS_GPS,  GNSS_GLONASS, GNSS_GALILEO, GNSS_BEIDOU,
                                              GNSS_QZSS, GNSS_NAVIC,   GNSS_SBAS};

static void add_types(struct text *out, char letter, const struct rinex_signals *signals)
{
    size_t count = 4 * signals->count;
    for (size_t first = 0; first < count; first += TYPES_PER_LINE) {
        char buffer[LINE_SIZE];
        struct text line = text_over(buffer, sizeof buffer);
        if (first == 0)
            text_format(&line, "%c  %3zu", letter, count);
        else
            text_add(&line, "      ");
        for (size_t i = first; i < count && i < first + TYPES_PER_LINE; i++) {
            struct signal_code code = signals->codes[i / 4];
            text_format(&line, " %c%c%c", "CLDS"[i % 4], code.band, code.attribute);
        }
        rinex_line(out, "SYS / # / OBS TYPES", "%s", text_string(&line));
    }
}

static void add_time(struct text *out, const char *label, int64_t ticks)
{
    struct rinex_time at = rinex_time(ticks / RINEX_TICKS_PER_MS);
    rinex_line(out, label, "%6d%6d%6d%6d%6d%5d.%03d%04d     GPS", at.date.year, at.date.month,
               at.date.day, at.time.hour, at.time.minute, at.time.second, at.time.ms,
               (int)(ticks % RINEX_TICKS_PER_MS));
}

static void add_glonass_slots(struct text *out, const struct rinex_contents *contents)
{
    uint32_t left = contents->slots_known;
    do {
        char buffer[LINE_SIZE];
        struct text line = text_over(buffer, sizeof buffer);
        if (left == contents->slots_known)
            text_format(&line, "%3d ", __builtin_popcount(left));
        else
            text_add(&line, "    ");
        for (int i = 0; i < SLOTS_PER_LINE && left; i++, left &= left - 1)
            text_format(&line, "R%02d %2d ", __builtin_ctz(left) + 1,
                        contents->channels[__builtin_ctz(left)]);
        rinex_line(out, "GLONASS SLOT / FRQ #", "%s", text_string(&line));
    } while (left);
}

static void add_glonass_biases(struct text *out, const double biases_m[GLONASS_BIAS_COUNT])
{
    static const char *const names[GLONASS_BIAS_COUNT] = {"C1C", "C1P", "C2C", "C2P"};
    char buffer[LINE_SIZE];
    struct text line = text_over(buffer, sizeof buffer);
    for (size_t i = 0; i < GLONASS_BIAS_COUNT; i++) {
        if (isnan(biases_m[i]))
            text_format(&line, " %s %8s", names[i], "");
        else
            text_format(&line, " %s %8.3f", names[i], biases_m[i]);
    }
    rinex_line(out, "GLONASS COD/PHS/BIS", "%s", text_string(&line));
}

/* The standard wants these lines even where nothing is known of what they tell. */
static void add_station(struct text *out, const struct rinex_contents *contents)
{
    rinex_line(out, "MARKER NAME", "UNKNOWN");
    rinex_line(out, "OBSERVER / AGENCY", " ");
    rinex_line(out, "REC # / TYPE / VERS", "%40s%s", "", contents->firmware);
    rinex_line(out, "ANT # / TYPE", " ");
    if (contents->has_position)
        rinex_line(out, "APPROX POSITION XYZ", "%14.4f%14.4f%14.4f", contents->position.x,
                   contents->position.y, contents->position.z);
    rinex_line(out, "ANTENNA: DELTA H/E/N", "%14.4f%14.4f%14.4f", 0.0, 0.0, 0.0);
}

void rinex_observation_header(struct text *out, const struct rinex_contents *contents,
                              struct utc created)
{
    unsigned constellations = 0;
    for (size_t i = 0; i < GNSS_COUNT; i++)
        constellations |= (unsigned)(contents->systems[i].count > 0) << i;
    rinex_begin_header(out, "OBSERVATION DATA", constellations, created);
    add_station(out, contents);
    for (size_t i = 0; i < COUNT_OF(in_order); i++)
        add_types(out, rinex_letter(in_order[i]), &contents->systems[in_order[i]]);
    rinex_line(out, "SIGNAL STRENGTH UNIT", "DBHZ");
    add_time(out, "TIME OF FIRST OBS", contents->first_ticks);
    add_time(out, "TIME OF LAST OBS", contents->last_ticks);
    /* A system's letter alone: whether the receiver shifted quarter cycles is not known. */
    for (size_t i = 0; i < COUNT_OF(in_order); i++)
        if (constellations >> in_order[i] & 1)
            rinex_line(out, "SYS / PHASE SHIFT", "%c", rinex_letter(in_order[i]));
    if (constellations >> GNSS_GLONASS & 1) {
        add_glonass_slots(out, contents);
        add_glonass_biases(out, contents->glonass_biases_m);
    }
    rinex_line(out, "LEAP SECONDS", "%6d", contents->leap_count);
    rinex_line(out, "END OF HEADER", " ");
}

#include "adapters/health.h"

#include <inttypes.h>

#include "adapters/sbp/frame.h"
#include "adapters/sbp/layouts.h"

enum { MID_ERROR = 10, MID_INTERFERENCE = 92, SID_GPS_TONES = 1, SID_GLONASS_TONES = 3 };
enum { MSG_LOG = 0x0401 };
enum { TONES = 8 };

#define ANTENNA_SHORT (UINT32_C(1) << 30)
#define ANTENNA_PRESENT (UINT32_C(1) << 31)

/* Those at LEVEL_INFO are routine: a sound receiver sends them while its signals are weak. */
static const struct sirf_error {
    uint16_t id;
    enum log_level level;
    const char *meaning;
} sirf_errors[] = {
    {2, LEVEL_INFO, "a satellite's subframe failed its parity check"},
    {9, LEVEL_INFO, "no position for an acquired satellite"},
    {10, LEVEL_WARNING, "a pseudorange is out of bounds"},
    {11, LEVEL_WARNING, "a Doppler frequency is out of bounds"},
    {12, LEVEL_INFO, "an ephemeris is over two hours old"},
    {13, LEVEL_WARNING, "the stored position is bad"},
    {4097, LEVEL_ERROR, "the oscillator lost its lock"},
    {4099, LEVEL_WARNING, "restarting after a false acquisition"},
    {4104, LEVEL_WARNING, "battery-backed memory failed its checksum"},
    {4105, LEVEL_WARNING, "the real-time clock is invalid"},
    {4106, LEVEL_INFO, "position not saved: the speed is too high"},
    {4107, LEVEL_INFO, "position not saved: there is no full fix"},
    {8193, LEVEL_ERROR, "out of serial buffers"},
    {8194, LEVEL_WARNING, "the one-second task overran"},
    {8195, LEVEL_ERROR, "the memory test failed"},
    {8196, LEVEL_ERROR, "watchdog time-out or processor exception"},
};

const char *health_kind_name(enum health_kind kind)
{
    static const char *const names[HEALTH_KIND_COUNT] = {
        [HEALTH_ERROR] = "error",     [HEALTH_LOG] = "log",
        [HEALTH_SYSTEM] = "system",   [HEALTH_INTERFERENCE] = "interference",
        [HEALTH_ANTENNA] = "antenna",
    };
    return names[kind];
}

static struct text begin(struct health_report *report, enum health_kind kind, enum log_level level)
{
    *report = (struct health_report){.kind = kind, .level = level};
    return text_over(report->text, sizeof report->text);
}

static bool end(struct text *text)
{
    text_string(text);
    return true;
}

static bool take_number(struct cursor *payload, size_t size, uint32_t *value)
{
    const uint8_t *at = cursor_take(payload, size);
    if (at)
        *value = (uint32_t)bytes_load(at, size, MSB_FIRST);
    return at;
}

static struct sirf_error sirf_error_with(uint16_t id)
{
    for (size_t i = 0; i < COUNT_OF(sirf_errors); i++)
        if (sirf_errors[i].id == id)
            return sirf_errors[i];
    return (struct sirf_error){id, LEVEL_WARNING, "not in the manuals"};
}

static bool check_error(struct cursor payload, struct health_memory *memory,
                        struct health_report *report)
{
    uint32_t id, count, value;
    if (!cursor_take(&payload, 1) || !take_number(&payload, 2, &id) ||
        !take_number(&payload, 2, &count))
        return false;
    struct sirf_error error = sirf_error_with((uint16_t)id);
    /* A receiver without a fix repeats 4107 every second. */
    if (error.level == LEVEL_INFO) {
        if (memory->routine_error_id == error.id)
            return false;
        memory->routine_error_id = error.id;
    }
    struct text text = begin(report, HEALTH_ERROR, error.level);
    text_format(&text, "error %u: %s", error.id, error.meaning);
    for (uint32_t i = 0; i < count && take_number(&payload, 4, &value); i++)
        text_format(&text, "%s %" PRIu32, i ? "," : "; data", value);
    return end(&text);
}

/* All the frequencies come first, then all the levels. */
static bool take_strongest_tone(struct cursor *payload, uint32_t *strongest_hz)
{
    uint32_t hz[TONES], level, highest = 0;
    for (size_t i = 0; i < TONES; i++)
        if (!take_number(payload, 4, &hz[i]))
            return false;
    *strongest_hz = 0;
    for (size_t i = 0; i < TONES; i++) {
        if (!take_number(payload, 2, &level))
            return false;
        if (hz[i] && level > highest) {
            highest = level;
            *strongest_hz = hz[i];
        }
    }
    return true;
}

/* The strongest tone changes from one report to the next, so only its presence is news. */
static bool check_interference(struct cursor payload, struct health_memory *memory,
                               struct health_report *report)
{
    static const char *const paths[] = {"GPS", "GLONASS or BeiDou"};
    uint32_t sub_id, hz;
    if (!cursor_take(&payload, 1) || !take_number(&payload, 1, &sub_id) ||
        (sub_id != SID_GPS_TONES && sub_id != SID_GLONASS_TONES) ||
        !take_strongest_tone(&payload, &hz))
        return false;
    uint32_t *known_hz = memory->interference_hz;
    size_t path = sub_id == SID_GLONASS_TONES;
    bool changed = !known_hz[path] != !hz;
    known_hz[path] = hz;
    if (!changed)
        return false;
    bool jammed = known_hz[0] || known_hz[1];
    struct text text = begin(report, HEALTH_INTERFERENCE, jammed ? LEVEL_WARNING : LEVEL_INFO);
    text_add(&text, jammed ? "CW interference" : "the CW interference has ended");
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (known_hz[i])
            text_format(&text, "%s at %.3f MHz (%s)", i && known_hz[0] ? " and" : "",
                        known_hz[i] / 1e6, paths[i]);
    return end(&text);
}

static bool check_log(struct cursor payload, struct health_report *report)
{
    static const enum log_level levels[8] = {LEVEL_ERROR,   LEVEL_ERROR, LEVEL_ERROR, LEVEL_ERROR,
                                             LEVEL_WARNING, LEVEL_INFO,  LEVEL_INFO,  LEVEL_DEBUG};
    const uint8_t *level = cursor_take(&payload, 1);
    while (payload.left && payload.at[payload.left - 1] <= ' ')
        payload.left--;
    if (!level || !payload.left)
        return false;
    struct text text = begin(report, HEALTH_LOG, levels[*level % COUNT_OF(levels)]);
    text_printable(&text, (const char *)payload.at, payload.left);
    return end(&text);
}

static bool check_system(uint32_t flags, struct health_memory *memory, struct health_report *report)
{
    static const char *const faults_by_bit[] = {"system", "I/O", "SwiftNAP"};
    flags &= (1U << COUNT_OF(faults_by_bit)) - 1;
    if (flags == memory->system_flags)
        return false;
    memory->system_flags = flags;
    struct text text = begin(report, HEALTH_SYSTEM, flags ? LEVEL_ERROR : LEVEL_INFO);
    for (size_t bit = 0; bit < COUNT_OF(faults_by_bit); bit++)
        if (flags >> bit & 1)
            text_format(&text, "%s%s error", text_length(&text) ? ", " : "", faults_by_bit[bit]);
    if (!flags)
        text_add(&text, "the error flags have cleared");
    return end(&text);
}

static bool check_antenna(uint32_t flags, struct health_memory *memory,
                          struct health_report *report)
{
    flags &= ANTENNA_SHORT | ANTENNA_PRESENT;
    if (memory->antenna_known && flags == memory->antenna_flags)
        return false;
    /* A receiver with an antenna of its own never has an external one: only losing it is bad. */
    bool lost = memory->antenna_flags & ~flags & ANTENNA_PRESENT;
    memory->antenna_known = true;
    memory->antenna_flags = flags;
    bool shorted = flags & ANTENNA_SHORT;
    enum log_level level = shorted ? LEVEL_ERROR : lost ? LEVEL_WARNING : LEVEL_INFO;
    struct text text = begin(report, HEALTH_ANTENNA, level);
    if (shorted)
        text_add(&text, "short circuit at the external antenna");
    else
        text_add(&text, flags ? "external antenna present" : "no external antenna detected");
    return end(&text);
}

/* When both kinds of flag change at once, the antenna's turn comes with the next heartbeat. */
static bool check_heartbeat(struct cursor payload, struct health_memory *memory,
                            struct health_report *report)
{
    struct sbp_heartbeat heartbeat;
    return sbp_heartbeat_read(&payload, &heartbeat) &&
           (check_system((uint32_t)heartbeat.flags, memory, report) ||
            check_antenna((uint32_t)heartbeat.flags, memory, report));
}

bool health_check(const struct frame *frame, struct health_memory *memory,
                  struct health_report *report)
{
    if (frame->protocol == PROTOCOL_SIRF) {
        if (frame->id == MID_ERROR)
            return check_error(frame->payload, memory, report);
        if (frame->id == MID_INTERFERENCE)
            return check_interference(frame->payload, memory, report);
    } else if (frame->protocol == PROTOCOL_SBP) {
        /* A Piksi logs as sender 0 while it boots, so that one is not taken for a base here. */
        if (frame->id == MSG_LOG)
            return check_log(frame->payload, report);
        if (frame->id == MSG_HEARTBEAT && frame->sender != SBP_SENDER_BASE)
            return check_heartbeat(frame->payload, memory, report);
    }
    return false;
}

#include "adapters/sirf/health.h"

#include <inttypes.h>

#include "adapters/sirf/health_layouts.h"

/* Those at LEVEL_INFO are routine: a sound receiver sends them while its signals are weak. */
static const struct known_error {
    uint16_t id;
    enum log_level level;
    const char *meaning;
} known_errors[] = {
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

static struct known_error error_with(uint16_t id)
{
    for (size_t i = 0; i < COUNT_OF(known_errors); i++)
        if (known_errors[i].id == id)
            return known_errors[i];
    return (struct known_error){id, LEVEL_WARNING, "not in the manuals"};
}

static bool check_error(struct cursor payload, struct sirf_health *memory,
                        struct health_report *report)
{
    struct sirf_error m;
    if (!sirf_error_read(&payload, &m))
        return false;
    struct known_error error = error_with((uint16_t)m.error_id);
    /* A receiver without a fix repeats 4107 every second. */
    if (error.level == LEVEL_INFO) {
        if (memory->routine_error_id == error.id)
            return false;
        memory->routine_error_id = error.id;
    }
    struct text text = health_begin(report, HEALTH_ERROR, error.level);
    text_format(&text, "error %u: %s", error.id, error.meaning);
    struct sirf_error_value value;
    for (int64_t i = 0; i < m.count && sirf_error_value_read(&payload, &value); i++)
        text_format(&text, "%s %" PRId64, i ? "," : "; data", value.values);
    return health_end(&text);
}

static bool take_strongest_tone(struct cursor *payload, uint32_t *strongest_hz)
{
    struct osp_tone_frequency tones[OSP_TONES];
    for (size_t i = 0; i < OSP_TONES; i++)
        if (!osp_tone_frequency_read(payload, &tones[i]))
            return false;
    int64_t highest = 0;
    *strongest_hz = 0;
    for (size_t i = 0; i < OSP_TONES; i++) {
        struct osp_tone_level level;
        if (!osp_tone_level_read(payload, &level))
            return false;
        if (tones[i].frequencies && level.cn0 > highest) {
            highest = level.cn0;
            *strongest_hz = (uint32_t)tones[i].frequencies;
        }
    }
    return true;
}

/* From the sub-id on. Path 0 is that of GPS. */
static bool read_tones(struct cursor payload, unsigned *path, uint32_t *strongest_hz)
{
    const uint8_t *sub_id = cursor_take(&payload, 1);
    if (!sub_id || (*sub_id != SID_GPS_TONES && *sub_id != SID_GLONASS_TONES))
        return false;
    *path = *sub_id == SID_GLONASS_TONES;
    return take_strongest_tone(&payload, strongest_hz);
}

/* The strongest tone changes from one report to the next, so only its presence is news. */
static bool check_interference(struct cursor payload, struct sirf_health *memory,
                               struct health_report *report)
{
    static const char *const paths[] = {"GPS", "GLONASS or BeiDou"};
    unsigned path;
    uint32_t hz;
    if (!read_tones(payload, &path, &hz))
        return false;
    uint32_t *known_hz = memory->interference_hz;
    bool changed = !known_hz[path] != !hz;
    known_hz[path] = hz;
    if (!changed)
        return false;
    bool jammed = known_hz[0] || known_hz[1];
    struct text text =
        health_begin(report, HEALTH_INTERFERENCE, jammed ? LEVEL_WARNING : LEVEL_INFO);
    text_add(&text, jammed ? "CW interference" : "the CW interference has ended");
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (known_hz[i])
            text_format(&text, "%s at %.3f MHz (%s)", i && known_hz[0] ? " and" : "",
                        known_hz[i] / 1e6, paths[i]);
    return health_end(&text);
}

bool sirf_check_health(const struct frame *frame, struct health_memory *memory,
                       struct health_report *report)
{
    struct cursor payload = frame->payload;
    cursor_take(&payload, 1); /* the id */
    if (frame->id == MID_ERROR)
        return check_error(payload, &memory->sirf, report);
    return frame->id == MID_INTERFERENCE && check_interference(payload, &memory->sirf, report);
}

/* The manuals give no level at which a tone is critical. */
bool sirf_read_conditions(const struct frame *frame, struct health_memory *memory,
                          struct testimony *testimony)
{
    (void)memory;
    struct cursor payload = frame->payload;
    cursor_take(&payload, 1); /* the id */
    unsigned path;
    uint32_t hz;
    if (frame->id != MID_INTERFERENCE || !read_tones(payload, &path, &hz))
        return false;
    *testimony = (struct testimony){.witness = path};
    testimony->says.states[CONDITION_INTERFERENCE] = hz ? INTERFERENCE_WARNING : INTERFERENCE_NONE;
    return true;
}

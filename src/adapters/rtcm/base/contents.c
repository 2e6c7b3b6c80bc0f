#include "adapters/rtcm/base/contents.h"

#include "adapters/rtcm/frame.h"
#include "translate/utc.h"

enum { FORGOTTEN_AFTER_MS = 125000, COUNTED_FOR_MS = 10000 };

/* NULL if there is no room for another type. */
static struct rtcm_entry *entry_for(struct rtcm_contents *contents, uint16_t type)
{
    size_t at = 0;
    while (at < contents->count && contents->entries[at].type < type)
        at++;
    struct rtcm_entry *entry = contents->entries + at;
    if (at < contents->count && entry->type == type)
        return entry;
    if (contents->count == CONTENTS_TYPES_MAX)
        return NULL;
    memmove(entry + 1, entry, (contents->count++ - at) * sizeof *entry);
    *entry = (struct rtcm_entry){.type = type};
    return entry;
}

/* Observations go by their own time, since bytes may arrive late or in bursts. */
static int64_t ms_since(const struct rtcm_entry *entry, const struct rtcm_summary *summary,
                        int64_t now_ms)
{
    if (summary->topic == RTCM_OBSERVATIONS && entry->latest.topic == RTCM_OBSERVATIONS) {
        int32_t ms = ms_of_day_between((int32_t)(entry->latest.time_ms % DAY_MS),
                                       (int32_t)(summary->time_ms % DAY_MS));
        if (ms > 0 && ms < FORGOTTEN_AFTER_MS)
            return ms;
    }
    return now_ms - entry->seen_ms;
}

static void note_frame(struct rtcm_contents *contents, const struct frame *frame, int64_t now_ms)
{
    struct rtcm_entry *entry = entry_for(contents, frame->id);
    if (!entry)
        return;
    struct rtcm_summary summary = rtcm_summarize(frame);
    /* Many signals take several messages of one type. */
    bool is_same_epoch = entry->seen_ms && summary.topic == RTCM_OBSERVATIONS &&
                         summary.time_ms == entry->latest.time_ms;
    if (is_same_epoch && entry->latest.carriers > summary.carriers)
        summary.carriers = entry->latest.carriers;
    /* Ephemerides take turns, so the time between two says nothing of any one satellite. */
    if (entry->seen_ms && !is_same_epoch && summary.topic != RTCM_EPHEMERIS)
        entry->interval_ms = ms_since(entry, &summary, now_ms);
    entry->latest = summary;
    entry->seen_ms = now_ms;
}

void contents_note(struct rtcm_contents *contents, const uint8_t *frames, size_t size,
                   int64_t now_ms)
{
    if (!contents->counting_since_ms)
        contents->counting_since_ms = now_ms;
    contents->counted_bytes += size;
    struct frame frame;
    for (size_t at = 0; at < size && rtcm_match(frames + at, size - at, &frame) == MATCH_FRAME;
         at += frame.size)
        note_frame(contents, &frame, now_ms);
}

void contents_review(struct rtcm_contents *contents, int64_t now_ms)
{
    size_t kept = 0;
    for (size_t i = 0; i < contents->count; i++)
        if (now_ms - contents->entries[i].seen_ms < FORGOTTEN_AFTER_MS)
            contents->entries[kept++] = contents->entries[i];
    contents->count = kept;
    int64_t counted_ms = now_ms - contents->counting_since_ms;
    if (!contents->counting_since_ms || counted_ms < COUNTED_FOR_MS)
        return;
    contents->bits_per_second = (unsigned)((int64_t)contents->counted_bytes * 8000 / counted_ms);
    contents->counting_since_ms = now_ms;
    contents->counted_bytes = 0;
}

void contents_write_types(const struct rtcm_contents *contents, struct text *out)
{
    for (size_t i = 0; i < contents->count; i++) {
        const struct rtcm_entry *entry = &contents->entries[i];
        text_format(out, "%s%u", i ? "," : "", entry->type);
        if (entry->interval_ms) /* source tables have only whole seconds */
            text_format(out, "(%.0f)", fmax(1, (double)entry->interval_ms / 1000));
    }
}

void contents_write_constellations(const struct rtcm_contents *contents, struct text *out)
{
    static const struct {
        enum constellation constellation;
        const char *name;
    } names[] = {{GNSS_GPS, "GPS"},    {GNSS_GLONASS, "GLO"}, {GNSS_GALILEO, "GAL"},
                 {GNSS_BEIDOU, "BDS"}, {GNSS_QZSS, "QZS"},    {GNSS_NAVIC, "IRS"},
                 {GNSS_SBAS, "SBAS"}};
    unsigned observed = 0;
    for (size_t i = 0; i < contents->count; i++)
        if (contents->entries[i].latest.topic == RTCM_OBSERVATIONS)
            observed |= 1u << contents->entries[i].latest.constellation;
    for (size_t i = 0, written = 0; i < COUNT_OF(names); i++)
        if (observed >> names[i].constellation & 1)
            text_format(out, "%s%s", written++ ? "+" : "", names[i].name);
}

const char *contents_format(const struct rtcm_contents *contents)
{
    for (size_t i = 0; i < contents->count; i++)
        if (contents->entries[i].latest.is_msm)
            return "RTCM 3.2";
    return "RTCM 3";
}

unsigned contents_carriers(const struct rtcm_contents *contents)
{
    unsigned most = 0;
    for (size_t i = 0; i < contents->count; i++)
        if (contents->entries[i].latest.carriers > most)
            most = contents->entries[i].latest.carriers;
    return most;
}

#include "adapters/corrections/guard.h"

#include "adapters/adapter.h"

/* A SiRF receiver may be less particular about its sentences than our framer is. */
static enum match match_command(const uint8_t *bytes, size_t size, struct frame *frame)
{
    static const char sirf_sentence[5] = "$PSRF";
    if (size >= sizeof sirf_sentence && memcmp(bytes, sirf_sentence, sizeof sirf_sentence) == 0) {
        frame->size = sizeof sirf_sentence;
        return MATCH_FRAME;
    }
    bool is_rtcm = protocol_starting_with(bytes[0]) == PROTOCOL_RTCM;
    return is_rtcm ? MATCH_NONE : frame_match(bytes, size, frame);
}

/* Also finds the first byte at which a command may have begun that is not over yet. */
static bool holds_command(const struct guard *guard, size_t size, size_t *open_at)
{
    *open_at = size;
    for (size_t at = size; at-- > 0;) {
        struct frame frame;
        enum match match = match_command(guard->window + at, size - at, &frame);
        if (match == MATCH_PARTIAL)
            *open_at = at;
        if (match != MATCH_FRAME)
            continue;
        bool is_candidate = at == guard->open_size && at + frame.size == size;
        bool was_written = at + frame.size <= guard->open_size;
        if (!is_candidate && !was_written)
            return true;
    }
    return false;
}

bool guard_pass(struct guard *guard, const struct correction *correction, struct text *out)
{
    struct text candidate = text_over((char *)guard->window + guard->open_size, CORRECTION_MAX + 1);
    uint32_t last_word = guard->last_rtcm2_word;
    if (correction->format == FORMAT_RTCM2)
        rtcm2_write(&candidate, correction->bytes, correction->size, &last_word);
    else
        text_bytes(&candidate, correction->bytes, correction->size);
    size_t size = guard->open_size + text_length(&candidate), open_at;
    if (candidate.overflowed || holds_command(guard, size, &open_at))
        return false;
    text_bytes(out, candidate.start, text_length(&candidate));
    guard->last_rtcm2_word = last_word;
    guard->open_size = size - open_at;
    memmove(guard->window, guard->window + open_at, guard->open_size);
    return true;
}

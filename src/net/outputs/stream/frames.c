#include "net/outputs/stream/frames.h"

#include "adapters/adapter.h"
#include "adapters/scanner.h"

size_t frames_first_size(const uint8_t *frames, size_t size)
{
    struct frame frame;
    size_t at = 0;
    while (at < size && label_match(frames + at, size - at, &frame) == MATCH_FRAME)
        at += frame.size;
    if (at == size || frame_match(frames + at, size - at, &frame) != MATCH_FRAME)
        return size;
    return at + frame.size + strlen(frame_line_end(&frame));
}

size_t frames_count(const uint8_t *frames, size_t size)
{
    size_t count = 0;
    for (size_t at = 0; at < size; at += frames_first_size(frames + at, size - at))
        count++;
    return count;
}

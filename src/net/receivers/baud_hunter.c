#include "net/receivers/baud_hunter.h"

#include "adapters/frame.h"
#include "base/serial_line.h"
#include "config/baud.h"

enum {
    CYCLE_MS = 1100, /* in which a receiver says something */
    NOISE_LOCKED_MS = 2000,
    NOISE_LOCKED_MIN = 16, /* fewer bytes are a glitch, as when a receiver falls asleep */
    USUAL_FRAME_BYTES = 200,
};

void baud_hunter_start(struct baud_hunter *hunter, int64_t now_ms)
{
    *hunter = (struct baud_hunter){.since_ms = now_ms};
}

void baud_hunter_saw_bytes(struct baud_hunter *hunter, size_t count, int64_t now_ms)
{
    if (hunter->locked && hunter->noise < NOISE_LOCKED_MIN)
        hunter->since_ms = now_ms;
    hunter->noise += count;
}

void baud_hunter_saw_frame(struct baud_hunter *hunter)
{
    *hunter = (struct baud_hunter){.locked = true};
}

static bool is_wrong(const struct baud_hunter *hunter, unsigned baud, int64_t now_ms)
{
    int64_t frame_ms = serial_line_ms(USUAL_FRAME_BYTES, baud);
    int64_t waited_ms = now_ms - hunter->since_ms;
    /* Once locked, silence is no reason to leave: receivers sleep to save power. */
    if (hunter->locked)
        return hunter->noise >= NOISE_LOCKED_MIN && waited_ms >= NOISE_LOCKED_MS + frame_ms;
    return hunter->noise > 2 * FRAME_MAX || waited_ms >= CYCLE_MS + frame_ms;
}

unsigned baud_hunter_advise(struct baud_hunter *hunter, unsigned baud, int64_t now_ms)
{
    if (!is_wrong(hunter, baud, now_ms))
        return 0;
    size_t at = hunter->next % HUNTED_BAUD_COUNT;
    if (serial_bauds[at] == baud)
        at = (at + 1) % HUNTED_BAUD_COUNT;
    *hunter = (struct baud_hunter){.next = at + 1, .since_ms = now_ms};
    return serial_bauds[at];
}

#include "net/outputs/stream/ration.h"

#include "adapters/scanner.h"
#include "base/serial_line.h"
#include "config/baud.h"
#include "net/outputs/stream/frames.h"

enum {
    LONGEST_CYCLE_MS = 1000,
    SAME_EPOCH_MS = 20,     /* a receiver's own frames for one position may come one by one */
    POSITION_WAIT_MS = 250, /* behind the one before it */
    MOTION_DELAY_MS = 500,  /* by which it may hold up the next position */
    INSTRUMENT_DELAY_MS = 300,
    BURST_MS = 400, /* which the rest may always fill, so that a sky fits between quick epochs */
    STALLED_MS = 2000,
    GROUPS_MAX = 128,
};

/* Frames that go together or not at all. */
struct group {
    size_t size, frames;
    enum worth worth;
    bool continues; /* one that was offered earlier */
    bool is_vital, admitted;
};

static double ms_for(size_t bytes, unsigned baud)
{
    return (double)bytes * LINE_BITS_PER_BYTE * 1000 / baud;
}

/* The frame may have something in front of it, as a TAG block. */
static struct frame_worth worth_of_frame(const struct ration *ration, const uint8_t *bytes,
                                         size_t size)
{
    struct frame frame;
    for (size_t at = 0; ration->worth_of && at < size; at++)
        if (frame_match(bytes + at, size - at, &frame) == MATCH_FRAME)
            return ration->worth_of(&frame);
    return (struct frame_worth){WORTH_INSTRUMENT, .name = "some messages"};
}

static void add_name(struct demand *demand, const char *name)
{
    size_t used = strlen(demand->names);
    if (strstr(demand->names, name) || used + strlen(name) + 2 >= sizeof demand->names)
        return;
    struct text names = text_over(demand->names + used, sizeof demand->names - used);
    text_add(&names, ", ");
    text_add(&names, name);
    text_string(&names);
}

static size_t gather(struct ration *ration, const uint8_t *frames, size_t size,
                     struct group *groups)
{
    size_t count = 0;
    for (size_t length; size > 0 && count < GROUPS_MAX; frames += length, size -= length) {
        length = frames_first_size(frames, size);
        struct frame_worth worth = worth_of_frame(ration, frames, length);
        worth.continues |= ration->is_continued[worth.worth];
        ration->is_continued[worth.worth] = worth.is_continued;
        if (!worth.continues || count == 0 || groups[count - 1].worth != worth.worth)
            groups[count++] = (struct group){
                .worth = worth.worth, .continues = worth.continues, .is_vital = worth.is_vital};
        groups[count - 1].size += length;
        groups[count - 1].frames++;
        add_name(&ration->demand[worth.worth], worth.name);
    }
    return count;
}

static double next_position_ms(const struct ration *ration, const struct line_state *line)
{
    int64_t cycle_ms =
        line->cycle_ms > 0 && line->cycle_ms < LONGEST_CYCLE_MS ? line->cycle_ms : LONGEST_CYCLE_MS;
    int64_t due_ms = ration->position_ms + cycle_ms;
    if (line->now_ms > due_ms + LONGEST_CYCLE_MS)
        return (double)(line->now_ms + LONGEST_CYCLE_MS); /* the line carries none */
    return (double)(due_ms > line->now_ms ? due_ms : line->now_ms);
}

/* By when a group must have left. */
static double deadline_ms(const struct ration *ration, const struct line_state *line,
                          enum worth worth)
{
    double now_ms = (double)line->now_ms, due_ms = next_position_ms(ration, line);
    if (worth == WORTH_MOTION)
        return due_ms + MOTION_DELAY_MS;
    if (worth == WORTH_INSTRUMENT)
        return due_ms + INSTRUMENT_DELAY_MS;
    return now_ms + fmax(due_ms - now_ms, BURST_MS) * (1 - ration->urgent_share);
}

/* It waits for anything of less worth that is on its way, and only gives way to its own kind. */
static bool admits_position(struct ration *ration, const struct line_state *line)
{
    if (ration->position_ms && line->now_ms - ration->position_ms < SAME_EPOCH_MS)
        return ration->admitted[WORTH_POSITION];
    ration->position_ms = line->now_ms;
    ration->demand[WORTH_POSITION].batches++;
    return ration->position_done_ms - (double)line->now_ms <= POSITION_WAIT_MS;
}

static bool admits(struct ration *ration, const struct line_state *line, const struct group *group)
{
    if (!line->baud || group->is_vital)
        return group->worth == WORTH_POSITION || group->is_vital;
    bool is_moving = ration->busy_until_ms - (double)line->now_ms < STALLED_MS;
    if (group->worth == WORTH_POSITION && !group->continues)
        return admits_position(ration, line) && is_moving;
    if (group->worth != WORTH_INSTRUMENT && !ration->admitted[WORTH_POSITION] &&
        line->now_ms - ration->position_ms < SAME_EPOCH_MS)
        return false; /* the rest of an epoch that is skipped */
    if (group->continues)
        return ration->admitted[group->worth] && is_moving;
    return ration->busy_until_ms + ms_for(group->size, line->baud) <=
           deadline_ms(ration, line, group->worth);
}

static void judge(struct ration *ration, const struct line_state *line, struct group *group)
{
    if (line->has_receiver && group->worth == WORTH_PRIVATE)
        return;
    ration->demand[group->worth].bytes += group->size;
    if (group->worth <= WORTH_INSTRUMENT && line->now_ms - ration->position_ms >= SAME_EPOCH_MS)
        ration->urgent_bytes += group->worth == WORTH_POSITION ? 0 : group->size;
    group->admitted = ration->admitted[group->worth] = admits(ration, line, group);
    if (!group->admitted)
        ration->left_out += group->frames;
    else if (line->baud)
        ration->busy_until_ms += ms_for(group->size, line->baud);
    if (group->admitted && group->worth == WORTH_POSITION)
        ration->position_done_ms = ration->busy_until_ms;
}

void ration_offer(struct ration *ration, const struct line_state *line, const uint8_t *frames,
                  size_t size, ration_writer *write, void *context)
{
    /* By our own count too, since a USB adapter does not tell what waits inside it. */
    if (line->baud)
        ration->busy_until_ms =
            fmax(ration->busy_until_ms, (double)line->now_ms + ms_for(line->unsent, line->baud));
    if (!ration->counting_since_ms)
        ration->counting_since_ms = line->now_ms;
    const uint8_t *end = frames + size, *run = frames;
    while (frames < end) {
        struct group groups[GROUPS_MAX];
        size_t count = gather(ration, frames, (size_t)(end - frames), groups);
        for (enum worth worth = 0; worth < WORTH_COUNT; worth++)
            for (size_t i = 0; i < count; i++)
                if (groups[i].worth == worth)
                    judge(ration, line, &groups[i]);
        for (size_t i = 0; i < count; frames += groups[i++].size) {
            if (groups[i].admitted)
                continue;
            if (frames > run)
                write(context, run, (size_t)(frames - run));
            run = frames + groups[i].size;
        }
    }
    if (end > run)
        write(context, run, (size_t)(end - run));
}

static unsigned slowest_baud_above(double needed)
{
    unsigned best = 0;
    for (size_t i = 0; i < BAUD_COUNT; i++)
        if (serial_bauds[i] > needed && (!best || serial_bauds[i] < best))
            best = serial_bauds[i];
    return best;
}

/* `shares` are of the line's speed. */
static void advise(const struct ration *ration, const double *shares, double seconds, unsigned baud,
                   struct text *out)
{
    const double room = 0.95;
    double total = 0;
    size_t named = 0;
    text_format(out, "%u baud is too slow for all of it, so position goes first; ", baud);
    if (shares[WORTH_POSITION] > room) {
        double hz = (double)ration->demand[WORTH_POSITION].batches / seconds * room /
                    shares[WORTH_POSITION];
        text_format(out, "set max_rate = %g and ", hz >= 1 ? floor(hz) : 0.5);
    }
    for (enum worth worth = 0; worth < WORTH_COUNT; worth++) {
        total += shares[worth];
        /* A sky is sent in one piece, so it may not fit even though its average would. */
        bool fits = total <= room && ration->admitted[worth];
        if (worth != WORTH_POSITION && shares[worth] > 0 && !fits)
            text_format(out, "%s%s", named++ ? ", " : "leave out ",
                        ration->demand[worth].names + strlen(", "));
    }
    if (!named)
        text_add(out, "send less at once");
    if (ration->thinning_keys)
        text_format(out, " (see the keys %s)", ration->thinning_keys);
    unsigned enough = slowest_baud_above(fmax(total / room, 1) * baud);
    if (enough)
        text_format(out, ", or raise the speed to %u", enough);
}

struct error ration_review(struct ration *ration, const struct line_state *line)
{
    struct error advice = {"the other end is slow to take it, so only position is sent"};
    double counted_ms = fmax((double)(line->now_ms - ration->counting_since_ms), LONGEST_CYCLE_MS);
    if (line->baud) {
        double shares[WORTH_COUNT];
        for (enum worth worth = 0; worth < WORTH_COUNT; worth++)
            shares[worth] = ms_for(ration->demand[worth].bytes, line->baud) / counted_ms;
        ration->urgent_share = fmin(ms_for(ration->urgent_bytes, line->baud) / counted_ms, 1);
        struct text out = text_over(advice.message, sizeof advice.message);
        advise(ration, shares, counted_ms / 1000, line->baud, &out);
        text_string(&out);
    }
    memset(ration->demand, 0, sizeof ration->demand);
    ration->urgent_bytes = 0;
    ration->counting_since_ms = line->now_ms;
    return advice;
}

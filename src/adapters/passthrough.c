#include "adapters/passthrough.h"

#include "adapters/adapter.h"

enum { AHEAD_MAX_MS = 2000, BEAT_PATIENCE_S = 3, HOLD_PATIENCE_S = 3 };

static uint64_t bit_of(struct frame_role role)
{
    return UINT64_C(1) << role.kind;
}

static void remove_held(struct passthrough *passthrough, size_t index)
{
    struct held_frame *at = &passthrough->held[index];
    memmove(at, at + 1, (--passthrough->held_count - index) * sizeof *at);
}

static void let_go(struct passthrough *passthrough, struct text *out, size_t index, bool wanted)
{
    if (wanted)
        text_bytes(out, passthrough->held[index].bytes, passthrough->held[index].size);
    remove_held(passthrough, index);
}

static void hold(struct passthrough *passthrough, const struct passthrough_rules *rules,
                 struct text *out, const struct frame *frame, struct frame_role role, bool wanted)
{
    if (passthrough->held_count == HELD_FRAMES_MAX)
        let_go(passthrough, out, 0, wanted && !rules->is_paced);
    struct held_frame *held = &passthrough->held[passthrough->held_count++];
    held->role = role;
    held->size = frame->size;
    memcpy(held->bytes, frame->bytes, frame->size);
}

static void forget_held_kind(struct passthrough *passthrough, struct frame_role role)
{
    for (size_t i = passthrough->held_count; i-- > 0;)
        if (passthrough->held[i].role.kind == role.kind)
            remove_held(passthrough, i);
}

/* A preface shares the fate of the frame behind it. True if the last held frame was one. */
static bool attach_preface(struct passthrough *passthrough, struct frame_role role)
{
    size_t count = passthrough->held_count;
    if (count == 0 || passthrough->held[count - 1].role.type != FRAME_PREFACE)
        return false;
    passthrough->held[count - 1].role = role;
    return true;
}

/* NULL unless the frame's epoch is past. A receiver without a fix may give all its epochs the same
 * time, so a kind that the epoch has had belongs to the next. */
static struct verdict *verdict_on(struct passthrough *passthrough, struct frame_role role)
{
    for (size_t age = 1; age <= VERDICTS_MAX && age <= passthrough->verdict_count; age++) {
        struct verdict *verdict =
            &passthrough->verdicts[(passthrough->verdict_count - age) % VERDICTS_MAX];
        if (verdict->moment_ms == role.moment_ms)
            return verdict->kinds_seen & bit_of(role) ? NULL : verdict;
    }
    return NULL;
}

static void note_pending(struct passthrough *passthrough, struct frame_role role)
{
    if (role.moment_ms != passthrough->latest_moment_ms)
        passthrough->kinds_of_latest = 0;
    passthrough->kinds_of_latest |= bit_of(role);
    passthrough->latest_moment_ms = role.moment_ms;
    passthrough->next_fix_is_own = true;
}

static void take_timed(struct passthrough *passthrough, const struct passthrough_rules *rules,
                       struct text *out, const struct frame *frame, struct frame_role role,
                       bool wanted)
{
    struct verdict *verdict = verdict_on(passthrough, role);
    bool has_preface = attach_preface(passthrough, role);
    if (verdict) {
        verdict->kinds_seen |= bit_of(role);
        /* The first of a kind may come after ours has left in its place. */
        wanted = (rules->holds ? verdict->kept : wanted) && !(verdict->kinds_added & bit_of(role));
    } else {
        note_pending(passthrough, role);
    }
    if (rules->holds && !verdict) {
        hold(passthrough, rules, out, frame, role, wanted);
        return;
    }
    if (has_preface)
        let_go(passthrough, out, passthrough->held_count - 1, wanted);
    if (wanted)
        frame_write(out, frame);
}

void passthrough_frame(struct passthrough *passthrough, const struct passthrough_rules *rules,
                       struct text *out, const struct frame *frame, bool covered, bool wanted)
{
    struct frame_role role = {.type = FRAME_OTHER};
    if (!rules->encoder->role_of)
        wanted &= !covered;
    else if (frame->size <= HELD_FRAME_SIZE_MAX)
        role = rules->encoder->role_of(frame);
    if (role.type == FRAME_BEAT)
        passthrough->seconds_without_beat = 0;
    else if (role.type != FRAME_OTHER)
        passthrough->kinds_sent |= bit_of(role);

    if (role.type == FRAME_TIMED) {
        take_timed(passthrough, rules, out, frame, role, wanted);
    } else if ((role.type == FRAME_PREFACE && rules->holds) ||
               (role.type == FRAME_SKY && rules->is_paced)) {
        forget_held_kind(passthrough, role);
        hold(passthrough, rules, out, frame, role, wanted);
    } else if (wanted) {
        if (rules->keeps_labels && adapters[frame->protocol]->match_label)
            text_bytes(out, frame->label.at, frame->label.left);
        frame_write(out, frame);
    }
}

/* Whether a held frame waits for another epoch than the one at `moment_ms`. */
static bool stays(struct frame_role role, int32_t moment_ms, bool kept)
{
    if (role.type != FRAME_TIMED)
        return role.type == FRAME_PREFACE || !kept;
    int64_t ahead_ms = ((int64_t)role.moment_ms - moment_ms + WEEK_MS) % WEEK_MS;
    return ahead_ms > 0 && ahead_ms <= AHEAD_MAX_MS;
}

/* Of a kind that comes between the fixes, as attitude may, the epoch's own or the latest counts. */
static bool is_superseded(const struct passthrough *passthrough, size_t index, int32_t moment_ms)
{
    struct frame_role role = passthrough->held[index].role;
    if (role.type != FRAME_TIMED || role.moment_ms == moment_ms)
        return false;
    for (size_t i = 0; i < passthrough->held_count; i++) {
        struct frame_role other = passthrough->held[i].role;
        if (other.kind == role.kind && other.moment_ms != role.moment_ms &&
            !stays(other, moment_ms, true) && (i > index || other.moment_ms == moment_ms))
            return true;
    }
    return false;
}

static void release(struct passthrough *passthrough, const struct passthrough_rules *rules,
                    struct text *out, int32_t moment_ms, bool kept)
{
    struct held_frame *held = passthrough->held;
    for (size_t i = 0; i < passthrough->held_count && kept; i++)
        if (!stays(held[i].role, moment_ms, kept) &&
            !(rules->is_paced && is_superseded(passthrough, i, moment_ms)))
            text_bytes(out, held[i].bytes, held[i].size);
    size_t count = 0;
    for (size_t i = 0; i < passthrough->held_count; i++)
        if (stays(held[i].role, moment_ms, kept))
            held[count++] = held[i];
    passthrough->held_count = count;
    passthrough->seconds_held = 0;
}

/* Encodes the epoch but for some kinds of message, and returns the kinds that it added. */
static uint64_t encode_but(const struct passthrough_rules *rules, struct text *out,
                           const struct epoch *epoch, uint64_t left_out)
{
    const struct encoder *encoder = rules->encoder;
    char *from = out->at, *to = from;
    encoder->encode(out, epoch, &rules->options);
    uint64_t added = 0;
    framer *match = adapters[encoder->protocol]->match;
    struct frame frame;
    for (; from < out->at &&
           match((const uint8_t *)from, (size_t)(out->at - from), &frame) == MATCH_FRAME;
         from += frame.size) {
        uint64_t bit = bit_of(encoder->role_of(&frame));
        if (bit & left_out)
            continue;
        added |= bit;
        memmove(to, from, frame.size);
        to += frame.size;
    }
    out->at = to;
    return added;
}

static struct verdict *judge(struct passthrough *passthrough, const struct fix *fix, bool kept)
{
    int32_t latest_ms = passthrough->latest_moment_ms;
    int32_t moment_ms =
        fix->time.gps_ms == NO_TIME ? latest_ms : (int32_t)(fix->time.gps_ms % WEEK_MS);
    struct verdict *verdict = &passthrough->verdicts[passthrough->verdict_count++ % VERDICTS_MAX];
    *verdict = (struct verdict){moment_ms, kept,
                                moment_ms == latest_ms ? passthrough->kinds_of_latest : 0, 0};
    passthrough->kinds_of_latest = 0;
    passthrough->last_fix_was_own = passthrough->next_fix_is_own;
    passthrough->next_fix_is_own = false;
    return verdict;
}

void passthrough_epoch(struct passthrough *passthrough, const struct passthrough_rules *rules,
                       struct text *out, const struct epoch *epoch, unsigned served_news)
{
    struct epoch served = *epoch;
    served.news = served_news;
    if (!passthrough || !rules->encoder->role_of || epoch->fix == &fix_unknown) {
        if (served_news)
            rules->encoder->encode(out, &served, &rules->options);
        return;
    }
    struct verdict *verdict = NULL;
    if (epoch->news & NEWS_FIX) {
        verdict = judge(passthrough, epoch->fix, served_news & NEWS_FIX);
        release(passthrough, rules, out, verdict->moment_ms, verdict->kept);
    } else if (!rules->is_paced) {
        release(passthrough, rules, out, passthrough->latest_moment_ms, served_news);
    }
    if (!served_news)
        return;
    bool own = passthrough->last_fix_was_own || passthrough->verdict_count == 0;
    uint64_t added = encode_but(rules, out, &served, own ? passthrough->kinds_sent : 0);
    if (verdict)
        verdict->kinds_added = added;
}

bool passthrough_second(struct passthrough *passthrough, const struct passthrough_rules *rules,
                        struct text *out, bool wanted)
{
    if (!passthrough || !rules->encoder->role_of)
        return true;
    /* A receiver may send baselines or headings, and never a position to end an epoch with. */
    if (passthrough->held_count > 0 && ++passthrough->seconds_held >= HOLD_PATIENCE_S)
        release(passthrough, rules, out, passthrough->latest_moment_ms, wanted);
    if (passthrough->seconds_without_beat < BEAT_PATIENCE_S) {
        passthrough->seconds_without_beat++;
        return false;
    }
    return true;
}

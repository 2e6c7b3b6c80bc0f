#include "adapters/scanner.h"

#include <string.h>

#include "adapters/adapter.h"

enum { COMMENT_MAX = 512 };

void scanner_init(struct scanner *scanner, frame_handler *on_frame, void *context)
{
    *scanner = (struct scanner){.on_frame = on_frame, .context = context, .previous_byte = '\n'};
}

static const struct adapter *adapter_at(const uint8_t *bytes)
{
    return adapters[protocol_starting_with(bytes[0])];
}

enum match frame_match(const uint8_t *bytes, size_t size, struct frame *frame)
{
    framer *match = adapter_at(bytes)->match;
    return match ? match(bytes, size, frame) : MATCH_NONE;
}

enum match label_match(const uint8_t *bytes, size_t size, struct frame *label)
{
    framer *match = adapter_at(bytes)->match_label;
    return match ? match(bytes, size, label) : MATCH_NONE;
}

static inline enum match match_with_memo(const struct adapter *adapter, const uint8_t *bytes,
                                         size_t size, struct frame *frame, struct crc_memo *memo)
{
    if (adapter->match_with_memo)
        return adapter->match_with_memo(bytes, size, frame, memo);
    return adapter->match ? adapter->match(bytes, size, frame) : MATCH_NONE;
}

/* Recordings carry "# " lines, which may quote a sentence that is no part of the stream. */
static enum match match_comment(const uint8_t *bytes, size_t size, size_t *length)
{
    if (size >= 2 && bytes[1] != ' ')
        return MATCH_NONE;
    for (size_t at = 2; at < size && at < COMMENT_MAX; at++) {
        if (bytes[at] == '\n' || bytes[at] == '\r') {
            *length = at;
            return MATCH_FRAME;
        }
        if ((bytes[at] < ' ' && bytes[at] != '\t') || bytes[at] > '~')
            return MATCH_NONE;
    }
    return size < COMMENT_MAX ? MATCH_PARTIAL : MATCH_NONE;
}

static void note_frame(struct scanner *scanner, struct frame *frame)
{
    frame->label = (struct cursor){scanner->label, scanner->label_size};
    scanner->label_size = 0;
    scanner->last_was_checked = !frame->unchecked;
    scanner->counts.frames++;
    scanner->last_protocol = frame->protocol;
    scanner->in_step = true;
    scanner->on_frame(scanner->context, frame);
}

static void note_skipped(struct scanner *scanner, uint8_t first, size_t length, enum match match)
{
    enum protocol protocol = protocol_starting_with(first);
    if (match == MATCH_DAMAGED && protocol == scanner->last_protocol &&
        (scanner->in_step || !adapters[protocol]->start_is_weak))
        scanner->counts.checksum_errors++;
    scanner->counts.skipped += length;
    scanner->label_size = 0;
    scanner->in_step = false;
}

/* Labels may stand in a row, or alone on a line. Of too many, the last are kept. */
static void note_label(struct scanner *scanner, const uint8_t *bytes, size_t size)
{
    if (scanner->label_size + size > sizeof scanner->label)
        scanner->label_size = 0;
    memcpy(scanner->label + scanner->label_size, bytes, size);
    scanner->label_size += size;
}

/* Deals with what starts at the first byte and returns its length: 0 to wait for more bytes. */
static size_t step(struct scanner *scanner, const uint8_t *bytes, size_t size, bool may_wait)
{
    if (bytes[0] == '\r' || bytes[0] == '\n') {
        scanner->label_size = 0;
        return 1;
    }
    size_t length = 1;
    enum match match;
    if (bytes[0] == '#' && scanner->previous_byte == '\n') {
        match = match_comment(bytes, size, &length);
    } else {
        struct frame frame;
        const struct adapter *adapter = adapter_at(bytes);
        match = match_with_memo(adapter, bytes, size, &frame, &scanner->memo);
        if (match == MATCH_FRAME) {
            note_frame(scanner, &frame);
            return frame.size;
        }
        if (match == MATCH_NONE && adapter->match_label &&
            (match = adapter->match_label(bytes, size, &frame)) == MATCH_FRAME) {
            note_label(scanner, bytes, frame.size);
            return frame.size;
        }
    }
    if (match == MATCH_PARTIAL && may_wait)
        return 0;
    note_skipped(scanner, bytes[0], length, match);
    return length;
}

/* Whatever is done with bytes must say so here, or the memo would hold the CRCs of other ones. */
static void pass_over(struct scanner *scanner, const uint8_t *bytes, size_t size)
{
    scanner->memo.offset += size;
    scanner->previous_byte = bytes[size - 1];
}

/* Returns how many bytes are done with. Before `wait_from`, an unfinished frame is a false one. */
static size_t scan(struct scanner *scanner, const uint8_t *bytes, size_t size, size_t wait_from)
{
    size_t at = 0, length;
    while (at < size && (length = step(scanner, bytes + at, size - at, at >= wait_from)) > 0) {
        pass_over(scanner, bytes + at, length);
        at += length;
    }
    return at;
}

static void scan_held(struct scanner *scanner, size_t wait_from)
{
    size_t done = scan(scanner, scanner->held, scanner->held_size, wait_from);
    scanner->held_size -= done;
    if (done)
        memmove(scanner->held, scanner->held + done, scanner->held_size);
}

void scanner_feed(struct scanner *scanner, const uint8_t *bytes, size_t size)
{
    scanner->counts.bytes += size;
    /* Bytes are copied only until the frame that straddles two chunks is settled. */
    while (scanner->held_size > 0 && size > 0) {
        size_t added = size < SCANNER_STEP ? size : SCANNER_STEP;
        memcpy(scanner->held + scanner->held_size, bytes, added);
        scanner->held_size += added;
        scan_held(scanner, 0);
        if (scanner->held_size <= added && added < size) {
            added -= scanner->held_size;
            scanner->held_size = 0;
        }
        bytes += added;
        size -= added;
    }
    if (size > 0) {
        size_t done = scan(scanner, bytes, size, 0);
        scanner->held_size = size - done;
        memcpy(scanner->held, bytes + done, scanner->held_size);
    }
}

/* The offset of the first whole frame behind the first held byte, or 0. */
static size_t frame_behind_start(const struct scanner *scanner)
{
    struct frame frame;
    struct crc_memo memo = {0};
    for (size_t at = 1; at < scanner->held_size; at++) {
        memo.offset = at;
        const uint8_t *bytes = scanner->held + at;
        if (match_with_memo(adapter_at(bytes), bytes, scanner->held_size - at, &frame, &memo) ==
            MATCH_FRAME)
            return at;
    }
    return 0;
}

void scanner_doubt_held(struct scanner *scanner)
{
    size_t frame_at;
    while ((frame_at = frame_behind_start(scanner)) > 0)
        scan_held(scanner, frame_at);
}

void scanner_end_line(struct scanner *scanner)
{
    if (scanner->held_size == 0 || scanner->held_size == sizeof scanner->held ||
        !adapter_at(scanner->held)->is_text)
        return;
    /* After a line with a checksum and an end, it is rather one whose rest is late or lost. */
    if (scanner->last_was_checked && scanner->previous_byte < ' ')
        return;
    struct frame frame;
    scanner->held[scanner->held_size] = '\n';
    if (frame_match(scanner->held, scanner->held_size + 1, &frame) != MATCH_FRAME)
        return;
    note_frame(scanner, &frame);
    pass_over(scanner, scanner->held, scanner->held_size);
    scanner->held_size = 0;
}

void scanner_finish(struct scanner *scanner)
{
    scan_held(scanner, scanner->held_size);
    scanner->previous_byte = '\n';
    scanner->label_size = 0;
    scanner->in_step = false;
}

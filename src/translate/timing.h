/* What the passing of time decides about a live receiver: when a quiet line ends an epoch, how long
 * its cycle is, and when its last epoch has gone stale. Times are passed in, and monotonic. */
#pragma once

#include "translate/assembler.h"

#define TIMING_NEVER INT64_MAX

struct timing {
    int64_t cycle_ms; /* between its epochs; 0 if unknown */
    bool is_current;  /* it has had an epoch, and that is not stale */

    int64_t pause_ms; /* of silence that ends an epoch */
    bool pause_due, holds_fix;
    int64_t last_byte_ms, last_epoch_ms;
    int64_t fix_grew_ms;        /* when a message last added to the fix being assembled */
    int32_t last_epoch_time_ms; /* of the day, by the receiver */
    int64_t last_step_ms;       /* from the epoch before that */
    /* A commanded cycle stands, whatever is measured, until both of these have passed. */
    int64_t unsettled_epochs, unsettled_ms;
};

void timing_init(struct timing *timing, int64_t now_ms);

/* The line has been opened, perhaps to another receiver. */
void timing_start(struct timing *timing, int64_t now_ms);

/* Around each piece of bytes that goes to the assembler, and for each message and fix in it. */
void timing_before_bytes(struct timing *timing, struct assembler *assembler, int64_t now_ms);
void timing_note_message(struct timing *timing, const struct assembler *assembler, int64_t now_ms);
void timing_note_fix(struct timing *timing, const struct fix *fix, int64_t now_ms);
void timing_after_bytes(struct timing *timing, struct assembler *assembler);

/* Takes a cycle that the receiver has acknowledged, since measuring it takes some epochs. */
void timing_follow_cycle(struct timing *timing, int64_t cycle_ms);

/* True once for each pause. */
bool timing_take_pause(struct timing *timing, int64_t now_ms);

/* Hands on a fix that has been held for too long, and says whether there was one. */
bool timing_release_overdue(struct timing *timing, struct assembler *assembler, int64_t now_ms);

/* How long an epoch stays current, and whether that long has passed without one. */
int64_t timing_stale_after_ms(const struct timing *timing);
bool timing_is_overdue(const struct timing *timing, int64_t now_ms);

/* When there will be a pause, an overdue fix or a stale one, unless bytes come first; or
 * TIMING_NEVER. */
int64_t timing_deadline_ms(const struct timing *timing);

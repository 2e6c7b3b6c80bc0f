/* All that the command layer asks of a protocol. Each has a folder that fills this in, and a row in
 * drivers.c. */
#pragma once

#include "commands/reply.h"

struct message;
struct plan;
struct target;

/* Adds a verb's frames. It is called only with a number of arguments that the verb allows. */
typedef bool verb_handler(struct plan *plan);

struct verb_binding {
    const char *verb; /* as in verbs/verbs.c */
    verb_handler *handler;
    unsigned first_generation; /* that has it */
};

/* For receivers that say when they stop listening. */
struct sleep_signal {
    int (*is_awake)(const struct frame *frame); /* 0, 1, or -1 if it does not say; must be cheap */
    int64_t longest_ms; /* one that still talks by then is not asleep: its waking was missed */
    const char *reason; /* for holding a command */
};

/* For receivers whose generation is not plain from their first frame. Until it is, they count as
 * generation 0, and verbs wait a little. */
struct generation_signal {
    bool (*is_shown_by)(const struct frame *frame);
    const char *reason;
    /* Where some generations show only when asked: the poll whose answer names the firmware. It
     * goes before a command that only a later generation would take. */
    const char *question;
};

struct command_driver {
    enum protocol protocol;
    enum protocol beside; /* a receiver that sends that one too takes its commands in ours; or 0 */
    bool native;          /* a maker's own, which the `protocol` verb calls binary */
    /* Unless NULL, its receivers listen to it even while they send only `beside`, and to that one
     * too. Users name them so. */
    const char *maker;
    unsigned last_generation;
    const char *(*name)(unsigned generation);

    const struct verb_binding *verbs; /* ended by a row of zeros */

    /* Fills in what a frame of ours does; its key's driver and ids, and its fields, are set. */
    void (*expect)(struct expectation *expected, const struct frame *frame, const json_t *decoded,
                   const struct target *target);
    /* These two get every frame that is heard, in any protocol, from catalog_describe(). */
    struct reply (*reply_to)(const struct expectation *expected, const json_t *decoded);
    /* Whether it is the last that a frame with this key gets, whatever that frame's fields were. */
    bool (*settles)(const struct reply_key *key, const json_t *decoded);

    /* What a frame of this protocol would do if one began at the first of these bytes, however
     * damaged or cut short; NULL if nothing that needs --force. */
    const char *(*danger)(struct cursor bytes);

    /* The rest may be NULL. */
    /* What to do about a verb that this protocol lacks and `other` has; NULL if there is no way. */
    const char *(*instead)(const char *verb, enum protocol other);
    const struct message *(*variant)(const char *name, unsigned generation); /* for plan_add() */
    void (*label)(const struct frame *frame, struct text *out); /* where an id does not tell */
    /* Where replies come in this protocol whatever else is sent, and so do not show a switch. */
    bool (*is_only_reply)(const struct frame *frame);
    bool (*is_measurement)(const struct frame *frame);
    /* The entries for the file of `almanac save` or `ephemeris save`; NULL if too few came. */
    json_t *(*worth_saving)(const char *verb, const json_t *polled, struct error *error);
    const struct sleep_signal *sleep;
    const struct generation_signal *generation;
};

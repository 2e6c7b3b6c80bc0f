/* What verbs have in common in every protocol, for drivers to build theirs from. A failure leaves
 * its reason in the plan. */
#pragma once

#include "commands/arguments.h"
#include "translate/geodesy.h"

/* reset.c */
struct reset {
    enum reset_kind { RESET_HOT, RESET_WARM, RESET_COLD, RESET_FACTORY } kind;
    bool is_aided; /* by the rest */
    struct geodetic at;
    int week, tow_s;
};

bool read_reset(struct plan *plan, struct reset *reset);

/* LAT LON HEIGHT, after one other argument. */
bool read_position(struct plan *plan, struct geodetic *at);

/* port.c. The `protocol` verb's word for a maker's own protocol, or for the common one. */
const char *protocol_word(bool native);

struct port_switch {
    /* Not called for what is known to be so already, nor for what the port cannot follow. */
    bool (*plan)(struct plan *plan, bool native, int baud);
    /* For a `protocol` that names no speed; NULL keeps the present one. */
    int (*usual_baud)(const struct target *target, bool native);
};

bool change_protocol(struct plan *plan, const struct port_switch *port);
bool change_baud(struct plan *plan, const struct port_switch *port);

/* For a speed behind a network source. */
bool refuse_speed_out_of_reach(struct plan *plan);

/* values.c */
bool read_nav_rate(struct plan *plan, double *hz);
bool read_elevation(struct plan *plan, double *degrees);

struct settings_request {
    enum settings_action { SETTINGS_LIST, SETTINGS_GET, SETTINGS_SET, SETTINGS_SAVE } action;
    size_t name_words; /* those after the action that name the setting: 1 or 2, or 0 for all */
    const char *value; /* to set, or NULL */
};
bool read_settings_request(struct plan *plan, struct settings_request *asked);
/* For words that do not name a setting. */
bool refuse_setting_name(struct plan *plan, const struct settings_request *asked);

/* message.c */
verb_handler verb_send;

/* For `raw`: how a binary protocol frames an id and a payload. */
struct raw_framing {
    size_t id_size; /* the id is given with its high byte first */
    size_t (*begin)(struct text *out, uint16_t id);
    void (*end)(struct text *out, size_t begun_at);
};
/* Takes a sentence too, which is refused unless the receiver listens to those. */
bool plan_raw(struct plan *plan, const struct raw_framing *framing);
/* For `raw` in NMEA. The '$' may be left out, and a checksum is replaced. */
verb_handler plan_raw_sentence;
/* Adds a frame that a driver has put together, unless it has overflowed. */
bool plan_raw_frame(struct plan *plan, const struct text *frame);

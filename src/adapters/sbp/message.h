/* An SBP message on its way into the model. Private to this folder. */
#pragma once

#include "adapters/memory.h"
#include "adapters/sbp/layouts.h"
#include "translate/assembler.h"

enum sbp_form { FORM_PLAIN, FORM_GNSS_ONLY, FORM_PIKSI_V2 };

struct sbp_message {
    struct cursor payload;
    uint32_t kind; /* for the assembler */
    enum sbp_form form;
    struct sbp_memory *memory;
    struct assembler *assembler;
};

/* A void message's time of week is void too. NULL if its epoch is past. */
struct draft *sbp_admit(struct sbp_message *message, int64_t tow_ms, bool valid);

/* For one that comes at a rate of its own: the sky, or attitude. */
struct draft *sbp_admit_aside(struct sbp_message *message);

/* `base` adjusted for the form: a solution fused with inertial sensors outranks GNSS alone. */
int sbp_rank(const struct sbp_message *message, int base);

/* Without accuracies. Ranked by the form, and lowest if the flags say that the message is void. */
struct remark sbp_remark(const struct sbp_message *message, int64_t satellites, int64_t flags);

typedef void sbp_decoder(struct sbp_message *message);
sbp_decoder sbp_decode_pos_llh, sbp_decode_pos_llh_cov, sbp_decode_pos_ecef,
    sbp_decode_pos_ecef_cov, sbp_decode_vel_ned, sbp_decode_vel_ned_cov, sbp_decode_vel_ecef,
    sbp_decode_vel_ecef_cov;
sbp_decoder sbp_decode_az_el, sbp_decode_measurement_state, sbp_decode_tracking_state;

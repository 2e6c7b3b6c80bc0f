/* SBP's codes for signals and kinds of fix. */
#pragma once

#include "translate/fix.h"
#include "translate/sky.h"

struct satellite_signal {
    struct satellite_id id; /* no satellite for an unknown code, or a GLONASS channel number */
    enum signal_kind kind;
};

struct satellite_signal sbp_signal_from_code(int64_t code, int64_t sat);

/* -1 for a signal without a code. */
int sbp_code_of(enum constellation constellation, enum signal_kind kind);
int sbp_sat_of(struct satellite_id id);

/* `mode` is an enum sbp_fix_mode other than SBP_VOID. */
enum fix_quality sbp_quality_from_mode(int64_t mode);
int sbp_mode_of(enum fix_quality quality);

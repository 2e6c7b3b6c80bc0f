/* A message of a correction stream. */
#pragma once

#include "base/bytes.h"

enum { CORRECTION_MAX = 1029 }; /* an RTCM 3 frame with the longest payload */

enum correction_format { FORMAT_RTCM2, FORMAT_RTCM3, FORMAT_SBP };

static inline const char *correction_format_name(enum correction_format format)
{
    static const char *const names[] = {
        [FORMAT_RTCM2] = "RTCM 2", [FORMAT_RTCM3] = "RTCM 3", [FORMAT_SBP] = "SBP"};
    return names[format];
}

enum correction_kind {
    CORRECTION_TIMELY,  /* observations and the like, which the next epoch replaces */
    CORRECTION_STATION, /* small and rare, and the others are of no use without it */
    CORRECTION_ECHO,    /* what another rover got from its base, and repeats */
    CORRECTION_NONE,    /* any other frame */
};

struct correction {
    enum correction_kind kind;
    enum correction_format format;
    const uint8_t *bytes; /* the whole frame; of RTCM 2, the data bits */
    size_t size;
    const char *echo_advice; /* for an echo: what such messages are, and what to do instead */
};

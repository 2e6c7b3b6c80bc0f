/* A sentence on its way into the model. Private to this folder. */
#pragma once

#include "adapters/memory.h"
#include "adapters/nmea/fields.h"
#include "adapters/nmea/numbering.h"
#include "translate/assembler.h"

struct sentence {
    struct nmea_fields fields; /* after the address */
    const char *talker;        /* begins with P in a maker's own sentence */
    uint32_t kind;             /* for the assembler: talker and type, with the low 8 bits free */
    struct nmea_memory *memory;
    struct assembler *assembler;
    bool is_lesser; /* once admitted: it may only fill gaps */
};

/* These find the epoch of a sentence, if its talker is to be believed, and return its draft or
 * NULL. One that says whether there is a fix also gives the epoch its time; `day` may be NO_DAY. */
struct draft *nmea_admit_position(struct sentence *sentence, enum position_type type,
                                  struct nmea_time time, int32_t day, bool has_fix);
struct draft *nmea_admit_detail(struct sentence *sentence, struct nmea_time time);
struct draft *nmea_admit_date(struct sentence *sentence, struct nmea_time time);

/* How the sentence's talker stands to the one that gives the fixes. */
enum relation nmea_relation(const struct sentence *sentence);

typedef void sentence_decoder(struct sentence *sentence);
sentence_decoder nmea_decode_gga, nmea_decode_gns, nmea_decode_rmc, nmea_decode_gll;
sentence_decoder nmea_decode_vtg, nmea_decode_zda, nmea_decode_dtm;
sentence_decoder nmea_decode_gsa, nmea_decode_gsv;
sentence_decoder nmea_decode_gst, nmea_decode_gbs, nmea_decode_pgrme, nmea_decode_psrfepe;
sentence_decoder nmea_decode_hdt, nmea_decode_ths, nmea_decode_hpr, nmea_decode_pashr,
    nmea_decode_psat;

/* A sentence on its way into the model. Private to this folder. */
#pragma once

#include "adapters/memory.h"
#include "adapters/nmea/fields.h"
#include "adapters/nmea/numbering.h"
#include "translate/assembler.h"

struct sentence {
    struct nmea_fields fields; /* after the address */
    const char *talker;
    uint32_t kind; /* for the assembler: talker and type, with the low 8 bits free */
    struct nmea_memory *memory;
    struct assembler *assembler;
};

void nmea_decode_gsa(struct sentence *sentence);
void nmea_decode_gsv(struct sentence *sentence);

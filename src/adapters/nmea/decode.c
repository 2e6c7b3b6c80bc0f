#include "adapters/nmea/decode.h"

#include "adapters/nmea/firmware.h"
#include "adapters/nmea/sentence.h"

enum { ADDRESS_LENGTH = 5 };

/* The model takes a part of what the others say, so outputs must still pass them on. */
enum coverage { WHOLE, IN_PART };

struct sentence_type {
    char name[8]; /* after the talker; or a maker's whole address */
    sentence_decoder *decode;
    enum coverage coverage;
};

static const struct sentence_type standard_types[] = {
    {"GSV", nmea_decode_gsv, WHOLE},   {"GSA", nmea_decode_gsa, WHOLE},
    {"GGA", nmea_decode_gga, WHOLE},   {"RMC", nmea_decode_rmc, WHOLE},
    {"VTG", nmea_decode_vtg, WHOLE},   {"GLL", nmea_decode_gll, WHOLE},
    {"ZDA", nmea_decode_zda, WHOLE},   {"GNS", nmea_decode_gns, WHOLE},
    {"GST", nmea_decode_gst, WHOLE},   {"HDT", nmea_decode_hdt, WHOLE},
    {"DTM", nmea_decode_dtm, WHOLE},   {"GBS", nmea_decode_gbs, IN_PART},
    {"THS", nmea_decode_ths, IN_PART}, {"HPR", nmea_decode_hpr, IN_PART},
};

static const struct sentence_type makers_types[] = {
    {"PQGSV", nmea_decode_gsv, IN_PART},   {"PQGSA", nmea_decode_gsa, IN_PART},
    {"PGRME", nmea_decode_pgrme, IN_PART}, {"PSRFEPE", nmea_decode_psrfepe, IN_PART},
    {"PASHR", nmea_decode_pashr, IN_PART}, {"PSAT", nmea_decode_psat, IN_PART},
};

enum { TYPES_MAX = 16 }; /* of each table: a kind has four bits for it */
_Static_assert(COUNT_OF(standard_types) <= TYPES_MAX, "too many types of sentence");
_Static_assert(COUNT_OF(makers_types) <= TYPES_MAX, "too many types of sentence");

/* Returns the row's number, or -1. */
static int find_standard_type(struct nmea_field address)
{
    for (int row = 0; address.length == ADDRESS_LENGTH && row < (int)COUNT_OF(standard_types);
         row++)
        if (memcmp(address.text + 2, standard_types[row].name, 3) == 0)
            return row;
    return -1;
}

static int find_makers_type(struct nmea_field address)
{
    for (int row = 0; row < (int)COUNT_OF(makers_types); row++)
        if (nmea_field_is(address, makers_types[row].name))
            return row;
    return -1;
}

/* From a receiver that sends checksums, a sentence without one has been cut short. */
static bool is_cut_short(struct nmea_memory *memory, uint32_t type, bool unchecked)
{
    if (!unchecked)
        memory->checksummed |= 1u << type;
    return unchecked && (memory->checksummed & 1u << type);
}

bool nmea_decode(const struct frame *frame, struct decoder_memory *memory,
                 struct assembler *assembler)
{
    struct nmea_fields fields = nmea_fields_of(frame->payload);
    struct nmea_field address = nmea_text(&fields);
    if (address.length < 2 || frame->bytes[0] != '$')
        return false;
    bool is_makers = address.text[0] == 'P';
    if (is_makers)
        nmea_note_firmware(frame->payload, &assembler->facts);
    int row = is_makers ? find_makers_type(address) : find_standard_type(address);
    if (row < 0)
        return false;
    const struct sentence_type *type = is_makers ? &makers_types[row] : &standard_types[row];
    uint32_t talker = ((uint8_t)address.text[0] & 0x3Fu) << 6 | ((uint8_t)address.text[1] & 0x3Fu);
    uint32_t kind = message_kind(PROTOCOL_NMEA, talker << 12 | (uint32_t)row << 8);
    struct sentence sentence = {fields, address.text, kind, &memory->nmea, assembler, false};
    if (!is_cut_short(&memory->nmea, (uint32_t)row + is_makers * TYPES_MAX, frame->unchecked))
        type->decode(&sentence);
    return type->coverage == WHOLE;
}

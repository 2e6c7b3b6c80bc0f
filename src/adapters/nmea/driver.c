#include "adapters/adapter.h"
#include "adapters/encoder.h"
#include "adapters/nmea/decode.h"
#include "adapters/nmea/frame.h"
#include "adapters/nmea/tables/catalog.h"
#include "adapters/nmea/voices.h"
#include "adapters/nmea/worth.h"

/* A SiRF receiver may be less particular about its sentences than our framer is. */
static enum match match_command(const uint8_t *bytes, size_t size, struct frame *frame)
{
    static const char sirf_sentence[5] = "$PSRF";
    if (size >= sizeof sirf_sentence && memcmp(bytes, sirf_sentence, sizeof sirf_sentence) == 0) {
        frame->size = sizeof sirf_sentence;
        return MATCH_FRAME;
    }
    return nmea_match(bytes, size, frame);
}

static bool is_ais(const struct frame *frame)
{
    return frame->bytes[0] == '!';
}

/* By the talker. Those of satellite systems, and proprietary sentences, may be a receiver's. */
static enum instrument instrument_of(const struct frame *frame)
{
    const uint8_t *talker = frame->payload.at;
    if (talker[0] == 'P' || talker_is_gnss(talker_id((const char *)talker)))
        return NO_INSTRUMENT;
    bool radio = is_ais(frame) || !memcmp(talker, "AI", 2) || !memcmp(talker, "CD", 2);
    return radio ? INSTRUMENT_OCCASIONAL : INSTRUMENT_STEADY;
}

const struct adapter nmea_adapter = {
    .name = "nmea",
    .match = nmea_match,
    .is_text = true,
    .match_command = match_command,
    .match_label = nmea_match_tag,
    .decode = nmea_decode,
    .instrument_of = instrument_of,
    .gpsd_name = "NMEA0183",
    .messages = &nmea_messages,
};

static void encode(struct text *out, const struct epoch *epoch,
                   const struct encoder_options *options)
{
    nmea_encode(out, epoch, options->nmea);
}

const struct encoder nmea_encoder = {
    .name = "nmea",
    .title = "NMEA",
    .encode = encode,
    .protocol = PROTOCOL_NMEA,
    .mixes_instruments = true,
    .worth_of = nmea_worth_of,
    .thinning_keys = "sentences, passthrough and max_rate",
    .is_for_all = is_ais,
};

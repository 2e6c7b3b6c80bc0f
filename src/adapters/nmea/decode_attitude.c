/* True heading, pitch and roll. They come at a rate of their own and from any talker, so their
 * times place them in no epoch. */
#include "adapters/nmea/sentence.h"

enum { HEADING_ONLY = 2, WITH_TILT = 3 };

static void offer(struct sentence *sentence, int rank, struct attitude attitude)
{
    struct message_mark mark = {.kind = sentence->kind, .role = ROLE_ASIDE};
    bool taken = draft_offer_attitude(assembler_admit(sentence->assembler, mark), rank, attitude);
    char *talker = sentence->assembler->facts.heading_talker;
    if (sentence->talker[0] != 'P' && (taken || !talker[0]))
        memcpy(talker, sentence->talker, 2);
}

void nmea_decode_hdt(struct sentence *sentence)
{
    offer(sentence, HEADING_ONLY, (struct attitude){nmea_number(&sentence->fields), NAN, NAN});
}

void nmea_decode_ths(struct sentence *sentence)
{
    double heading_deg = nmea_number(&sentence->fields);
    if (nmea_letter(&sentence->fields) != 'V')
        offer(sentence, HEADING_ONLY, (struct attitude){heading_deg, NAN, NAN});
}

static struct attitude read_time_heading_pitch_roll(struct nmea_fields *fields)
{
    struct attitude attitude;
    nmea_text(fields);
    attitude.heading_deg = nmea_number(fields);
    attitude.pitch_deg = nmea_number(fields);
    attitude.roll_deg = nmea_number(fields);
    return attitude;
}

/* Unicore's ends in a quality, as in GGA, and Hemisphere's in a letter. */
void nmea_decode_hpr(struct sentence *sentence)
{
    struct attitude attitude = read_time_heading_pitch_roll(&sentence->fields);
    if (nmea_letter(&sentence->fields) != '0')
        offer(sentence, WITH_TILT, attitude);
}

void nmea_decode_psat(struct sentence *sentence)
{
    if (nmea_field_is(nmea_text(&sentence->fields), "HPR"))
        nmea_decode_hpr(sentence);
}

/* Some leave the time out. Ashtech's own messages have this address too, and then a subject. */
void nmea_decode_pashr(struct sentence *sentence)
{
    struct nmea_fields *fields = &sentence->fields;
    struct nmea_fields ahead = *fields;
    struct nmea_field subject = nmea_text(&ahead);
    if (nmea_field_is(subject, "HPR") || nmea_field_is(subject, "ATT")) {
        offer(sentence, WITH_TILT, read_time_heading_pitch_roll(&ahead));
        return;
    }
    if (nmea_letter(&ahead) != 'T')
        nmea_text(fields);
    struct attitude attitude = {.heading_deg = nmea_number(fields)};
    bool is_true = nmea_letter(fields) == 'T';
    attitude.roll_deg = nmea_number(fields);
    attitude.pitch_deg = nmea_number(fields);
    if (is_true)
        offer(sentence, WITH_TILT, attitude);
}

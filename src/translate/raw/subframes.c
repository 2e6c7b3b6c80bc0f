#include "translate/raw/subframes.h"

#include <stdlib.h>

#include "base/bits.h"
#include "translate/raw/parity.h"

enum {
    PREAMBLE = 0x8B,
    DATA_MASK = 0xFFFFFF,
    PARITY_MASK = 0x3F,
    SUBFRAME_S = 6,
    IONOSPHERE_PAGE = 56,
    /* An issue's number comes round again after some hours. */
    SET_SPAN_MAX_S = 1800,
    TOE_LEAD_MAX_S = 4 * 3600,
};

static bool read_word(uint32_t word, enum word_form form, uint32_t *before, uint32_t *data)
{
    if (form == WORDS_AS_SENT)
        *before = word >> 30;
    bool inverted = *before & 1;
    *data = form == WORDS_BARE ? word : word >> GPS_PARITY_BITS;
    *data = (form == WORDS_AS_SENT && inverted ? ~*data : *data) & DATA_MASK;
    uint32_t parity = gps_parity(*data, *before), wrong = (parity ^ word) & PARITY_MASK;
    *before = parity & 3;
    return form == WORDS_BARE || !wrong ||
           (form == WORDS_UPRIGHT && inverted && wrong == PARITY_MASK);
}

bool subframe_from_words(struct subframe *subframe, const uint32_t words[SUBFRAME_WORDS],
                         enum word_form form)
{
    uint32_t before = 0, data; /* every subframe ends in two zeros */
    if (!read_word(words[0], form, &before, &data) || data >> 16 != PREAMBLE)
        return false;
    for (size_t i = 1; i < SUBFRAME_WORDS; i++) {
        if (!read_word(words[i], form, &before, &data))
            return false;
        bytes_store(subframe->bytes + 3 * (i - 1), 3, MSB_FIRST, data);
    }
    subframe->is_timed = true;
    return true;
}

/* Words and bits count from 1, as in the specification. A field may run on into the next word. */
static unsigned whole(const struct subframe *subframe, unsigned word, unsigned bit, unsigned width)
{
    return (unsigned)bits_load(subframe->bytes, 24 * (word - 2) + bit - 1, width);
}

static double scaled(const struct subframe *subframe, unsigned word, unsigned bit, unsigned width,
                     int exponent)
{
    return ldexp((double)bits_signed(whole(subframe, word, bit, width), width), exponent);
}

static double angle(const struct subframe *subframe, unsigned word, unsigned bit, unsigned width,
                    int exponent)
{
    return scaled(subframe, word, bit, width, exponent) * RADIANS_PER_SEMICIRCLE;
}

static unsigned number_of(const struct subframe *subframe)
{
    return whole(subframe, 2, 20, 3);
}

/* The handover word has the time of the next subframe, and so 0 for a week's last. */
static int64_t ended_at_s(const struct subframe *subframe)
{
    return (int64_t)whole(subframe, 2, 1, 17) * SUBFRAME_S;
}

/* The same time of week, in the week that puts it nearest. */
static int64_t nearest_to(int64_t near_s, int64_t tow_s)
{
    return tow_s + WEEK_S * llround((double)(near_s - tow_s) / WEEK_S);
}

bool subframe_ionosphere(const struct subframe *subframe, struct ionosphere *ionosphere)
{
    static const int alpha_exponents[] = {-30, -27, -24, -24}, beta_exponents[] = {11, 14, 16, 16};
    if (number_of(subframe) != 4 || whole(subframe, 3, 3, 6) != IONOSPHERE_PAGE)
        return false;
    for (unsigned i = 0; i < 4; i++) {
        ionosphere->alpha[i] = scaled(subframe, 3, 9 + 8 * i, 8, alpha_exponents[i]);
        ionosphere->beta[i] = scaled(subframe, 4, 17 + 8 * i, 8, beta_exponents[i]);
    }
    return true;
}

void subframe_set_add(struct subframe_set *set, const struct subframe *subframe)
{
    unsigned number = number_of(subframe);
    if (number >= 1 && number <= 3)
        set->subframes[number - 1] = *subframe;
}

static bool sent_together(const struct subframe *a, const struct subframe *b)
{
    if (!a->is_timed || !b->is_timed)
        return a->is_timed == b->is_timed;
    return llabs(nearest_to(ended_at_s(a), ended_at_s(b)) - ended_at_s(a)) <= SET_SPAN_MAX_S;
}

bool subframe_set_is_whole(const struct subframe_set *set)
{
    const struct subframe *one = set->subframes, *two = one + 1, *three = one + 2;
    unsigned issue = whole(one, 8, 1, 8);
    return number_of(one) && number_of(two) && number_of(three) && whole(two, 3, 1, 8) == issue &&
           whole(three, 10, 1, 8) == issue && sent_together(one, two) && sent_together(one, three);
}

int32_t subframe_set_week(const struct subframe_set *set)
{
    return (int32_t)whole(&set->subframes[0], 3, 1, 10);
}

static struct kepler_orbit decode_orbit(const struct subframe_set *set)
{
    const struct subframe *one = set->subframes, *two = one + 1, *three = one + 2;
    return (struct kepler_orbit){
        .l2_codes = whole(one, 3, 11, 2),
        .iodc = whole(one, 3, 23, 2) << 8 | whole(one, 8, 1, 8),
        .l2p_off = whole(one, 4, 1, 1),
        /* Its lowest value says that there is none. */
        .group_delays = {whole(one, 7, 17, 8) == 0x80 ? 0 : scaled(one, 7, 17, 8, -31)},
        .af2 = scaled(one, 9, 1, 8, -55),
        .af1 = scaled(one, 9, 9, 16, -43),
        .af0 = scaled(one, 10, 1, 22, -31),

        .iode = whole(two, 3, 1, 8),
        .c_rs = scaled(two, 3, 9, 16, -5),
        .dn = angle(two, 4, 1, 16, -43),
        .m0 = angle(two, 4, 17, 32, -31),
        .c_uc = scaled(two, 6, 1, 16, -29),
        .ecc = ldexp(whole(two, 6, 17, 32), -33),
        .c_us = scaled(two, 8, 1, 16, -29),
        .sqrta = ldexp(whole(two, 8, 17, 32), -19),

        .c_ic = scaled(three, 3, 1, 16, -29),
        .omega0 = angle(three, 3, 17, 32, -31),
        .c_is = scaled(three, 5, 1, 16, -29),
        .inc = angle(three, 5, 17, 32, -31),
        .c_rc = scaled(three, 7, 1, 16, -5),
        .w = angle(three, 7, 17, 32, -31),
        .omegadot = angle(three, 9, 1, 24, -43),
        .inc_dot = angle(three, 10, 9, 14, -43),
    };
}

/* The week number is that of the sending, and an orbit for early Sunday is sent on Saturday. */
static int64_t place_toe(int64_t toe_of_week_s, int64_t week, int64_t sent_s, int64_t now_s)
{
    int64_t toe_s = week * WEEK_S + toe_of_week_s;
    if (sent_s != NO_TIME)
        return nearest_to(sent_s, toe_of_week_s);
    bool is_next_week = toe_of_week_s <= TOE_LEAD_MAX_S && now_s - toe_s > WEEK_S / 2;
    return is_next_week ? toe_s + WEEK_S : toe_s;
}

struct ephemeris subframe_set_decode(const struct subframe_set *set, struct satellite_id id,
                                     int64_t week, int64_t now_s)
{
    const struct subframe *one = set->subframes, *two = one + 1;
    int32_t usual_fit_s = id.constellation == GNSS_QZSS ? 2 * 3600 : 4 * 3600;
    struct ephemeris ephemeris = {
        .id = id,
        .sent_s = one->is_timed ? week * WEEK_S + ended_at_s(one) : NO_TIME,
        .accuracy_m = ura_metres(whole(one, 3, 13, 4)),
        .health = whole(one, 3, 17, 6),
        .fit_s = whole(two, 10, 17, 1) ? 0 : usual_fit_s, /* the flag says only "longer" */
        .kepler = decode_orbit(set),
    };
    ephemeris.toe_s = place_toe(16 * (int64_t)whole(two, 10, 1, 16), week, ephemeris.sent_s, now_s);
    ephemeris.kepler.toc_s = nearest_to(ephemeris.toe_s, 16 * (int64_t)whole(one, 8, 9, 16));
    return ephemeris;
}

/* Whatever well-framed input arrives, the receiver goes on sending whole frames at a finite pace.
 */
#include "adapters/sbp/frame.h"

#include "rig.h"

static uint32_t next_random(void)
{
    static uint32_t seed = 1;
    seed = seed * 1664525 + 1013904223;
    return seed >> 8;
}

/* Mostly zeros and small numbers, so that many commands are in range. */
static void add_random_bytes(struct text *out, size_t count)
{
    static const uint32_t limits[] = {1, 1, 1, 2, 8, 256};
    while (count-- > 0)
        text_char(out, (char)(next_random() % limits[next_random() % COUNT_OF(limits)]));
}

static void tell_random(enum sim_protocol protocol, unsigned id, size_t size)
{
    char buffer[FRAME_MAX];
    struct text frame = text_over(buffer, sizeof buffer);
    size_t begun_at = protocol == SIM_SBP ? sbp_begin(&frame, (uint16_t)id, SBP_SENDER_HOST)
                                          : sirf_begin(&frame, (uint8_t)id);
    add_random_bytes(&frame, size);
    (protocol == SIM_SBP ? sbp_end : sirf_end)(&frame, begun_at);
    tell_bytes(buffer, text_length(&frame));
}

static void every_id_at_every_length(void **state)
{
    (void)state;
    static const enum sim_protocol protocols[] = {SIM_SIRF, SIM_OSP, SIM_SBP};
    for (size_t i = 0; i < COUNT_OF(protocols); i++) {
        for (unsigned id = 128; id < 224; id++) {
            switch_on(protocols[i]);
            for (size_t size = 0; size < 26; size++) {
                bool owes_answer = protocols[i] != SIM_SBP && rig.receiver->phase != POWER_ASLEEP &&
                                   rig.receiver->settings.protocol != SIM_NMEA;
                tell_random(protocols[i], id, size);
                if (owes_answer)
                    assert_int_equal(count_sent("'name':'ack") + count_sent("'name':'nack"), 1);
            }
            assert_in_range(step(), 10, 10000);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_id_at_every_length)};
    return cmocka_run_group_tests(tests, NULL, switch_off);
}

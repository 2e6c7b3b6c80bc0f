#include "rig.h"

#include "adapters/sbp/frame.h"

#define NUL "\\u0000"
#define FREQUENCY "solution" NUL "soln_freq" NUL
#define WRITE(setting) tell("MSG_SETTINGS_WRITE", "{'setting':'" setting "'}")

static void tell_from(uint16_t sender, uint16_t id, const char *payload, size_t size)
{
    char buffer[FRAME_MAX];
    struct text frame = text_over(buffer, sizeof buffer);
    size_t begun_at = sbp_begin(&frame, id, sender);
    text_bytes(&frame, payload, size);
    sbp_end(&frame, begun_at);
    tell_bytes(buffer, text_length(&frame));
}

static void writes_with_a_status(void **state)
{
    (void)state;
    switch_on(SIM_SBP);
    WRITE(FREQUENCY "10" NUL);
    expect_sent("{'status':0,'setting':'" FREQUENCY "10" NUL "'},'sender':20897");
    assert_int_equal(step(), 100);
    WRITE(FREQUENCY "fast" NUL);
    expect_sent("{'status':1,'setting':'" FREQUENCY "10" NUL "'}");
    WRITE("solution" NUL "colour" NUL "red" NUL);
    expect_sent("'status':2");
    WRITE(FREQUENCY "10");
    expect_sent("'status':3");
    WRITE("");
    expect_sent("'status':3");
    WRITE("system_info" NUL "firmware_version" NUL "2" NUL);
    expect_sent("'status':4");
    WRITE("ntrip" NUL "enable" NUL "True" NUL);
    WRITE("ntrip" NUL "url" NUL "caster" NUL);
    expect_sent("'status':5");
    WRITE("uart0" NUL "baudrate" NUL "57600" NUL);
    assert_int_equal(sim_receiver_baud(rig.receiver), 57600);
}

static void heeds_only_the_host(void **state)
{
    (void)state;
    switch_on(SIM_SBP);
    static const char setting[] = "solution\0soln_freq";
    tell_from(0x43, 0x00A4, setting, sizeof setting);
    expect_silence();
    tell_from(0x42, 0x00A4, setting, sizeof setting);
    expect_sent("'setting':'" FREQUENCY "1" NUL "'");
}

static void lists_by_index(void **state)
{
    (void)state;
    switch_on(SIM_SBP);
    int index = 0, with_choices = 0;
    for (; index < 100; index++) {
        tell_from(0x42, 0x00A2, (char[]){(char)index, 0}, 2);
        if (count_sent("MSG_SETTINGS_READ_BY_INDEX_RESP") == 0)
            break;
        with_choices += count_sent(NUL "enum:");
    }
    expect_sent("MSG_SETTINGS_READ_BY_INDEX_DONE");
    assert_int_equal(index, 14);
    assert_int_equal(with_choices, 6);
}

static void only_saved_settings_survive_a_reset(void **state)
{
    (void)state;
    switch_on(SIM_SBP);
    WRITE(FREQUENCY "5" NUL);
    tell("MSG_SETTINGS_SAVE", "{}");
    WRITE(FREQUENCY "10" NUL);
    tell("MSG_RESET", "{'flags':0}");
    expect_sent("MSG_STARTUP");
    assert_int_equal(step(), 200);
    assert_int_equal(rig.receiver->fix.mode, MODE_NO_FIX);
    tell("MSG_RESET", "{'flags':1}");
    tell("MSG_SETTINGS_READ_REQ", "{'setting':'" FREQUENCY "'}");
    expect_sent(FREQUENCY "1" NUL);
}

static void observations_lead_to_rtk(void **state)
{
    (void)state;
    switch_on(SIM_SBP);
    step();
    tell_from(0, 0x004A, (char[11]){0}, 11);
    assert_int_equal(fix_after(1)->quality, QUALITY_RTK_FLOAT);
    assert_int_equal(fix_after(5)->quality, QUALITY_RTK_FIXED);
    expect_sent("'age':60");
    assert_int_equal(fix_after(5)->quality, QUALITY_AUTONOMOUS);
    tell_correction();
    assert_int_equal(fix_after(1)->quality, QUALITY_RTK_FLOAT);
    assert_int_equal(rig.receiver->corrections.frames, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_with_a_status),
        cmocka_unit_test(heeds_only_the_host),
        cmocka_unit_test(lists_by_index),
        cmocka_unit_test(only_saved_settings_survive_a_reset),
        cmocka_unit_test(observations_lead_to_rtk),
    };
    return cmocka_run_group_tests(tests, NULL, switch_off);
}

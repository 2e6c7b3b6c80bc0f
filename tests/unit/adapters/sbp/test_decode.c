/* Payloads are written out in hex, a field to a word, so that they do not rest on our layouts. */
#include "support/heard.h"
#include "support/testing.h"

#define SAY(id, hex) say_sbp(id, 0x1234, hex)

#define TOW "502CE00C " /* 216018000 ms: in week 2304, 2024-03-05T12:00:00Z */
#define TOW_LATER "B42CE00C "
#define D_0 "0000000000000000 "
#define D_10 "0000000000002440 "
#define D_20 "0000000000003440 "
#define D_6378147 "000000C0A8545841 "
#define F_0 "00000000 "
#define F_1 "0000803F "
#define F_4 "00008040 "
#define F_9 "00001041 "
#define LLH(tow, latitude, flags) tow latitude D_20 D_10 "6400 C800 09 " flags

static void a_whole_epoch(UNUSED_STATE)
{
    hear_recording();
    SAY(0x0102, "0009 " TOW "00000000 01");
    SAY(0x020A, LLH(TOW, D_10, "0B"));
    SAY(0x020E, TOW "B80B0000 60F0FFFF F4010000 0A00 1400 09 01");
    SAY(0x0208, TOW "C800 B400 5A00 6400 9600 03");
    SAY(0x0210, TOW "0F00");
    const struct fix *fix = hear_end();
    assert_string_equal(iso(fix->time.utc), "2024-03-05T12:00:00.000Z");
    assert_int_equal(fix->quality, QUALITY_RTK_FLOAT);
    assert_true(fix->inertial);
    assert_near(fix->longitude_deg, 20, 0);
    assert_near(fix->errors.horizontal_m, 0.1, 1e-9);
    assert_near(fix->speed_mps, 5, 1e-9);
    assert_near(fix->east_mps, -4, 1e-9);
    assert_near(fix->climb_mps, -0.5, 1e-9);
    assert_near(fix->dops.vertical, 1.5, 1e-9);
    assert_near(fix->correction_age_s, 1.5, 1e-9);
}

static void utc_nanoseconds_round_even_into_the_next_day(UNUSED_STATE)
{
    hear_recording();
    SAY(0x0103, "01 " TOW "E807 03 05 0C 00 00 FE07AF2F"); /* 799999998 ns */
    SAY(0x020A, LLH(TOW, D_10, "01"));
    SAY(0x0103, "01 " TOW_LATER "E807 03 05 17 3B 3B FFC99A3B");
    SAY(0x020A, LLH(TOW_LATER, D_10, "01"));
    assert_string_equal(iso(hear_end()->time.utc), "2024-03-06T00:00:00.000Z");
    assert_string_equal(iso(heard.fixes[0].time.utc), "2024-03-05T12:00:00.800Z");
}

static void void_fields_and_a_base_stations_frames_make_no_position(UNUSED_STATE)
{
    hear_recording();
    say_sbp(0x020A, 0, LLH(TOW, D_10, "04"));
    SAY(0x020A, LLH(TOW, D_10, "00"));
    SAY(0x020A, LLH(TOW_LATER, "000000000000F87F ", "01")); /* NaN */
    hear_end();
    assert_int_equal(heard.uncovered_count, 1);
    assert_int_equal(heard.fix_count, 2);
    assert_true(heard.fixes[0].mode == MODE_NO_FIX && heard.fixes[1].mode == MODE_NO_FIX);
}

static void piksi_v2_flags(UNUSED_STATE)
{
    hear_recording();
    SAY(0x0100, "0009 " TOW "00000000 00");
    SAY(0x0201, LLH(TOW, D_10, "00"));
    SAY(0x0205, TOW "B80B0000 00000000 00000000 0000 0000 09 00");
    SAY(0x0201, LLH(TOW_LATER, D_10, "01"));
    assert_int_equal(hear_end()->quality, QUALITY_RTK_FIXED);
    assert_string_equal(iso(heard.fix.time.utc), "2024-03-05T12:00:00.100Z");
    assert_int_equal(heard.fixes[0].mode, MODE_3D);
    assert_near(heard.fixes[0].speed_mps, 3, 1e-9);
}

static void gnss_only_forms_serve_alone_but_yield_to_fused_ones(UNUSED_STATE)
{
    hear_recording();
    SAY(0x022A, LLH(TOW, D_20, "01"));
    assert_near(hear_end()->latitude_deg, 20, 0);
    hear_recording();
    SAY(0x020A, LLH(TOW_LATER, D_10, "09"));
    SAY(0x022A, LLH(TOW, D_20, "01")); /* lagging */
    SAY(0x022A, LLH(TOW_LATER, D_20, "01"));
    assert_near(hear_end()->latitude_deg, 10, 0);
    assert_int_equal(heard.fix_count, 1);
}

/* At 0 N 0 E, x is up, y east and z north. */
static void an_ecef_covariance_turns_into_local_errors(UNUSED_STATE)
{
    hear_recording();
    SAY(0x0214, TOW D_6378147 D_0 D_0 F_9 F_0 F_0 F_4 F_0 F_1 "09 01");
    SAY(0x020D, TOW "E8030000 D0070000 00000000 0000 09 01");
    const struct fix *fix = hear_end();
    assert_near(fix->ellipsoid_height_m, 10, 1e-6);
    assert_near(fix->errors.north_m, 1, 1e-9);
    assert_near(fix->errors.major_m, 2, 1e-9);
    assert_near(fix->errors.major_bearing_deg, 90, 1e-9);
    assert_near(fix->errors.vertical_m, 3, 1e-9);
    assert_near(fix->track_deg, 90, 1e-9);
    assert_near(fix->climb_mps, 1, 1e-9);
}

static void euler_angles_outrank_the_baseline_heading(UNUSED_STATE)
{
    hear_recording();
    SAY(0x020F, TOW "905F0100 09 04");
    hear_end();
    assert_near(heard.attitude.heading_deg, 90, 1e-9);
    SAY(0x0221, TOW "40420F00 807BE1FF 80B5A2FA " F_0 F_0 F_0 "01");
    SAY(0x020F, TOW "905F0100 09 04");
    hear_end();
    assert_near(heard.attitude.heading_deg, 270, 1e-9);
    assert_near(heard.attitude.pitch_deg, -2, 1e-9);
    assert_near(heard.attitude.roll_deg, 1, 1e-9);
}

static void the_sky_comes_from_two_lists_and_outlasts_glonass_channel_numbers(UNUSED_STATE)
{
    hear_recording();
    SAY(0x0097, "05 00 2D 28  04 03 B3 FE");
    SAY(0x0061, "05 00 A1  05 01 78  04 03 A0  09 00 00");
    hear_end();
    SAY(0x0041, "05 00 00 A2  6A 03 06 A4");
    hear_end();
    assert_int_equal(heard.sky.count, 2);
    const struct satellite *gps = heard_satellite(GNSS_GPS, 5);
    assert_near(gps->azimuth_deg, 90, 0);
    assert_near(satellite_cn0_dbhz(gps), 40.5, 0);
    assert_int_equal(gps->signal_count, 1);
    assert_near(satellite_cn0_dbhz(heard_satellite(GNSS_GLONASS, 4)), 40, 0);
}

static void two_protocols_at_once_make_one_fix(UNUSED_STATE)
{
    hear_recording();
    SAY(0x0102, "0009 " TOW "00000000 01");
    SAY(0x020A, LLH(TOW, D_10, "01"));
    say_nmea("GPGGA,120000.00,1000.0001,N,02000.0001,E,1,08,0.9,40.0,M,-30.0,M,,");
    SAY(0x020A, LLH(TOW_LATER, D_10, "01"));
    say_nmea("GPRMC,120000.00,A,1000.0001,N,02000.0001,E,0,0,050324,,");
    hear_end();
    assert_int_equal(heard.fix_count, 2);
    assert_near(heard.fixes[0].latitude_deg, 10, 0);
    assert_near(heard.fixes[0].sea_level_height_m, 40, 1e-9);
}

RUN_TESTS(TEST(a_whole_epoch), TEST(utc_nanoseconds_round_even_into_the_next_day),
          TEST(void_fields_and_a_base_stations_frames_make_no_position), TEST(piksi_v2_flags),
          TEST(gnss_only_forms_serve_alone_but_yield_to_fused_ones),
          TEST(an_ecef_covariance_turns_into_local_errors),
          TEST(euler_angles_outrank_the_baseline_heading),
          TEST(the_sky_comes_from_two_lists_and_outlasts_glonass_channel_numbers),
          TEST(two_protocols_at_once_make_one_fix))

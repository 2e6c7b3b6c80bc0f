#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "adapters/ntrip/request.h"
#include "config/address.h"

/* After our headers, since cmocka's fail() is a macro. */
#include <cmocka.h>

static struct fix somewhere(void)
{
    struct fix fix = fix_unknown;
    fix.mode = MODE_3D;
    fix.time.utc.ms = 12 * 3600 * 1000;
    fix.latitude_deg = 48.5;
    fix.longitude_deg = -11.25;
    return fix;
}

static const char *written(int version, const char *user, const char *password,
                           const struct fix *fix)
{
    static char buffer[NTRIP_REQUEST_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    struct ntrip_request request = {version, "caster:2101", "BASE", user, password, "1.2", fix};
    ntrip_write_request(&out, &request);
    return text_string(&out);
}

static void version_1_has_no_headers_of_version_2(void **state)
{
    (void)state;
    struct fix fix = somewhere();
    assert_string_equal(written(1, "", "", &fix), "GET /BASE HTTP/1.0\r\nHost: caster:2101\r\n"
                                                  "User-Agent: NTRIP navgate/1.2\r\n\r\n");
}

static void version_2_carries_a_position_only_if_there_is_one(void **state)
{
    (void)state;
    assert_string_equal(written(2, "", "", &fix_unknown),
                        "GET /BASE HTTP/1.1\r\nHost: caster:2101\r\n"
                        "User-Agent: NTRIP navgate/1.2\r\nNtrip-Version: Ntrip/2.0\r\n"
                        "Connection: close\r\n\r\n");
    struct fix fix = somewhere();
    strcpy(fix.datum, "Tokyo");
    const char *request = written(2, "", "", &fix);
    assert_non_null(strstr(request, "\r\nNtrip-GGA: $GPGGA,120000"));
    assert_non_null(strstr(request, ",N,01115.0"));
    assert_string_equal(strchr(request, '*') + 3, "\r\n\r\n");
}

static void credentials_are_padded_base64(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"Aladdin", "open sesame", "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==\r\n"}, /* RFC 7617 */
        {"test", "123\xC2\xA3", "Basic dGVzdDoxMjPCow==\r\n"},
        {"a", "", "Basic YTo=\r\n"},
        {"", "\r\n", "Basic Og0K\r\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_non_null(strstr(written(1, cases[i][0], cases[i][1], &fix_unknown), cases[i][2]));
}

static void the_longest_url_fits(void **state)
{
    (void)state;
    struct url url = {0};
    char host[ADDRESS_TEXT_MAX] = "", buffer[NTRIP_REQUEST_MAX];
    memset(host, 'h', sizeof host - 1);
    memset(url.user, 'u', sizeof url.user - 1);
    memset(url.password, 'p', sizeof url.password - 1);
    memset(url.path, 'm', sizeof url.path - 1);
    struct fix fix = somewhere();
    struct text out = text_over(buffer, sizeof buffer);
    struct ntrip_request request = {2, host, url.path, url.user, url.password, "10.20.30", &fix};
    ntrip_write_request(&out, &request);
    assert_false(out.overflowed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_1_has_no_headers_of_version_2),
        cmocka_unit_test(version_2_carries_a_position_only_if_there_is_one),
        cmocka_unit_test(credentials_are_padded_base64),
        cmocka_unit_test(the_longest_url_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

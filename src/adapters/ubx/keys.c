#include "adapters/ubx/keys.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "adapters/ubx/layouts/ids.h"
#include "base/util.h"

enum { MSGOUT = 0x20910000 };

#define KEY_ROW(group, item, key, is_signed) {key, is_signed, #group, #item},
static const struct ubx_key keys[] = {UBX_KEYS(KEY_ROW)};

/* clang-format off */
#define UBX(class, name, item) {#class "-" #name, "UBX_" #class "_" #name, UBX_##class##_##name, item}
#define NMEA(name, id, item)   {#name, "NMEA_ID_" #name, id, item}
#define RTCM(type, item)       {"RTCM-" #type, "RTCM_3X_TYPE" #type, 0xF500 + (type - 1000), item}

static const struct output {
    char name[16], key_name[20];
    uint16_t id;
    uint16_t item; /* of its rate on I2C, which the other ports follow; 0 if it has no key */
} outputs[] = {
    UBX(NAV, ATT, 0x01F),       UBX(NAV, CLOCK, 0x065),     UBX(NAV, COV, 0x083),
    UBX(NAV, DOP, 0x038),       UBX(NAV, EOE, 0x15F),       UBX(NAV, HPPOSECEF, 0x02E),
    UBX(NAV, HPPOSLLH, 0x033),  UBX(NAV, POSECEF, 0x024),   UBX(NAV, POSLLH, 0x029),
    UBX(NAV, PVT, 0x006),       UBX(NAV, RELPOSNED, 0x08D), UBX(NAV, SAT, 0x015),
    UBX(NAV, SIG, 0x345),       UBX(NAV, SOL, 0),           UBX(NAV, STATUS, 0x01A),
    UBX(NAV, SVIN, 0x088),      UBX(NAV, SVINFO, 0),        UBX(NAV, TIMEGPS, 0x047),
    UBX(NAV, TIMELS, 0x060),    UBX(NAV, TIMEUTC, 0x05B),   UBX(NAV, VELECEF, 0x03D),
    UBX(NAV, VELNED, 0x042),
    UBX(RXM, MEASX, 0x204),     UBX(RXM, RAW, 0),           UBX(RXM, RAWX, 0x2A4),
    UBX(RXM, RTCM, 0x268),      UBX(RXM, SFRB, 0),          UBX(RXM, SFRBX, 0x231),
    UBX(MON, COMMS, 0x34F),     UBX(MON, HW, 0x1B4),        UBX(MON, RF, 0x359),
    UBX(SEC, SIG, 0x634),       UBX(TIM, SVIN, 0x097),      UBX(TIM, TP, 0x17D),
    NMEA(GGA, UBX_GGA, 0x0BA),  NMEA(GLL, UBX_GLL, 0x0C9),  NMEA(GSA, UBX_GSA, 0x0BF),
    NMEA(GSV, UBX_GSV, 0x0C4),  NMEA(RMC, UBX_RMC, 0x0AB),  NMEA(VTG, UBX_VTG, 0x0B0),
    NMEA(GRS, 0xF006, 0x0CE),   NMEA(GST, UBX_GST, 0x0D3),  NMEA(ZDA, UBX_ZDA, 0x0D8),
    NMEA(GBS, 0xF009, 0x0DD),   NMEA(DTM, 0xF00A, 0x0A6),   NMEA(GNS, 0xF00D, 0x0B5),
    NMEA(VLW, 0xF00F, 0x0E7),
    RTCM(1005, 0x2BD), RTCM(1074, 0x35E), RTCM(1077, 0x2CC), RTCM(1084, 0x363), RTCM(1087, 0x2D1),
    RTCM(1094, 0x368), RTCM(1097, 0x318), RTCM(1124, 0x36D), RTCM(1127, 0x2D6), RTCM(1230, 0x303),
};
/* clang-format on */

bool ubx_key_at(size_t index, struct ubx_key *key)
{
    static const char ports[UBX_PORT_COUNT][6] = {"I2C", "UART1", "UART2", "USB", "SPI"};
    if (index < COUNT_OF(keys)) {
        *key = keys[index];
        return true;
    }
    index -= COUNT_OF(keys);
    size_t port = index % UBX_PORT_COUNT, to_skip = index / UBX_PORT_COUNT;
    for (const struct output *output = outputs; output < outputs + COUNT_OF(outputs); output++) {
        if (!output->item || to_skip-- > 0)
            continue;
        *key = (struct ubx_key){.key = (uint32_t)(MSGOUT + output->item + port), .group = "MSGOUT"};
        snprintf(key->item, sizeof key->item, "%.20s_%.6s", output->key_name, ports[port]);
        return true;
    }
    return false;
}

uint16_t ubx_output_named(const char *name)
{
    if (strncasecmp(name, "UBX-", strlen("UBX-")) == 0)
        name += strlen("UBX-");
    for (const struct output *output = outputs; output < outputs + COUNT_OF(outputs); output++)
        if (strcasecmp(name, output->name) == 0)
            return output->id;
    return 0;
}

uint32_t ubx_rate_key(uint16_t id, enum ubx_port port)
{
    for (const struct output *output = outputs; output < outputs + COUNT_OF(outputs); output++)
        if (output->id == id && output->item)
            return MSGOUT + (uint32_t)output->item + port;
    return 0;
}

uint32_t ubx_baud_key(enum ubx_port port)
{
    return port == UBX_UART1 ? KEY_UART1_BAUDRATE : port == UBX_UART2 ? KEY_UART2_BAUDRATE : 0;
}

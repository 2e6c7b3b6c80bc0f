#include "adapters/nmea/firmware.h"

#include "base/util.h"

/* SiRF's banner at start-up, which some firmware writes without the comma, and its answer to a
 * poll. */
static const char *const openings[] = {"PSRFTXT,Version", "PSRFTXTVersion", "PSRF195,"};

static void keep(struct cursor name, struct receiver_facts *facts)
{
    while (name.left && (*name.at == ' ' || *name.at == ':'))
        cursor_take(&name, 1);
    while (name.left && (name.at[name.left - 1] == ' ' || name.left >= sizeof facts->firmware))
        name.left--;
    memcpy(facts->firmware, name.at, name.left);
    facts->firmware[name.left] = '\0';
}

void nmea_note_firmware(struct cursor payload, struct receiver_facts *facts)
{
    for (size_t i = 0; i < COUNT_OF(openings); i++) {
        struct cursor rest = payload;
        const uint8_t *opening = cursor_take(&rest, strlen(openings[i]));
        /* "Version2" is the maker's own, after SiRF's. */
        if (opening && memcmp(opening, openings[i], strlen(openings[i])) == 0 && rest.left &&
            *rest.at != '2')
            keep(rest, facts);
    }
}

#include "adapters/nmea/encode_sky.h"

#include "adapters/nmea/numbering.h"
#include "adapters/nmea/writer.h"

enum { GSA_SLOTS = 12, PER_GSV = 4, GSV_GROUP_MAX = 9 * PER_GSV, LEGACY_NUMBER_MAX = 96 };

struct selection {
    size_t count;
    const struct satellite *satellites[SKY_SATELLITES_MAX];
};

/* The legacy dialect has one talker, so only the satellites whose numbers cannot collide. */
static bool is_in(const struct satellite *satellite, enum nmea_system system,
                  enum nmea_dialect dialect)
{
    enum nmea_system own = nmea_system_of(satellite->id);
    if (dialect == DIALECT_LEGACY)
        return system == SYSTEM_GPS && own <= SYSTEM_GLONASS &&
               nmea_satellite_number(satellite->id) <= LEGACY_NUMBER_MAX;
    return own == system;
}

static void write_one_gsa(struct text *out, const struct fix *fix, enum nmea_dialect dialect,
                          enum nmea_system system, const int *numbers, size_t count)
{
    bool legacy = dialect == DIALECT_LEGACY;
    size_t begun_at = nmea_open(out, legacy ? "GP" : "GN", "GSA");
    nmea_put_letter(out, 'A');
    nmea_put_integer(out, fix->mode, 1);
    for (size_t i = 0; i < GSA_SLOTS; i++)
        nmea_put_integer(out, i < count ? numbers[i] : -1, 2);
    nmea_put_number(out, fix->dops.position, legacy ? 1 : 2);
    nmea_put_number(out, fix->dops.horizontal, legacy ? 1 : 2);
    nmea_put_number(out, fix->dops.vertical, legacy ? 1 : 2);
    if (!legacy)
        nmea_put_integer(out, system, 1);
    nmea_end(out, begun_at);
}

void nmea_write_gsa(struct text *out, const struct epoch *epoch, enum nmea_dialect dialect)
{
    const struct sky *sky = epoch->sky;
    size_t length_before = text_length(out);
    for (enum nmea_system system = SYSTEM_GPS; system < SYSTEM_COUNT; system++) {
        int numbers[SKY_SATELLITES_MAX];
        size_t count = 0;
        for (size_t i = 0; i < sky->count && fix_has_position(epoch->fix); i++)
            if (sky->satellites[i].used && is_in(&sky->satellites[i], system, dialect))
                numbers[count++] = nmea_satellite_number(sky->satellites[i].id);
        if (dialect == DIALECT_LEGACY && count > GSA_SLOTS)
            count = GSA_SLOTS;
        for (size_t first = 0; first < count; first += GSA_SLOTS)
            write_one_gsa(out, epoch->fix, dialect, system, numbers + first, count - first);
    }
    if (text_length(out) == length_before) /* the mode and DOPs are still worth sending */
        write_one_gsa(out, epoch->fix, dialect, SYSTEM_GPS, NULL, 0);
}

struct gsv_entry {
    const struct satellite *satellite;
    float cn0_dbhz;
};

static void put_entry(struct text *out, struct gsv_entry entry)
{
    const struct satellite *satellite = entry.satellite;
    bool placed = satellite->elevation_deg > -0.5; /* the field has no sign */
    nmea_put_integer(out, nmea_satellite_number(satellite->id), 2);
    nmea_put_integer(out, placed ? lroundf(satellite->elevation_deg) : -1, 2);
    nmea_put_integer(out, placed ? lroundf(satellite->azimuth_deg) % 360 : -1, 3);
    nmea_put_integer(out, isnan(entry.cn0_dbhz) ? -1 : lroundf(entry.cn0_dbhz), 2);
}

/* `signal_id` is -1 for a dialect without one. */
static void write_group(struct text *out, const char *talker, int signal_id,
                        const struct gsv_entry *entries, size_t count)
{
    count = count < GSV_GROUP_MAX ? count : GSV_GROUP_MAX;
    size_t parts = count ? (count + PER_GSV - 1) / PER_GSV : 1;
    for (size_t part = 0; part < parts; part++) {
        size_t begun_at = nmea_open(out, talker, "GSV");
        nmea_put_integer(out, (long)parts, 1);
        nmea_put_integer(out, (long)part + 1, 1);
        nmea_put_integer(out, (long)count, 2);
        for (size_t i = part * PER_GSV; i < count && i < (part + 1) * PER_GSV; i++)
            put_entry(out, entries[i]);
        if (signal_id >= 0)
            nmea_put_letter(out, "0123456789ABCDEF"[signal_id]);
        nmea_end(out, begun_at);
    }
}

static unsigned signal_ids_of(const struct selection *selection, enum nmea_system system)
{
    unsigned kinds = 0, ids = 0;
    for (size_t i = 0; i < selection->count; i++) {
        const struct satellite *satellite = selection->satellites[i];
        kinds |= satellite->signal_count ? 0 : 1u << SIGNAL_PRIMARY;
        for (size_t j = 0; j < satellite->signal_count; j++)
            kinds |= 1u << satellite->signals[j].kind;
    }
    for (enum signal_kind kind = SIGNAL_PRIMARY; kinds >> kind; kind++)
        ids |= (kinds >> kind & 1) << nmea_signal_id(system, kind);
    return ids;
}

/* A satellite that is not tracked stands in the primary signal's group, without a strength. */
static void write_signal_group(struct text *out, const struct selection *selection,
                               enum nmea_system system, int signal_id)
{
    struct gsv_entry entries[SKY_SATELLITES_MAX];
    size_t count = 0;
    bool primary = signal_id == nmea_signal_id(system, SIGNAL_PRIMARY);
    for (size_t i = 0; i < selection->count; i++) {
        const struct satellite *satellite = selection->satellites[i];
        size_t at = 0;
        while (at < satellite->signal_count &&
               nmea_signal_id(system, satellite->signals[at].kind) != signal_id)
            at++;
        if (at < satellite->signal_count)
            entries[count++] = (struct gsv_entry){satellite, satellite->signals[at].cn0_dbhz};
        else if (primary && satellite->signal_count == 0)
            entries[count++] = (struct gsv_entry){satellite, NAN};
    }
    write_group(out, nmea_talker(system), signal_id, entries, count);
}

static void write_legacy_group(struct text *out, const struct selection *selection)
{
    struct gsv_entry entries[SKY_SATELLITES_MAX];
    for (size_t i = 0; i < selection->count; i++)
        entries[i] = (struct gsv_entry){selection->satellites[i],
                                        satellite_cn0_dbhz(selection->satellites[i])};
    write_group(out, "GP", -1, entries, selection->count);
}

void nmea_write_gsv(struct text *out, const struct epoch *epoch, enum nmea_dialect dialect)
{
    const struct sky *sky = epoch->sky;
    /* With a fix, an empty sky only means that the receiver lists no satellites. */
    if (sky->count == 0 && !fix_has_position(epoch->fix))
        write_group(out, "GP",
                    dialect == DIALECT_LEGACY ? -1 : nmea_signal_id(SYSTEM_GPS, SIGNAL_PRIMARY),
                    NULL, 0);
    for (enum nmea_system system = SYSTEM_GPS; system < SYSTEM_COUNT; system++) {
        struct selection selection;
        selection.count = 0;
        for (size_t i = 0; i < sky->count; i++)
            if (is_in(&sky->satellites[i], system, dialect))
                selection.satellites[selection.count++] = &sky->satellites[i];
        if (selection.count == 0)
            continue;
        if (dialect == DIALECT_LEGACY) {
            write_legacy_group(out, &selection);
            continue;
        }
        unsigned ids = signal_ids_of(&selection, system);
        for (int id = 0; ids >> id; id++)
            if (ids >> id & 1)
                write_signal_group(out, &selection, system, id);
    }
}

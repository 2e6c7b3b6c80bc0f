/* A kind of simulated receiver. Each protocol's folder has its own, and model.c the table. */
#pragma once

#include "adapters/schema/driver.h"
#include "sim/receiver.h"
#include "translate/sky.h"

typedef void sim_sender(const struct sim_receiver *receiver, struct text *out);

enum {
    SIM_GPS_ONLY = 1 << GNSS_GPS | 1 << GNSS_SBAS,
    SIM_WITH_GLONASS = SIM_GPS_ONLY | 1 << GNSS_GLONASS,
    SIM_EVERY_SYSTEM = SIM_WITH_GLONASS | 1 << GNSS_GALILEO | 1 << GNSS_BEIDOU,
};

/* One of several ports that a reader may be on. */
struct sim_connector {
    const char *name; /* NULL ends a list */
    unsigned number;  /* for the set-up's `port` */
    bool has_speed;
};

struct sim_model {
    const char *name;
    enum protocol protocol;
    int usual_baud;          /* with which it leaves the factory */
    unsigned constellations; /* bit n for enum constellation n */
    sim_sender *send_cycle;  /* the messages that are due at this epoch */
    void (*obey)(struct sim_receiver *receiver, const struct frame *frame, struct text *out);

    /* The rest may be left out. */
    bool has_rtk, has_second_band;
    const struct sim_connector *connectors; /* the usual one first */
    void (*power_on)(struct sim_receiver *receiver);
    /* For a model that can save power, as it wakes and before it sleeps. */
    void (*send_ok_to_send)(const struct sim_receiver *receiver, bool ok, struct text *out);
    /* Besides RTCM, which all of them take. */
    bool (*is_correction)(const struct frame *frame);
    /* For a frame at the start of `bytes` whose checksum is wrong. */
    void (*refuse_damaged)(const struct sim_receiver *receiver, const uint8_t *bytes, size_t size,
                           struct text *out);
    /* In place of the message tables' own builder, which speaks as the host. */
    bool (*build)(const struct sim_receiver *receiver, const struct message *message,
                  const json_t *fields, struct text *out, struct error *error);
};

extern const struct sim_model *const sim_models[SIM_MODEL_COUNT];

bool sim_model_takes_as_correction(const struct sim_model *model, const struct frame *frame);

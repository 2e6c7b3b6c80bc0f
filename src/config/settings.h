/* What each section of the configuration sets. The structs hold no pointers and start as zeros, so
 * that a reload can tell what changed by comparing their bytes. */
#pragma once

#include "adapters/nmea/encode.h"
#include "adapters/rtcm/style.h"
#include "base/log.h"
#include "config/link_spec.h"
#include "config/mqtt_settings.h"
#include "config/name.h"

enum { FOLLOWED_MAX = 8, ON_APPEAR_TEXT_MAX = 1024 };

struct gateway_config {
    char name[NAME_TEXT_MAX];
    char state_dir[PATH_TEXT_MAX]; /* empty for none */
    int32_t day;                   /* --date, or NO_DAY */
    enum log_level log_level;
    char record[PATH_TEXT_MAX]; /* for receivers without their own */
};

struct receiver_config {
    char name[NAME_TEXT_MAX];
    struct link_spec source;
    int32_t day;      /* or NO_DAY */
    char talker[3];   /* the only one whose NMEA fixes count; empty to have one chosen */
    double timeout_s; /* of silence, after which a TCP source is connected anew */
    bool instrument;  /* it is taken for one before it has sent anything */
    bool loop;        /* a file source starts again at its end */
    char maker[16];   /* as maker_named() takes it, or empty */
    char on_appear[ON_APPEAR_TEXT_MAX]; /* commands, each ending in '\n' */
    struct link_spec corrections;       /* LINK_NONE for none */
    struct file_name corrections_ca_file;
    struct file_name corrections_password_file;
    char record[PATH_TEXT_MAX]; /* a directory, or empty */
    uint64_t record_bytes;
};

enum output_type {
    OUTPUT_GPSD,
    OUTPUT_NMEA,
    OUTPUT_SBP,
    OUTPUT_RTCM,
    OUTPUT_MQTT,
    OUTPUT_CHRONY,
    OUTPUT_NTP,
    OUTPUT_HTTP,
    OUTPUT_CONTROL,
    OUTPUT_TYPE_COUNT
};

/* Receivers by name, the most preferred first. Empty for all of them, in the order configured. */
struct receiver_names {
    size_t count;
    char names[FOLLOWED_MAX][NAME_TEXT_MAX];
};

struct rtcm_config {
    struct rtcm_style style;
    struct file_name password_file, ca_file;
};

struct output_config {
    enum output_type type;
    char name[NAME_TEXT_MAX];   /* the type's own name where the user gave none */
    struct link_spec endpoint;  /* gpsd, NMEA, SBP, RTCM, HTTP; LINK_NONE for the others */
    char socket[PATH_TEXT_MAX]; /* chrony; control, where empty means the usual place */
    struct receiver_names receivers;
    double return_after_s; /* that a preferred receiver holds its fix before it is followed again */
    double max_rate_hz;    /* 0 for every epoch */
    struct nmea_style nmea;
    bool passthrough, tag_blocks;
    bool observations; /* raw measurements and ephemerides beside the fixes */
    bool writable;     /* clients may send to the receiver: frames, or gpsd's ?DEVICE */
    unsigned max_clients;
    unsigned client_buffer_bytes;
    bool gpsd_estimates;
    char gpsd_release[32]; /* empty for that of the clients installed */
    unsigned ntp_unit;
    double offset_s; /* chrony, NTP */
    struct rtcm_config rtcm;
    struct mqtt_config mqtt;
};

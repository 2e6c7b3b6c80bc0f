/* A layout is a run of fixed-size fields that C code reads or writes by name. It is listed once:
 *
 *     #define SIRF_CLOCK_STATUS(F)   \
 *         F(INT, U16, week, "")      \
 *         F(NUM, U32, tow, 0.01, "s")
 *     DEFINE_LAYOUT(sirf_clock_status, SIRF_CLOCK_STATUS, MSB_FIRST)
 *
 * That gives `struct sirf_clock_status`, sirf_clock_status_read() and sirf_clock_status_write(),
 * and the message tables take their rows from the same list.
 *
 *     F(INT, type, name, unit)           int64_t, as sent
 *     F(NUM, type, name, scale, unit)    double, in `unit`: the number sent times `scale`
 *     F(OCTETS, name, count, unit)       uint8_t[count]
 *
 * Reading returns false, and takes nothing, when the payload is too short. Writing rounds each
 * value to the nearest that its field can hold.
 */
#pragma once

#include "adapters/schema/wire.h"
#include "base/text.h"

#define LAYOUT_MEMBER(kind, ...) LAYOUT_MEMBER_##kind(__VA_ARGS__)
#define LAYOUT_MEMBER_INT(type, name, unit) int64_t name;
#define LAYOUT_MEMBER_NUM(type, name, scale, unit) double name;
#define LAYOUT_MEMBER_OCTETS(name, count, unit) uint8_t name[count];

#define LAYOUT_BYTES(kind, ...) LAYOUT_BYTES_##kind(__VA_ARGS__)
#define LAYOUT_BYTES_INT(type, name, unit) uint8_t name[WIRE_SIZE(type)];
#define LAYOUT_BYTES_NUM(type, name, scale, unit) uint8_t name[WIRE_SIZE(type)];
#define LAYOUT_BYTES_OCTETS(name, count, unit) uint8_t name[count];

#define LAYOUT_READ(kind, ...) LAYOUT_READ_##kind(__VA_ARGS__)
#define LAYOUT_READ_INT(type, name, unit) out->name = wire_load_integer(wire->name, type, order);
#define LAYOUT_READ_NUM(type, name, scale, unit) \
    out->name = wire_load(wire->name, type, order) * (scale);
#define LAYOUT_READ_OCTETS(name, count, unit) memcpy(out->name, wire->name, count);

#define LAYOUT_WRITE(kind, ...) LAYOUT_WRITE_##kind(__VA_ARGS__)
#define LAYOUT_WRITE_INT(type, name, unit) wire_store(wire->name, type, order, (double)in->name);
#define LAYOUT_WRITE_NUM(type, name, scale, unit) \
    wire_store(wire->name, type, order, in->name / (scale));
#define LAYOUT_WRITE_OCTETS(name, count, unit) memcpy(wire->name, in->name, count);

#define DEFINE_LAYOUT(name, FIELDS, byte_order_)                                            \
    struct name {                                                                           \
        FIELDS(LAYOUT_MEMBER)                                                               \
    };                                                                                      \
    struct name##_bytes {                                                                   \
        FIELDS(LAYOUT_BYTES)                                                                \
    };                                                                                      \
    __attribute__((always_inline)) static inline bool name##_read(struct cursor *payload,   \
                                                                  struct name *out)         \
    {                                                                                       \
        __attribute__((unused)) const enum byte_order order = byte_order_;                  \
        const struct name##_bytes *wire = (const void *)cursor_take(payload, sizeof *wire); \
        if (!wire)                                                                          \
            return false;                                                                   \
        FIELDS(LAYOUT_READ)                                                                 \
        return true;                                                                        \
    }                                                                                       \
    static inline void name##_write(struct text *payload, const struct name *in)            \
    {                                                                                       \
        __attribute__((unused)) const enum byte_order order = byte_order_;                  \
        struct name##_bytes *wire = (void *)text_claim(payload, sizeof *wire);              \
        if (!wire)                                                                          \
            return;                                                                         \
        FIELDS(LAYOUT_WRITE)                                                                \
    }

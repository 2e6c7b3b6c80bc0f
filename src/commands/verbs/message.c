/* Any message at all: by its name and fields, or as bytes. */
#include <stdlib.h>

#include "adapters/catalog.h"
#include "adapters/nmea/frame.h"
#include "adapters/scanner.h"
#include "commands/verbs/common.h"

bool plan_raw_frame(struct plan *plan, const struct text *frame)
{
    if (frame->overflowed)
        return fail(&plan->error, "that is too long for a frame of %s", target_name(&plan->target));
    return plan_add_frame(plan, frame->start, text_length(frame));
}

static bool plan_raw_hex(struct plan *plan, const struct raw_framing *framing)
{
    char given_buffer[FRAME_MAX + 1], buffer[FRAME_MAX + 1];
    struct text given = text_over(given_buffer, sizeof given_buffer);
    struct text frame = text_over(buffer, sizeof buffer);
    bool is_hex = true;
    for (size_t i = 0; i < plan->request->count; i++)
        is_hex &= bytes_from_hex(plan->request->args[i], &given);
    const uint8_t *bytes = (const uint8_t *)given_buffer;
    size_t size = text_length(&given), id_size = framing->id_size;
    if (!is_hex || size < id_size)
        return misuse(plan, "raw takes a message's id and payload in hex (8F01 for SiRF, '0022 00' "
                            "for SBP, 0A04 for UBX), or one NMEA sentence");
    struct frame whole;
    if (given.overflowed) {
        frame.overflowed = true;
    } else if (frame_match(bytes, size, &whole) == MATCH_FRAME && whole.size == size) {
        frame_write(&frame, &whole); /* as the manuals print their examples */
    } else {
        size_t begun_at = framing->begin(&frame, (uint16_t)bytes_load(bytes, id_size, MSB_FIRST));
        text_bytes(&frame, bytes + id_size, size - id_size);
        framing->end(&frame, begun_at);
    }
    return plan_raw_frame(plan, &frame);
}

static bool is_sentence(const char *word)
{
    return *word == '$' || *word == 'P' || strchr(word, ',');
}

bool plan_raw_sentence(struct plan *plan)
{
    enum { CHECKSUM_DIGITS = 2 };
    const char *body = plan->request->args[0] + (*plan->request->args[0] == '$');
    size_t length = strcspn(body, "*");
    bool plain = plan->request->count == 1 && strlen(body + length) <= 1 + CHECKSUM_DIGITS;
    for (size_t i = 0; i < length; i++)
        plain &= body[i] >= ' ' && body[i] <= '~' && body[i] != '$';
    if (!plain || !is_sentence(plan->request->args[0]))
        return misuse(plan, "in NMEA, raw takes one sentence, as in 'PSRF103,00,01,00,01'");
    char buffer[FRAME_MAX + 1];
    struct text frame = text_over(buffer, sizeof buffer);
    size_t begun_at = nmea_begin(&frame);
    text_bytes(&frame, body, length);
    nmea_end(&frame, begun_at);
    return plan_raw_frame(plan, &frame);
}

bool plan_raw(struct plan *plan, const struct raw_framing *framing)
{
    return is_sentence(plan->request->args[0]) ? plan_raw_sentence(plan)
                                               : plan_raw_hex(plan, framing);
}

/* A command line cannot hold a NUL, which some messages' strings need, so \0 stands for one. */
static json_t *unescaped(const char *value)
{
    char *plain = must_copy(value);
    size_t length = 0;
    for (; *value; value++) {
        bool escape = value[0] == '\\' && (value[1] == '0' || value[1] == '\\');
        value += escape;
        plain[length++] = (char)(escape && *value == '0' ? '\0' : *value);
    }
    json_t *string = json_stringn(plain, length);
    free(plain);
    return string;
}

static bool read_fields(struct plan *plan, json_t *fields)
{
    for (size_t i = 1; i < plan->request->count; i++) {
        const char *word = plan->request->args[i];
        size_t length = strcspn(word, "=");
        if (length == 0 || !word[length])
            return misuse(plan, "send takes FIELD=VALUE, not '%.40s'", word);
        if (json_object_getn(fields, word, length))
            return misuse(plan, "%.*s is given twice", (int)length, word);
        json_object_setn_new(fields, word, length, unescaped(word + length + 1));
    }
    return true;
}

bool verb_send(struct plan *plan)
{
    struct catalog_entry entry;
    if (!catalog_lookup(plan->request->args[0], &entry, &plan->error)) {
        plan->misused = true;
        return false;
    }
    if (!(entry.message->direction & TO_RECEIVER))
        return fail(&plan->error, "%s comes from a receiver, and cannot be sent to one",
                    entry.message->name);
    char buffer[FRAME_MAX + 1];
    struct text frame = text_over(buffer, sizeof buffer);
    json_t *fields = json_object();
    bool built =
        read_fields(plan, fields) && catalog_entry_build(entry, fields, &frame, &plan->error);
    json_decref(fields);
    return built && plan_add_frame(plan, buffer, text_length(&frame));
}

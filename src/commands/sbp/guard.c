/* The messages that need --force. */
#include "adapters/catalog.h"
#include "adapters/sbp/frame.h"
#include "commands/danger.h"
#include "commands/sbp/parts.h"

enum { SBP_HEAD_SIZE = 5 /* after the preamble */, SBP_FORWARD = 0x0402 };

static bool keeps_settings(const json_t *fields)
{
    return !(whole_field(fields, "flags") & 1);
}

/* Each firmware names its own settings, so this goes by the words in section and name. */
static bool is_ordinary_setting(const json_t *fields)
{
    for (enum setting_part part = PART_SECTION; part <= PART_NAME; part++) {
        const char *text = sbp_setting_part(json_object_get(fields, "setting"), part);
        if (text && (strcasestr(text, "factory") || strcasestr(text, "defaults")))
            return false;
    }
    return true;
}

static const struct danger_rule rules[] = {
    {0x00A0, 0x00A0, NO_SUB_ID, danger_factory_reset, is_ordinary_setting},
    {0x00AC, 0x00AD, NO_SUB_ID, danger_file_write, NULL},
    {0x00B0, 0x00B1, NO_SUB_ID, danger_flash_update, NULL}, /* the bootloader */
    {0x00B3, 0x00B4, NO_SUB_ID, danger_flash_update, NULL},
    {0x00B6, 0x00B6, NO_SUB_ID, danger_factory_reset, keeps_settings},
    {0x00B8, 0x00B8, NO_SUB_ID, danger_shell_command, NULL},
    {0x00E0, 0x00E7, NO_SUB_ID, danger_flash_update, NULL},
    {0x00F3, 0x00F3, NO_SUB_ID, danger_flash_update, NULL},
};

/* From after the preamble. SBP's is one byte, which observations hold by chance, so it takes a
 * right CRC or the host's sender id to be believed. */
static const char *danger_after_preamble(struct cursor bytes, bool believed)
{
    enum { FORWARD_HEAD_SIZE = 2 };
    for (const uint8_t *head; (head = cursor_take(&bytes, SBP_HEAD_SIZE));) {
        if (!believed && bytes_load(head + 2, 2, LSB_FIRST) != SBP_SENDER_HOST)
            return NULL;
        bool whole = head[4] <= bytes.left;
        bytes.left = whole ? head[4] : bytes.left;
        struct frame frame = {.protocol = PROTOCOL_SBP,
                              .id = (uint16_t)bytes_load(head, 2, LSB_FIRST),
                              .payload = bytes};
        if (frame.id != SBP_FORWARD)
            return danger_by_rules(rules, COUNT_OF(rules),
                                   &(struct suspect){frame, NO_SUB_ID, whole});
        cursor_take(&bytes, FORWARD_HEAD_SIZE); /* what it wraps may lack the preamble */
    }
    return NULL;
}

const char *sbp_danger(struct cursor bytes)
{
    struct frame frame;
    if (*bytes.at != SBP_START)
        return NULL;
    return danger_after_preamble((struct cursor){bytes.at + 1, bytes.left - 1},
                                 sbp_match(bytes.at, bytes.left, &frame) == MATCH_FRAME);
}

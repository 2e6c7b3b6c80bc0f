#include "adapters/ubx/tables/catalog.h"

#include <inttypes.h>
#include <stdio.h>

#include "adapters/schema/build.h"
#include "adapters/schema/decode.h"
#include "adapters/schema/value.h"
#include "adapters/ubx/frame.h"
#include "adapters/ubx/items.h"
#include "adapters/ubx/tables/chapters.h"

static const union row *const tables[] = {ubx_navigation_table, ubx_receiver_table,
                                          ubx_configuration_table, NULL};

const struct catalog ubx_catalog = {
    .tables = tables, .order = LSB_FIRST, .payload_max = UBX_PAYLOAD_MAX};

static bool build(const struct message *message, const json_t *fields, struct text *out,
                  struct error *error)
{
    struct text frame = *out;
    size_t begun_at = ubx_begin(&frame, message->id);
    if (!message_build(&ubx_catalog, message, fields, &frame, error))
        return false;
    ubx_end(&frame, begun_at);
    return message_keep(message, frame, out, error);
}

/* {"0x30210001": 1000} */
static json_t *decode_items(struct cursor payload)
{
    static const struct field unsigned_value = {.type = U64, .scale = 1};
    json_t *items = json_object();
    cursor_take(&payload, UBX_ITEMS_AT);
    for (struct ubx_item item; ubx_item_read(&payload, &item);) {
        char key[sizeof "0x12345678"];
        uint8_t bytes[sizeof item.bits];
        snprintf(key, sizeof key, "0x%08" PRIx32, item.key);
        bytes_store(bytes, sizeof bytes, LSB_FIRST, item.bits);
        json_object_set_new(items, key, value_of_number(&ubx_catalog, &unsigned_value, bytes));
    }
    return items;
}

static json_t *decode(const struct frame *frame)
{
    json_t *result = catalog_decode(&ubx_catalog, frame);
    if (json_object_get(json_object_get(result, "fields"), "cfg_data"))
        json_object_set_new(result, "items", decode_items(frame->payload));
    return result;
}

const struct message_driver ubx_messages = {
    .catalog = &ubx_catalog,
    .build = build,
    .name_prefix = "UBX-",
    .has_hex_ids = true,
    .decode = decode,
};

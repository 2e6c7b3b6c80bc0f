#include "net/receivers/status_json.h"

#include "base/text.h"
#include "config/link_spec.h"

json_t *json_from_bytes(const char *bytes)
{
    char quoted[6 * PATH_TEXT_MAX + 4];
    struct text text = text_over(quoted, sizeof quoted);
    text_json_string(&text, bytes, strnlen(bytes, PATH_TEXT_MAX));
    return json_loadb(quoted, text_length(&text), JSON_DECODE_ANY, NULL);
}

void status_set_text(json_t *status, const char *key, const char *bytes)
{
    if (*bytes)
        json_object_set_new(status, key, json_from_bytes(bytes));
}

void status_set_count(json_t *status, const char *key, uint64_t count)
{
    json_object_set_new(status, key, json_integer((json_int_t)count));
}

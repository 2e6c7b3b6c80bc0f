#include "adapters/nmea/tables/forms.h"

#include "adapters/schema/value.h"

enum { TALKER_LENGTH = 2, STANDARD_ADDRESS_LENGTH = 5 };

struct reader {
    struct nmea_fields fields;
    bool ran_short, malformed;
};

static bool is_address_character(char character)
{
    return (character >= 'A' && character <= 'Z') || (character >= '0' && character <= '9');
}

struct nmea_address nmea_address_of(struct cursor payload)
{
    /* SiRFstarIII puts no comma between this address and the text that follows. */
    static const char banner[] = "PSRFTXT";
    const char *text = (const char *)payload.at;
    size_t length = 0;
    while (length < payload.left && is_address_character(text[length]))
        length++;
    if (length > strlen(banner) && memcmp(text, banner, strlen(banner)) == 0)
        length = strlen(banner);
    size_t talker = length == STANDARD_ADDRESS_LENGTH && text[0] != 'P' ? TALKER_LENGTH : 0;
    return (struct nmea_address){{text, length}, {text, talker}, {text + talker, length - talker}};
}

static const struct message *message_of_type(struct nmea_field type)
{
    struct catalog_walk walk = catalog_walk(&nmea_catalog);
    for (const struct message *message; (message = catalog_next(&walk));)
        if (nmea_field_is(type, message->name))
            return message;
    return NULL;
}

static size_t rows_from(const union row *at)
{
    size_t count = 0;
    for (struct field field; field_next(&at, &field);)
        count++;
    return count;
}

/* Some receivers give GSA more than its 12 satellites. Then only the last field tells whether the
 * optional one is there: a system id is one character, and a DOP is not. */
static size_t list_length(struct nmea_fields fields, const struct field *list,
                          const union row *rest)
{
    size_t left = nmea_count_fields(&fields), after = rows_from(rest);
    if (left <= list->count + after)
        return list->count;
    for (size_t i = 1; i < left; i++)
        nmea_text(&fields);
    return left - after + (nmea_text(&fields).length != 1);
}

static json_t *read_value(struct reader *reader, const struct field *field)
{
    enum nmea_form form = nmea_form_of(field);
    struct nmea_fields last = reader->fields;
    if (nmea_form_has_hemisphere(form))
        nmea_text(&last);
    reader->ran_short |= !nmea_has_field(&last) && form != FORM_REST;
    return nmea_value_read(form, &reader->fields, &reader->malformed);
}

static json_t *read_list(struct reader *reader, const struct field *field, size_t count)
{
    json_t *list = json_array();
    while (count--) {
        json_t *value = read_value(reader, field);
        if (value)
            json_array_append_new(list, value);
    }
    return list;
}

static json_t *read_fields(struct reader *reader, const union row *at);

static json_t *read_groups(struct reader *reader, const struct field *field)
{
    json_t *list = json_array();
    size_t size = rows_from(field->members);
    for (size_t left = nmea_count_fields(&reader->fields); left >= size; left -= size) {
        json_t *group = read_fields(reader, field->members);
        if (json_object_size(group) > 0)
            json_array_append(list, group);
        json_decref(group);
    }
    return list;
}

static json_t *read_fields(struct reader *reader, const union row *at)
{
    json_t *object = json_object();
    for (struct field field; !reader->ran_short && field_next(&at, &field);) {
        if (field.may_end_before && !nmea_has_field(&reader->fields))
            break;
        json_t *value;
        if (field.kind == ROW_GROUP)
            value = read_groups(reader, &field);
        else if (field.extent == EXTENT_FIXED)
            value = read_list(reader, &field, list_length(reader->fields, &field, at));
        else
            value = read_value(reader, &field);
        if (value)
            json_object_set_new(object, field.name, value);
    }
    return object;
}

static void set_text(json_t *object, const char *key, const char *text, size_t length)
{
    json_object_set_new(object, key, value_of_text((const uint8_t *)text, length));
}

/* Empty fields at the end are common, and say nothing. */
static bool has_content(struct nmea_fields fields)
{
    while (nmea_has_field(&fields))
        if (nmea_text(&fields).length > 0)
            return true;
    return false;
}

static void add_fields(json_t *result, const struct message *message, struct nmea_fields fields)
{
    struct reader reader = {.fields = fields};
    json_object_set_new(result, "name", json_string(message->name));
    json_object_set_new(result, "fields", read_fields(&reader, message_fields(message)));
    if (reader.ran_short)
        json_object_set_new(result, "short", json_true());
    if (reader.malformed)
        json_object_set_new(result, "malformed", json_true());
    if (has_content(reader.fields))
        set_text(result, "extra", reader.fields.at, (size_t)(fields.end - reader.fields.at));
}

json_t *nmea_sentence_decode(const struct frame *frame)
{
    struct nmea_address address = nmea_address_of(frame->payload);
    struct nmea_fields fields = nmea_fields_of(frame->payload);
    json_t *result = json_object();
    set_text(result, "id", address.whole.text, address.whole.length);
    if (address.talker.length > 0)
        set_text(result, "talker", address.talker.text, address.talker.length);
    bool delimited = nmea_text(&fields).length == address.whole.length;
    const struct message *message = delimited ? message_of_type(address.type) : NULL;
    if (message) {
        add_fields(result, message, fields);
    } else {
        const char *rest = address.whole.text + address.whole.length;
        rest += rest < fields.end && *rest == ',';
        set_text(result, "text", rest, (size_t)(fields.end - rest));
    }
    if (frame->unchecked)
        json_object_set_new(result, "unchecked", json_true());
    return result;
}

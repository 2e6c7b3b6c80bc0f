#include "adapters/nmea/tables/forms.h"

#include "adapters/nmea/frame.h"

struct writer {
    const struct message *message;
    struct text *out;
    struct error *error;
};

static bool write_fields(struct writer *writer, const union row *first, const json_t *object);

static bool refuse_value(struct writer *writer, const struct field *field, const char *verb)
{
    char values_buffer[200], meaning_buffer[200];
    struct text values = text_over(values_buffer, sizeof values_buffer);
    struct text meaning = text_over(meaning_buffer, sizeof meaning_buffer);
    enum nmea_form form = nmea_form_of(field);
    if (field->has_range && field->choice_count == 0)
        text_add(&values, form < FORM_DECIMAL ? "a whole number from " : "a number from ");
    nmea_describe_values(field, &values);
    if (*field->unit)
        text_format(&values, field->has_range ? " %s" : ", in %s", field->unit);
    field_describe_meaning(field, &meaning);
    if (text_length(&meaning))
        text_format(&values, " (%s)", text_string(&meaning));
    return fail(writer->error, "%s: %s %s %s", writer->message->name, field->name, verb,
                text_string(&values));
}

static bool write_absent(struct writer *writer, const struct field *field)
{
    enum nmea_form form = nmea_form_of(field);
    if (!field->has_default && writer->message->direction == TO_RECEIVER)
        return refuse_value(writer, field, "is missing: give");
    if (!field->has_default || isnan(field->default_value)) {
        text_add(writer->out, nmea_form_has_hemisphere(form) ? "," : "");
    } else if (form == FORM_LETTER) {
        text_char(writer->out, (char)field->default_value);
    } else {
        json_t *value = json_integer((json_int_t)field->default_value);
        nmea_value_write(field, value, writer->out);
        json_decref(value);
    }
    return true;
}

/* On the wire, that cannot be told from a field that was left out. */
static bool is_blank_text(const struct field *field, const json_t *value)
{
    return field->kind == ROW_TEXT && json_is_string(value) &&
           strspn(json_string_value(value), " ") == json_string_length(value);
}

static bool write_value(struct writer *writer, const struct field *field, const json_t *value)
{
    text_char(writer->out, ',');
    if (!value || json_is_null(value) || (!field->has_default && is_blank_text(field, value)))
        return write_absent(writer, field);
    return nmea_value_write(field, value, writer->out) || refuse_value(writer, field, "must be");
}

/* A new reference. A list as typed on a command line, with or without its brackets, is parsed. */
static json_t *as_list(const json_t *value)
{
    const char *string = json_string_value(value);
    if (!string)
        return value ? json_incref((json_t *)value) : json_array();
    json_t *bracketed = json_sprintf(string[0] == '[' ? "%s" : "[%s]", string);
    json_t *list = json_loads(json_string_value(bracketed), JSON_REJECT_DUPLICATES, NULL);
    json_decref(bracketed);
    return list;
}

static bool write_list(struct writer *writer, const struct field *field, const json_t *list)
{
    if (!json_is_array(list))
        return fail(writer->error, "%s: %s must be a list", writer->message->name, field->name);
    size_t count = field->extent == EXTENT_FIXED ? field->count : json_array_size(list);
    if (json_array_size(list) > count)
        return fail(writer->error, "%s: %s must have at most %zu entries", writer->message->name,
                    field->name, count);
    for (size_t i = 0; i < count; i++) {
        const json_t *entry = json_array_get(list, i);
        if (!(field->members ? write_fields(writer, field->members, entry)
                             : write_value(writer, field, entry)))
            return false;
    }
    return true;
}

static bool write_field(struct writer *writer, const struct field *field, const json_t *value)
{
    if (field->extent == EXTENT_SINGLE)
        return write_value(writer, field, value);
    json_t *list = as_list(value);
    bool written = write_list(writer, field, list);
    json_decref(list);
    return written;
}

static bool has_talker(const struct message *message)
{
    return message->name[0] != 'P';
}

static bool check_name(struct writer *writer, const union row *first, const char *name)
{
    char buffer[sizeof writer->error->message];
    struct text names = text_over(buffer, sizeof buffer);
    if (first == message_fields(writer->message) && has_talker(writer->message) &&
        strcmp(name, "talker") == 0)
        return true;
    for (struct field field; field_next(&first, &field);) {
        if (strcmp(field.name, name) == 0)
            return true;
        text_format(&names, "%s%s", text_length(&names) ? ", " : "", field.name);
    }
    return fail(writer->error, "%s has no field \"%.40s\"; it has %s", writer->message->name, name,
                text_string(&names));
}

static bool any_to_write(const union row *at, const json_t *object)
{
    for (struct field field; field_next(&at, &field);)
        if (field.has_default || json_object_get(object, field.name))
            return true;
    return false;
}

static bool write_fields(struct writer *writer, const union row *first, const json_t *object)
{
    if (object && !json_is_object(object))
        return fail(writer->error, "%s: fields must be a JSON object", writer->message->name);
    const char *name;
    json_t *value;
    json_object_foreach((json_t *)object, name, value)
    {
        if (!check_name(writer, first, name))
            return false;
    }
    struct field field;
    for (const union row *at = first, *rest = at; field_next(&at, &field); rest = at) {
        if (field.may_end_before && !any_to_write(rest, object))
            break;
        if (!write_field(writer, &field, json_object_get(object, field.name)))
            return false;
    }
    return true;
}

static bool write_address(struct writer *writer, const json_t *talker)
{
    if (has_talker(writer->message)) {
        const char *letters = talker ? json_string_value(talker) : "GP";
        if (!letters || strlen(letters) != 2 || letters[0] == 'P' ||
            strspn(letters, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != 2)
            return fail(writer->error, "%s: talker must be two capital letters, such as GP or GN",
                        writer->message->name);
        text_add(writer->out, letters);
    }
    text_add(writer->out, writer->message->name);
    return true;
}

bool nmea_sentence_build(const struct message *message, const json_t *fields, struct text *out,
                         struct error *error)
{
    struct text sentence = *out;
    struct writer writer = {message, &sentence, error};
    size_t begun_at = nmea_begin(&sentence);
    if (!write_address(&writer, json_object_get(fields, "talker")) ||
        !write_fields(&writer, message_fields(message), fields))
        return false;
    nmea_end(&sentence, begun_at);
    if (sentence.overflowed || text_length(&sentence) - begun_at > NMEA_SENTENCE_MAX)
        return fail(error, "%s is too long: a sentence has at most %d characters", message->name,
                    NMEA_SENTENCE_MAX);
    *out = sentence;
    return true;
}

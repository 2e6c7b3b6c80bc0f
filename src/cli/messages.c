/* navgate messages: the message tables, for people to read. */
#include <getopt.h>
#include <stdio.h>

#include "adapters/catalog.h"
#include "base/log.h"
#include "cli/command.h"

enum { LINE_WIDTH = 100, LINE_MAX_SIZE = 1024, COLUMN_GAP = 2 };
enum column { COLUMN_NAME, COLUMN_TYPE, COLUMN_UNIT, COLUMN_COUNT };

static const char help[] =
    "usage: navgate messages [--inputs] [NAME|ID|PROTOCOL...]\n\n"
    "Lists the messages that navgate can decode and build. Given names or ids, it shows their\n"
    "fields, with types, units and the values that may be sent.\n\n"
    "  --inputs   only messages that a receiver takes\n\n"
    "Examples:\n"
    "  navgate messages --inputs sirf   what can be sent to a SiRF receiver\n"
    "  navgate messages PSRF103         the fields of one sentence\n"
    "  navgate messages 0x20A 67,1      two messages by id\n";

/* A message's fields are gone through twice: to measure the columns, then to print. */
struct page {
    const struct adapter *adapter;
    bool printing;
    size_t widths[COLUMN_COUNT];
};

static const char *direction_of(const struct message *message)
{
    static const char *const words[] = {
        [FROM_RECEIVER] = "output", [TO_RECEIVER] = "input", [BOTH_WAYS] = "both"};
    return words[message->direction];
}

static void add_id(struct text *out, struct catalog_entry entry)
{
    const struct message_driver *driver = adapters[entry.protocol]->messages;
    if (driver->has_hex_ids)
        text_format(out, "%u (0x%04X)", entry.message->id, entry.message->id);
    else if (!driver->addressing)
        text_uint(out, entry.message->id, 1);
    if (entry.message->sub_id != NO_SUB_ID)
        text_format(out, ",%d", entry.message->sub_id);
}

static void pad_to(struct text *line, size_t column)
{
    while (text_length(line) < column && !line->overflowed)
        text_char(line, ' ');
}

/* What is too long goes on in the next line, from `indent`. */
static void print_wrapped(struct text *line, size_t indent)
{
    while (line->at > line->start && line->at[-1] == ' ')
        line->at--;
    const char *rest = text_string(line);
    for (size_t margin = 0; *rest; margin = indent) {
        size_t length = strlen(rest), kept = margin ? 0 : indent;
        if (margin + length > LINE_WIDTH && indent < LINE_WIDTH) {
            const char *space = memrchr(rest + kept, ' ', LINE_WIDTH - indent + 1);
            length = space ? (size_t)(space - rest) : length;
        }
        printf("%*s%.*s\n", (int)margin, "", (int)length, rest);
        rest += length + strspn(rest + length, " ");
    }
}

static void print_list_line(struct catalog_entry entry)
{
    char buffer[LINE_MAX_SIZE];
    struct text line = text_over(buffer, sizeof buffer);
    text_format(&line, "%-10s%-11s", protocol_name(entry.protocol), direction_of(entry.message));
    add_id(&line, entry);
    pad_to(&line, 37);
    printf("%s%s\n", text_string(&line), entry.message->name);
}

static void add_unit(struct text *out, const struct page *page, const struct field *field)
{
    int exponent;
    if (!page->adapter->messages->catalog->raw || field->scale == 1)
        text_add(out, field->unit);
    else if (frexp(field->scale, &exponent) == 0.5 && exponent < -2)
        text_format(out, "x 2^%d %s", exponent - 1, field->unit);
    else
        text_format(out, "x %.12g %s", field->scale, field->unit);
}

static void begin_remark(struct text *remarks)
{
    text_add(remarks, text_length(remarks) ? "; " : "");
}

static void add_default(struct text *remarks, const struct page *page, const struct field *field)
{
    begin_remark(remarks);
    if (isnan(field->default_value))
        text_add(remarks, "may be empty");
    else if (page->adapter->is_text && field->kind == ROW_TEXT)
        text_format(remarks, "default %c", (int)field->default_value);
    else
        text_format(remarks, "default %.12g", field->default_value);
}

static void add_remarks(struct text *line, const struct page *page, const struct field *field)
{
    char buffer[LINE_MAX_SIZE], meaning_buffer[LINE_MAX_SIZE];
    struct text remarks = text_over(buffer, sizeof buffer);
    struct text meaning = text_over(meaning_buffer, sizeof meaning_buffer);
    const struct message_driver *driver = page->adapter->messages;
    const struct catalog *catalog = driver->catalog;
    if ((field->has_range || field->choice_count) && driver->describe_values)
        driver->describe_values(field, &remarks);
    else if (field->has_range || field->choice_count)
        field_describe_values(catalog, field, &remarks);
    if (field->kind == ROW_NUMBER && field_step(catalog, field) != 1) {
        begin_remark(&remarks);
        text_format(&remarks, "steps of %.6g", field->scale);
    }
    if (field->has_default && !field->is_fixed)
        add_default(&remarks, page, field);
    field_describe_meaning(field, &meaning);
    if (text_length(&meaning)) {
        begin_remark(&remarks);
        text_add(&remarks, text_string(&meaning));
    }
    text_add(line, text_string(&remarks));
}

static void end_cell(struct text *line, struct page *page, enum column column, size_t *start)
{
    size_t width = text_length(line) - *start;
    if (width > page->widths[column])
        page->widths[column] = width;
    pad_to(line, *start + page->widths[column] + (page->widths[column] ? COLUMN_GAP : 0));
    *start = text_length(line);
}

static void lay_out_fields(struct page *page, const union row *at, int depth)
{
    const struct message_driver *driver = page->adapter->messages;
    for (struct field field; field_next(&at, &field);) {
        char buffer[LINE_MAX_SIZE];
        struct text line = text_over(buffer, sizeof buffer);
        size_t start = 0;
        text_format(&line, "%*s%s", 2 * depth, "", field.name);
        end_cell(&line, page, COLUMN_NAME, &start);
        (driver->describe_type ? driver->describe_type : field_describe_type)(&field, &line);
        end_cell(&line, page, COLUMN_TYPE, &start);
        add_unit(&line, page, &field);
        end_cell(&line, page, COLUMN_UNIT, &start);
        add_remarks(&line, page, &field);
        if (page->printing && field.may_end_before)
            printf("%*s(the message may end here)\n", 2 * depth, "");
        if (page->printing)
            print_wrapped(&line, start);
        if (field.members)
            lay_out_fields(page, field.members, depth + 1);
    }
}

static void print_details(struct catalog_entry entry)
{
    static const char *const ways[] = {[FROM_RECEIVER] = "from the receiver",
                                       [TO_RECEIVER] = "to the receiver",
                                       [BOTH_WAYS] = "to and from the receiver"};
    char buffer[32];
    struct text id = text_over(buffer, sizeof buffer);
    add_id(&id, entry);
    printf("%s: %s%s%s, %s\n", entry.message->name, protocol_name(entry.protocol),
           text_length(&id) ? " " : "", text_string(&id), ways[entry.message->direction]);
    struct page page = {.adapter = adapters[entry.protocol]};
    lay_out_fields(&page, message_fields(entry.message), 1);
    page.printing = true;
    lay_out_fields(&page, message_fields(entry.message), 1);
    if (page.widths[COLUMN_NAME] == 0)
        puts("  no fields");
}

static bool names_messages(const struct catalog_filter *filter)
{
    for (size_t i = 0; i < filter->count; i++)
        if (filter->terms[i].id >= 0 || filter->terms[i].address[0])
            return true;
    return false;
}

static size_t print_messages(const struct catalog_filter *filter, enum direction directions)
{
    bool detailed = names_messages(filter);
    size_t count = 0;
    for (struct catalog_iterator all = {0}; catalog_iterate(&all);) {
        if (!(all.entry.message->direction & directions) ||
            !catalog_filter_covers(filter, all.entry))
            continue;
        if (!detailed && count == 0)
            puts("protocol  direction  id              name");
        if (detailed && count > 0)
            putchar('\n');
        (detailed ? print_details : print_list_line)(all.entry);
        count++;
    }
    return count;
}

/* A filter also takes ids and addresses that have no table, and for those there is nothing here. */
static bool check_known(const char *terms, struct error *error)
{
    struct catalog_filter filter = {0};
    if (!catalog_filter_add(&filter, terms, error))
        return false;
    for (size_t i = 0; i < filter.count; i++) {
        const struct catalog_filter one = {.count = 1, .terms = {filter.terms[i]}};
        struct catalog_iterator all = {0};
        bool known = false;
        while (!known && catalog_iterate(&all))
            known = catalog_filter_covers(&one, all.entry);
        if (!known && one.terms[0].address[0])
            return catalog_lookup(one.terms[0].address, &all.entry, error);
        if (!known)
            return fail(error, "no table describes %s'%s'", filter.count > 1 ? "one of " : "",
                        terms);
    }
    return true;
}

static int run(int argc, char **argv)
{
    static const struct option options[] = {{"inputs", no_argument, NULL, 'i'}, {0}};
    enum direction directions = BOTH_WAYS;
    for (int option; (option = getopt_long(argc, argv, ":", options, NULL)) != -1;) {
        if (option != 'i')
            return option_error(option, argv);
        directions = TO_RECEIVER;
    }
    struct catalog_filter filter = {0};
    struct error error;
    for (int i = optind; i < argc; i++)
        if (!check_known(argv[i], &error) || !catalog_filter_add(&filter, argv[i], &error))
            return usage_error(argv[0], "%s", error.message);
    if (print_messages(&filter, directions) == 0) {
        log_error("a receiver takes none of those messages");
        return EXIT_FAILED;
    }
    return EXIT_DONE;
}

const struct subcommand messages_subcommand = {
    .name = "messages",
    .summary = "list the known messages and their fields",
    .help = help,
    .run = run,
};

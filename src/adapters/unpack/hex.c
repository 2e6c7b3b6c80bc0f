/* Bytes spelled out as text: dumps, and SiRFLive's logs. Lines that are neither pass as they are,
 * so a plain recording that opens with a line of hex loses only that line. */
#include "adapters/unpack/hex_line.h"
#include "adapters/unpack/packing.h"

enum {
    LINE_MAX_SIZE = 8192, /* the longest SiRF frame takes 6,200 characters */
    REPEATED_MAX = 16384, /* of one row over and over: longer than any frame */
    TELLING_BYTES = 8,    /* a line with fewer could be anything */
    TELLING_LENGTH = 48,  /* of a line that has not ended yet */
    ROW_MAX = 256,
};

struct hex {
    bool is_dump;   /* its lines have offsets */
    bool passed_on; /* the last line did, so the blank ones behind it do too */
    size_t row_column;

    unsigned radix;  /* of the offsets; 0 until it is known */
    bool is_starred; /* a "*" stands for repeats of the last row, up to the next offset */
    size_t offset_size, row_size;
    uint8_t offset[16];
    char row[ROW_MAX];

    size_t line_size;
    uint8_t line[LINE_MAX_SIZE];
};

static bool is_line_end(uint8_t byte)
{
    return byte == '\n' || byte == '\r';
}

static struct cursor without_byte_order_mark(struct cursor line)
{
    if (line.left >= 3 && memcmp(line.at, "\xEF\xBB\xBF", 3) == 0)
        cursor_take(&line, 3);
    return line;
}

static bool is_telling(struct cursor line)
{
    char bytes[4 * TELLING_BYTES];
    struct text out = text_over(bytes, sizeof bytes);
    struct cursor offset;
    line = without_byte_order_mark(line);
    /* Digits alone on a line may be a time stamp, such as 16 of them for microseconds. */
    if (hex_read_dump_line(line, &offset, &out) && text_length(&out) == 0)
        return false;
    return (text_length(&out) > 0 || hex_read_bare_line(line, &out) ||
            hex_read_row_line(line, &(size_t){0}, &out) || hex_read_log_line(line, &out)) &&
           text_length(&out) >= TELLING_BYTES;
}

static bool recognises(struct cursor head, bool is_whole)
{
    for (size_t length = 0; length < head.left;) {
        if (!is_line_end(head.at[length++]))
            continue;
        if (is_telling((struct cursor){cursor_take(&head, length), length - 1}))
            return true;
        length = 0;
    }
    return (is_whole || head.left >= TELLING_LENGTH) && is_telling(head);
}

static uint64_t distance_to(const struct hex *hex, struct cursor offset, unsigned radix)
{
    return hex_number(offset, radix) -
           hex_number((struct cursor){hex->offset, hex->offset_size}, radix);
}

static void learn_radix(struct hex *hex, struct cursor offset)
{
    static const unsigned radixes[] = {16, 8, 10};
    for (size_t i = 0; i < COUNT_OF(radixes) && !hex->radix; i++)
        if (distance_to(hex, offset, radixes[i]) == hex->row_size)
            hex->radix = radixes[i];
}

static void repeat_row(const struct hex *hex, struct cursor offset, struct text *out)
{
    const size_t od_offset_digits = 7;
    unsigned usual_radix = offset.left == od_offset_digits ? 8 : 16;
    uint64_t distance = distance_to(hex, offset, hex->radix ? hex->radix : usual_radix);
    for (size_t at = hex->row_size; at < distance && at < REPEATED_MAX; at += hex->row_size)
        text_bytes(out, hex->row, hex->row_size);
}

static bool read_dump_line(struct hex *hex, struct cursor line, struct text *out)
{
    if (hex->is_dump && line.left == 1 && line.at[0] == '*') {
        hex->is_starred = true;
        return true;
    }
    char row[ROW_MAX + 1];
    struct text bytes = text_over(row, sizeof row);
    struct cursor offset;
    if (!hex_read_dump_line(line, &offset, &bytes) ||
        (!hex->is_dump && text_length(&bytes) < TELLING_BYTES))
        return false;
    if (hex->row_size && hex->is_starred)
        repeat_row(hex, offset, out);
    else if (hex->row_size)
        learn_radix(hex, offset);
    hex->is_dump = true;
    hex->is_starred = false;
    memcpy(hex->offset, offset.at, hex->offset_size = offset.left);
    memcpy(hex->row, row, hex->row_size = text_length(&bytes));
    text_bytes(out, row, hex->row_size);
    return true;
}

/* `end_size` of its bytes are the line end. */
static void read_line(struct hex *hex, size_t size, size_t end_size, struct text *out)
{
    struct cursor line = without_byte_order_mark((struct cursor){hex->line, size - end_size});
    if (!hex_line_is_blank(line)) {
        bool was_read = read_dump_line(hex, line, out) || hex_read_bare_line(line, out) ||
                        hex_read_row_line(line, &hex->row_column, out) ||
                        hex_read_log_line(line, out);
        /* The text column of a dump's damaged line could pass for a sentence. */
        hex->passed_on = !was_read && !(hex->is_dump && hex_digit_value(line.at[0]) >= 0);
    }
    if (hex->passed_on)
        text_bytes(out, hex->line, size);
    memmove(hex->line, hex->line + size, hex->line_size -= size);
}

/* A whole file may be one line. It is cut behind a gap, or else between two pairs. */
static size_t place_to_cut(const struct hex *hex)
{
    const uint8_t *gap = memrchr(hex->line, ' ', hex->line_size);
    return gap ? (size_t)(gap + 1 - hex->line) : hex->line_size;
}

static void unpack(void *state, const struct packing_turn *turn)
{
    struct hex *hex = state;
    const size_t most_of_a_line = REPEATED_MAX + 2 * ROW_MAX + LINE_MAX_SIZE;
    while (turn->input->left && text_length(turn->out) + most_of_a_line <= PACKING_OUTPUT_MAX) {
        uint8_t byte = hex->line[hex->line_size++] = *cursor_take(turn->input, 1);
        if (is_line_end(byte))
            read_line(hex, hex->line_size, 1, turn->out);
        else if (hex->line_size == LINE_MAX_SIZE)
            read_line(hex, place_to_cut(hex), 0, turn->out);
    }
    if (turn->is_last)
        read_line(hex, hex->line_size, 0, turn->out);
}

const struct packing hex_packing = {
    .name = "hex", .recognises = recognises, .state_size = sizeof(struct hex), .unpack = unpack};

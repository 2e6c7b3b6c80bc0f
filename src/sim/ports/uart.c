#include "sim/ports/uart.h"

/* Unlike <termios.h>, with which it clashes, this gives any speed as a number. */
#include <asm/termbits.h>
#include <sys/ioctl.h>

#include "base/serial_line.h"

int uart_baud_of(int fd)
{
    struct termios2 modes;
    return ioctl(fd, TCGETS2, &modes) == 0 ? (int)modes.c_ospeed : 0;
}

static unsigned level_at(const uint8_t *bytes, size_t size, size_t bit)
{
    if (bit / LINE_BITS_PER_BYTE >= size)
        return 1;
    unsigned framed = 1U << 9 | (unsigned)bytes[bit / LINE_BITS_PER_BYTE] << 1;
    return framed >> bit % LINE_BITS_PER_BYTE & 1;
}

void uart_misread(const uint8_t *bytes, size_t size, int sent_baud, int read_baud, struct text *out)
{
    double sent_bits_per_read_bit = (double)sent_baud / read_baud;
    for (size_t edge = 0; edge < size * LINE_BITS_PER_BYTE; edge++) {
        if (level_at(bytes, size, edge) || (edge > 0 && !level_at(bytes, size, edge - 1)))
            continue;
        /* Any falling edge starts a byte, whose bits are sampled in their middles. */
        unsigned byte = 0;
        for (unsigned bit = 0; bit < 8; bit++)
            byte |= level_at(bytes, size, edge + (size_t)((bit + 1.5) * sent_bits_per_read_bit))
                    << bit;
        text_char(out, (char)byte);
        edge += (size_t)((LINE_BITS_PER_BYTE - 0.5) * sent_bits_per_read_bit);
    }
}

#include "adapters/corrections/sieve.h"

#include "adapters/adapter.h"

static enum correction_kind kind_of_rtcm2(unsigned type)
{
    bool describes_base = type == 3 || (type >= 22 && type <= 24);
    return describes_base ? CORRECTION_STATION : CORRECTION_TIMELY;
}

static void on_frame(void *context, const struct frame *frame)
{
    struct sieve *sieve = context;
    struct correction message = {.kind = CORRECTION_NONE,
                                 .format = FORMAT_RTCM3,
                                 .bytes = frame->bytes,
                                 .size = frame->size};
    correction_sorter *sort = adapters[frame->protocol]->sort_correction;
    if (!sort || sort(frame, &message))
        sieve->on_message(sieve->context, &message);
}

void sieve_init(struct sieve *sieve, correction_handler *on_message, void *context)
{
    *sieve = (struct sieve){.on_message = on_message, .context = context};
    scanner_init(&sieve->scanner, on_frame, sieve);
}

void sieve_feed(struct sieve *sieve, const uint8_t *bytes, size_t size)
{
    scanner_feed(&sieve->scanner, bytes, size);
    const uint8_t *words = sieve->rtcm2.message;
    for (size_t i = 0; i < size; i++) {
        size_t length = rtcm2_read(&sieve->rtcm2, bytes[i]);
        if (length == 0)
            continue;
        struct correction message = {.kind = kind_of_rtcm2(rtcm2_type(words)),
                                     .format = FORMAT_RTCM2,
                                     .bytes = words,
                                     .size = length};
        sieve->on_message(sieve->context, &message);
    }
}

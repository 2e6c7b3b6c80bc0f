#include "net/outputs/stream/selection.h"

#include <stdlib.h>

#include "adapters/passthrough.h"
#include "adapters/raw_reader.h"
#include "base/clock.h"
#include "net/receivers/failover.h"
#include "translate/pacer.h"

enum { GATHERED_MAX = 8192 };

/* Made at a receiver's first frame that may stand in for one of the encoder's. */
struct speaker {
    LIST_ENTRY(speaker) link;
    const struct receiver *receiver;
    struct passthrough passthrough;
};

struct selection {
    const struct output_config *config;
    const struct services *services;
    const struct encoder *encoder;
    void *encoder_state;
    const struct selection_sink *sink;
    void *context;
    struct observer observer;
    struct tick tick;
    struct failover failover;
    struct pacer pacer;
    LIST_HEAD(, speaker) speakers;
    struct raw_reader raw_reader;
    struct text gathered;
    char buffer[GATHERED_MAX + PASSTHROUGH_ADDED_MAX];
};

static bool has_audience(const struct selection *selection)
{
    return selection->sink->has_audience(selection->context);
}

static void send_gathered(struct selection *selection)
{
    size_t size = text_length(&selection->gathered);
    if (size)
        selection->sink->send(selection->context, (const uint8_t *)selection->buffer, size);
    selection->gathered = text_over(selection->buffer, sizeof selection->buffer);
}

/* Made anew each time, since a reload changes the configuration in place. */
static struct passthrough_rules rules_of(const struct selection *selection)
{
    const struct output_config *config = selection->config;
    size_t choices = config->receivers.count ? config->receivers.count
                                             : receivers_count(selection->services->receivers);
    return (struct passthrough_rules){
        .encoder = selection->encoder,
        .options = {.nmea = config->nmea, .state = selection->encoder_state},
        .keeps_labels = config->tag_blocks,
        .holds = config->max_rate_hz > 0 || choices > 1,
        .is_paced = config->max_rate_hz > 0};
}

/* A receiver's frames come in runs, so the one found is moved to the front. */
static struct speaker *find_speaker(struct selection *selection, const struct receiver *receiver)
{
    struct speaker *speaker = LIST_FIRST(&selection->speakers);
    while (speaker && speaker->receiver != receiver)
        speaker = LIST_NEXT(speaker, link);
    if (speaker) {
        LIST_REMOVE(speaker, link);
        LIST_INSERT_HEAD(&selection->speakers, speaker, link);
    }
    return speaker;
}

static struct passthrough *passthrough_for(struct selection *selection,
                                           const struct receiver *receiver)
{
    if (!selection->encoder->role_of)
        return NULL;
    struct speaker *speaker = find_speaker(selection, receiver);
    if (!speaker) {
        speaker = must_allocate(sizeof *speaker);
        speaker->receiver = receiver;
        LIST_INSERT_HEAD(&selection->speakers, speaker, link);
    }
    return &speaker->passthrough;
}

static void forget_speaker(struct speaker *speaker)
{
    if (speaker)
        LIST_REMOVE(speaker, link);
    free(speaker);
}

static bool is_listed(const struct selection *selection, const struct receiver *receiver)
{
    return receiver_rank(receiver, &selection->config->receivers) >= 0;
}

static bool is_mixed_in(const struct selection *selection, const struct receiver *receiver)
{
    return selection->encoder->mixes_instruments && !receiver_status(receiver)->reports_fixes &&
           is_listed(selection, receiver);
}

/* An output that names its receivers may be there for AIS alone. One that takes them all is the
 * gateway's position, and must tell that there is none. */
static bool is_set_aside_for_feed(const struct selection *selection,
                                  const struct receiver *receiver)
{
    return selection->encoder->mixes_instruments && selection->config->receivers.count > 0 &&
           receiver_may_be_instrument(receiver_status(receiver));
}

static void on_raw_news(void *context, const struct raw_news *news)
{
    struct selection *selection = context;
    if (!has_audience(selection))
        return;
    struct passthrough_rules rules = rules_of(selection);
    selection->encoder->encode_raw(&selection->gathered, news,
                                   receiver_status(selection_followed(selection))->facts,
                                   &rules.options);
    if (text_length(&selection->gathered) > GATHERED_MAX)
        send_gathered(selection);
}

/* Also without an audience: ephemerides come seldom, and the first client needs them. */
static void read_raw_data(struct selection *selection, struct receiver *receiver,
                          const struct frame *frame)
{
    selection->raw_reader.max_rate_hz = selection->config->max_rate_hz;
    if (receiver == selection_followed(selection))
        raw_reader_take(&selection->raw_reader, frame, receiver_timekeeper(receiver));
}

static void on_frame(void *context, struct receiver *receiver, const struct frame *frame,
                     bool covered)
{
    struct selection *selection = context;
    const struct encoder *encoder = selection->encoder;
    bool passes = selection->config->passthrough && frame->protocol == encoder->protocol;
    if (selection->config->observations && !passes)
        read_raw_data(selection, receiver, frame);
    if (!passes || !is_listed(selection, receiver))
        return;
    bool wanted = has_audience(selection) &&
                  (receiver == selection_followed(selection) || is_mixed_in(selection, receiver) ||
                   (encoder->is_for_all && encoder->is_for_all(frame)));
    struct passthrough_rules rules = rules_of(selection);
    passthrough_frame(passthrough_for(selection, receiver), &rules, &selection->gathered, frame,
                      covered, wanted);
    if (text_length(&selection->gathered) > GATHERED_MAX)
        send_gathered(selection);
}

static unsigned news_to_serve(struct selection *selection, struct receiver *receiver,
                              const struct epoch *epoch)
{
    if (epoch->news == NEWS_ATTITUDE && is_mixed_in(selection, receiver))
        return NEWS_ATTITUDE;
    if (!failover_admits(&selection->failover, receiver))
        return 0;
    if ((epoch->news & NEWS_REMINDER) && is_set_aside_for_feed(selection, receiver))
        return 0;
    return pacer_pass(&selection->pacer, selection->config->max_rate_hz, epoch,
                      clock_monotonic_ms());
}

static void on_epoch(void *context, struct receiver *receiver, const struct epoch *epoch)
{
    struct selection *selection = context;
    unsigned news = news_to_serve(selection, receiver, epoch);
    struct speaker *speaker =
        selection->config->passthrough ? find_speaker(selection, receiver) : NULL;
    struct passthrough_rules rules = rules_of(selection);
    passthrough_epoch(speaker ? &speaker->passthrough : NULL, &rules, &selection->gathered, epoch,
                      has_audience(selection) ? news : 0);
    send_gathered(selection);
}

static void on_bytes(void *context, struct receiver *receiver, const uint8_t *bytes, size_t size)
{
    (void)receiver, (void)bytes, (void)size;
    send_gathered(context);
}

static void on_state(void *context, struct receiver *receiver, enum receiver_state before)
{
    (void)before;
    struct selection *selection = context;
    failover_note_state(&selection->failover, receiver);
    if (!receiver_is_there(receiver_status(receiver)))
        forget_speaker(find_speaker(selection, receiver));
}

static void on_tick(void *context)
{
    static const struct receiver_facts no_facts;
    struct selection *selection = context;
    if (!selection->encoder->every_second)
        return;
    const struct receiver *followed = selection_followed(selection);
    struct passthrough_rules rules = rules_of(selection);
    bool heard = has_audience(selection), beat_is_due = heard;
    for (struct speaker *at = LIST_FIRST(&selection->speakers), *next; at; at = next) {
        next = LIST_NEXT(at, link);
        bool wanted = heard && at->receiver == followed;
        if (!selection->config->passthrough || !is_listed(selection, at->receiver))
            forget_speaker(at);
        else if (!passthrough_second(&at->passthrough, &rules, &selection->gathered, wanted))
            beat_is_due &= !wanted;
    }
    if (beat_is_due)
        selection->encoder->every_second(&selection->gathered,
                                         followed ? receiver_status(followed)->facts : &no_facts);
    send_gathered(selection);
}

struct selection *selection_open(const struct output_config *config,
                                 const struct services *services, const struct encoder *encoder,
                                 const struct selection_sink *sink, void *context)
{
    static const struct receiver_events events = {on_frame, on_epoch, on_bytes, on_state};
    struct selection *selection = must_allocate(sizeof *selection);
    selection->config = config;
    selection->services = services;
    selection->encoder = encoder;
    selection->encoder_state = encoder_new_state(encoder);
    selection->sink = sink;
    selection->context = context;
    selection->raw_reader = (struct raw_reader){
        .on_news = on_raw_news, .context = selection, .repeats_ephemerides = true};
    selection->failover = (struct failover){.config = config, .receivers = services->receivers};
    selection->gathered = text_over(selection->buffer, sizeof selection->buffer);
    receivers_observe(services->receivers, &selection->observer, &events, selection);
    loop_add_tick(services->loop, &selection->tick, on_tick, selection);
    return selection;
}

void selection_close(struct selection *selection)
{
    loop_remove_tick(selection->services->loop, &selection->tick);
    receivers_unobserve(selection->services->receivers, &selection->observer);
    for (struct speaker *at = LIST_FIRST(&selection->speakers), *next; at; at = next) {
        next = LIST_NEXT(at, link);
        free(at);
    }
    raw_reader_free(&selection->raw_reader);
    free(selection->encoder_state);
    free(selection);
}

struct receiver *selection_followed(struct selection *selection)
{
    return failover_current(&selection->failover);
}

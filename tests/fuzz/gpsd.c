/* A gpsd client's requests, and the server's answers. The input is a byte that picks the pieces,
 * and what the client sends. The socket, the receiver and its queue are stand-ins.
 *
 * Each request gets one answer, in valid JSON, and a new line always starts a new request. Whole or
 * in pieces, an input gives the same result. The answer to ?POLL reads the clock, so no two runs
 * try just the same inputs. */
#include "net/outputs/gpsd/gpsd.h"

#include "commands/verbs/verbs.h"
#include "net/receivers/dispatch/dispatcher.h"
#include "support/formats.h"
#include "support/fuzz.h"

struct client {
    struct gpsd gpsd;
    struct gpsd_client state;
    struct gpsd_request_reader reader;
    size_t answers;
    uint64_t digest;
};

struct receiver {
    struct receiver_status status;
};

static struct receiver gps;

void *client_state(struct client *client)
{
    return &client->state;
}

void client_send(struct client *client, const void *bytes, size_t size)
{
    struct text lines = {.start = (char *)bytes, .at = (char *)bytes + size};
    REQUIRE(size > 2 && memcmp(lines.at - 2, "\r\n", 2) == 0, bytes, size);
    check_json_lines(&lines, JSON_REPORT_MAX);
    client->answers++;
    static const char with_clock[] = "{\"class\":\"POLL\"";
    if (!memmem(bytes, size, with_clock, strlen(with_clock)))
        digest_add(&client->digest, bytes, size);
}

/* It judges a command as the queue does, and answers at once. */
void dispatcher_submit(struct dispatcher *dispatcher, json_t *request, struct command_origin origin,
                       command_reply_handler *on_reply, void *context)
{
    (void)dispatcher;
    struct request read;
    struct error error = unset_error();
    REQUIRE(request_read(&read, request, &error) && !origin.local, "", 0);
    json_t *reply = verb_check(&read, CLEARANCE_NETWORK, &error) == VERB_POSSIBLE
                        ? json_pack("{ss}", "outcome", "acknowledged")
                        : json_pack("{ss ss}", "outcome", "rejected", "reason", error.message);
    request_free(&read);
    on_reply(context, reply);
    json_decref(reply);
}

struct receiver *receivers_find(const struct receivers *receivers, const char *name_or_path)
{
    (void)receivers;
    return strcmp(name_or_path, gps.status.config.name) == 0 ? &gps : NULL;
}

/* clang-format off */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
size_t receivers_count(const struct receivers *receivers) { return 1; }
struct receiver *receivers_at(const struct receivers *receivers, size_t position) { return &gps; }
long receiver_rank(const struct receiver *receiver, const struct receiver_names *names) { return 0; }
const struct receiver_status *receiver_status(const struct receiver *receiver) { return &receiver->status; }
struct link *receiver_link(const struct receiver *receiver) { return NULL; }
unsigned link_baud(const struct link *link) { return 4800; }
void dispatcher_forget(struct dispatcher *dispatcher, void *context) {}
struct address_text client_address(const struct client *client) { return (struct address_text){"client"}; }
int client_fd(const struct client *client) { return -1; }
void client_close(struct client *client) {}
struct client *server_first_client(const struct server *server) { return NULL; }
struct client *client_next(const struct client *client) { return NULL; }
void client_send_parts(struct client *client, const struct iovec *parts, size_t count) {}
#pragma GCC diagnostic pop
/* clang-format on */

static void on_request(void *context, const struct gpsd_request *request)
{
    struct client *client = context;
    size_t before = client->answers;
    gpsd_answer(&client->gpsd, client, request);
    REQUIRE(client->answers == before + 1, client->reader.text, client->reader.length);
    REQUIRE(client->gpsd.frame_watchers == watch_wants_frames(&client->state.watch),
            client->reader.text, client->reader.length);
}

static void on_piece(void *context, const uint8_t *bytes, size_t size)
{
    struct client *client = context;
    gpsd_requests_feed(&client->reader, bytes, size, on_request, client);
    /* The server keeps a reader only while it holds something. */
    if (client->reader.length == 0)
        client->reader = (struct gpsd_request_reader){0};
}

static uint64_t serve(struct cursor bytes, uint8_t pieces)
{
    static const struct output_config config = {
        .gpsd_release = "3.22", .gpsd_estimates = true, .writable = true};
    static const struct services services;
    struct client client = {.gpsd = {.config = &config, .services = &services}};
    feed_in_pieces(bytes, pieces, on_piece, &client);
    /* Whatever came before, a new line is a new request. */
    static const uint8_t line_end[] = "\n", request[] = "?VERSION;";
    on_piece(&client, line_end, sizeof line_end - 1);
    size_t before = client.answers;
    on_piece(&client, request, sizeof request - 1);
    REQUIRE(client.answers == before + 1, bytes.at, bytes.left);
    gpsd_forget_client(&client.gpsd, &client);
    return client.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct sky sky;
    static const struct receiver_facts facts;
    gps.status = (struct receiver_status){.config.name = "gps",
                                          .state = RECEIVER_RECEIVING,
                                          .device_json = "\"/dev/ttyUSB0\"",
                                          .protocol = PROTOCOL_NMEA,
                                          .fix = fix_unknown,
                                          .sky = &sky,
                                          .facts = &facts};
    /* With a pattern among the sources, any device may be watched. */
    gps.status.config.source = (struct link_spec){.kind = LINK_DEVICE, .path = "/dev/ttyUSB*"};
    struct cursor input = {data, size};
    uint8_t pieces = take_setting(&input);
    REQUIRE(serve(input, pieces) == serve(input, 0), input.at, input.left);
    return 0;
}

/* ?DEVICE: a receiver's settings, asked for or changed. */
#include "net/gpsd/gpsd.h"

static void send_device(struct client *client, const struct receiver *receiver)
{
    char buffer[JSON_REPORT_MAX];
    struct text out = text_over(buffer, sizeof buffer);
    gpsd_write_device(&out, receiver);
    text_add(&out, LINE_END);
    client_send(client, buffer, text_length(&out));
}

static bool asks_for_change(json_t *arguments)
{
    static const char *const settings[] = {"bps",    "native",   "cycle",
                                           "parity", "stopbits", "hexdata"};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        if (json_object_get(arguments, settings[i]))
            return true;
    return false;
}

void gpsd_answer_device(struct gpsd *gpsd, struct client *client, json_t *arguments)
{
    const struct receivers *receivers = gpsd->services->receivers;
    const char *path = json_string_value(json_object_get(arguments, "path"));
    const struct receiver *named = path && *path ? receivers_find(receivers, path) : NULL;
    if (asks_for_change(arguments)) {
        gpsd_send_error(client, "This port is read-only; set 'writable = yes' under [gpsd]");
        return;
    }
    size_t answered = 0;
    for (size_t i = 0; i < receivers_count(receivers); i++) {
        const struct receiver *receiver = receivers_at(receivers, i);
        bool meant =
            path && *path ? receiver == named : receiver_is_there(receiver_status(receiver));
        if (meant && gpsd_shows(gpsd, &(struct watch){0}, receiver)) {
            send_device(client, receiver);
            answered++;
        }
    }
    if (!answered)
        gpsd_send_error(client, "No such device%s%s", path ? " as " : "", path ? path : "");
}

void gpsd_forget_client(struct gpsd *gpsd, struct client *client)
{
    (void)gpsd, (void)client;
}

/* The control socket's server: a line of JSON in, a line of JSON out. */
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "commands/job.h"
#include "net/io/server/server.h"
#include "net/outputs/control_socket/reload.h"
#include "net/outputs/control_socket/socket.h"
#include "net/outputs/control_socket/status.h"
#include "net/outputs/control_socket/watch.h"
#include "net/outputs/json_line.h"
#include "net/outputs/output.h"
#include "net/receivers/dispatch/dispatcher.h"
#include "net/receivers/status_json.h"

enum { REQUEST_LINE_MAX = 65536 };

struct control {
    const struct services *services;
    struct server *server; /* NULL if the usual place could not be had */
    struct control_socket socket;
    struct error problem;
    struct observer observer;
    size_t watchers;
};

struct session {
    char origin[64];
    char *line; /* only while a request is unfinished */
    size_t length;
    bool overlong, ended;
    size_t unanswered;
    struct frame_watch *watch;
    struct reload *reload; /* until it is answered */
    struct status_requests statuses;
};

static void send_json(struct client *client, const json_t *value)
{
    char *line = json_line(value);
    client_send(client, line, strlen(line));
    free(line);
}

static void close_if_done(struct client *client)
{
    const struct session *session = client_state(client);
    if (session->ended && !session->unanswered && !session->watch)
        client_close(client);
}

static void on_answered(struct client *client)
{
    ((struct session *)client_state(client))->unanswered--;
    close_if_done(client);
}

static void on_reply(void *client, json_t *reply)
{
    send_json(client, reply);
    on_answered(client);
}

static void send_outcome(struct client *client, const json_t *request, enum job_outcome outcome,
                         const char *reason)
{
    json_t *reply = json_pack("{sO*}", "id", json_object_get(request, "id"));
    json_object_update_new(reply, outcome_json(outcome, reason, NULL));
    send_json(client, reply);
    json_decref(reply);
}

static void start_watch(struct control *control, struct client *client, const json_t *request)
{
    struct session *session = client_state(client);
    struct frame_watch watch = {0};
    struct error error;
    if (!frame_watch_read(&watch, request, control->services->receivers, &error)) {
        send_outcome(client, request, OUTCOME_REJECTED, error.message);
        return;
    }
    if (!session->watch) {
        session->watch = must_allocate(sizeof watch);
        control->watchers++;
    }
    *session->watch = watch;
    send_outcome(client, request, OUTCOME_ACKNOWLEDGED, "");
}

static void on_reloaded(void *client, json_t *reply)
{
    ((struct session *)client_state(client))->reload = NULL;
    on_reply(client, reply);
}

static void start_reload(struct control *control, struct client *client, const json_t *request)
{
    struct session *session = client_state(client);
    if (session->reload || json_array_size(json_object_get(request, "args"))) {
        send_outcome(client, request, OUTCOME_REJECTED,
                     session->reload ? "a reload is under way" : "usage: reload");
        return;
    }
    session->unanswered++;
    session->reload =
        reload_start(control->services, client, json_object_get(request, "id"), on_reloaded);
}

static void start_status(struct control *control, struct client *client, const json_t *request)
{
    struct session *session = client_state(client);
    session->unanswered++;
    if (status_request_start(&session->statuses, control->services, client,
                             json_object_get(request, "id"), on_answered))
        return;
    send_outcome(client, request, OUTCOME_REJECTED, "too many wait for the status already");
    on_answered(client);
}

static void take_request(struct control *control, struct client *client)
{
    struct session *session = client_state(client);
    json_error_t problem;
    json_t *request = json_loadb(session->line, session->length, JSON_REJECT_DUPLICATES, &problem);
    const char *verb = json_string_value(json_object_get(request, "verb"));
    if (!request) {
        struct error error;
        fail(&error, "the line is not JSON: %s", problem.text);
        send_outcome(client, NULL, OUTCOME_REJECTED, error.message);
    } else if (verb && strcasecmp(verb, "watch") == 0) {
        start_watch(control, client, request);
    } else if (verb && strcasecmp(verb, "reload") == 0) {
        start_reload(control, client, request);
    } else if (is_whole_status_request(request)) {
        start_status(control, client, request);
    } else {
        session->unanswered++;
        dispatcher_submit(control->services->dispatcher, request,
                          (struct command_origin){.local = true, .name = session->origin}, on_reply,
                          client);
    }
    json_decref(request);
}

static void end_line(struct control *control, struct client *client)
{
    struct session *session = client_state(client);
    if (session->overlong)
        send_outcome(client, NULL, OUTCOME_REJECTED, "a request is at most 65536 bytes long");
    else if (session->length > (session->line && session->line[0] == '\r'))
        take_request(control, client);
    free(session->line);
    session->line = NULL;
    session->length = 0;
    session->overlong = false;
}

static void on_data(void *context, struct client *client, const uint8_t *bytes, size_t size)
{
    struct session *session = client_state(client);
    for (size_t i = 0; i < size && !client_is_closing(client); i++) {
        if (bytes[i] == '\n') {
            end_line(context, client);
        } else if (session->length == REQUEST_LINE_MAX) {
            session->overlong = true;
        } else {
            if (!session->line)
                session->line = must_allocate(REQUEST_LINE_MAX);
            session->line[session->length++] = (char)bytes[i];
        }
    }
}

static void on_accept(void *context, struct client *client)
{
    (void)context;
    struct session *session = client_state(client);
    struct ucred peer = {0};
    getsockopt(client_fd(client), SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer});
    snprintf(session->origin, sizeof session->origin, "the control socket (uid %u, pid %d)",
             (unsigned)peer.uid, (int)peer.pid);
}

static void on_end(void *context, struct client *client)
{
    struct session *session = client_state(client);
    end_line(context, client);
    session->ended = true;
    close_if_done(client);
}

static void on_close(void *context, struct client *client)
{
    struct control *control = context;
    struct session *session = client_state(client);
    dispatcher_forget(control->services->dispatcher, client);
    status_requests_cancel(&session->statuses, control->services);
    if (session->reload)
        reload_lose_client(session->reload);
    control->watchers -= session->watch != NULL;
    free(session->watch);
    free(session->line);
}

static void on_frame(void *context, struct receiver *receiver, const struct frame *frame,
                     bool covered)
{
    (void)covered;
    struct control *control = context;
    if (!control->watchers)
        return;
    const char *name = receiver_status(receiver)->config.name;
    char *line = NULL;
    for (struct client *at = server_first_client(control->server); at; at = client_next(at)) {
        const struct frame_watch *watch = ((struct session *)client_state(at))->watch;
        if (!watch || !frame_watch_wants(watch, frame, name))
            continue;
        line = line ? line : frame_watch_line(frame, name);
        client_send(at, line, strlen(line));
    }
    free(line);
}

static bool listen_where_told(struct control *control, const char *path)
{
    struct control_places places;
    if (*path)
        return control_socket_listen(&control->socket, path, &control->problem);
    return control_places(&places, true, &control->problem) &&
           control_socket_listen(&control->socket, places.paths[0], &control->problem);
}

static void *open_control(const struct output_config *config, const struct services *services,
                          struct error *error)
{
    static const struct receiver_events events = {.on_frame = on_frame};
    static const struct server_protocol protocol = {
        sizeof(struct session),
        "{\"outcome\":\"rejected\",\"reason\":\"the control socket has too many clients\"}\n",
        on_accept,
        on_data,
        on_end,
        on_close};
    struct control *control = must_allocate(sizeof *control);
    control->services = services;
    if (listen_where_told(control, config->socket)) {
        control_socket_signpost(&control->socket);
        struct listening listening = {1, {control->socket.fd}};
        control->server = server_open(services->loop, config, &listening, &protocol, control);
        receivers_observe(services->receivers, &control->observer, &events, control);
        log_info("%s: listening on %s", config->name, control->socket.path);
    } else if (config->socket[0]) {
        *error = control->problem;
        free(control);
        return NULL;
    } else {
        log_warning("%s: %s; to reach this gateway with 'navgate ctl', give it --control PATH",
                    config->name, control->problem.message);
    }
    return control;
}

static void add_status(void *handle, json_t *status)
{
    const struct control *control = handle;
    if (control->server) {
        status_set_text(status, "address", control->socket.path);
        server_add_status(control->server, status);
    } else {
        status_set_text(status, "problem", control->problem.message);
    }
}

static void close_control(void *handle)
{
    struct control *control = handle;
    if (control->server) {
        receivers_unobserve(control->services->receivers, &control->observer);
        control_socket_remove(&control->socket);
        server_close(control->server);
    }
    free(control);
}

const struct output_driver control_output = {open_control, add_status, close_control,
                                             .follows_config = true};

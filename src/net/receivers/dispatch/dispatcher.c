#include "net/receivers/dispatch/dispatcher.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "commands/verbs/verbs.h"
#include "net/receivers/dispatch/lane.h"
#include "net/receivers/dispatch/on_appear.h"

/* Who is waiting for a command, and what to say of it in the log. */
struct ticket {
    LIST_ENTRY(ticket) link;
    struct dispatcher *dispatcher;
    command_reply_handler *on_reply;
    void *context;
    json_t *heading; /* the reply's "id" and "receiver" */
    bool local;
    char summary[400];
};

struct dispatcher {
    struct loop *loop;
    struct receivers *receivers;
    status_maker *status;
    void *status_context;
    struct observer observer;
    LIST_HEAD(, lane) lanes;
    LIST_HEAD(, ticket) tickets;
    struct log_limit refusal_log;
};

static void log_outcome(struct ticket *ticket, const json_t *reply, enum job_outcome outcome)
{
    const char *receiver = json_string_value(json_object_get(ticket->heading, "receiver"));
    const char *reason = json_string_value(json_object_get(reply, "reason"));
    char line[1000];
    snprintf(line, sizeof line, "%.64s: %s: %s%s%s", receiver ? receiver : "control",
             ticket->summary, json_string_value(json_object_get(reply, "outcome")),
             reason ? ": " : "", reason ? reason : "");
    /* A refusal costs a network client nothing, so it could fill the log with them. */
    if (outcome == OUTCOME_REJECTED && !ticket->local)
        log_limited(&ticket->dispatcher->refusal_log, LEVEL_WARNING, "%s", line);
    else
        log_at(outcome == OUTCOME_REJECTED || outcome == OUTCOME_TIMED_OUT ? LEVEL_WARNING
                                                                           : LEVEL_INFO,
               "%s", line);
}

/* Takes over the result, and ends the ticket. */
static void answer(struct ticket *ticket, json_t *result)
{
    LIST_REMOVE(ticket, link);
    json_object_update_new(ticket->heading, result);
    if (ticket->on_reply)
        ticket->on_reply(ticket->context, ticket->heading);
    json_decref(ticket->heading);
    free(ticket);
}

static void refuse(struct ticket *ticket, const char *reason)
{
    json_t *result = outcome_json(OUTCOME_REJECTED, reason, NULL);
    log_outcome(ticket, result, OUTCOME_REJECTED);
    answer(ticket, result);
}

static void on_finished(void *owner, const struct job *job)
{
    json_t *result = job_reply(job);
    log_outcome(owner, result, job->outcome);
    answer(owner, result);
}

static void run_on_appear(void *dispatcher, struct lane *lane);

static struct lane *lane_of(struct dispatcher *dispatcher, struct receiver *receiver)
{
    static const struct lane_handler handler = {on_finished, run_on_appear};
    struct lane *lane = *receiver_lane(receiver);
    if (!lane) {
        lane = *receiver_lane(receiver) =
            lane_open(dispatcher->loop, receiver, &handler, dispatcher);
        LIST_INSERT_HEAD(&dispatcher->lanes, lane, link);
    }
    return lane;
}

static void close_lane(struct lane *lane, const char *why)
{
    lane_abandon(lane, why);
    LIST_REMOVE(lane, link);
    *receiver_lane(lane->receiver) = NULL;
    lane_close(lane);
}

struct receiver *dispatcher_find_receiver(const struct receivers *receivers, const json_t *name,
                                          struct error *error)
{
    size_t count = receivers_count(receivers);
    const char *wanted = json_string_value(name);
    struct receiver *found = wanted                ? receivers_find(receivers, wanted)
                             : !name && count == 1 ? receivers_at(receivers, 0)
                                                   : NULL;
    if (found)
        return found;
    char buffer[200];
    struct text names = text_over(buffer, sizeof buffer);
    for (size_t i = 0; i < count && !names.overflowed; i++)
        text_format(&names, "%s%s", i ? ", " : "",
                    receiver_status(receivers_at(receivers, i))->config.name);
    const char *list = count ? text_string(&names) : "none", *more = names.overflowed ? "..." : "";
    if (name)
        fail(error, "no receiver is named '%.64s'; there are: %s%s", wanted ? wanted : "", list,
             more);
    else
        fail(error, "say which receiver, with --receiver; there are: %s%s", list, more);
    return NULL;
}

static void answer_status(struct ticket *ticket, const struct receiver *only)
{
    json_t *status = ticket->dispatcher->status(ticket->dispatcher->status_context, only);
    json_t *result = outcome_json(OUTCOME_ACKNOWLEDGED, "", status);
    json_decref(status);
    log_debug("%s", ticket->summary);
    answer(ticket, result);
}

static bool dispatch(struct ticket *ticket, struct request *request, const json_t *name,
                     struct error *error)
{
    struct dispatcher *dispatcher = ticket->dispatcher;
    enum clearance clearance = !ticket->local   ? CLEARANCE_NETWORK
                               : request->force ? CLEARANCE_FORCED
                                                : CLEARANCE_LOCAL;
    if (verb_check(request, clearance, error) == VERB_MISUSED)
        return false;
    struct receiver *receiver = dispatcher_find_receiver(dispatcher->receivers, name, error);
    if (!receiver)
        return false;
    json_object_set_new(ticket->heading, "receiver",
                        json_string(receiver_status(receiver)->config.name));
    if (strcasecmp(request->verb, "status") == 0)
        answer_status(ticket, receiver);
    else
        lane_add(lane_of(dispatcher, receiver), job_open(request, clearance, ticket));
    return true;
}

void dispatcher_submit(struct dispatcher *dispatcher, json_t *request, struct command_origin origin,
                       command_reply_handler *on_reply, void *context)
{
    struct ticket *ticket = must_allocate(sizeof *ticket);
    *ticket = (struct ticket){.dispatcher = dispatcher,
                              .on_reply = on_reply,
                              .context = context,
                              .heading = json_pack("{sO*}", "id", json_object_get(request, "id")),
                              .local = origin.local};
    LIST_INSERT_HEAD(&dispatcher->tickets, ticket, link);
    struct request read;
    struct error error;
    bool good = request_read(&read, request, &error);
    char words[256];
    struct text text = text_over(words, sizeof words);
    request_describe(&read, &text);
    snprintf(ticket->summary, sizeof ticket->summary, "'%s' from %.120s", text_string(&text),
             origin.name);
    if (!good || !dispatch(ticket, &read, json_object_get(request, "receiver"), &error))
        refuse(ticket, error.message);
    request_free(&read);
}

void dispatcher_forget(struct dispatcher *dispatcher, void *context)
{
    for (struct ticket *at = LIST_FIRST(&dispatcher->tickets); at; at = LIST_NEXT(at, link))
        if (at->context == context)
            at->on_reply = NULL;
}

void dispatcher_forward(struct dispatcher *dispatcher, struct receiver *receiver,
                        const struct frame *frame, struct command_origin origin)
{
    lane_forward(lane_of(dispatcher, receiver), frame, origin.name);
}

static void run_on_appear(void *dispatcher, struct lane *lane)
{
    for (json_t *request; (request = on_appear_next(lane));) {
        dispatcher_submit(dispatcher, request, (struct command_origin){true, "on_appear"},
                          on_appear_answered, lane);
        json_decref(request);
    }
}

static void on_frame(void *context, struct receiver *receiver, const struct frame *frame,
                     bool covered)
{
    (void)covered;
    lane_hear(lane_of(context, receiver), frame);
}

static void on_bytes(void *context, struct receiver *receiver, const uint8_t *bytes, size_t size)
{
    (void)bytes;
    struct lane *lane = lane_of(context, receiver);
    lane_run(lane);
    if (size > 0) /* not as the source is lost */
        run_on_appear(context, lane);
}

static void on_state(void *context, struct receiver *receiver, enum receiver_state before)
{
    const struct receiver_status *status = receiver_status(receiver);
    struct lane *lane = lane_of(context, receiver);
    if (status->state == RECEIVER_REMOVED)
        close_lane(lane, status->problem);
    else if (status->state == RECEIVER_ABSENT)
        lane_abandon(lane, status->problem);
    else
        on_appear_note_state(lane, before);
}

struct dispatcher *dispatcher_open(struct loop *loop, struct receivers *receivers,
                                   status_maker *status, void *status_context)
{
    static const struct receiver_events events = {
        .on_frame = on_frame, .on_bytes = on_bytes, .on_state = on_state};
    struct dispatcher *dispatcher = must_allocate(sizeof *dispatcher);
    dispatcher->loop = loop;
    dispatcher->receivers = receivers;
    dispatcher->status = status;
    dispatcher->status_context = status_context;
    receivers_observe(receivers, &dispatcher->observer, &events, dispatcher);
    return dispatcher;
}

void dispatcher_close(struct dispatcher *dispatcher)
{
    receivers_unobserve(dispatcher->receivers, &dispatcher->observer);
    for (struct lane *lane = LIST_FIRST(&dispatcher->lanes), *next; lane; lane = next) {
        next = LIST_NEXT(lane, link);
        close_lane(lane, "the gateway is stopping");
    }
    free(dispatcher);
}

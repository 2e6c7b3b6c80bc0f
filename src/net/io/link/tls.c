/* A TCP connection that we make, inside TLS. Nothing is written before the peer has proved that it
 * is the host that was named. */
#include <errno.h>
#include <event2/bufferevent.h>
#include <event2/bufferevent_ssl.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "net/io/dialer.h"
#include "net/io/link/driver.h"
#include "net/io/tcp_options.h"

enum { HANDSHAKE_WITHIN_MS = 10000 };

struct tls {
    struct dialer *dialer;
    SSL *session;               /* until the stream takes it over */
    struct bufferevent *stream; /* owns the socket too, and closes it later, from the loop */
    struct event *deadline;
};

static bool trust(SSL_CTX *context, const struct file_name *ca_file, struct error *error)
{
    if (!ca_file || !file_is_named(ca_file)) {
        /* The directory is read as needed. Parsing the bundle would stall the loop at each try. */
        if (getenv(X509_get_default_cert_file_env()))
            SSL_CTX_set_default_verify_file(context);
        return SSL_CTX_set_default_verify_dir(context) || fail(error, "out of memory");
    }
    struct stat status;
    struct file_path path;
    if (!file_find(ca_file, &path, error))
        return false;
    return (stat(path.text, &status) == 0 && S_ISREG(status.st_mode) &&
            SSL_CTX_load_verify_locations(context, path.text, NULL)) ||
           fail(error, "%.300s holds no certificate; it must be in PEM form", path.text);
}

static bool expect_host(SSL *session, const char *host)
{
    X509_VERIFY_PARAM *expected = SSL_get0_param(session);
    if (X509_VERIFY_PARAM_set1_ip_asc(expected, host))
        return true; /* SNI carries only names */
    SSL_set_hostflags(session, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    return SSL_set1_host(session, host) && SSL_set_tlsext_host_name(session, host);
}

static SSL *new_session(const struct link *link, struct error *error)
{
    SSL *session = NULL;
    SSL_CTX *context = SSL_CTX_new(TLS_client_method());
    fail(error, "cannot set up TLS");
    if (context && SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION) &&
        trust(context, link->options.ca_file, error)) {
        SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
        session = SSL_new(context);
    }
    if (session && !expect_host(session, link->spec.address.host)) {
        SSL_free(session);
        session = NULL;
    }
    SSL_CTX_free(context);
    ERR_clear_error();
    return session;
}

static const char *advice_on(const struct link *link, long verdict)
{
    switch (verdict) {
    case X509_V_ERR_HOSTNAME_MISMATCH:
    case X509_V_ERR_IP_ADDRESS_MISMATCH:
        return "use the name that it is made out to";
    case X509_V_ERR_CERT_NOT_YET_VALID:
    case X509_V_ERR_CERT_HAS_EXPIRED:
        return "check this machine's clock";
    default:
        return link->options.is_output
                   ? "name a private CA with ca_file, or install ca-certificates"
                   : "name a private CA with corrections_ca_file, or install ca-certificates";
    }
}

static void lose_handshake(struct link *link, struct bufferevent *stream)
{
    long verdict = SSL_get_verify_result(bufferevent_openssl_get_ssl(stream));
    const char *reason = NULL;
    for (unsigned long code; (code = bufferevent_get_openssl_error(stream)) != 0;)
        if (ERR_GET_LIB(code) == ERR_LIB_SSL)
            reason = ERR_reason_error_string(code);
    if (verdict != X509_V_OK)
        link_lose(link, "%s: its certificate is not trusted (%s); %s", link->device,
                  X509_verify_cert_error_string(verdict), advice_on(link, verdict));
    else
        link_lose(link, "%s: the TLS handshake failed (%s); check that this port speaks TLS",
                  link->device, reason ? reason : "closed by the other end");
}

static void on_event(struct bufferevent *stream, short what, void *context)
{
    struct link *link = context;
    if (what & (BEV_EVENT_ERROR | BEV_EVENT_EOF)) {
        if (link_is_open(link))
            link_lose(link, "%s: closed by the other end", link->device);
        else
            lose_handshake(link, stream);
    } else if (what & BEV_EVENT_CONNECTED) {
        event_discard(&((struct tls *)link->state)->deadline);
        link_attach(link, bufferevent_getfd(stream));
    }
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
    (void)fd, (void)what;
    struct link *link = context;
    link_lose(link, "%s: no answer to the TLS handshake; check that this port speaks TLS",
              link->device);
}

static void on_plaintext(struct bufferevent *stream, void *context)
{
    /* Even if the handler closes the link, libevent keeps the stream until this returns. */
    struct evbuffer *input = bufferevent_get_input(stream);
    size_t size = evbuffer_get_length(input);
    if (size)
        link_deliver(context, evbuffer_pullup(input, -1), size);
    evbuffer_drain(input, size);
}

static void on_dialled(void *context, int fd, const char *problem)
{
    struct link *link = context;
    struct tls *tls = link->state;
    tls->dialer = NULL;
    if (fd < 0) {
        link_lose(link, "%s: %s", link->device, problem);
        return;
    }
    if (link->options.is_output)
        tcp_tune_for_pushing(fd);
    tls->stream = bufferevent_openssl_socket_new(link->loop->base, fd, tls->session,
                                                 BUFFEREVENT_SSL_CONNECTING,
                                                 BEV_OPT_DEFER_CALLBACKS | BEV_OPT_CLOSE_ON_FREE);
    tls->session = NULL;
    if (!tls->stream) {
        close(fd);
        link_lose(link, "%s: cannot set up TLS", link->device);
        return;
    }
    bufferevent_setcb(tls->stream, on_plaintext, NULL, on_event, link);
    bufferevent_enable(tls->stream, EV_READ | EV_WRITE);
    tls->deadline = loop_event(link->loop, -1, 0, on_deadline, link);
    timer_start(tls->deadline, HANDSHAKE_WITHIN_MS);
}

static void connect_tls(struct link *link)
{
    struct error error;
    struct tls *tls = link->state = must_allocate(sizeof *tls);
    tls->session = new_session(link, &error);
    if (tls->session)
        tls->dialer = dial(link->loop, &link->spec.address, on_dialled, link);
    else
        link_lose(link, "%s: %s", link->device, error.message);
}

static void disconnect_tls(struct link *link)
{
    struct tls *tls = link->state;
    if (!tls)
        return;
    dial_cancel(tls->dialer);
    event_discard(&tls->deadline);
    if (tls->stream) {
        bufferevent_free(tls->stream);
        link->fd = -1;
    }
    SSL_free(tls->session);
    ERR_clear_error();
    free(tls);
}

static size_t buffered(const struct link *link)
{
    return evbuffer_get_length(bufferevent_get_output(((struct tls *)link->state)->stream));
}

static bool send_tls(struct link *link, const void *bytes, size_t size)
{
    errno = EAGAIN;
    return buffered(link) + size <= LINK_UNSENT_MAX &&
           bufferevent_write(((struct tls *)link->state)->stream, bytes, size) == 0;
}

static size_t unsent(const struct link *link)
{
    return buffered(link) + link_unsent_in_fd(link);
}

const struct link_driver tls_driver = {.retry_max_s = 8,
                                       .connect = connect_tls,
                                       .disconnect = disconnect_tls,
                                       .send = send_tls,
                                       .unsent = unsent,
                                       .silence_is_loss = true};

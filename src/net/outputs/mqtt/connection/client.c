#include "net/outputs/mqtt/connection/client.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <pthread.h>

struct password {
    char text[MQTT_PASSWORD_MAX + 1];
};

static bool find_password(const struct mqtt_config *mqtt, struct password *password,
                          struct error *error)
{
    memcpy(password->text, mqtt->password, sizeof password->text);
    return !file_is_named(&mqtt->password_file) ||
           file_read_secret(&mqtt->password_file, password->text, sizeof password->text, error);
}

struct certificates {
    struct file_path ca, cert, key;
};

static bool find_certificates(const struct mqtt_config *mqtt, struct certificates *found,
                              struct error *error)
{
    return (!file_is_named(&mqtt->ca_file) || file_find(&mqtt->ca_file, &found->ca, error)) &&
           (!file_is_named(&mqtt->cert_file) || (file_find(&mqtt->cert_file, &found->cert, error) &&
                                                 file_find(&mqtt->key_file, &found->key, error)));
}

bool client_check_files(const struct mqtt_config *mqtt, struct error *error)
{
    struct password password;
    struct certificates certificates;
    bool found = find_password(mqtt, &password, error);
    explicit_bzero(&password, sizeof password);
    return found && find_certificates(mqtt, &certificates, error);
}

static bool check(int status, const char *what, struct error *error)
{
    return status == MOSQ_ERR_SUCCESS ||
           fail(error, "cannot set %s: %s", what, mosquitto_strerror(status));
}

static bool set_login(struct mosquitto *client, const struct mqtt_config *mqtt, struct error *error)
{
    if (!mqtt->url.user[0])
        return true;
    struct password password;
    bool good = find_password(mqtt, &password, error) &&
                check(mosquitto_username_pw_set(client, mqtt->url.user,
                                                password.text[0] ? password.text : NULL),
                      "the user name", error);
    explicit_bzero(&password, sizeof password);
    return good;
}

/* Or OpenSSL would ask on the terminal for an encrypted key's passphrase. */
static int give_no_passphrase(char *buffer, int size, int writing, void *context)
{
    (void)buffer, (void)size, (void)writing, (void)context;
    return 0;
}

static bool set_tls(struct mosquitto *client, const struct mqtt_config *mqtt, struct error *error)
{
    if (!mqtt_uses_tls(mqtt))
        return true;
    bool own_ca = file_is_named(&mqtt->ca_file), identified = file_is_named(&mqtt->cert_file);
    struct certificates found;
    mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, !own_ca);
    /* The library takes a client certificate only together with a place to find CAs. */
    return find_certificates(mqtt, &found, error) &&
           check(mosquitto_tls_set(client, own_ca ? found.ca.text : NULL,
                                   own_ca ? NULL : "/etc/ssl/certs",
                                   identified ? found.cert.text : NULL,
                                   identified ? found.key.text : NULL, give_no_passphrase),
                 "the certificates", error) &&
           (!mqtt->alpn[0] ||
            check(mosquitto_string_option(client, MOSQ_OPT_TLS_ALPN, mqtt->alpn), "ALPN", error));
}

static bool set_will(struct mosquitto *client, const struct mqtt_setup *setup, struct error *error)
{
    const struct mqtt_config *mqtt = &setup->output.mqtt;
    return check(mosquitto_will_set(client, setup->status_topic, (int)strlen("offline"), "offline",
                                    mqtt->qos > 0, mqtt->retain_status),
                 "the will", error);
}

static void start_library(void)
{
    mosquitto_lib_init();
}

struct mosquitto *client_new(const struct mqtt_setup *setup, bool with_will, void *context,
                             struct error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_library);
    const struct mqtt_config *mqtt = &setup->output.mqtt;
    /* A clean session: we do the resending, and the broker holds no command for us. */
    struct mosquitto *client = mosquitto_new(setup->client_id, true, context);
    if (!client) {
        fail(error, "cannot make a client: %s", strerror(errno));
        return NULL;
    }
    mosquitto_threaded_set(client, true);
    mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
                         mqtt->version_5 ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311);
    /* One more, for a probe. */
    mosquitto_int_option(client, MOSQ_OPT_SEND_MAXIMUM, (int)mqtt->max_inflight + 1);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    if ((!with_will || set_will(client, setup, error)) && set_login(client, mqtt, error) &&
        set_tls(client, mqtt, error))
        return client;
    mosquitto_destroy(client);
    return NULL;
}

int client_request(struct mosquitto *client, const struct mqtt_config *mqtt,
                   struct message *message)
{
    if (message->kind == REQUEST_SUBSCRIBE)
        return mosquitto_subscribe_v5(client, &message->id, message->topic, 1,
                                      mqtt->version_5 ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0, NULL);
    if (message->kind == REQUEST_UNSUBSCRIBE)
        return mosquitto_unsubscribe(client, &message->id, message->topic);
    /* A spooled message may be from before the configuration was changed to suit the broker. */
    int qos = (int)(message->options.qos < mqtt->qos ? message->options.qos : mqtt->qos);
    bool retain = message->options.retain && (mqtt->retain_status || mqtt->retain);
    return mosquitto_publish(client, &message->id, message->topic, (int)message->payload_size,
                             message_payload(message), qos, retain);
}

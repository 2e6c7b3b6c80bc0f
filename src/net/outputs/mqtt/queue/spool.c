#include "net/outputs/mqtt/queue/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "net/io/files.h"

enum {
    /* Rows that were delivered and not yet erased are sent again after a crash. */
    ERASE_DELIVERED_AFTER_MS = 750,
    ERASE_DELIVERED_ROWS = 500,
    /* Longer than a fix waits, so that it usually shares a transaction with new rows. */
    ERASE_DROPPED_AFTER_MS = 2500,
    PUT_AWAY_AFTER_MS = 10000,
    RETRY_AFTER_MS = 2000,
    RETRIED_BYTES_PER_MS = 100, /* a copy that keeps failing must not wear the disk out */
    ROOM_BYTES = 65536,
};

bool spool_make_directory(const char *state_dir)
{
    return make_directory(state_dir, 0750, 0755);
}

void spool_init(struct spool *spool, const struct output_config *config, const char *state_dir,
                const char *suffix)
{
    *spool =
        (struct spool){.config = config, .state_dir = state_dir, .unread = state_dir[0] != '\0'};
    if (state_dir[0])
        snprintf(spool->path, sizeof spool->path, "%s/%s.%s", state_dir, config->name, suffix);
}

struct spool_level spool_level(const struct spool *spool)
{
    return spool->file ? spool_file_level(spool->file) : (struct spool_level){0};
}

static void set_aside(struct spool *spool, enum spool_result result, const struct error *why)
{
    struct error outcome;
    spool->dropped += spool_level(spool).count;
    bool moved = spool_file_set_aside(spool->file, spool->path,
                                      result == SPOOL_NEWER ? "newer" : "damaged", &outcome);
    log_error("%s: the spool %s is %s: %s; %s, and %s", spool->config->name, spool->path,
              result == SPOOL_NEWER ? "not readable" : "damaged", why->message, outcome.message,
              moved ? "a new one takes its place" : "messages wait in memory");
    spool->file = NULL;
    spool->unread = false;
    spool->generation++;
    if (!moved) {
        fail(&spool->problem, "cannot use the spool %s: %s", spool->path, why->message);
        spool->path[0] = '\0';
    }
}

static bool succeeded(struct spool *spool, enum spool_result result, const struct error *why,
                      int64_t now_ms)
{
    if (result == SPOOL_DONE)
        return true;
    if (result != SPOOL_FAILED) {
        set_aside(spool, result, why);
        return false;
    }
    bool is_news = !spool->problem.message[0];
    fail(&spool->problem, "cannot write the spool %s: %s", spool->path, why->message);
    if (is_news)
        log_error("%s: %s; messages wait in memory until it works again", spool->config->name,
                  spool->problem.message);
    spool->retry_ms = now_ms + RETRY_AFTER_MS;
    return false;
}

static void note_recovery(struct spool *spool)
{
    if (spool->problem.message[0])
        log_info("%s: the spool works again", spool->config->name);
    spool->problem.message[0] = '\0';
}

static bool have_directory(const struct spool *spool, struct error *why)
{
    return spool_make_directory(spool->state_dir) || fail(why, "%s", strerror(errno));
}

static bool open_file(struct spool *spool, int64_t now_ms)
{
    struct error why;
    enum spool_result result = SPOOL_FAILED;
    if (have_directory(spool, &why))
        result = spool_file_open(&spool->file, spool->path, spool->config->mqtt.spool_sync, &why);
    if (!succeeded(spool, result, &why, now_ms))
        return false;
    spool->unread = false;
    spool->written_ms = now_ms;
    uint64_t count = spool_file_level(spool->file).count;
    if (count) {
        log_info("%s: %llu messages wait in %s", spool->config->name, (unsigned long long)count,
                 spool->path);
        spool->generation++;
    }
    return true;
}

bool spool_has_after(const struct spool *spool, int64_t row)
{
    return spool->file && spool_file_has_after(spool->file, row);
}

struct message *spool_read_after(struct spool *spool, int64_t row)
{
    if (!spool_has_after(spool, row))
        return NULL;
    struct error why;
    struct message *message = spool_file_read_after(spool->file, row, &why);
    if (!message)
        set_aside(spool, SPOOL_DAMAGED, &why);
    return message;
}

/* A sixth of the file is allowed for SQLite's own bytes and its partly filled pages. */
static void keep_to_size(struct spool *spool)
{
    unsigned limit = spool->config->mqtt.spool_bytes;
    for (struct message *oldest; spool_level(spool).bytes > limit - limit / 6 &&
                                 (oldest = spool_read_after(spool, 0)) != NULL;) {
        if (!spool->overflowing)
            log_warning("%s: the spool has reached its spool_size of %u KiB; dropping the oldest "
                        "messages",
                        spool->config->name, limit / 1024);
        spool->overflowing = true;
        spool->dropped++;
        spool_file_release(spool->file, oldest);
        free(oldest);
    }
}

/* What is written to a file without a name is gone at the next start. */
static bool put_back_if_removed(struct spool *spool, int64_t now_ms)
{
    if (access(spool->path, F_OK) == 0 || errno != ENOENT)
        return true;
    struct error why;
    if (!have_directory(spool, &why) ||
        !spool_file_put_back(&spool->file, spool->config->mqtt.spool_sync, &why)) {
        succeeded(spool, SPOOL_FAILED, &why, now_ms);
        spool->retry_ms += (int64_t)(spool_level(spool).bytes / RETRIED_BYTES_PER_MS);
        return false;
    }
    log_warning("%s: the spool %s was removed, and is back; to discard it, stop navgate first",
                spool->config->name, spool->path);
    return true;
}

static bool write_file(struct spool *spool, struct message *const *messages, size_t count,
                       int64_t now_ms)
{
    struct error why;
    spool->written_ms = now_ms;
    spool->delivered = 0;
    return succeeded(spool, spool_file_write(spool->file, messages, count, &why), &why, now_ms);
}

int64_t spool_writable_ms(const struct spool *spool)
{
    return spool->path[0] ? spool->retry_ms : INT64_MAX;
}

bool spool_store(struct spool *spool, struct message *const *messages, size_t count, int64_t now_ms)
{
    if (!spool->path[0] || (!spool->file && !open_file(spool, now_ms)) ||
        !put_back_if_removed(spool, now_ms) || !write_file(spool, messages, count, now_ms))
        return false;
    note_recovery(spool);
    keep_to_size(spool);
    return true;
}

void spool_release(struct spool *spool, const struct message *message)
{
    spool_file_release(spool->file, message);
    spool->delivered++;
}

static bool disk_has_room(const struct spool *spool)
{
    char path[sizeof spool->path + 8];
    snprintf(path, sizeof path, "%s.XXXXXX", spool->path);
    int fd = spool_make_directory(spool->state_dir) ? mkostemp(path, O_CLOEXEC) : -1;
    if (fd < 0)
        return false;
    unlink(path);
    bool has_room = posix_fallocate(fd, 0, ROOM_BYTES) == 0;
    close(fd);
    return has_room;
}

int64_t spool_recovery_due_ms(const struct spool *spool)
{
    return spool->problem.message[0] && !spool->unread ? spool_writable_ms(spool) : INT64_MAX;
}

void spool_check_recovery(struct spool *spool, int64_t now_ms)
{
    if (now_ms < spool_recovery_due_ms(spool))
        return;
    spool->retry_ms = now_ms + RETRY_AFTER_MS;
    if (!disk_has_room(spool))
        return;
    spool->retry_ms = now_ms;
    /* A failed try may have left a file, which is to be put away or is itself the trouble. */
    spool->unread = !spool->file && access(spool->path, F_OK) == 0;
    if (!spool->unread)
        note_recovery(spool);
}

static int64_t erase_due_ms(const struct spool *spool)
{
    if (spool->delivered == 0)
        return spool->written_ms + ERASE_DROPPED_AFTER_MS;
    return spool->written_ms +
           (spool->delivered < ERASE_DELIVERED_ROWS ? ERASE_DELIVERED_AFTER_MS : 0);
}

void spool_close(struct spool *spool)
{
    if (spool_level(spool).count > 0)
        put_back_if_removed(spool, spool->written_ms);
    if (spool_level(spool).count > 0 && spool_file_has_released(spool->file))
        write_file(spool, NULL, 0, spool->written_ms);
    if (spool->file)
        spool_file_close(spool->file);
    spool->file = NULL;
    spool->overflowing = false;
    spool->generation++;
}

int64_t spool_due_ms(const struct spool *spool)
{
    if (!spool->file)
        return spool->unread ? spool->retry_ms : INT64_MAX;
    bool empty = spool_file_level(spool->file).count == 0;
    if (spool_file_has_released(spool->file))
        return empty ? 0 : erase_due_ms(spool);
    return empty ? spool->written_ms + PUT_AWAY_AFTER_MS : INT64_MAX;
}

void spool_maintain(struct spool *spool, int64_t now_ms)
{
    if (now_ms < spool_due_ms(spool))
        return;
    if (!spool->file) {
        spool->unread = access(spool->path, F_OK) == 0;
        if (spool->unread && open_file(spool, now_ms))
            note_recovery(spool);
    } else if (spool_file_level(spool->file).count > 0) {
        write_file(spool, NULL, 0, now_ms);
    } else if (!spool_file_has_released(spool->file) || spool->problem.message[0] ||
               !write_file(spool, NULL, 0, now_ms)) {
        /* Deleting the file needs no room, so it also works on a full disk. */
        spool_close(spool);
    }
}

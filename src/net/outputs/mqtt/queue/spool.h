/* Messages kept on disk. The file is open only while something waits in it, it keeps to its size,
 * and whatever goes wrong with it is reported and got over. */
#pragma once

#include "config/config.h"
#include "net/outputs/mqtt/queue/spool_file.h"

struct spool {
    const struct output_config *config;
    const char *state_dir;
    char path[PATH_TEXT_MAX + NAME_TEXT_MAX + 32]; /* empty if there can be no spool */
    struct spool_file *file;                       /* NULL while it is closed */
    bool unread;                                   /* a file is there that has yet to open */
    unsigned generation; /* changes whenever row numbers lose their meaning */
    int64_t written_ms, retry_ms;
    unsigned delivered; /* rows, since the last write */
    uint64_t dropped;
    bool overflowing;
    struct error problem; /* empty while all is well */
};

/* Sets errno. The spool does this itself before it writes: the disk may have been full or read-only
 * at the start, or the directory may have been removed since. */
bool spool_make_directory(const char *state_dir);

/* Does no I/O. `state_dir` may be empty, and must outlive the spool. */
void spool_init(struct spool *spool, const struct output_config *config, const char *state_dir,
                const char *suffix);
void spool_close(struct spool *spool);

/* The time before which a write is not worth trying; INT64_MAX for never. */
int64_t spool_writable_ms(const struct spool *spool);

/* Appends all of the messages, or none. The oldest rows make room. */
bool spool_store(struct spool *spool, struct message *const *messages, size_t count,
                 int64_t now_ms);

bool spool_has_after(const struct spool *spool, int64_t row);

/* The message that follows `row`, to be freed. NULL if there is none. */
struct message *spool_read_after(struct spool *spool, int64_t row);

/* The message, which must be the oldest, has been delivered. */
void spool_release(struct spool *spool, const struct message *message);

/* Ends the problem once the disk has room. For when there is nothing to store that would show it.
 */
void spool_check_recovery(struct spool *spool, int64_t now_ms);
int64_t spool_recovery_due_ms(const struct spool *spool);

/* Opens a file that an earlier run left, deletes released rows, and puts an empty spool away. */
void spool_maintain(struct spool *spool, int64_t now_ms);
int64_t spool_due_ms(const struct spool *spool);

struct spool_level spool_level(const struct spool *spool);

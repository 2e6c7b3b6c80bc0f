/* The SQLite file in which messages wait out an outage: a queue of numbered rows. */
#pragma once

#include "net/outputs/mqtt/message.h"

enum spool_result {
    SPOOL_DONE,
    SPOOL_FAILED,  /* as on a full disk: the file is sound, and a later try may work */
    SPOOL_DAMAGED, /* or not ours */
    SPOOL_NEWER,   /* a later version's */
};

struct spool_file;

struct spool_level {
    uint64_t count, bytes; /* of the rows not yet released */
};

/* Creates the file if there is none, and locks it. With `sync`, each write reaches the medium
 * before it returns. A file that is damaged or newer is not written to. */
enum spool_result spool_file_open(struct spool_file **file, const char *path, bool sync,
                                  struct error *error);

/* Deletes the file if no row is left. */
void spool_file_close(struct spool_file *file);

/* For a file that was removed while open: goes on in a copy at its path, with the same row
 * numbers. If that fails, `*file` is as it was. */
bool spool_file_put_back(struct spool_file **file, bool sync, struct error *error);

struct spool_level spool_file_level(const struct spool_file *file);

/* One transaction that deletes the released rows and appends the messages, or else does nothing.
 * It sets their `row`. */
enum spool_result spool_file_write(struct spool_file *file, struct message *const *messages,
                                   size_t count, struct error *error);

/* Whether a row has been released since the last write. */
bool spool_file_has_released(const struct spool_file *file);

/* Whether a row that has not been released follows `row`; 0 is before them all. */
bool spool_file_has_after(const struct spool_file *file, int64_t row);

/* That row as a new message. NULL, with an error, if the file does not yield it. */
struct message *spool_file_read_after(struct spool_file *file, int64_t row, struct error *error);

/* Gives up a message's row, which must be the oldest or released already. */
void spool_file_release(struct spool_file *file, const struct message *message);

/* Closes the file, if it is open, and renames it to a name not yet taken, PATH.SUFFIX or
 * PATH.SUFFIX-N. `outcome` says which, or why not. */
bool spool_file_set_aside(struct spool_file *file, const char *path, const char *suffix,
                          struct error *outcome);

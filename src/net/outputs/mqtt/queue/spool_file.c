#include "net/outputs/mqtt/queue/spool_file.h"

#include <errno.h>
#include <limits.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The file's user_version. Any change to the table needs a new one. */
enum { SCHEMA_VERSION = 1 };

static const char schema[] = "BEGIN;"
                             "CREATE TABLE messages (id INTEGER PRIMARY KEY, topic TEXT NOT NULL,"
                             " payload BLOB NOT NULL, qos INTEGER NOT NULL,"
                             " retain INTEGER NOT NULL);"
                             "PRAGMA user_version = 1;"
                             "COMMIT";

struct spool_file {
    sqlite3 *database;
    sqlite3_stmt *insert, *read, *erase;
    char *path;
    struct spool_level level;
    int64_t last_row, released_row, erased_row;
};

static enum spool_result explain(const struct spool_file *file, int status, struct error *error)
{
    if (status == SQLITE_OK)
        return SPOOL_DONE;
    int system_error = sqlite3_system_errno(file->database);
    if (status == SQLITE_BUSY)
        fail(error, "another gateway is using it");
    else if ((status == SQLITE_IOERR || status == SQLITE_CANTOPEN) && system_error)
        fail(error, "%s (%s)", sqlite3_errstr(status), strerror(system_error));
    else
        fail(error, "%s",
             status == SQLITE_ERROR ? "it is not laid out as a spool" : sqlite3_errstr(status));
    return status == SQLITE_CORRUPT || status == SQLITE_NOTADB || status == SQLITE_ERROR ||
                   status == SQLITE_CONSTRAINT
               ? SPOOL_DAMAGED
               : SPOOL_FAILED;
}

static int execute(struct spool_file *file, const char *sql)
{
    return sqlite3_exec(file->database, sql, NULL, NULL, NULL);
}

static int prepare(struct spool_file *file, const char *sql, sqlite3_stmt **statement)
{
    return sqlite3_prepare_v2(file->database, sql, -1, statement, NULL);
}

static int run(sqlite3_stmt *statement)
{
    sqlite3_step(statement);
    return sqlite3_reset(statement);
}

/* The columns of a query's one row. */
static int query(struct spool_file *file, const char *sql, int64_t *values, int count)
{
    sqlite3_stmt *statement;
    int status = prepare(file, sql, &statement);
    if (status != SQLITE_OK)
        return status;
    if (sqlite3_step(statement) == SQLITE_ROW)
        for (int i = 0; i < count; i++)
            values[i] = sqlite3_column_int64(statement, i);
    return sqlite3_finalize(statement);
}

static int take_stock(struct spool_file *file)
{
    int64_t values[3] = {0};
    int status = query(file,
                       "SELECT count(*), sum(length(topic) + length(payload)), max(id)"
                       " FROM messages WHERE id > 0",
                       values, 3);
    file->level = (struct spool_level){(uint64_t)values[0], (uint64_t)values[1]};
    file->last_row = values[2];
    return status;
}

/* A write-ahead log makes a transaction one append, which is what flash memory likes. */
static int make_ready(struct spool_file *file, bool is_new, bool sync)
{
    int status = execute(file, sync ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
    if (status == SQLITE_OK && is_new)
        status = execute(file, "PRAGMA journal_mode = WAL");
    if (status == SQLITE_OK && is_new)
        status = execute(file, schema);
    if (status == SQLITE_OK)
        status = prepare(file, "INSERT INTO messages VALUES (?, ?, ?, ?, ?)", &file->insert);
    if (status == SQLITE_OK)
        status = prepare(file, "DELETE FROM messages WHERE id <= ?", &file->erase);
    if (status == SQLITE_OK)
        status = prepare(file,
                         "SELECT id, topic, payload, qos, retain FROM messages WHERE id > ?"
                         " ORDER BY id LIMIT 1",
                         &file->read);
    return status == SQLITE_OK ? take_stock(file) : status;
}

static enum spool_result open_database(struct spool_file *file, bool sync, struct error *error)
{
    int status = sqlite3_open_v2(file->path, &file->database,
                                 SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, NULL);
    if (status != SQLITE_OK)
        return explain(file, status, error);
    /* Until the file is known to be ours, closing must not fold its log into it. */
    sqlite3_db_config(file->database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    int64_t version = 0, tables = 0;
    status = execute(file, "PRAGMA locking_mode = EXCLUSIVE");
    if (status == SQLITE_OK)
        status = query(file, "PRAGMA user_version", &version, 1);
    if (version > SCHEMA_VERSION) {
        fail(error, "it has format %lld, from a later navgate", (long long)version);
        return SPOOL_NEWER;
    }
    if (status == SQLITE_OK)
        status = execute(file, "PRAGMA cache_size = 16; PRAGMA wal_autocheckpoint = 256;"
                               "PRAGMA journal_size_limit = 1048576; PRAGMA secure_delete = OFF");
    if (status == SQLITE_OK)
        status = query(file, "SELECT count(*) FROM sqlite_master", &tables, 1);
    if (status == SQLITE_OK && tables > 0 && version != SCHEMA_VERSION)
        status = SQLITE_ERROR;
    return explain(file, status == SQLITE_OK ? make_ready(file, tables == 0, sync) : status, error);
}

static void discard(struct spool_file *file)
{
    sqlite3_finalize(file->insert);
    sqlite3_finalize(file->read);
    sqlite3_finalize(file->erase);
    sqlite3_close(file->database);
    free(file->path);
    free(file);
}

enum spool_result spool_file_open(struct spool_file **file, const char *path, bool sync,
                                  struct error *error)
{
    *file = must_allocate(sizeof **file);
    (*file)->path = must_copy(path);
    enum spool_result result = open_database(*file, sync, error);
    if (result != SPOOL_DONE) {
        discard(*file);
        *file = NULL;
    }
    return result;
}

struct log_path {
    char text[PATH_MAX + 8];
};

static struct log_path log_path_of(const char *path)
{
    struct log_path log;
    snprintf(log.text, sizeof log.text, "%s-wal", path);
    return log;
}

void spool_file_close(struct spool_file *file)
{
    if (file->level.count == 0) {
        unlink(file->path);
        unlink(log_path_of(file->path).text);
    } else {
        sqlite3_db_config(file->database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    }
    discard(file);
}

static enum spool_result copy_to_own_path(struct spool_file *file, struct error *error)
{
    unlink(log_path_of(file->path).text); /* the copy would take it for its own */
    char *sql = sqlite3_mprintf("VACUUM INTO %Q", file->path);
    int status = sql ? execute(file, sql) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return explain(file, status, error);
}

bool spool_file_put_back(struct spool_file **file, bool sync, struct error *error)
{
    struct spool_file *removed = *file, *copy;
    if (copy_to_own_path(removed, error) != SPOOL_DONE ||
        spool_file_open(&copy, removed->path, sync, error) != SPOOL_DONE) {
        unlink(removed->path);
        return false;
    }
    execute(copy, "PRAGMA journal_mode = WAL"); /* it works without, too */
    copy->level = removed->level;
    copy->last_row = removed->last_row;
    copy->released_row = removed->released_row;
    copy->erased_row = removed->erased_row;
    discard(removed);
    *file = copy;
    return true;
}

struct spool_level spool_file_level(const struct spool_file *file)
{
    return file->level;
}

static int insert(struct spool_file *file, const struct message *message, int64_t row)
{
    sqlite3_bind_int64(file->insert, 1, row);
    sqlite3_bind_text(file->insert, 2, message->topic, -1, SQLITE_STATIC);
    sqlite3_bind_blob(file->insert, 3, message_payload(message), (int)message->payload_size,
                      SQLITE_STATIC);
    sqlite3_bind_int(file->insert, 4, message->options.qos);
    sqlite3_bind_int(file->insert, 5, message->options.retain);
    return run(file->insert);
}

enum spool_result spool_file_write(struct spool_file *file, struct message *const *messages,
                                   size_t count, struct error *error)
{
    sqlite3_bind_int64(file->erase, 1, file->released_row);
    int status = execute(file, "BEGIN");
    if (status == SQLITE_OK)
        status = run(file->erase);
    for (size_t i = 0; i < count && status == SQLITE_OK; i++)
        status = insert(file, messages[i], file->last_row + 1 + (int64_t)i);
    if (status == SQLITE_OK)
        status = execute(file, "COMMIT");
    enum spool_result result = explain(file, status, error);
    if (result != SPOOL_DONE) {
        execute(file, "ROLLBACK");
        return result;
    }
    file->erased_row = file->released_row;
    for (size_t i = 0; i < count; i++) {
        messages[i]->row = ++file->last_row;
        file->level.count++;
        file->level.bytes += message_bytes(messages[i]);
    }
    return SPOOL_DONE;
}

bool spool_file_has_released(const struct spool_file *file)
{
    return file->released_row > file->erased_row;
}

bool spool_file_has_after(const struct spool_file *file, int64_t row)
{
    return file->last_row > row && file->last_row > file->released_row;
}

static struct message *message_from_row(sqlite3_stmt *row)
{
    struct publication publication = {.topic = (const char *)sqlite3_column_text(row, 1),
                                      .payload = sqlite3_column_blob(row, 2)};
    publication.payload_size = (size_t)sqlite3_column_bytes(row, 2);
    publication.options = (struct send_options){LANE_TRACK, (uint8_t)sqlite3_column_int(row, 3),
                                                sqlite3_column_int(row, 4) != 0};
    if (!publication.topic)
        return NULL;
    struct message *message = message_new(&publication);
    message->row = sqlite3_column_int64(row, 0);
    return message;
}

struct message *spool_file_read_after(struct spool_file *file, int64_t row, struct error *error)
{
    row = row > file->released_row ? row : file->released_row;
    sqlite3_bind_int64(file->read, 1, row);
    struct message *message =
        sqlite3_step(file->read) == SQLITE_ROW ? message_from_row(file->read) : NULL;
    int status = sqlite3_reset(file->read);
    if (message && message->row > row)
        return message;
    free(message);
    explain(file, status == SQLITE_OK ? SQLITE_CORRUPT : status, error);
    return NULL;
}

void spool_file_release(struct spool_file *file, const struct message *message)
{
    if (message->row <= file->released_row)
        return;
    file->released_row = message->row;
    file->level.count--;
    file->level.bytes -= message_bytes(message);
    /* Whatever a file that was tampered with did to the sums. */
    if (file->released_row >= file->last_row)
        file->level = (struct spool_level){0};
}

bool spool_file_set_aside(struct spool_file *file, const char *path, const char *suffix,
                          struct error *outcome)
{
    if (file)
        discard(file);
    char aside[PATH_MAX];
    snprintf(aside, sizeof aside, "%s.%s", path, suffix);
    for (unsigned n = 2; access(aside, F_OK) == 0; n++)
        snprintf(aside, sizeof aside, "%s.%s-%u", path, suffix, n);
    if (rename(path, aside) != 0)
        return fail(outcome, "it cannot be renamed: %s", strerror(errno));
    rename(log_path_of(path).text, log_path_of(aside).text);
    fail(outcome, "it is kept as %s", aside);
    return true;
}

#include "net/receivers/recorder/archive.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "net/io/files.h"

enum { HOUR_S = 3600 };
enum { FEWEST_FILES = 8 }; /* within the limit, so that deleting one leaves most of the past */

static bool means_full(int cause)
{
    return cause == ENOSPC || cause == EDQUOT;
}

static bool explain(const struct archive *archive, int cause, struct error *error)
{
    if (means_full(cause))
        return fail(error, "the disk of %s is full; make room, or lower record_size",
                    archive->directory);
    if (cause == EWOULDBLOCK)
        return fail(error, "another navgate records a receiver of this name in %s",
                    archive->directory);
    bool is_forbidden = cause == EROFS || cause == EACCES;
    return fail(error, "cannot record in %s: %s%s", archive->directory, strerror(cause),
                is_forbidden ? "; the service can write only in /var/lib/navgate, unless "
                               "ReadWritePaths= and the directory's owner allow more"
                             : "");
}

static bool begin_file(struct archive *archive, time_t now, struct error *error)
{
    if (!make_directory(archive->directory, 0777, 0777) ||
        !(archive->ledger = ledger_open(archive->directory, archive->receiver)))
        return explain(archive, errno, error);
    ledger_shrink_to(archive->ledger, archive->size_limit); /* it may have been lowered */
    archive->fd = ledger_create_file(archive->ledger, now, archive->name);
    archive->size = 0;
    archive->hour = now / HOUR_S;
    if (archive->fd >= 0)
        return true;
    explain(archive, errno, error);
    ledger_close(archive->ledger);
    archive->ledger = NULL;
    return false;
}

void archive_end_file(struct archive *archive)
{
    if (!archive->ledger)
        return;
    fdatasync(archive->fd);
    close(archive->fd);
    if (archive->size == 0)
        ledger_delete_file(archive->ledger, archive->name);
    ledger_close(archive->ledger);
    archive->ledger = NULL;
}

/* A full disk leaves the file fit for another try. After anything else, that takes a new one. */
static bool give_up(struct archive *archive, struct error *error)
{
    int cause = errno;
    if (!means_full(cause))
        archive_end_file(archive);
    return explain(archive, cause, error);
}

/* How much more the open file may take. One that someone has deleted would keep nothing. */
static uint64_t room_in_file(const struct archive *archive, time_t now)
{
    struct stat status;
    uint64_t most = archive->size_limit / FEWEST_FILES;
    bool can_go_on = archive->ledger && archive->hour == now / HOUR_S && archive->size < most &&
                     fstat(archive->fd, &status) == 0 && status.st_nlink > 0;
    return can_go_on ? most - archive->size : 0;
}

bool archive_write(struct archive *archive, struct cursor *bytes, time_t now, struct error *error)
{
    while (bytes->left > 0) {
        uint64_t room = room_in_file(archive, now);
        if (room == 0) {
            archive_end_file(archive);
            if (!begin_file(archive, now, error))
                return false;
            room = archive->size_limit / FEWEST_FILES;
        }
        size_t size = bytes->left < room ? bytes->left : (size_t)room;
        ledger_shrink_to(archive->ledger, archive->size_limit - archive->size - size);
        ssize_t written = write(archive->fd, bytes->at, size);
        if (written < 0)
            return give_up(archive, error);
        archive->size += (size_t)written;
        cursor_take(bytes, (size_t)written);
    }
    return true;
}

bool archive_sync(struct archive *archive, struct error *error)
{
    return !archive->ledger || fdatasync(archive->fd) == 0 || give_up(archive, error);
}

/* Small text files as editors on any system save them. */
#pragma once

#include "base/util.h"

/* The file as UTF-8 with LF line ends and no byte-order mark, to be freed. NULL on failure. */
char *text_file_read(const char *path, struct error *error);

/* The first line of a file that holds a password. A name without a '/' is a systemd credential
 * when the service has any. */
bool secret_file_read(const char *path, char *secret, size_t size, struct error *error);

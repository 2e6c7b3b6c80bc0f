/* The process's file descriptors, and who may have the last of them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Whether a new client's descriptor is one of the last few that the process may have. Those are
 * kept for receivers, brokers and reloads, so such a client must be refused. */
bool descriptor_is_reserved(int fd);

/* Keeps one more for each of this many connections, which may all have to be made anew at once. */
void descriptors_reserve(size_t connections);

/* Raises the limit on descriptors as far as it goes. */
void descriptors_raise_limit(void);

/* Closes one whose set-up has failed, and returns -1 with errno as it was. */
int descriptor_give_up(int fd);

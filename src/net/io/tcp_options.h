/* The options that our TCP connections get, whichever side made them. */
#pragma once

/* No delay for small writes, and a peer that vanishes is noticed within two minutes. */
void tcp_tune(int fd);

/* For a connection that always has bytes on their way, which keep-alive does not probe. */
void tcp_tune_for_pushing(int fd);

/* Left alone, the kernel would hold megabytes of stale fixes for a peer that stalls. */
void tcp_limit_unsent(int fd, int bytes);

/* For a peer that is dropped, so that the kernel does not go on holding its bytes either. */
void tcp_reset_at_close(int fd);

/* The timed part of a latency sample, which is too short to leave to Python. */
#include <stdint.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

int64_t time_delivery_ns(int line, const char *bytes, int client, const char *awaited);

static int64_t now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* From writing `bytes` to the line until the client has read `awaited`; -1 if it never does. The
 * client's socket must block, with a receive timeout. */
int64_t time_delivery_ns(int line, const char *bytes, int client, const char *awaited)
{
    static char received[65536];
    size_t size = strlen(bytes), filled = 0;
    int64_t began_ns = now_ns();
    if (write(line, bytes, size) != (ssize_t)size)
        return -1;
    for (;;) {
        ssize_t count = recv(client, received + filled, sizeof received - filled, 0);
        int64_t read_ns = now_ns();
        if (count <= 0)
            return -1;
        filled += (size_t)count;
        if (memmem(received, filled, awaited, strlen(awaited)))
            return read_ns - began_ns;
    }
}

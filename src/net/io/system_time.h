/* A timeval as the system's own libraries and programs were built to read it. Debian 12 on 32-bit
 * ARM, and so Raspberry Pi OS, builds them with 32-bit time, while we build with 64. Given
 * our timeval, their libevent drops a timer's fraction of a second, and their chronyd the sample.
 */
#pragma once

#include <event2/event-config.h>
#include <stdint.h>
#include <sys/time.h>

#if EVENT__SIZEOF_TIME_T == 4
typedef struct {
    int32_t tv_sec, tv_usec;
} system_timeval;
#else
typedef struct timeval system_timeval;
#endif

static inline system_timeval system_timeval_from_us(int64_t us)
{
    system_timeval time;
    time.tv_sec = (typeof(time.tv_sec))(us / 1000000);
    time.tv_usec = (int32_t)(us % 1000000);
    return time;
}

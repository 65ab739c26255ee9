#ifndef BENCH_CLOCK_H
#define BENCH_CLOCK_H

#include <time.h>

/* The thread's CPU clock stands still while other programs have the core, so it is the better measure of a
 * call that neither waits nor has threads of its own. */
typedef enum {
    BENCH_THREAD_CLOCK,
    BENCH_PROCESS_CLOCK,
    BENCH_REAL_CLOCK
} bench_clock;

/* In seconds. */
static inline double bench_time(bench_clock which) {
    static const clockid_t ids[] = {CLOCK_THREAD_CPUTIME_ID, CLOCK_PROCESS_CPUTIME_ID, CLOCK_MONOTONIC};
    struct timespec now;
    clock_gettime(ids[which], &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif

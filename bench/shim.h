/* Google Benchmark, from C. */
#ifndef BENCH_SHIM_H
#define BENCH_SHIM_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each repetition calls `before`, times `iterations` calls of `run`, and calls `verify`. */
typedef struct {
    const char *name;
    size_t repetitions;
    size_t iterations;
    bool by_real_time;    /* or by the thread's CPU clock */
    double known_seconds; /* if not 0, the time of one call: it is reported, and nothing is called */
    size_t size;
    size_t coded_size;
    bool generated;
    void *subject;
    void (*before)(void *subject);
    bool (*run)(void *subject);
    bool (*verify)(void *subject);
} bench_timing;

/* Takes the --benchmark_* options out of the arguments. */
void bench_shim_initialize(int *argc, char **argv);
void bench_shim_register(const bench_timing *timing);
/* Returns false if any `run` or `verify` did. */
bool bench_shim_run(void);

#ifdef __cplusplus
}
#endif

#endif

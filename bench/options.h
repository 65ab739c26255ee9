#ifndef BENCH_OPTIONS_H
#define BENCH_OPTIONS_H

#include "bench/spec.h"
#include "hufflane.h"

#include <stdlib.h>

/* The options of a case whose codec is a kernel set. */
static inline hfl_options bench_options(const bench_spec *spec) {
    hfl_options options = HFL_OPTIONS_INIT;
    options.kernel = spec->codec;
    options.filter = spec->filter;
    options.layout = spec->layout;
    options.level = (int)spec->level;
    options.threads = (unsigned)spec->threads;
    return options;
}

/* hfl_decompress takes no options, and reads its kernel set from the environment on each call. */
static inline void bench_force_kernel(const bench_spec *spec) {
    setenv("HUFFLANE_KERNEL", spec->codec, 1);
}

#endif

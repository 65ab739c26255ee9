/* A case is one stage of one codec on one input. */
#ifndef BENCH_CASE_H
#define BENCH_CASE_H

#include "bench/clock.h"
#include "bench/codec.h"

typedef struct bench_case bench_case;

typedef struct {
    const char *name;
    /* Works out the result that `verify` expects. */
    bool (*open)(bench_case *self);
    /* The timed work. */
    bool (*run)(bench_case *self);
    bool (*verify)(bench_case *self);
    /* Called even if `open` failed. */
    void (*close)(bench_case *self);
} bench_stage;

struct bench_case {
    const char *name;
    bench_spec spec;
    const bench_stage *stage;
    const bench_codec *codec;
    bench_coder coder;
    bench_clock clock;
    void *state;          /* the stage's own */
    size_t coded_size;    /* 0 for a stage that codes nothing */
    double first_seconds; /* how long the timed work took in `open`; 0 if it was not done there */
};

/* Returns NULL, or what went wrong. `self` starts as zeros, must not move, and is closed either way. */
const char *bench_case_open(bench_case *self, const char *name);
void bench_case_close(bench_case *self);

/* Wipes the output, so that an earlier result cannot pass for the next. */
void bench_case_reset(bench_case *self);

extern const bench_stage bench_encode_stage, bench_decode_stage, bench_histogram_stage, bench_sort_stage;
extern const bench_stage bench_code_stage, bench_table_stage, bench_pack_stage, bench_unpack_stage;

#endif

/* The stage "histogram": the counts of all the data, in one call. */
#include "bench/case.h"

#include <stdlib.h>
#include <string.h>

enum {
    SYMBOLS = 256
};

static bool open_histogram(bench_case *self) {
    const bench_data *data = self->coder.data;
    uint64_t *expected = self->state = calloc(SYMBOLS, sizeof *expected);
    if (expected == NULL || self->codec->histogram == NULL) {
        return false;
    }
    for (size_t i = 0; i < data->size; i++) {
        expected[data->bytes[i]]++;
    }
    return true;
}

static bool count(bench_case *self) {
    const bench_data *data = self->coder.data;
    return self->codec->histogram(&self->coder, (void *)data->output, data->bytes, data->size);
}

static bool verify_counts(bench_case *self) {
    return memcmp(self->coder.data->output, self->state, SYMBOLS * sizeof(uint64_t)) == 0;
}

static void close_histogram(bench_case *self) {
    free(self->state);
}

const bench_stage bench_histogram_stage = {"histogram", open_histogram, count, verify_counts,
                                           close_histogram};

/* The input of benchmark cases. Cases on the same data share its buffers, so that none is favoured by
 * where its memory happens to lie. */
#ifndef BENCH_DATA_H
#define BENCH_DATA_H

#include "bench/spec.h"

#include <stdint.h>

typedef struct {
    uint8_t *bytes;
    size_t size;
    uint8_t *reference; /* the version before, or NULL */
    size_t reference_size;
    bool generated;
    /* Where every case writes. It has room for what any codec makes of the data. */
    uint8_t *output;
    size_t output_capacity;
} bench_data;

/* NULL if the data is empty or cannot be read. `spec` and the result last until bench_data_release_all. */
const bench_data *bench_data_get(const bench_spec *spec);
void bench_data_release_all(void);

/* The size of the piece that starts at `offset`, and at most `limit` unless that is 0. */
size_t bench_data_piece(const bench_data *data, const bench_spec *spec, size_t offset, size_t limit);

#endif

/* Encoders and decoders of each kernel set, and buffers that catch a stray access. */
#ifndef TESTS_FUZZ_CONTEXTS_H
#define TESTS_FUZZ_CONTEXTS_H

#include "fuzz/fuzz.h"
#include "kernels/kernels.h"
#include "model/values/shape.h"

/* The sets that run here. Set 0 is the reference and the last is the fastest; NULL past that. */
const char *kernel_set(size_t set);
const hfl_kernels *kernels_of(size_t set);
size_t fastest_set(void);

/* Any valid filter of values. */
hfl_shape choose_values(fuzz_input *input);

/* Any level, filter, window and number of threads. The filter's name holds until the next call. */
hfl_options choose_options(fuzz_input *input);
const char *choose_layout(fuzz_input *input);

/* Contexts get memory that earlier ones have used, which is quick and shows any reliance on its content. */
hfl_encoder *create_encoder(hfl_options options, size_t set);
hfl_decoder *create_decoder(hfl_options options, size_t set);

enum {
    FENCED_SIZE_MAX = 16 << 20
};

/* Each returns a buffer that holds until its next call and ends at an inaccessible page, since
 * AddressSanitizer does not see masked loads and stores. That of the output is full of other bytes each time.
 */
const uint8_t *fenced_input(const uint8_t *bytes, size_t size);
uint8_t *fenced_output(size_t size);
/* The same as an output, for the memory of a context. */
uint8_t *fenced_memory(size_t size);

#endif

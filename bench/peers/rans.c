/* htscodecs' order-0 rANS with 32 states, the variant that has vector kernels. */
#include "bench/clock.h"
#include "bench/codec.h"

#include <htscodecs/rANS_static4x16.h>
#include <stdlib.h>

enum {
    TRIAL_BYTES = 1 << 20,
    TRIAL_RUNS = 8,
    ENCODERS = 0x00FF,
    DECODERS = 0xFF00
};

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    (void)coder;
    unsigned coded_size = (unsigned)capacity;
    return rans_compress_to_4x16((uint8_t *)src, (unsigned)size, dst, &coded_size, RANS_ORDER_X32) != NULL
               ? coded_size
               : 0;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    (void)coder;
    unsigned decoded_size = (unsigned)size;
    return rans_uncompress_to_4x16((uint8_t *)src, (unsigned)coded_size, dst, &decoded_size) != NULL &&
           decoded_size == size;
}

/* The library takes its widest kernels, which are not always its fastest. So each is tried on the data. */
static bool choose_kernels(bench_coder *coder) {
    static const int choices[] = {RANS_CPU_ENC_AVX2 | RANS_CPU_DEC_AVX2, ENCODERS | DECODERS};
    const bench_data *data = coder->data;
    const size_t size = data->size < TRIAL_BYTES ? data->size : TRIAL_BYTES;
    int *kernels = coder->state = calloc(1, sizeof *kernels);
    uint8_t *restored = malloc(size);
    bool working = kernels != NULL && restored != NULL;
    double least_encoding = 1e9;
    double least_decoding = 1e9;
    for (size_t run = 0; working && run < TRIAL_RUNS; run++) {
        const int choice = choices[run % 2];
        rans_set_cpu(choice);
        const double start = bench_time(BENCH_THREAD_CLOCK);
        const size_t coded_size = encode(coder, data->output, data->output_capacity, data->bytes, size);
        const double middle = bench_time(BENCH_THREAD_CLOCK);
        working = coded_size != 0 && decode(coder, restored, size, data->output, coded_size);
        const double end = bench_time(BENCH_THREAD_CLOCK);
        if (middle - start < least_encoding) {
            least_encoding = middle - start;
            *kernels = (*kernels & DECODERS) | (choice & ENCODERS);
        }
        if (end - middle < least_decoding) {
            least_decoding = end - middle;
            *kernels = (*kernels & ENCODERS) | (choice & DECODERS);
        }
    }
    free(restored);
    return working;
}

static void resume(bench_coder *coder) {
    rans_set_cpu(*(const int *)coder->state);
}

static void release(bench_coder *coder) {
    free(coder->state);
}

const bench_codec bench_rans = {.name = "rans",
                                .open = choose_kernels,
                                .close = release,
                                .resume = resume,
                                .encode = encode,
                                .decode = decode};

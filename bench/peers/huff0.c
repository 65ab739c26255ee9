/* zstd's Huffman stage, called as zstd calls it: four streams, 11 bits, the BMI2 assembly loops. */
#include "bench/codec.h"

#include <stdlib.h>
#include <string.h>
#include <zstd.h>

/* libzstd.a exports these without a header. The signatures are those of the versions that
 * bench/CMakeLists.txt accepts. */
size_t HUF_compress4X_repeat(void *dst, size_t capacity, const void *src, size_t size, unsigned max_symbol,
                             unsigned table_log, void *workspace, size_t workspace_size, size_t *old_table,
                             int *repeat, int flags);
size_t HUF_decompress4X_hufOnly_wksp(uint32_t *table, void *dst, size_t size, const void *src,
                                     size_t coded_size, void *workspace, size_t workspace_size, int flags);
size_t HIST_count(unsigned *counts, unsigned *max_symbol, const void *src, size_t size);

enum {
    /* A little faster than its maximum of 128 KiB. */
    BLOCK_SIZE = 120 * 1024,
    SYMBOLS = 256,
    CODE_LENGTH_MAX = 11,
    TABLE_LOG_MAX = 12,
    FLAG_BMI2 = 1,
    /* The coded sizes that mean no Huffman block. */
    NOT_COMPRESSIBLE = 0,
    ONE_SYMBOL = 1
};

typedef struct {
    uint64_t workspace[4096];
    uint32_t decoding_table[1 + (1 << TABLE_LOG_MAX)];
    int flags;
} huff0_state;

static bool open_state(bench_coder *coder) {
    huff0_state *own = coder->state = calloc(1, sizeof *own);
    if (own == NULL) {
        return false;
    }
#if defined(__x86_64__)
    own->flags = __builtin_cpu_supports("bmi2") ? FLAG_BMI2 : 0;
#endif
    return true;
}

static void close_state(bench_coder *coder) {
    free(coder->state);
}

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    huff0_state *own = coder->state;
    const size_t coded_size =
        HUF_compress4X_repeat(dst, capacity, src, size, SYMBOLS - 1, CODE_LENGTH_MAX, own->workspace,
                              sizeof own->workspace, NULL, NULL, own->flags);
    if (coded_size == NOT_COMPRESSIBLE) {
        return bench_memcpy.encode(coder, dst, capacity, src, size);
    }
    return ZSTD_isError(coded_size) ? 0 : coded_size;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    if (coded_size == size) {
        return bench_memcpy.decode(coder, dst, size, src, coded_size);
    }
    if (coded_size == ONE_SYMBOL) {
        memset(dst, src[0], size);
        return true;
    }
    huff0_state *own = coder->state;
    /* The first word of a table says how large it may grow, in either byte order. */
    own->decoding_table[0] = TABLE_LOG_MAX * 0x01000001U;
    return HUF_decompress4X_hufOnly_wksp(own->decoding_table, dst, size, src, coded_size, own->workspace,
                                         sizeof own->workspace, own->flags) == size;
}

static bool histogram(bench_coder *coder, uint64_t *counts, const uint8_t *src, size_t size) {
    (void)coder;
    unsigned narrow[SYMBOLS];
    unsigned max_symbol = SYMBOLS - 1;
    const size_t largest = HIST_count(narrow, &max_symbol, src, size);
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        counts[symbol] = narrow[symbol];
    }
    return !ZSTD_isError(largest);
}

const bench_codec bench_huff0 = {.name = "huff0",
                                 .piece_max = BLOCK_SIZE,
                                 .open = open_state,
                                 .close = close_state,
                                 .encode = encode,
                                 .decode = decode,
                                 .histogram = histogram};

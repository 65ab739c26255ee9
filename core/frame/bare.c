/* The entropy stage without a frame: the histogram and bare blocks. */
#define HFL_UNWRAPPED /* this file defines functions that the public header wraps */

#include "frame/arguments.h"
#include "frame/decoder.h"
#include "frame/encoder.h"

enum {
    BARE_GROWTH_MAX = 16,
    /* From this size, counting with a table that is too large for the stack repays its allocation. */
    HISTOGRAM_SCRATCH_FROM = 64 * 1024
};

hfl_status hfl_histogram(uint64_t counts[256], const void *src, size_t src_size, const hfl_options *options) {
    if (!hfl_buffers_are_valid(counts, HFL_SYMBOLS * sizeof *counts, src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_settings settings;
    const hfl_status status = hfl_settings_from(&settings, options);
    if (status != HFL_OK) {
        return status;
    }
    memset(counts, 0, HFL_SYMBOLS * sizeof *counts);
    const hfl_entropy_kernels *kernels = &settings.kernels->entropy;
    void *scratch = src_size >= HISTOGRAM_SCRATCH_FROM
                        ? hfl_allocate(&settings.allocator, HFL_HISTOGRAM_SCRATCH_BYTES)
                        : NULL;
    for (size_t counted = 0; counted < src_size;) {
        const size_t size = hfl_min(src_size - counted, HFL_HISTOGRAM_SIZE_MAX);
        uint32_t piece[HFL_SYMBOLS];
        if (scratch != NULL) {
            kernels->histogram_with_scratch(piece, (const uint8_t *)src + counted, size, scratch);
        } else {
            kernels->histogram(piece, (const uint8_t *)src + counted, size);
        }
        for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
            counts[symbol] += piece[symbol];
        }
        counted += size;
    }
    hfl_release(&settings.allocator, scratch);
    return HFL_OK;
}

size_t hfl_block_bound(size_t src_size) {
    return src_size <= HFL_BLOCK_SIZE_MAX ? src_size + BARE_GROWTH_MAX : 0;
}

/* The block layer does arithmetic on its pointers, so an empty buffer that is NULL gets a stand-in. */
hfl_status hfl_block_encode(hfl_encoder *encoder, void *dst, size_t dst_capacity, size_t *dst_size,
                            const void *src, size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size) || encoder == NULL ||
        src_size > HFL_BLOCK_SIZE_MAX) {
        return HFL_ERROR_ARGUMENT;
    }
    uint8_t empty = 0;
    return hfl_bare_encode(&encoder->workers[0].blocks, dst != NULL ? dst : &empty, dst_capacity, dst_size,
                           src != NULL ? src : &empty, src_size);
}

hfl_status hfl_block_decode(hfl_decoder *decoder, void *dst, size_t dst_size, const void *src,
                            size_t src_size) {
    if (decoder == NULL || !hfl_buffers_are_valid(dst, dst_size, src, src_size) ||
        dst_size > HFL_BLOCK_SIZE_MAX) {
        return HFL_ERROR_ARGUMENT;
    }
    uint8_t empty = 0;
    return hfl_bare_decode(&decoder->workers[0].blocks, dst != NULL ? dst : &empty, dst_size,
                           src != NULL ? src : &empty, src_size);
}

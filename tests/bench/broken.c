/* The library in HUFFLANE_ORIGINAL with the fault in HUFFLANE_FAULT, for scripts/compare to find. */
#define HFL_UNWRAPPED
#include "bench/library.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIREWORKS_SIZE = 123093
};

static bench_library original;

__attribute__((constructor)) static void load_original(void) {
    if (!bench_library_load(&original, getenv("HUFFLANE_ORIGINAL"))) {
        abort();
    }
}

static bool has_fault(const char *name) {
    const char *fault = getenv("HUFFLANE_FAULT");
    return fault != NULL && strcmp(fault, name) == 0;
}

hfl_status hfl_compress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src, size_t src_size,
                        const hfl_options *options) {
    if (has_fault("crash") && src_size == FIREWORKS_SIZE) {
        (void)raise(SIGKILL);
    }
    if (has_fault("refusal")) {
        return HFL_ERROR_KERNEL_UNKNOWN;
    }
    hfl_status status = original.compress(dst, dst_capacity, dst_size, src, src_size, options);
    if (status == HFL_OK && has_fault("growth")) {
        /* An empty frame more: valid, and a little larger. */
        size_t extra = 0;
        status =
            original.compress((uint8_t *)dst + *dst_size, dst_capacity - *dst_size, &extra, NULL, 0, options);
        *dst_size += extra;
    }
    return status;
}

hfl_status hfl_decompress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                          size_t src_size) {
    const hfl_status status = original.decompress(dst, dst_capacity, dst_size, src, src_size);
    if (status == HFL_OK && has_fault("wrong-byte")) {
        ((uint8_t *)dst)[*dst_size - 1] ^= 1;
    }
    return status;
}

/* The hashes in the lists of this folder: XXH3-64, as 16 hexadecimal digits. */
#ifndef TESTS_FORMAT_DIGEST_H
#define TESTS_FORMAT_DIGEST_H

#include "kernels/kernels.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    char text[17];
} digest;

static inline digest digest_of(const uint8_t *bytes, size_t size) {
    const hfl_kernels *kernels = NULL;
    digest result = {"no kernels"};
    if (hfl_kernels_select("reference", &kernels) == HFL_OK) {
        snprintf(result.text, sizeof result.text, "%016" PRIx64, kernels->hash(bytes, size));
    }
    return result;
}

#endif

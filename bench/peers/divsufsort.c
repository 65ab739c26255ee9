/* libdivsufsort, which only sorts. */
#include "bench/codec.h"

#include <divsufsort.h>

static bool sort(uint32_t *suffixes, const uint8_t *text, size_t size) {
    return divsufsort(text, (saidx_t *)suffixes, (saidx_t)size) == 0;
}

const bench_codec bench_divsufsort = {.name = "divsufsort", .sort = sort};

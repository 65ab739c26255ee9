/* The stage "sort": the suffix array of the data, alone. */
#include "bench/case.h"
#include "hufflane.h"
#include "model/sorting/suffixes.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t *suffixes;
    uint32_t *checked; /* an earlier result, known to be right */
    void *scratch;
} sorting;

static bool sort(bench_case *self) {
    const sorting *own = self->state;
    const bench_data *data = self->coder.data;
    if (self->codec->sort != NULL) {
        return self->codec->sort(own->suffixes, data->bytes, data->size);
    }
    hfl_sort_suffixes(own->suffixes, data->bytes, data->size, own->scratch);
    return true;
}

/* Neighbours are in order if their first bytes are, or if those are equal and the suffixes after them are. */
static bool is_suffix_array(const uint32_t *suffixes, const uint8_t *text, size_t size) {
    uint32_t *ranks = calloc(size + 1, sizeof *ranks);
    bool ordered = ranks != NULL;
    for (size_t i = 0; ordered && i < size; i++) {
        const uint32_t position = hfl_suffix_position(suffixes[i]);
        ordered = position < size && ranks[position] == 0;
        ranks[ordered ? position : size] = (uint32_t)i + 1;
    }
    for (size_t i = 1; ordered && i < size; i++) {
        const uint32_t a = hfl_suffix_position(suffixes[i - 1]);
        const uint32_t b = hfl_suffix_position(suffixes[i]);
        ordered = text[a] != text[b] ? text[a] < text[b] : ranks[a + 1] < ranks[b + 1];
    }
    free(ranks);
    return ordered;
}

/* Also wipes the result, so that it cannot pass for the next. */
static bool verify_order(bench_case *self) {
    const sorting *own = self->state;
    const size_t bytes = self->coder.data->size * sizeof *own->suffixes;
    const bool same = memcmp(own->suffixes, own->checked, bytes) == 0;
    memset(own->suffixes, 0xA5, bytes);
    return same;
}

static bool open_sorting(bench_case *self) {
    const bench_data *data = self->coder.data;
    const bool can_sort = self->codec->sort != NULL || hfl_kernel_resolve(self->spec.codec, NULL) == HFL_OK;
    sorting *own = self->state = calloc(1, sizeof *own);
    if (own == NULL || !can_sort || data->size > HFL_SUFFIX_POSITIONS) {
        return false;
    }
    const size_t bytes = data->size * sizeof *own->suffixes;
    *own = (sorting){malloc(bytes), malloc(bytes), malloc(hfl_suffix_scratch_size(data->size))};
    return own->suffixes != NULL && own->checked != NULL && own->scratch != NULL && sort(self) &&
           is_suffix_array(memcpy(own->checked, own->suffixes, bytes), data->bytes, data->size);
}

static void close_sorting(bench_case *self) {
    sorting *own = self->state;
    if (own != NULL) {
        free(own->suffixes);
        free(own->checked);
        free(own->scratch);
        free(own);
    }
}

const bench_stage bench_sort_stage = {"sort", open_sorting, sort, verify_order, close_sorting};

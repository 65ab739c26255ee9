/* Input and output that are either memory or the caller's callbacks, so that one coder serves both. */
#ifndef HFL_FRAME_IO_H
#define HFL_FRAME_IO_H

#include <stdatomic.h>

#include "base/memory.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} hfl_span;

typedef struct {
    const hfl_source *source; /* NULL for memory */
    hfl_span memory;
    uint64_t origin; /* the offset that the first byte of `memory` has */
    /* Once this is set, a source is not asked again and reading fails. May be NULL. */
    const atomic_bool *abandoned;
} hfl_input;

typedef struct {
    bool in_memory;
    uint8_t *at;
    size_t room;
    const hfl_sink *sink; /* when not in memory; NULL discards */
} hfl_output;

static inline hfl_input hfl_input_in_memory(const void *bytes, size_t size, uint64_t origin) {
    return (hfl_input){.memory = {bytes, size}, .origin = origin};
}

static inline hfl_output hfl_output_in_memory(void *bytes, size_t size) {
    return (hfl_output){.in_memory = true, .at = bytes, .room = size};
}

static inline bool hfl_input_is_sequential(const hfl_input *input) {
    return input->source != NULL && !input->source->random_access;
}

/* `size` bytes from `offset` of an input in memory, or fewer at the end. */
hfl_span hfl_input_view(const hfl_input *input, uint64_t offset, size_t size);

/* The same from any input. Only a source needs `buffer`, and fills it. */
hfl_status hfl_input_fetch(const hfl_input *input, uint64_t offset, size_t size, uint8_t *buffer,
                           hfl_span *fetched);

/* Exactly `size` bytes in `buffer`, or HFL_ERROR_TRUNCATED. */
hfl_status hfl_input_copy(const hfl_input *input, uint64_t offset, size_t size, uint8_t *buffer);

/* Like hfl_input_fetch, but goes on after the `fetched->size` bytes that `buffer` holds. Unless `idle` is
 * NULL, it also stops when it has some bytes and the source answers HFL_READ_AGAIN or HFL_READ_FLUSH. `*idle`
 * is then that answer, and otherwise 0. */
hfl_status hfl_input_fill(const hfl_input *input, uint64_t offset, size_t size, uint8_t *buffer,
                          hfl_span *fetched, size_t *idle);

/* Bytes that were made in place, at output->at, are not copied. */
hfl_status hfl_output_put(hfl_output *output, const uint8_t *bytes, size_t size);

/* Moves up to `wanted` bytes of a stream's input to `dst`, and returns how many. */
size_t hfl_buffers_take(hfl_buffers *buffers, uint8_t *dst, size_t wanted);

/* Moves what fits of `pending` to a stream's output. Returns true when none is left. */
bool hfl_buffers_drain(hfl_buffers *buffers, hfl_span *pending);

/* Accounts for input that was coded straight from a stream's buffer. */
void hfl_buffers_skip(hfl_buffers *buffers, size_t size);

/* Takes back the last `size` bytes that the current call took from a stream's input. */
void hfl_buffers_give_back(hfl_buffers *buffers, size_t size);

#endif

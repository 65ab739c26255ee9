#include "hufflane/analyze/sample.h"

#include <stdlib.h>
#include <string.h>

static void drop_every_other_piece(stream_sample *sample) {
    for (size_t piece = 1; piece < SAMPLE_PIECES / 2; piece++) {
        memcpy(sample->bytes + piece * sample->piece_size, sample->bytes + 2 * piece * sample->piece_size,
               sample->piece_size);
    }
    sample->size /= 2;
    sample->halvings++;
}

void sample_offer(stream_sample *sample, uint64_t offset, const uint8_t *bytes, size_t size) {
    while (size > 0) {
        const size_t left_of_piece = sample->piece_size - (size_t)(offset % sample->piece_size);
        const size_t part = size < left_of_piece ? size : left_of_piece;
        if (offset / sample->piece_size % (UINT64_C(1) << sample->halvings) == 0) {
            if (sample->size == SAMPLE_PIECES * sample->piece_size) {
                drop_every_other_piece(sample);
            }
            memcpy(sample->bytes + sample->size, bytes, part);
            sample->size += part;
        }
        offset += part;
        bytes += part;
        size -= part;
    }
}

hfl_status sample_size_at_level(size_t *size, const stream_sample *sample, hfl_options options, int level) {
    options.level = level;
    options.threads = 1;
    const size_t capacity = hfl_compress_bound_with(sample->size, &options);
    void *archive = malloc(capacity);
    const hfl_status status =
        archive != NULL ? hfl_compress(archive, capacity, size, sample->bytes, sample->size, &options)
                        : HFL_ERROR_MEMORY;
    free(archive);
    return status;
}

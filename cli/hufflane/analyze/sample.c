#include "hufflane/analyze/sample.h"

#include <stdlib.h>
#include <string.h>

/* A level pays if it leaves at most this share of the size: less would not be worth the lost speed. */
#define PAYING_SHARE 0.95

static const int TRIAL_LEVELS[TRIALS_MAX] = {3, HFL_LEVEL_MAX};

static void drop_every_other_piece(stream_sample *sample) {
    for (size_t piece = 1; piece < SAMPLE_PIECES / 2; piece++) {
        memcpy(sample->bytes + piece * SAMPLE_PIECE_SIZE, sample->bytes + 2 * piece * SAMPLE_PIECE_SIZE,
               SAMPLE_PIECE_SIZE);
    }
    sample->size /= 2;
    sample->halvings++;
}

void sample_offer(stream_sample *sample, uint64_t offset, const uint8_t *bytes, size_t size) {
    while (size > 0) {
        const size_t left_of_piece = SAMPLE_PIECE_SIZE - (size_t)(offset % SAMPLE_PIECE_SIZE);
        const size_t part = size < left_of_piece ? size : left_of_piece;
        if (offset / SAMPLE_PIECE_SIZE % (UINT64_C(1) << sample->halvings) == 0) {
            if (sample->size == sizeof sample->bytes) {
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

static hfl_status size_at_level(size_t *size, const stream_sample *sample, hfl_options options, int level) {
    const size_t capacity = hfl_compress_bound(sample->size);
    void *archive = malloc(capacity);
    options.level = level;
    options.threads = 1;
    const hfl_status status =
        archive != NULL ? hfl_compress(archive, capacity, size, sample->bytes, sample->size, &options)
                        : HFL_ERROR_MEMORY;
    free(archive);
    return status;
}

hfl_status try_higher_levels(file_findings *found, const stream_sample *sample, const hfl_options *options) {
    found->sample_size = sample->size;
    if (found->level == HFL_LEVEL_MAX) {
        return HFL_OK;
    }
    size_t present = 0;
    hfl_status status = size_at_level(&present, sample, *options, found->level);
    for (size_t i = 0; status == HFL_OK && i < TRIALS_MAX; i++) {
        if (TRIAL_LEVELS[i] <= found->level) {
            continue;
        }
        size_t size = 0;
        status = size_at_level(&size, sample, *options, TRIAL_LEVELS[i]);
        const double share = (double)size / (double)present;
        level_trial *trial = &found->trials[found->trial_count++];
        *trial = (level_trial){TRIAL_LEVELS[i], (uint64_t)(share * (double)found->compressed_size + 0.5)};
        if (found->advice == NULL && share <= PAYING_SHARE) {
            found->advice = trial;
        }
    }
    return status;
}

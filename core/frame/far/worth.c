#include "frame/far/worth.h"

enum {
    /* Copies that cover less than 1/this of a chunk gain about as much as the model's choices move by chance.
     */
    SMALL_SHARE = 32,
    /* A copy this long is no chance likeness. */
    SURE_LENGTH = 4096,
    /* A gap this long may be part of an array, whose values are at most VALUE_SIZE_MAX bytes. */
    ARRAY_SIZE_MIN = 1024,
    VALUE_SIZE_MAX = 8,
    /* Repeats are cheaper for the model than its average byte. Copies that seemed to save less than this many
     * times their list came out larger on logs and tables. */
    SAFE_RETURN = 5
};

static size_t copied_size(hfl_copies copies) {
    size_t size = 0;
    for (size_t i = 0; i < copies.count; i++) {
        size += copies.all[i].length;
    }
    return size;
}

static bool has_sure_copy(hfl_copies copies) {
    for (size_t i = 0; i < copies.count; i++) {
        if (copies.all[i].length >= SURE_LENGTH) {
            return true;
        }
    }
    return false;
}

/* Taking bytes out of an array shifts the values after them, so only whole values may go. */
static void keep_values_in_step(hfl_copies copies, size_t content_size) {
    size_t copied = 0;
    for (size_t i = 0; i < copies.count; i++) {
        hfl_copy *copy = &copies.all[i];
        const hfl_gap next = hfl_gap_before(copies, i + 1, content_size);
        const size_t excess = (copied + copy->length) % VALUE_SIZE_MAX;
        if (next.end - next.start >= ARRAY_SIZE_MIN && copy->length >= HFL_COPY_LENGTH_MIN + excess) {
            copy->length -= (uint32_t)excess;
        }
        copied += copy->length;
    }
}

void hfl_settle_copies(hfl_copies *copies, size_t content_size) {
    if (copied_size(*copies) < content_size / SMALL_SHARE && !has_sure_copy(*copies)) {
        copies->count = 0;
    }
    keep_values_in_step(*copies, content_size);
}

static size_t copied_from_own_chunk(hfl_copies copies) {
    size_t size = 0;
    for (size_t i = 0; i < copies.count; i++) {
        size += copies.all[i].distance <= copies.all[i].start ? copies.all[i].length : 0;
    }
    return size;
}

/* The model sees the repeats within a chunk too, so copies that are mostly of those may gain nothing. */
bool hfl_copies_are_in_doubt(hfl_copies copies, const hfl_copies_outcome *outcome) {
    const size_t copied = outcome->content_size - outcome->rest_size;
    const uint64_t saved = (uint64_t)copied * (outcome->rest_body_size + 1) / (outcome->rest_size + 1);
    return saved < (uint64_t)SAFE_RETURN * outcome->list_size ||
           copied < outcome->content_size / SMALL_SHARE || copied_from_own_chunk(copies) > copied / 2;
}

#include "frame/far/copying.h"

#include "base/compiler.h"

enum {
    /* Reading this much from a file takes about as long as the call itself. */
    SHARED_READ_SIZE = 8192
};

hfl_status hfl_copy_one(hfl_copying *chunk, const hfl_copy *copy) {
    uint8_t *dst = chunk->content + copy->start;
    const size_t overreach = (size_t)hfl_copy_overreach(copy, chunk->content_offset);
    if (overreach != 0) {
        memcpy(dst, chunk->reference.bytes + chunk->reference.size - overreach, copy->length);
        return HFL_OK;
    }
    const uint64_t before_chunk = copy->distance - hfl_min64(copy->distance, copy->start);
    const size_t early = (size_t)hfl_min64(before_chunk, copy->length);
    if (early != copy->length) {
        memcpy(dst + early, dst + early - copy->distance, copy->length - early);
    }
    return hfl_history_read(&chunk->history, hfl_source_position(copy, chunk->position), early, dst);
}

static bool is_from_history(const hfl_copying *chunk, const hfl_copy *copy, uint64_t ready) {
    return hfl_copy_overreach(copy, chunk->content_offset) == 0 &&
           hfl_source_position(copy, chunk->position) + copy->length <= ready;
}

/* How many of `copies`, from the first, can share one read of `*size` bytes. Small edits give such rows. */
static size_t count_neighbours(const hfl_copying *chunk, hfl_copies copies, uint64_t ready, size_t *size) {
    const uint64_t start = hfl_source_position(copies.all, chunk->position);
    size_t count = 0;
    for (*size = 0; count < copies.count && is_from_history(chunk, &copies.all[count], ready); count++) {
        const uint64_t source = hfl_source_position(&copies.all[count], chunk->position);
        const uint64_t end = source + copies.all[count].length;
        if (source < start || end - start > SHARED_READ_SIZE) {
            break;
        }
        *size = hfl_max(*size, (size_t)(end - start));
    }
    return count;
}

HFL_NOINLINE static hfl_status copy_neighbours(hfl_copying *chunk, hfl_copies copies, size_t size) {
    uint8_t shared[SHARED_READ_SIZE];
    const uint64_t start = hfl_source_position(copies.all, chunk->position);
    const hfl_status status = hfl_history_read(&chunk->history, start, size, shared);
    for (size_t i = 0; status == HFL_OK && i < copies.count; i++) {
        const hfl_copy *copy = &copies.all[i];
        memcpy(chunk->content + copy->start, shared + (hfl_source_position(copy, chunk->position) - start),
               copy->length);
    }
    return status;
}

hfl_status hfl_copy_what_is_ready(hfl_copying *chunk, hfl_copies *copies, uint64_t ready) {
    const bool is_in_file = chunk->history.callers != NULL && chunk->history.callers->source != NULL;
    hfl_status status = HFL_OK;
    size_t left = 0;
    for (size_t i = 0; status == HFL_OK && i < copies->count;) {
        const hfl_copies next = {copies->all + i, copies->count - i};
        size_t size = 0;
        const size_t neighbours = is_in_file ? count_neighbours(chunk, next, ready, &size) : 0;
        /* A source within the chunk is there if no earlier copy was left out. */
        const bool is_ready = ready == chunk->position || is_from_history(chunk, next.all, ready) ||
                              hfl_copy_overreach(next.all, chunk->content_offset) != 0 ||
                              (left == 0 && next.all->distance <= next.all->start);
        if (neighbours > 1) {
            status = copy_neighbours(chunk, (hfl_copies){next.all, neighbours}, size);
        } else if (is_ready) {
            status = hfl_copy_one(chunk, next.all);
        } else {
            copies->all[left++] = *next.all;
        }
        i += hfl_max(neighbours, 1);
    }
    copies->count = left;
    return status;
}

hfl_status hfl_copy_to_the_end(hfl_copying *chunk, hfl_copies *copies, const hfl_kernels *kernels,
                               const hfl_record *record) {
    const hfl_status status = hfl_copy_what_is_ready(chunk, copies, chunk->position);
    if (status != HFL_OK || record->kind != HFL_RECORD_COPIES) {
        return status;
    }
    return kernels->hash(chunk->content, record->content_size) == record->hash ? HFL_OK : HFL_ERROR_CHECKSUM;
}

/* A chunk with copies is a list of them, and the *rest*: the bytes that they leave, joined.
 *
 * A copy counts its distance back through the content of its frame, and on into the end of the reference:
 *
 *     | reference        | earlier chunks      | rest | copy | rest | copy |
 *          ^------------------- distance -------------'
 */
#ifndef HFL_FRAME_FAR_COPIES_H
#define HFL_FRAME_FAR_COPIES_H

#include "frame/heap.h"
#include "frame/io.h"
#include "frame/record.h"

enum {
    HFL_COPY_LENGTH_MIN = 16
};

typedef struct {
    uint32_t start; /* in its chunk */
    uint32_t length;
    uint64_t distance; /* at least the length */
} hfl_copy;

/* In the order of their starts. They do not overlap. */
typedef struct {
    hfl_copy *all;
    size_t count;
} hfl_copies;

static inline size_t hfl_copy_end(const hfl_copy *copy) {
    return (size_t)copy->start + copy->length;
}

/* How far before the start of its frame the source of a copy begins, and so before the end of the reference.
 * 0 if the source is content. */
static inline uint64_t hfl_copy_overreach(const hfl_copy *copy, uint64_t content_offset) {
    return copy->distance - hfl_min64(copy->distance, content_offset + copy->start);
}

/* The rest of a chunk lies in count + 1 gaps, any of which may be empty. */
typedef struct {
    size_t start;
    size_t end;
} hfl_gap;

static inline hfl_gap hfl_gap_before(hfl_copies copies, size_t index, size_t content_size) {
    return (hfl_gap){index != 0 ? hfl_copy_end(&copies.all[index - 1]) : 0,
                     index < copies.count ? copies.all[index].start : content_size};
}

static inline size_t hfl_copied_size(hfl_copies copies) {
    size_t size = 0;
    for (size_t i = 0; i < copies.count; i++) {
        size += copies.all[i].length;
    }
    return size;
}

/* There is at least one copy. `scratch` holds as much as their chunk. */
void hfl_copies_write(const hfl_block_encoder *blocks, hfl_sections_writer *out, hfl_copies copies,
                      size_t reference_size, uint8_t *scratch);

/* Reads an untrusted list into `memory`, and checks that it fits a chunk of `content_size` bytes. */
hfl_status hfl_copies_read(const hfl_block_decoder *blocks, hfl_sections_reader *in, hfl_copies *copies,
                           size_t content_size, size_t reference_size, hfl_scratch *memory, hfl_heap *heap);

/* Whether each source lies before its copy, and wholly within the window or the reference. */
bool hfl_copies_are_in_reach(hfl_copies copies, const hfl_record *chunk, size_t reference_size);

#endif

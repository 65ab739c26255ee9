/* The ways to code one stream of bytes, and the room in which a second way is tried. */
#ifndef HFL_MODEL_CODERS_H
#define HFL_MODEL_CODERS_H

#include "model/filters/filter.h"
#include "model/matches/matches.h"
#include "model/sorting/sorting.h"

/* A set of hfl_filter_kind. */
typedef unsigned hfl_kinds;

enum {
    HFL_KINDS_PLAIN = 1 << HFL_FILTER_NONE,
    HFL_KINDS_MATCHES = 1 << HFL_FILTER_MATCHES,
    HFL_KINDS_SORTED = 1 << HFL_FILTER_SORTED,
    /* Among rivals: matches at each lower level too, since a higher one is not smaller on everything. */
    HFL_KINDS_EVERY_PARSER = 1 << 8
};

typedef struct {
    const hfl_block_encoder *blocks;
    hfl_favour favour;
    int level;
    /* Matches and sorting keep nothing from one stream to the next, so each is laid out here when it is used.
     */
    hfl_arena shared;
    uint8_t *trial_bulk;
    uint8_t *trial_fields;
} hfl_coders;

/* Fields take a few hundred bytes a block. What would need more than this counts as not fitting. */
static inline size_t hfl_fields_capacity(size_t content_size) {
    return hfl_min(content_size + 256, 64 * 1024) + content_size / 16;
}

/* For streams of up to `size` bytes, under the `kinds` and at levels up to `level`. */
hfl_coders hfl_coders_in(hfl_arena *arena, const hfl_block_encoder *blocks, hfl_kinds kinds, int level,
                         size_t size);

/* Writes what follows the id of `kind`, which is none, matches or sorted. */
void hfl_code_stream(const hfl_coders *coders, hfl_sections_writer *out, hfl_filter_kind kind, int level,
                     const uint8_t *bytes, size_t size);

/* Empty sections for a trial on `size` bytes, which overflow when the bulk passes `limit`. */
hfl_sections_writer hfl_trial_sections(const hfl_coders *coders, size_t size, size_t limit);

/* What `kind` makes of the bytes, or their size if that is less. */
size_t hfl_trial_size(const hfl_coders *coders, hfl_filter_kind kind, int level, const uint8_t *bytes,
                      size_t size);

#endif

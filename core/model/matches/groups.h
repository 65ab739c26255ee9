/* Takes a parser's sequences and writes them out as groups of coded streams. */
#ifndef HFL_MODEL_MATCHES_GROUPS_H
#define HFL_MODEL_MATCHES_GROUPS_H

#include "base/compiler.h"
#include "model/matches/matches.h"

enum {
    /* Literals up to this many are copied by one move of this size. */
    HFL_SHORT_LITERALS = 16
};

typedef struct {
    uint32_t length;
    uint32_t offset;
} hfl_match;

typedef struct {
    hfl_sequence_batch batch;
    const hfl_block_encoder *blocks;
    hfl_sections_writer *out;
    size_t literal_count;
    /* Between calls, each has room for HFL_BATCH_STREAM_BYTES. */
    hfl_writer streams[HFL_SEQUENCE_STREAMS];
    uint8_t *literals;
    uint8_t *stream_bytes[HFL_SEQUENCE_STREAMS];
} hfl_group_writer;

/* NULL while the arena is measuring. */
hfl_group_writer *hfl_group_writer_in(hfl_arena *arena, const hfl_block_encoder *blocks);

void hfl_groups_start(hfl_group_writer *groups, hfl_sections_writer *out);

/* Ends the chunk with the literals after its last match. */
void hfl_groups_finish(hfl_group_writer *groups, const uint8_t *literals, size_t count);

/* The rare steps of hfl_groups_add. The first returns how many of the literals are in the open group. */
size_t hfl_groups_add_literals(hfl_group_writer *groups, const uint8_t *literals, size_t count);
void hfl_groups_split_batch(hfl_group_writer *groups);

/* Adds one sequence. HFL_SHORT_LITERALS bytes must be readable at `literals`. */
HFL_INLINE void hfl_groups_add(hfl_group_writer *groups, const uint8_t *literals, size_t literal_length,
                               hfl_match match) {
    const size_t held = groups->literal_count;
    if (HFL_LIKELY(literal_length <= HFL_SHORT_LITERALS && held + literal_length <= HFL_GROUP_LITERALS_MAX)) {
        memcpy(groups->literals + held, literals, HFL_SHORT_LITERALS);
        groups->literal_count = held + literal_length;
    } else {
        literal_length = hfl_groups_add_literals(groups, literals, literal_length);
    }
    hfl_batch_append(&groups->batch, literal_length, match.length, match.offset);
    if (HFL_UNLIKELY(groups->batch.count == HFL_BATCH_SEQUENCES)) {
        hfl_groups_split_batch(groups);
    }
}

/* Takes back the last sequence and its literals. The batch must hold it. */
static inline void hfl_groups_drop_last(hfl_group_writer *groups) {
    groups->literal_count -= groups->batch.literal_lengths[--groups->batch.count];
}

/* The offset of the sequence `back` places before the next one, 1 to HFL_OFFSET_HISTORY. */
static inline uint32_t hfl_groups_recent_offset(const hfl_group_writer *groups, size_t back) {
    return groups->batch.offsets[HFL_OFFSET_HISTORY + groups->batch.count - back];
}

#endif

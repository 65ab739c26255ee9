/* Takes a parser's sequences and writes them out as groups of coded streams. */
#ifndef HFL_MODEL_MATCHES_GROUPS_H
#define HFL_MODEL_MATCHES_GROUPS_H

#include "base/compiler.h"
#include "model/matches/matches.h"

typedef struct {
    uint32_t length;
    uint32_t offset;
} hfl_match;

typedef struct {
    hfl_sequence_batch batch; /* parsers add to it */
    const uint8_t *unwritten; /* the content from the batch's first literal on */
    const hfl_block_encoder *blocks;
    hfl_sections_writer *out;
    hfl_favour literals_favour;
    size_t literal_count;
    /* Between calls, each has room for HFL_BATCH_STREAM_BYTES. */
    hfl_writer streams[HFL_SEQUENCE_STREAMS];
    uint8_t *literals;
    uint8_t *stream_bytes[HFL_SEQUENCE_STREAMS];
} hfl_group_writer;

/* NULL while the arena is measuring. */
hfl_group_writer *hfl_group_writer_in(hfl_arena *arena, const hfl_block_encoder *blocks);

/* Every sequence starts at least HFL_COMPARED_BYTES before the end of the content. */
void hfl_groups_start(hfl_group_writer *groups, hfl_sections_writer *out, const uint8_t *content,
                      hfl_favour literals_favour);

/* Ends a group with the literals from the last match up to `end`. More sequences may follow from there. */
void hfl_groups_finish(hfl_group_writer *groups, const uint8_t *end);

/* Writes all but the batch's last few sequences, which a parser may yet replace. */
void hfl_groups_write_batch(hfl_group_writer *groups);

/* Lets the batch take `count` more sequences, up to half of all that it holds. */
static inline void hfl_groups_make_room(hfl_group_writer *groups, size_t count) {
    if (groups->batch.count + count > HFL_BATCH_SEQUENCES) {
        hfl_groups_write_batch(groups);
    }
}

#endif

/* The kernels of the match model: content to candidates for matches, sequences to byte streams, and byte
 * streams back to content.
 *
 * A sequence is some literals followed by a match. It takes one token,
 *
 *     bits 7-3: match length - 2    bit 2: same offset as the sequence before    bits 1-0: literal length
 *
 * where a length field of all ones goes on in an extra byte, and an extra byte of 255 in a varint.
 * Unless bit 2 is set it also takes an offset class, which says how many bytes of the offset follow:
 *
 *     0 to 15       none         the offset of the sequence `class + 1` back
 *     16 to 127     low          1 + ((class - 16) << 8 | low)
 *     128 to 255    low, high    1 + HFL_NEAR_OFFSETS + ((class - 128) << 16 | high << 8 | low)
 *
 * The classes carry nearly all of the skew, so on most data the other two planes are stored. A repeat names
 * a sequence, not a place in a move-to-front list, so a vector of repeats resolves by permutation. */
#ifndef HFL_KERNELS_MATCH_H
#define HFL_KERNELS_MATCH_H

#include "base/cursor.h"
#include "kernels/match_table.h"

enum {
    HFL_MATCH_LENGTH_MIN = 2,
    HFL_TOKEN_LITERALS_FULL = 3,
    HFL_TOKEN_SAME_OFFSET = 4,
    HFL_TOKEN_MATCH_SHIFT = 3,
    HFL_TOKEN_MATCH_FULL = 31,
    HFL_EXTRA_FULL = 255,

    HFL_OFFSET_HISTORY = 16,
    HFL_CLASS_NEAR = HFL_OFFSET_HISTORY,
    HFL_CLASS_FAR = 128,
    HFL_NEAR_OFFSETS = (HFL_CLASS_FAR - HFL_CLASS_NEAR) << 8
};

/* The shortest lengths that take a varint. */
enum {
    HFL_LONG_LITERALS = HFL_TOKEN_LITERALS_FULL + HFL_EXTRA_FULL,
    HFL_LONG_MATCH = HFL_MATCH_LENGTH_MIN + HFL_TOKEN_MATCH_FULL + HFL_EXTRA_FULL
};

/* In the order in which they are stored. */
typedef enum {
    HFL_STREAM_TOKENS,
    HFL_STREAM_LITERAL_EXTRAS,
    HFL_STREAM_MATCH_EXTRAS,
    HFL_STREAM_LONG_EXTRAS,
    HFL_STREAM_CLASSES,
    HFL_STREAM_LOW_BYTES,
    HFL_STREAM_HIGH_BYTES,
    HFL_SEQUENCE_STREAMS
} hfl_sequence_stream;

enum {
    /* Few enough to stay in the first-level cache between two kernels. */
    HFL_BATCH_SEQUENCES = 512,
    /* No stream takes more for one batch, with what a kernel touches past that. */
    HFL_BATCH_STREAM_BYTES = HFL_BATCH_SEQUENCES * 2 * HFL_VARINT_BYTES_MAX,
    /* `copy` may read this many bytes after the literals that it uses. */
    HFL_LITERALS_MARGIN = 64
};

/* Kernels may read and write the arrays past `count`. */
typedef struct {
    _Alignas(64) uint32_t literal_lengths[HFL_BATCH_SEQUENCES];
    uint32_t match_lengths[HFL_BATCH_SEQUENCES];
    /* The batch's own come after those of the HFL_OFFSET_HISTORY sequences before it. */
    uint32_t offsets[HFL_OFFSET_HISTORY + HFL_BATCH_SEQUENCES];
    size_t count;
} hfl_sequence_batch;

/* Makes the first batch of a chunk, before which every offset counts as 1. */
static inline void hfl_batch_start(hfl_sequence_batch *batch) {
    for (size_t i = 0; i < HFL_OFFSET_HISTORY; i++) {
        batch->offsets[i] = 1;
    }
    batch->count = 0;
}

static inline void hfl_batch_set(hfl_sequence_batch *batch, size_t index, size_t literal_length,
                                 size_t match_length, size_t offset) {
    batch->literal_lengths[index] = (uint32_t)literal_length;
    batch->match_lengths[index] = (uint32_t)match_length;
    batch->offsets[HFL_OFFSET_HISTORY + index] = (uint32_t)offset;
}

static inline void hfl_batch_append(hfl_sequence_batch *batch, size_t literal_length, size_t match_length,
                                    size_t offset) {
    hfl_batch_set(batch, batch->count++, literal_length, match_length, offset);
}

/* Empties the batch, keeping its last offsets as the history. */
static inline void hfl_batch_advance(hfl_sequence_batch *batch) {
    memmove(batch->offsets, batch->offsets + batch->count, HFL_OFFSET_HISTORY * sizeof batch->offsets[0]);
    batch->count = 0;
}

/* The sums of a batch's lengths. */
typedef struct {
    uint64_t literals;
    uint64_t matched;
} hfl_batch_totals;

/* The content of a chunk, of which `position` bytes are decoded. */
typedef struct {
    uint8_t *content;
    size_t position;
    size_t size;
} hfl_match_window;

enum {
    /* `look_up` may read this many bytes after the last key. */
    HFL_KEY_MARGIN = 13,
    HFL_TILE_STEP = 16,
    HFL_TILE_POSITIONS = 512
};

/* The candidates of consecutive positions. Both arrays end in some room for the parser. */
typedef struct {
    /* A position without a candidate gets the offset that leads to position 0. */
    _Alignas(64) uint32_t offsets[HFL_TILE_POSITIONS + HFL_TILE_STEP];
    /* A bit for each position, lowest first: set if it has a candidate. */
    uint8_t marks[HFL_TILE_POSITIONS / 8 + 16];
} hfl_tile;

enum {
    /* Parsers compare this many bytes at once, and may read a few more from any position that they visit. */
    HFL_COMPARED_BYTES = 32,
    /* A recent offset may resume after this many bytes that differ. */
    HFL_RESUMPTION_MAX = 4,
    HFL_PARSER_MARGIN = HFL_COMPARED_BYTES + HFL_RESUMPTION_MAX,
    HFL_RECENT_OFFSETS = 3,
    /* `parse` takes no match under 3 bytes. */
    HFL_TILE_SEQUENCES = HFL_TILE_POSITIONS / 3 + 1,
    HFL_SKIMMED_KEY_BYTES_MAX = 12,
    /* Rough costs count in quarters of a bit. */
    HFL_ROUGH_BIT = 4
};

/* The latest distinct offsets, the last one first. */
typedef struct {
    size_t offsets[HFL_RECENT_OFFSETS];
} hfl_recent_offsets;

/* A parser's way through some content. */
typedef struct {
    hfl_sequence_batch *batch; /* gets the sequences */
    const uint8_t *content;
    size_t size;
    size_t anchor;     /* the end of the last match */
    size_t last_start; /* and its start */
    hfl_recent_offsets recent;
    size_t literal_cost; /* rough, up to 16 bits */
} hfl_parse;

typedef struct {
    /* Enters `count` positions from `first` into each table, in order. A position's candidate is the entry
     * that it replaces in the last table where that has the same tag and is not position 0. `count` is a
     * multiple of HFL_TILE_STEP up to HFL_TILE_POSITIONS, and there is at least one table. Positions rise
     * from 1, from call to call too, so that no offset is 0. */
    void (*look_up)(hfl_tile *tile, const hfl_match_table *tables, size_t table_count, const uint8_t *content,
                    size_t first, size_t count);

    /* Adds the sequences of the tile's first `count` positions, the last of which lies HFL_PARSER_MARGIN or
     * more before the end. It weighs the matches of `breadth` neighbouring positions and as many recent
     * offsets, 1 to HFL_RECENT_OFFSETS. The batch has room for HFL_TILE_SEQUENCES, and its last ones may be
     * replaced. */
    void (*parse)(hfl_parse *parse, hfl_tile *tile, size_t first, size_t count, size_t breadth);

    /* Does the work of both kernels above, a position at a time, while matches are longer than `usual_length`
     * on average. Also stops at `limit`, which leaves both their margins, or a little before it, and when the
     * batch is full, which it is not at the start. Keys have up to HFL_SKIMMED_KEY_BYTES_MAX. Returns the
     * position that it has come to. */
    size_t (*skim)(hfl_parse *parse, const hfl_match_table *table, size_t position, size_t limit,
                   size_t usual_length);

    /* Appends the batch to streams that each have room for HFL_BATCH_STREAM_BYTES. An offset that is in the
     * history is written as a repeat of the nearest sequence that has it. */
    void (*split)(hfl_writer streams[HFL_SEQUENCE_STREAMS], const hfl_sequence_batch *batch);

    /* Reads batch->count sequences from untrusted streams, each followed by HFL_BATCH_STREAM_BYTES of
     * readable memory. Returns false if a stream ends too soon or a varint is too long. */
    bool (*join)(hfl_sequence_batch *batch, hfl_batch_totals *totals,
                 hfl_reader streams[HFL_SEQUENCE_STREAMS]);

    /* Carries out a batch whose totals fit the literals and the window; the caller then moves the position.
     * Returns false if an offset reaches before the content. May overwrite the rest of the window. */
    bool (*copy)(const hfl_match_window *window, const uint8_t *literals, const hfl_sequence_batch *batch,
                 const hfl_batch_totals *totals);
} hfl_match_kernels;

/* Each overrides the kernels that its set does faster than the set below. */
void hfl_install_reference_match(hfl_match_kernels *kernels);
void hfl_install_scalar_match(hfl_match_kernels *kernels);

#endif

#include "base/compiler.h"
#include "base/system.h"
#include "model/sorting/entries.h"
#include "model/sorting/sorting.h"
#include "model/sorting/suffixes.h"
#include "model/sorting/tokens.h"

_Static_assert((int)HFL_SORTING_SIZE_MAX <= (int)HFL_SUFFIX_POSITIONS, "every position fits a suffix");

/* Each step after the sort works in the memory of the one before it:
 *
 * - `rows` holds the suffixes, then the runs, and then the runs' bytes, the far ranks and the tokens'
 * scratch.
 * - `scratch` is the sorter's, and then holds the tokens and the long lengths. */
struct hfl_sorting_encoder {
    const hfl_block_encoder *blocks;
    uint32_t *rows;
    uint8_t *scratch;
};

hfl_sorting_encoder *hfl_sorting_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks) {
    const size_t size = hfl_arena_fit(arena, HFL_SORTING_SIZE_MAX);
    hfl_sorting_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    uint32_t *rows = hfl_arena_take(arena, (size + 1) * sizeof *rows);
    uint8_t *scratch = hfl_arena_take(arena, hfl_suffix_scratch_size(size));
    if (encoder != NULL) {
        *encoder = (hfl_sorting_encoder){blocks, rows, scratch};
    }
    return encoder;
}

/* Turns the sorted suffixes from rows[1] on into the runs of the last column, which starts with `last` and
 * has no byte for the suffix at position 0. A run is its end in the column above its byte. Returns their
 * number, and notes the entry points on the way. */
static size_t find_runs(uint32_t *rows, size_t size, uint8_t last, hfl_chains *entries) {
    /* The product of a position and this wraps to less than it just where the stride divides the position. */
    const uint64_t reciprocal = UINT64_MAX / entries->stride + 1;
    uint32_t *run = rows;
    uint32_t end = 1;
    *run = end << 8 | last;
    for (uint32_t row = 1; row <= size; row++) {
        const uint32_t position = hfl_suffix_position(rows[row]);
        if (HFL_UNLIKELY(position * reciprocal <= reciprocal - 1)) {
            entries->rows[position / entries->stride] = row;
            if (position == 0) {
                continue;
            }
        }
        const uint8_t byte = hfl_byte_before(rows[row]);
        run += byte != last;
        *run = ++end << 8 | byte;
        last = byte;
    }
    return (size_t)(run - rows) + 1;
}

/* `bytes` may be the memory of `runs`. Returns the size of the long lengths, past which it may write a byte.
 */
static size_t split_runs(uint8_t *bytes, uint8_t *tokens, hfl_writer lengths, const uint32_t *runs,
                         size_t count) {
    const uint8_t *first = lengths.at;
    for (size_t i = 0, start = 0; i < count; i++) {
        const uint32_t run = runs[i];
        const size_t excess = (run >> 8) - start - 1;
        start = run >> 8;
        bytes[i] = (uint8_t)run;
        tokens[i] = (uint8_t)hfl_min(excess, HFL_RUN_LENGTH_FULL);
        if (HFL_UNLIKELY(excess >= HFL_RUN_LENGTH_FULL + 0x80)) {
            hfl_write_varint(&lengths, excess - HFL_RUN_LENGTH_FULL);
        } else {
            *lengths.at = (uint8_t)(excess - HFL_RUN_LENGTH_FULL);
            lengths.at += excess >= HFL_RUN_LENGTH_FULL;
        }
    }
    return (size_t)(lengths.at - first);
}

void hfl_sorting_encode(hfl_sorting_encoder *encoder, hfl_sections_writer *out, const uint8_t *src,
                        size_t size) {
    const hfl_block_encoder *blocks = encoder->blocks;
    hfl_prefer_huge_pages(encoder->rows, size * sizeof *encoder->rows);
    hfl_sort_suffixes(encoder->rows + 1, src, size, encoder->scratch);
    hfl_chains entries;
    hfl_plan_entries(&entries, size);
    const size_t count = find_runs(encoder->rows, size, src[size - 1], &entries);

    uint8_t *bytes = (uint8_t *)encoder->rows;
    uint8_t *far_ranks = bytes + count;
    uint8_t *tokens = encoder->scratch;
    uint8_t *lengths = tokens + count;
    const size_t lengths_size =
        split_runs(bytes, tokens, hfl_writer_over(lengths, size), encoder->rows, count);
    const uint8_t front = (uint8_t)(bytes[0] - 1);
    const size_t far_count = blocks->kernels->sorting.take_ranks(tokens, far_ranks, bytes, count, front);

    hfl_write_entries(&out->fields, &entries, count);
    hfl_write_varint(&out->fields, count);
    hfl_write_varint(&out->fields, lengths_size);
    hfl_write_byte(&out->fields, front);
    hfl_write_run_tokens(blocks, out, tokens, count, far_ranks + far_count);
    hfl_stream_encode(blocks, out, far_ranks, far_count, HFL_FAVOUR_SIZE);
    hfl_stream_encode(blocks, out, lengths, lengths_size, HFL_FAVOUR_SIZE);
}

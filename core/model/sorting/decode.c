#include "base/compiler.h"
#include "base/system.h"
#include "model/sorting/entries.h"
#include "model/sorting/sorting.h"
#include "model/sorting/tokens.h"

enum {
    /* The row of the whole text has no byte. It counts as a run and may cut another in two. It leads to one
     * more row at the end, which leads to itself: a chain that comes there too early stays, and is found. */
    EXTRA_RUNS = 3,
    EXTRA_ROWS = 2,
    VARINT_GOES_ON = 0x80
};

/* The memory of `runs` first takes the token streams and then the far ranks. The runs' bytes go at its end,
 * where the runs overwrite only those that have been read. The tokens wait in the output. */
typedef struct {
    size_t size;
    size_t count;
    uint8_t *tokens;
    uint8_t *bytes;
    uint8_t *lengths;
    size_t lengths_size;
    uint32_t *runs;
    hfl_row_group *groups;
} column;

static size_t group_count(const column *last) {
    return hfl_divide_up(last->size + EXTRA_ROWS, HFL_ROWS_PER_GROUP);
}

static bool reserve(column *last, hfl_workspace workspace) {
    const size_t groups_size = group_count(last) * sizeof *last->groups;
    const size_t runs_size = (last->count + EXTRA_RUNS) * sizeof *last->runs;
    const size_t total = groups_size + runs_size + last->lengths_size + 1;
    /* The walk gains from every part of a large map that lies on a huge page. */
    const size_t page = total >= HFL_HUGE_PAGE_SIZE ? HFL_HUGE_PAGE_SIZE : 1;
    const size_t room = hfl_round_up(total, page) + page - 1;
    uint8_t *memory = workspace.reserve != NULL ? workspace.reserve(workspace.opaque, room) : NULL;
    if (memory == NULL) {
        return false;
    }
    hfl_prefer_huge_pages(memory, room);
    memory += -(uintptr_t)memory % page;
    last->groups = (hfl_row_group *)memory;
    last->runs = (uint32_t *)(memory + groups_size);
    last->lengths = memory + groups_size + runs_size;
    last->bytes = last->lengths - last->count;
    return true;
}

static size_t count_far(const uint8_t *tokens, size_t count) {
    uint32_t far_count = 0;
    for (size_t i = 0; i < count; i++) {
        far_count += tokens[i] >= HFL_RUN_FAR;
    }
    return far_count;
}

static hfl_status read_runs(const hfl_block_decoder *blocks, hfl_sections_reader *in, const column *last,
                            uint8_t front) {
    uint8_t *scratch = (uint8_t *)last->runs;
    hfl_status status = hfl_read_run_tokens(blocks, in, last->tokens, last->count, scratch);
    if (status != HFL_OK) {
        return status;
    }
    const size_t far_count = count_far(last->tokens, last->count);
    status = hfl_stream_decode(blocks, in, scratch, far_count);
    if (status != HFL_OK) {
        return status;
    }
    if (hfl_largest_byte(scratch, far_count) >= HFL_RANKS - HFL_NEAR_RANKS) {
        return HFL_ERROR_CORRUPT;
    }
    blocks->kernels->sorting.undo_ranks(last->bytes, last->tokens, scratch, last->count, front);
    return hfl_stream_decode(blocks, in, last->lengths, last->lengths_size);
}

/* A run map as it grows. Until it is finished, a step counts from the first row of the byte's bucket. */
typedef struct {
    uint32_t *run;
    hfl_row_group *groups;
    uint32_t *seen; /* how often each byte has occurred */
    size_t row;
} linker;

HFL_INLINE void add_run(linker *map, size_t byte, size_t length) {
    map->groups[map->row / HFL_ROWS_PER_GROUP].starts |= 1U << map->row % HFL_ROWS_PER_GROUP;
    const uint32_t seen = map->seen[byte];
    map->seen[byte] = seen + (uint32_t)length;
    *map->run++ = (uint32_t)((seen - map->row) << HFL_RUN_STEP_SHIFT | byte);
    map->row += length;
}

/* A run of one row that leads to `target`. The bucket of byte 0 starts at row 1. */
HFL_INLINE void add_jump(linker *map, uint32_t target) {
    const uint32_t zeros = map->seen[0];
    map->seen[0] = target - 1;
    add_run(map, 0, 1);
    map->seen[0] = zeros;
}

/* Adds runs from number `first` on, while their lengths take at most one byte and they end before row
 * `limit`. Returns the number of the next. The first byte of a longer varint is sign-extended to a length
 * beyond any limit. One such byte follows the lengths, so the loop cannot run past them. */
HFL_NOINLINE static size_t add_plain_runs(linker *shared_map, const column *last, hfl_reader *lengths,
                                          size_t first, uint32_t limit) {
    static const int64_t long_masks[HFL_RUN_LENGTH_FULL + 1] = {[HFL_RUN_LENGTH_FULL] = -1};
    linker map = *shared_map;
    const int8_t *excess = (const int8_t *)lengths->at;
    size_t i = first;
#pragma GCC unroll 4
    for (; i < last->count; i++) {
        const size_t field = last->tokens[i] & HFL_RUN_LENGTH_FULL;
        const uint64_t length = field + 1 + ((uint64_t)(uint32_t)*excess & (uint64_t)long_masks[field]);
        if (HFL_UNLIKELY(map.row + length >= limit)) {
            break;
        }
        excess -= long_masks[field];
        add_run(&map, last->bytes[i], (size_t)length);
    }
    lengths->at = (const uint8_t *)excess;
    *shared_map = map;
    return i;
}

static void finish_map(const column *last, const uint32_t seen[HFL_RANKS]) {
    uint32_t buckets[HFL_RANKS];
    for (uint32_t byte = 0, row = 1; byte < HFL_RANKS; row += seen[byte++]) {
        buckets[byte] = row << HFL_RUN_STEP_SHIFT;
    }
    uint32_t count = 0;
    for (size_t i = 0; i < group_count(last); i++) {
        last->groups[i].earlier = count;
        count += hfl_count_ones(last->groups[i].starts);
    }
    for (size_t i = 0; i < count; i++) {
        last->runs[i] += buckets[(uint8_t)last->runs[i]];
    }
}

/* Builds the run map, in which the whole text has `text_row`. False unless the runs use up the lengths and
 * hold exactly `size` bytes. */
static bool link_runs(column last, uint32_t text_row) {
    const uint32_t trap_row = (uint32_t)last.size + 1;
    uint32_t seen[HFL_RANKS] = {0};
    linker map = {last.runs, last.groups, seen, 0};
    memset(last.groups, 0, group_count(&last) * sizeof *last.groups);
    hfl_reader lengths = hfl_reader_over(last.lengths, last.lengths_size);
    last.lengths[last.lengths_size] = VARINT_GOES_ON;
    uint32_t limit = text_row;
    for (size_t i = 0; (i = add_plain_runs(&map, &last, &lengths, i, limit)) < last.count; i++) {
        const size_t byte = last.bytes[i];
        size_t length = (last.tokens[i] & HFL_RUN_LENGTH_FULL) + 1U;
        length += length > HFL_RUN_LENGTH_FULL ? hfl_read_varint(&lengths) : 0;
        if (map.row + length >= limit) {
            if (limit != text_row || map.row + length > last.size) {
                return false;
            }
            length -= text_row - map.row;
            add_run(&map, byte, text_row - map.row);
            add_jump(&map, trap_row);
            limit = trap_row + 1;
            if (length == 0) {
                continue;
            }
        }
        add_run(&map, byte, length);
    }
    if (map.row != trap_row || lengths.failed || hfl_reader_left(&lengths) != 0) {
        return false;
    }
    add_jump(&map, trap_row);
    finish_map(&last, seen);
    return true;
}

/* Each chain starts at the entry point of the next, and the last at the empty suffix. If each ends at its
 * own, together they are one path through every row. */
static bool walk(const hfl_sorting_kernels *kernels, uint8_t *dst, const column *last,
                 const hfl_chains *entries) {
    const hfl_run_map map = {last->groups, last->runs};
    hfl_chains chains = {entries->stride, entries->count - 1, {0}};
    memcpy(chains.rows, entries->rows + 1, chains.count * sizeof *chains.rows);
    /* The last chain may be shorter, and joins the others once they have as far to go. */
    const size_t shortest = last->size - chains.count * chains.stride;
    kernels->walk(dst + shortest, chains.stride - shortest, &chains, map);
    chains.count++;
    kernels->walk(dst, shortest, &chains, map);
    return memcmp(chains.rows, entries->rows, entries->count * sizeof *chains.rows) == 0;
}

hfl_status hfl_sorting_decode(const hfl_block_decoder *blocks, hfl_workspace workspace,
                              hfl_sections_reader *in, uint8_t *dst, size_t size) {
    hfl_chains entries;
    if (!hfl_read_entries(&in->fields, &entries, size)) {
        return HFL_ERROR_CORRUPT;
    }
    column last = {.size = size, .tokens = dst};
    last.count = hfl_read_varint(&in->fields);
    last.lengths_size = hfl_read_varint(&in->fields);
    const uint8_t front = (uint8_t)hfl_read_byte(&in->fields);
    if (in->fields.failed || last.count == 0 || last.count + last.lengths_size > size) {
        return HFL_ERROR_CORRUPT;
    }
    if (!reserve(&last, workspace)) {
        return HFL_ERROR_MEMORY;
    }
    const hfl_status status = read_runs(blocks, in, &last, front);
    if (status != HFL_OK) {
        return status;
    }
    const bool sound =
        link_runs(last, entries.rows[0]) && walk(&blocks->kernels->sorting, dst, &last, &entries);
    return sound ? HFL_OK : HFL_ERROR_CORRUPT;
}

/* Decodes all lanes at once, 32 to a vector, by arithmetic on the canonical code in place of table lookups.
 * It goes tile by tile: rounds fill a tile with ranks, which become symbols and are transposed into the
 * output. Every lane runs for a whole stride, the last one and the idle ones too. */
#include "kernels/scalar/direct_decode.h"
#include "simd/avx2/entropy.h"
#include "simd/avx2/tile.h"
#include "simd/avx2/window.h"

enum {
    GROUPS_MAX = HFL_LANES_MAX / GROUP_LANES,
    TILE_ROUNDS = SQUARE,
    TILE_ROWS = TILE_ROUNDS * ROUND_SYMBOLS,
    /* A lane may use more than a cache line in a tile, so it asks for two places ahead. */
    INPUT_NEAR = 80,
    INPUT_FAR = 128,
    CACHE_LINE = 64
};

typedef struct {
    lane_group groups[GROUPS_MAX];
    vec256 tiles[GROUPS_MAX][TILE_ROWS];
    vec256 offset_limit; /* past every mark, and inside the margin */
    const lane_table *table;
    const uint8_t *bits;
    const hfl_lanes *lanes;
    size_t group_count;
    uint8_t *out; /* where the first lane goes on */
} lane_decoder;

/* Hardware prefetchers cannot follow this many streams. */
static void prefetch_starts(const uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes) {
    for (size_t lane = 0; lane < lanes->count; lane++) {
        hfl_prefetch_past(bits, lanes->marks[lane] / 8);
        hfl_prefetch_past(bits, lanes->marks[lane] / 8 + CACHE_LINE);
        hfl_prefetch_past(dst, lane * lanes->stride);
    }
}

/* From then on, each round of a tile asks for a share of the lanes. */
HFL_INLINE void prefetch_share(const lane_decoder *self, size_t group, size_t round) {
    const size_t share = GROUP_LANES / TILE_ROUNDS;
    HFL_UNROLL
    for (size_t i = 0; i < share; i++) {
        const size_t lane = share * round + i;
        const size_t start = (group * GROUP_LANES + lane) * self->lanes->stride;
        hfl_prefetch_past(self->bits, self->groups[group].offsets[lane] + INPUT_NEAR);
        hfl_prefetch_past(self->bits, self->groups[group].offsets[lane] + INPUT_FAR);
        hfl_prefetch_past(self->out, start + TILE_ROWS - 1 - CACHE_LINE);
        hfl_prefetch_past(self->out, start + TILE_ROWS - 1);
    }
}

/* Each step goes through all groups, since the steps of one group wait for each other. */
static HFL_NOINLINE void decode_ranks(lane_decoder *restrict self, size_t rows) {
    const size_t count = self->group_count;
    const lane_table *restrict table = self->table;
    for (size_t row = 0, round = 0; row < rows; row += ROUND_SYMBOLS, round++) {
        HFL_NO_UNROLL
        for (size_t i = 0; i < count; i++) {
            load_window(&self->groups[i], self->bits);
        }
        HFL_UNROLL
        for (size_t step = 0; step < ROUND_SYMBOLS; step++) {
            if (row + step == rows) {
                break;
            }
            HFL_NO_UNROLL
            for (size_t i = 0; i < count; i++) {
                self->tiles[i][row + step] = take_codeword(&self->groups[i], table, step);
            }
        }
        HFL_NO_UNROLL
        for (size_t i = 0; i < count; i++) {
            prefetch_share(self, i, round);
            advance_lanes(&self->groups[i], self->offset_limit);
        }
    }
}

static size_t lane_size(const hfl_lanes *lanes, size_t lane) {
    return lane < lanes->count ? hfl_min(lanes->stride, lanes->symbols - lane * lanes->stride) : 0;
}

/* Whole squares are stored. A lane that has no room for them after its `done` symbols gets a copy. */
static HFL_NOINLINE void store_tile(const lane_decoder *self, size_t group, size_t done, size_t rows) {
    const hfl_lanes *lanes = self->lanes;
    const size_t stride = lanes->stride;
    const size_t first = group * GROUP_LANES;
    const size_t written = hfl_round_up(rows, SQUARE);
    const size_t direct = done + written <= stride ? hfl_min(lanes->count - 1 - first, GROUP_LANES) : 0;
    uint8_t aside[GROUP_LANES][TILE_ROWS];
    uint8_t *outs[GROUP_LANES];
    for (size_t i = 0; i < direct; i++) {
        outs[i] = self->out + (first + i) * stride;
    }
    for (size_t i = direct; i < GROUP_LANES; i++) {
        outs[i] = aside[i];
    }
    for (size_t at = 0; at < written; at += SQUARE) {
        store_square(outs, at, self->tiles[group] + at);
    }
    for (size_t i = direct; i < GROUP_LANES && lane_size(lanes, first + i) > done; i++) {
        memcpy(self->out + (first + i) * stride, aside[i], hfl_min(rows, lane_size(lanes, first + i) - done));
    }
}

static void start_group(lane_group *group, const hfl_lanes *lanes, size_t first) {
    uint8_t used[GROUP_LANES];
    for (size_t i = 0; i < GROUP_LANES; i++) {
        const uint32_t mark = lanes->marks[hfl_min(first + i, lanes->count - 1)];
        group->offsets[offset_place(i)] = mark / 8;
        used[i] = mark % 8;
    }
    group->used = simde_mm256_loadu_si256(used);
}

/* Leaves out the last lane, which may have run on past its end. */
static bool group_ends_on_marks(const lane_group *group, const hfl_lanes *lanes, size_t first) {
    uint8_t used[GROUP_LANES];
    simde_mm256_storeu_si256(used, group->used);
    uint32_t differences = 0;
    for (size_t i = 0; i < hfl_min(lanes->count - 1 - first, GROUP_LANES); i++) {
        differences |= (8 * group->offsets[offset_place(i)] + used[i]) ^ lanes->marks[first + i + 1];
    }
    return differences == 0;
}

static bool last_lane_ends_on_mark(const uint8_t *dst, const hfl_lanes *lanes, const lane_table *table) {
    size_t position = lanes->marks[lanes->count - 1];
    for (size_t i = (lanes->count - 1) * lanes->stride; i < lanes->symbols; i++) {
        position += table->lengths[dst[i]];
    }
    return position == lanes->marks[lanes->count];
}

static HFL_NOINLINE bool decode_lanes(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes,
                                      const lane_table *table) {
    prefetch_starts(dst, bits, lanes);
    lane_decoder self;
    self.offset_limit = simde_mm256_set1_epi32((int32_t)(lanes->marks[lanes->count] / 8 + 1));
    self.table = table;
    self.bits = bits;
    self.lanes = lanes;
    self.group_count = hfl_divide_up(lanes->count, GROUP_LANES);
    for (size_t i = 0; i < self.group_count; i++) {
        start_group(&self.groups[i], lanes, i * GROUP_LANES);
    }
    /* The short tile comes first, so that later ones overwrite what it stores too much. */
    size_t rows = (lanes->stride - 1) % TILE_ROWS + 1;
    for (size_t done = 0; done < lanes->stride; done += rows, rows = TILE_ROWS) {
        self.out = dst + done;
        decode_ranks(&self, rows);
        for (size_t i = 0; i < self.group_count; i++) {
            ranks_to_symbols(self.tiles[i], rows, table);
            store_tile(&self, i, done, rows);
        }
    }
    bool on_marks = last_lane_ends_on_mark(dst, lanes, table);
    for (size_t i = 0; i < self.group_count; i++) {
        on_marks &= group_ends_on_marks(&self.groups[i], lanes, i * GROUP_LANES);
    }
    return on_marks;
}

bool hfl_avx2_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory) {
    const decoding_table *table = memory;
    return table->by_lanes ? decode_lanes(dst, bits, lanes, &table->lanes)
                           : direct_decode(dst, bits, lanes, &table->streams);
}

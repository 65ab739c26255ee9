#define HFL_VEC_BYTES 16

#include "frame/far/anchors.h"

#include "kernels/common/vec.h"

#define SCRAMBLER UINT64_C(0x9E3779B97F4A7C15)

enum {
    LANES = sizeof(vec) / sizeof(int16_t)
};

/* For every other position from `place`. The low bits of a rank are its place in the cell. */
HFL_INLINE void rank_positions(int16_t *ranks, const uint8_t *cell, uint16_t place) {
    const vec_u16 steps = {0, 2, 4, 6, 8, 10, 12, 14};
    const vec_u16 first = (vec_u16)load_vec(cell + place, sizeof(vec), 2);
    const vec_u16 second = (vec_u16)load_vec(cell + place + 2, sizeof(vec), 2);
    const vec_u16 hashes = (first * 0x9E37 + second * 0x6C4B) & (uint16_t)-HFL_ANCHOR_CELL;
    const vec_u16 all = hashes | (steps + place);
    memcpy(ranks, &all, sizeof all);
}

/* Compilers make vector code of this loop where `count` is a constant. */
HFL_INLINE int16_t least_of(const int16_t *ranks, size_t count) {
    int16_t least = INT16_MAX;
    for (size_t i = 0; i < count; i++) {
        least = (int16_t)(ranks[i] < least ? ranks[i] : least);
    }
    return least;
}

hfl_ranking hfl_rank_cells(int16_t *ranks, hfl_span content) {
    const size_t cells =
        (hfl_max(content.size, HFL_ANCHOR_KEY_BYTES) - HFL_ANCHOR_KEY_BYTES) / HFL_ANCHOR_CELL;
    for (size_t i = 0; i < cells; i++) {
        const uint8_t *cell = content.bytes + i * HFL_ANCHOR_CELL;
        int16_t all[HFL_ANCHOR_CELL];
        hfl_prefetch_past(cell, 1024);
        HFL_UNROLL
        for (size_t part = 0; part < HFL_ANCHOR_CELL / LANES; part++) {
            rank_positions(all + part * LANES, cell, (uint16_t)(part / 2 * sizeof(vec) + part % 2));
        }
        ranks[i] = least_of(all, HFL_ANCHOR_CELL);
    }
    return (hfl_ranking){content.bytes, ranks, cells};
}

static uint64_t key_of(const uint8_t *bytes) {
    uint64_t key = 0;
    HFL_UNROLL
    for (size_t i = 0; i < HFL_ANCHOR_KEY_BYTES; i += 8) {
        key = ((key >> 32 | key << 32) + hfl_load_le64(bytes + i)) * SCRAMBLER;
    }
    return key ^ key >> 32;
}

/* Runs of a byte or a value cost the model next to nothing, and would all have one key. */
static bool starts_run(const uint8_t *bytes) {
    return hfl_load_le64(bytes) == hfl_load_le64(bytes + 24);
}

/* Which of HFL_ANCHOR_CELL cells has the least hash: each rank gets its cell's number for its place. */
static size_t least_cell(const int16_t *ranks) {
    int16_t numbered[HFL_ANCHOR_CELL];
    for (int i = 0; i < HFL_ANCHOR_CELL; i++) {
        numbered[i] = (int16_t)((ranks[i] & -HFL_ANCHOR_CELL) | i);
    }
    return (uint16_t)least_of(numbered, HFL_ANCHOR_CELL) % HFL_ANCHOR_CELL;
}

void hfl_anchors_add(hfl_anchors *anchors, const hfl_ranking *ranking, size_t from, size_t to,
                     hfl_anchor_spacing spacing) {
    const size_t cells = spacing / HFL_ANCHOR_CELL;
    const size_t end = hfl_min(hfl_divide_up(to, HFL_ANCHOR_CELL), ranking->cells);
    hfl_anchor *next = anchors->all + anchors->count;
    for (size_t first = hfl_divide_up(from, HFL_ANCHOR_CELL); first + cells <= end; first += cells) {
        const size_t cell = spacing == HFL_ANCHORS_DENSE ? first : first + least_cell(ranking->ranks + first);
        const size_t start = cell * HFL_ANCHOR_CELL + (uint16_t)ranking->ranks[cell] % HFL_ANCHOR_CELL;
        *next = (hfl_anchor){key_of(ranking->content + start), 0, (uint32_t)start};
        next += !starts_run(ranking->content + start);
    }
    anchors->count = (size_t)(next - anchors->all);
}

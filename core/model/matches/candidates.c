/* Compilers vectorize these loops. */
#include "model/matches/candidates.h"

/* A halved table's candidate holds for both positions of a pair. */
static void share_in_pairs(uint32_t *offsets, uint32_t first, uint32_t count) {
    for (size_t i = 0; i < count; i += 2) {
        offsets[i] = offsets[i + 1] - (offsets[i + 1] == first + (uint32_t)i + 1);
    }
}

HFL_INLINE uint32_t mask_if_unequal(uint32_t a, uint32_t b) {
    return -(uint32_t)(a != b);
}

/* `shorter` has the offsets of the table before, and is NULL for table 0. */
HFL_INLINE void add_to_sets(uint32_t *restrict sets, const uint32_t *offsets, const uint32_t *shorter,
                            uint32_t first, uint32_t count, size_t table) {
    const uint32_t in_all = 1U << HFL_ALL_CANDIDATES << table;
    const uint32_t in_fresh = 1U << HFL_FRESH_CANDIDATES << table;
    sets[0] |= (in_all | in_fresh) & mask_if_unequal(offsets[0], first);
    for (size_t i = 1; i < count; i++) {
        const uint32_t position = first + (uint32_t)i;
        const uint32_t offered =
            mask_if_unequal(offsets[i], position) & mask_if_unequal(offsets[i], shorter ? shorter[i] : 0);
        const uint32_t held =
            ~mask_if_unequal(offsets[i], offsets[i - 1]) & mask_if_unequal(offsets[i], position - 1);
        sets[i] |= offered & (in_all | (in_fresh & ~held));
    }
}

void hfl_candidates_look_up(hfl_candidates *candidates, const hfl_finder *finder) {
    const uint32_t first = (uint32_t)finder->first;
    const uint32_t count = (uint32_t)(finder->end - finder->first);
    memset(candidates->sets, 0, count * sizeof candidates->sets[0]);
    for (size_t table = 0; table < finder->table_count; table++) {
        hfl_tile *tile = &candidates->tiles[table];
        hfl_finder_look_up(finder, tile, table, 1);
        if (finder->tables[table].halved) {
            share_in_pairs(tile->offsets, first, count);
        }
        if (table == 0) {
            add_to_sets(candidates->sets, tile->offsets, NULL, first, count, table);
        } else {
            add_to_sets(candidates->sets, tile->offsets, tile[-1].offsets, first, count, table);
        }
    }
}

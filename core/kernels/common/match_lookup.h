/* `look_up` for every tuned set, in vectors of the including file's HFL_VEC_BYTES.
 *
 * Each table takes three passes over the tile: vectors hash the keys, a scalar loop exchanges the entries,
 * and vectors turn the old entries into offsets. No pass has a branch that depends on the content, so the
 * cache misses of many positions overlap. Gathers and scatters are slower than the scalar loop. */
#ifndef HFL_KERNELS_COMMON_MATCH_LOOKUP_H
#define HFL_KERNELS_COMMON_MATCH_LOOKUP_H

#include "kernels/common/vec.h"
#include "kernels/match.h"

/* The including file defines these. The first gives the little-endian words that start at `at`, `at + 1`
 * and so on, and reads at most 32 bytes. The second gives a bit for each lane in which `a` and `b` differ.
 * The third gives the lesser of each lane. */
HFL_INLINE vec_u32 words_at(const uint8_t *at);
HFL_INLINE unsigned differing_lanes(vec_u32 a, vec_u32 b);
HFL_INLINE vec_u32 lesser(vec_u32 a, vec_u32 b);

enum {
    /* A slot is loaded this many exchanges before its own. So many fit the registers of x86-64. */
    SLOTS_AHEAD = 8
};

typedef struct {
    /* Each position's slot, and then what the slot held. One more step is loaded ahead and never used. */
    _Alignas(64) uint32_t slots[HFL_TILE_POSITIONS + HFL_TILE_STEP];
    uint32_t entries[HFL_TILE_POSITIONS];
} tile_entries;

HFL_INLINE void store_vec_u32(uint32_t *at, vec_u32 values) {
    memcpy(at, &values, sizeof values);
}

HFL_INLINE vec_u32 positions_from(size_t first) {
    static const uint32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load_vec_u32(numbers) + (uint32_t)first;
}

HFL_INLINE vec_u32 hash_words(vec_u32 hashes, const uint8_t *at) {
    return (hashes + words_at(at)) * HFL_KEY_FACTOR;
}

/* Each odd lane gets the value of the lane before it. */
HFL_INLINE vec_u32 from_even_lanes(vec_u32 values) {
    return (vec_u32)(HFL_LITTLE_ENDIAN ? (vec_u64)values << 32 : (vec_u64)values >> 32);
}

HFL_INLINE vec_u32 blend(vec_u32 mask, vec_u32 where_set, vec_u32 elsewhere) {
    return elsewhere ^ ((elsewhere ^ where_set) & mask);
}

HFL_INLINE void hash_keys(tile_entries *work, hfl_match_table table, const uint8_t *content, size_t first,
                          size_t count, bool halved, bool long_keys) {
    vec_u32 positions = positions_from(first);
    for (size_t i = 0; i < count; i += VEC_U32_COUNT, positions += VEC_U32_COUNT) {
        const uint8_t *key = content + first + i;
        vec_u32 hashes = hash_words((vec_u32){0}, key);
        for (size_t done = 4; long_keys && done + 4 < table.key_bytes; done += 4) {
            hashes = hash_words(hashes, key + done);
        }
        hashes = hash_words(hashes, key + table.key_bytes - 4);
        vec_u32 entries = (hashes << table.slot_bits & HFL_ENTRY_TAG_MASK) | positions;
        if (halved) {
            const vec_u32 chosen = lesser(entries, from_even_lanes(entries));
            hashes = blend((vec_u32)(chosen == entries), hashes, from_even_lanes(hashes));
            entries = chosen;
        }
        store_vec_u32(work->slots + i, hashes >> (32 - table.slot_bits));
        store_vec_u32(work->entries + i, entries);
    }
}

/* A processor may hold a load back until it knows the address of every earlier store. It does so for loads
 * that have met such a store before, as these do wherever a key repeats, and for all loads where the system
 * disables speculative store bypass. If each exchange began by loading its slot, each would then wait for the
 * one before. So the slots are in registers well ahead, and no store's address is ever late.
 *
 * `volatile` keeps that order, and keeps compilers from picking the numbers out of vectors at twice the cost.
 */
HFL_INLINE void exchange_entries(tile_entries *work, volatile uint32_t *entries, size_t count, bool halved) {
    const size_t stride = halved ? 2 : 1;
    memset(work->slots + count, 0, HFL_TILE_STEP * sizeof work->slots[0]);
    volatile uint32_t *slots = work->slots + stride - 1;
    const volatile uint32_t *fresh = work->entries + stride - 1;
    size_t loaded[SLOTS_AHEAD];
    HFL_UNROLL
    for (size_t i = 0; i < SLOTS_AHEAD; i++) {
        loaded[i] = slots[i * stride];
    }
    for (size_t done = 0; done < count; done += SLOTS_AHEAD * stride) {
        HFL_UNROLL
        for (size_t i = 0; i < SLOTS_AHEAD; i++) {
            const uint32_t replaced = entries[loaded[i]];
            entries[loaded[i]] = fresh[done + i * stride];
            loaded[i] = slots[done + (i + SLOTS_AHEAD) * stride];
            slots[done + i * stride] = replaced;
        }
    }
}

HFL_INLINE void take_candidates(hfl_tile *tile, const tile_entries *work, size_t first, size_t count,
                                bool halved, bool is_first_table) {
    const vec_u32 passed_over = (positions_from(0) & 1) - 1;
    vec_u32 positions = positions_from(first);
    for (size_t step = 0; step < count; step += HFL_TILE_STEP) {
        unsigned marks = 0;
        HFL_UNROLL
        for (size_t lane = 0; lane < HFL_TILE_STEP; lane += VEC_U32_COUNT) {
            const size_t i = step + lane;
            const vec_u32 distances = load_vec_u32(work->entries + i) - load_vec_u32(work->slots + i);
            vec_u32 offsets = lesser(halved ? distances | passed_over : distances, positions);
            if (!is_first_table) {
                offsets = blend((vec_u32)(offsets == positions), load_vec_u32(tile->offsets + i), offsets);
            }
            store_vec_u32(tile->offsets + i, offsets);
            marks |= differing_lanes(offsets, positions) << lane;
            positions += VEC_U32_COUNT;
        }
        hfl_store_le16(tile->marks + step / 8, (uint16_t)marks);
    }
}

/* Each branch here picks a copy of a loop, so that none has the branch inside. */
HFL_INLINE void look_up_in(hfl_tile *tile, tile_entries *work, hfl_match_table table, const uint8_t *content,
                           size_t first, size_t count, bool halved, bool is_first_table) {
    if (table.key_bytes > 8) {
        hash_keys(work, table, content, first, count, halved, true);
    } else {
        hash_keys(work, table, content, first, count, halved, false);
    }
    exchange_entries(work, table.entries, count, halved);
    if (is_first_table) {
        take_candidates(tile, work, first, count, halved, true);
    } else {
        take_candidates(tile, work, first, count, halved, false);
    }
}

/* As `look_up` in kernels/match.h. */
static void hfl_look_up_tile(hfl_tile *tile, const hfl_match_table *tables, size_t table_count,
                             const uint8_t *content, size_t first, size_t count) {
    tile_entries work;
    for (size_t i = 0; i < table_count; i++) {
        if (tables[i].halved) {
            look_up_in(tile, &work, tables[i], content, first, count, true, i == 0);
        } else {
            look_up_in(tile, &work, tables[i], content, first, count, false, i == 0);
        }
    }
}

#endif

/* A map of pairs as runs: stretches of nibbles that stand for consecutive bytes. Within a run, byte and
 * nibble differ by a constant, so vectors need only a comparison for each run where they have no table
 * lookup. Small deltas make one run, and digits another. */
#ifndef HFL_KERNELS_SCALAR_MAP_RUNS_H
#define HFL_KERNELS_SCALAR_MAP_RUNS_H

#include "kernels/common/vec.h"
#include "kernels/filter.h"

enum {
    UNIT_VECTORS = HFL_PACKING_UNIT / sizeof(vec),
    /* Marks a difference, which may be 0, as found. */
    IN_A_RUN = HFL_NIBBLES
};

/* Each vector is one byte, repeated. */
typedef struct {
    /* Added to what the run before left, it moves the run's bytes to the lowest signed values, below `end`.
     */
    vec move;
    vec_i8 end;
    vec to_nibble;
    /* For nibbles above `before`, `to_byte` adds to the differences of the earlier runs. */
    vec_i8 before;
    vec to_byte;
} map_run;

typedef struct {
    map_run runs[HFL_NIBBLES];
    size_t count;
} map_runs;

static void find_runs(map_runs *found, const uint8_t *map, unsigned nibbles) {
    const vec zero = {0};
    uint8_t moved = 0;
    uint8_t added = 0;
    found->count = 0;
    for (unsigned first = 0, end = 1; first < nibbles; first = end++) {
        while (end < nibbles && map[end] == (uint8_t)(map[end - 1] + 1)) {
            end++;
        }
        const uint8_t move = (uint8_t)(INT8_MIN - map[first]);
        const uint8_t difference = (uint8_t)(map[first] - first);
        found->runs[found->count++] = (map_run){
            .move = zero + (uint8_t)(move - moved),
            .end = (vec_i8)zero + (int8_t)(INT8_MIN + (int)(end - first)),
            .to_nibble = zero + (uint8_t)(-difference | IN_A_RUN),
            .before = (vec_i8)zero + (int8_t)((int)first - 1),
            .to_byte = zero + (uint8_t)(difference - added),
        };
        moved = move;
        added = difference;
    }
}

/* One nibble to a byte. */
HFL_INLINE void bytes_to_nibbles(vec nibbles[UNIT_VECTORS], const uint8_t *src, const map_runs *map) {
    vec moved[UNIT_VECTORS];
    vec differences[UNIT_VECTORS];
    HFL_UNROLL
    for (size_t i = 0; i < UNIT_VECTORS; i++) {
        moved[i] = load_vec(src + i * sizeof(vec), sizeof(vec), 1);
        differences[i] = (vec){0};
    }
    HFL_NO_UNROLL
    for (const map_run *run = map->runs; run < map->runs + map->count; run++) {
        HFL_UNROLL
        for (size_t i = 0; i < UNIT_VECTORS; i++) {
            moved[i] += run->move;
            differences[i] |= (vec)(run->end > (vec_i8)moved[i]) & run->to_nibble;
        }
    }
    HFL_UNROLL
    for (size_t i = 0; i < UNIT_VECTORS; i++) {
        const vec sums = load_vec(src + i * sizeof(vec), sizeof(vec), 1) + differences[i];
        nibbles[i] = (sums | (vec)(differences[i] == 0)) & HFL_ESCAPE_NIBBLE;
    }
}

HFL_INLINE void nibbles_to_bytes(uint8_t *dst, const vec nibbles[UNIT_VECTORS], const map_runs *map) {
    vec bytes[UNIT_VECTORS];
    HFL_UNROLL
    for (size_t i = 0; i < UNIT_VECTORS; i++) {
        bytes[i] = nibbles[i] + map->runs[0].to_byte;
    }
    HFL_NO_UNROLL
    for (const map_run *run = map->runs + 1; run < map->runs + map->count; run++) {
        HFL_UNROLL
        for (size_t i = 0; i < UNIT_VECTORS; i++) {
            bytes[i] += (vec)((vec_i8)nibbles[i] > run->before) & run->to_byte;
        }
    }
    HFL_UNROLL
    for (size_t i = 0; i < UNIT_VECTORS; i++) {
        store_vec(dst + i * sizeof(vec), bytes[i], sizeof(vec), 1);
    }
}

#endif

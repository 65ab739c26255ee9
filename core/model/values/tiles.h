/* Values to residuals and streams, and back. The steps are those of hfl_shape, in its order. They work on
 * tiles that stay in the first-level cache, where a value of three bytes takes four. */
#ifndef HFL_MODEL_VALUES_TILES_H
#define HFL_MODEL_VALUES_TILES_H

#include "base/memory.h"
#include "model/values/shape.h"

enum {
    HFL_TILE_SIZE = 8 * 1024,
    /* Before a tile lie the records that its first deltas refer to. */
    HFL_TILE_LEAD = 576,
    HFL_TILES = 3
};

typedef struct {
    const hfl_filter_kernels *kernels;
    uint8_t (*buffers)[HFL_TILE_LEAD + HFL_TILE_SIZE + HFL_ALIGNMENT];
} hfl_tiles;

hfl_tiles hfl_tiles_in(hfl_arena *arena, const hfl_filter_kernels *kernels);

typedef struct {
    const hfl_shape *shape;
    size_t count; /* of values. Those before the first count as 0 */
} hfl_values;

/* The bytes that a value takes in a tile. */
static inline unsigned hfl_widened(unsigned width) {
    return width == 3 ? 4 : width;
}

/* Whole records. */
size_t hfl_values_in_a_tile(const hfl_shape *shape);

/* The residuals of `count` values from value `first`, which starts a record. They fit a tile. */
void hfl_take_residuals(const hfl_tiles *tiles, const hfl_values *values, uint8_t *dst, const uint8_t *src,
                        size_t first, size_t count);

/* Deals `count` residuals into the streams, from value `first` of each. `spare` has room for a stream. */
void hfl_deal_residuals(const hfl_filter_kernels *kernels, const hfl_shape *shape, uint8_t *const streams[],
                        uint8_t *spare, const uint8_t *residuals, size_t first, size_t count);

/* Both steps, for all the values. */
void hfl_split_values(const hfl_tiles *tiles, const hfl_values *values, uint8_t *const streams[],
                      const uint8_t *src);

/* `before` is NULL or, for plain deltas of the first order, the record that the first ones refer to. */
void hfl_join_values(const hfl_tiles *tiles, const hfl_values *values, uint8_t *dst,
                     const uint8_t *const streams[], const uint8_t *before);

#endif

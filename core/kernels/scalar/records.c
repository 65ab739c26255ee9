/* A plane for each byte of a record of any length, by transposing squares of 16 records and 16 bytes.
 * Of a record shorter than that, a square also covers the start of the next: splitting ignores those bytes,
 * and joining overwrites them with the next record. The last square of a longer record overlaps the one
 * before. */
#define HFL_VEC_BYTES 16
#include "kernels/scalar/records.h"
#include "kernels/common/interleaving.h"

enum {
    SIDE = LANE_SIZE
};

/* The records that squares can take without passing the end. */
static size_t in_squares(size_t count, unsigned width) {
    const size_t spare = hfl_min((SIDE - 1) / width, count);
    return (count - spare) / SIDE * SIDE;
}

HFL_INLINE void split_squares(uint8_t *const planes[], const uint8_t *src, size_t first, size_t end,
                              unsigned width) {
    for (; first < end; first += SIDE) {
        vec rows[SIDE];
        HFL_UNROLL
        for (size_t k = 0; k < SIDE; k++) {
            rows[k] = load_vec(src + (first + k) * width, SIDE, 1);
        }
        interleave(rows, SIDE, LANE_BITS);
        HFL_UNROLL
        for (size_t k = 0; k < SIDE; k++) {
            if (k < width) {
                store_vec(planes[k] + first, rows[k], SIDE, 1);
            }
        }
    }
}

HFL_INLINE void join_squares(uint8_t *dst, const uint8_t *const planes[], size_t first, size_t end,
                             unsigned width) {
    for (; first < end; first += SIDE) {
        vec rows[SIDE];
        HFL_UNROLL
        for (size_t k = 0; k < SIDE; k++) {
            rows[k] = k < width ? load_vec(planes[k] + first, SIDE, 1) : (vec){0};
        }
        interleave(rows, SIDE, LANE_BITS);
        HFL_UNROLL
        for (size_t k = 0; k < SIDE; k++) {
            store_vec(dst + (first + k) * width, rows[k], SIDE, 1);
        }
    }
}

static size_t square_column(size_t part, unsigned width) {
    return hfl_min(part, hfl_max(width, SIDE) - SIDE);
}

/* Pixels of three bytes are common enough for loops of their own, which leave out most of the shuffles. */
void hfl_scalar_split_records(uint8_t *const planes[], const uint8_t *src, size_t first, size_t count,
                              unsigned width) {
    const size_t done = first + in_squares(count - first, width);
    for (size_t part = 0; done > first && part < width; part += SIDE) {
        const size_t column = square_column(part, width);
        if (width == 3) {
            split_squares(planes, src, first, done, 3);
        } else {
            split_squares(planes + column, src + column, first, done, width);
        }
    }
    for (size_t i = done; i < count; i++) {
        for (unsigned k = 0; k < width; k++) {
            planes[k][i] = src[i * width + k];
        }
    }
}

void hfl_scalar_join_records(uint8_t *dst, const uint8_t *const planes[], size_t first, size_t count,
                             unsigned width) {
    const size_t done = first + in_squares(count - first, width);
    for (size_t part = 0; done > first && part < width; part += SIDE) {
        const size_t column = square_column(part, width);
        if (width == 3) {
            join_squares(dst, planes, first, done, 3);
        } else {
            join_squares(dst + column, planes + column, first, done, width);
        }
    }
    for (size_t i = done; i < count; i++) {
        for (unsigned k = 0; k < width; k++) {
            dst[i * width + k] = planes[k][i];
        }
    }
}

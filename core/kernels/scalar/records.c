/* A plane for each byte of a record of any length, by transposing squares of 16 records and 16 bytes.
 * Of a record shorter than that, a square also covers the start of the next: splitting ignores those bytes,
 * and joining overwrites them with the next record. The last square of a longer record overlaps the one
 * before. */
#define HFL_VEC_BYTES 16
#include "kernels/common/vec.h"
#include "kernels/scalar/filter.h"

#ifdef __clang__
#define SHUFFLE_TWO(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE_TWO(a, b, ...) __builtin_shuffle(a, b, (vec){__VA_ARGS__})
#endif

enum {
    SIDE = sizeof(vec)
};

/* Interleaving the first half of the rows with the second rotates the eight bits of each byte's place in the
 * square by one. Four such rounds exchange row and column. */
HFL_INLINE void transpose(vec rows[SIDE]) {
    HFL_UNROLL
    for (unsigned round = 0; round < 4; round++) {
        vec from[SIDE];
        HFL_UNROLL
        for (size_t k = 0; k < SIDE; k++) {
            from[k] = rows[k];
        }
        HFL_UNROLL
        for (size_t k = 0; k < SIDE / 2; k++) {
            const vec a = from[k];
            const vec b = from[SIDE / 2 + k];
            rows[2 * k] = SHUFFLE_TWO(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
            rows[2 * k + 1] = SHUFFLE_TWO(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
        }
    }
}

/* The records that squares can take without passing the end. */
static size_t in_squares(size_t count, unsigned width) {
    const size_t spare = hfl_min((SIDE - 1) / width, count);
    return (count - spare) / SIDE * SIDE;
}

HFL_INLINE void split_squares(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width) {
    for (size_t first = 0; first < count; first += SIDE) {
        vec rows[SIDE];
        HFL_UNROLL
        for (size_t k = 0; k < SIDE; k++) {
            rows[k] = load_vec(src + (first + k) * width, SIDE, 1);
        }
        transpose(rows);
        HFL_UNROLL
        for (size_t k = 0; k < SIDE; k++) {
            if (k < width) {
                store_vec(planes[k] + first, rows[k], SIDE, 1);
            }
        }
    }
}

HFL_INLINE void join_squares(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    for (size_t first = 0; first < count; first += SIDE) {
        vec rows[SIDE];
        HFL_UNROLL
        for (size_t k = 0; k < SIDE; k++) {
            rows[k] = k < width ? load_vec(planes[k] + first, SIDE, 1) : (vec){0};
        }
        transpose(rows);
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
void hfl_scalar_split_records(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width) {
    const size_t done = in_squares(count, width);
    for (size_t part = 0; done > 0 && part < width; part += SIDE) {
        const size_t column = square_column(part, width);
        if (width == 3) {
            split_squares(planes, src, done, 3);
        } else {
            split_squares(planes + column, src + column, done, width);
        }
    }
    for (size_t i = done; i < count; i++) {
        for (unsigned k = 0; k < width; k++) {
            planes[k][i] = src[i * width + k];
        }
    }
}

void hfl_scalar_join_records(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    const size_t done = in_squares(count, width);
    for (size_t part = 0; done > 0 && part < width; part += SIDE) {
        const size_t column = square_column(part, width);
        if (width == 3) {
            join_squares(dst, planes, done, 3);
        } else {
            join_squares(dst + column, planes + column, done, width);
        }
    }
    for (size_t i = done; i < count; i++) {
        for (unsigned k = 0; k < width; k++) {
            dst[i * width + k] = planes[k][i];
        }
    }
}

/* Looks every byte up, except in groups whose bytes all lie below the first unseen symbol. Most groups of
 * deltas do, and the test for it compiles to vector instructions. */
#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/common/registers.h"
#include "kernels/scalar/entropy.h"

enum {
    GROUP = 64,
    VECTOR = 16
};

typedef uint8_t bytes_16 __attribute__((vector_size(VECTOR)));

HFL_INLINE bool all_below(const uint8_t *group, uint8_t limit) {
    uint8_t highest[VECTOR];
    memcpy(highest, group, VECTOR);
    HFL_UNROLL
    for (size_t row = VECTOR; row < GROUP; row += VECTOR) {
        HFL_NO_UNROLL
        for (size_t i = 0; i < VECTOR; i++) {
            highest[i] = group[row + i] > highest[i] ? group[row + i] : highest[i];
        }
    }
    bytes_16 reached;
    memcpy(&reached, highest, VECTOR);
    reached = (bytes_16)(reached >= limit);
    uint64_t halves[2];
    memcpy(halves, &reached, VECTOR);
    return (halves[0] | halves[1]) == 0;
}

void hfl_scalar_count_unseen(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    uint8_t first_unseen = 0;
    while (first_unseen < UINT8_MAX && counts[first_unseen] != 0) {
        first_unseen++;
    }
    uint8_t unseen[HFL_SYMBOLS];
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        unseen[symbol] = counts[symbol] == 0;
    }
    for (; size >= GROUP; src += GROUP, size -= GROUP) {
        if (all_below(src, first_unseen)) {
            continue;
        }
        uint8_t found[4] = {0};
        HFL_UNROLL
        for (size_t i = 0; i < GROUP; i += 2) {
            const size_t two = hfl_load_le16(src + i);
            found[i % 4] |= unseen[two & UINT8_MAX];
            found[i % 4 + 1] |= unseen[two >> 8];
            HFL_PIN(found[i % 4]);
            HFL_PIN(found[i % 4 + 1]);
        }
        if (HFL_UNLIKELY((found[0] | found[1] | found[2] | found[3]) != 0)) {
            for (size_t i = 0; i < GROUP; i++) {
                counts[src[i]] += unseen[src[i]];
                unseen[src[i]] = 0;
            }
        }
    }
    for (size_t i = 0; i < size; i++) {
        counts[src[i]] += counts[src[i]] == 0;
    }
}

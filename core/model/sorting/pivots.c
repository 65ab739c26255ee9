/* A quicksort of all buckets at once, which takes its pivots from the end of the text to the start. The
 * suffix after a pivot is then alone in its bucket already, so one comparison of ranks tells on which side of
 * the pivot any other suffix belongs, however long a prefix they share. */
#include "model/sorting/pivots.h"

#include "model/sorting/bit_scan.h"

enum {
    AHEAD = 16
};

/* Until a bucket is full, its first slot holds the last that is free. */
static void fill_buckets(uint32_t *slots, const uint32_t *ranks, const uint64_t *bucket_bits, size_t size) {
    bit_scan starts = scan_of(bucket_bits);
    for (uint32_t start = next_bit(&starts), end; start < size; start = end) {
        end = next_bit(&starts);
        slots[start] = end - 1;
    }
    for (size_t position = 0; position < size; position++) {
        __builtin_prefetch(slots + ranks[hfl_min(position + AHEAD, size - 1)]);
        const uint32_t slot = slots[ranks[position]]--;
        slots[slot] = (uint32_t)position;
    }
}

/* Splits the pivot's bucket in three: the smaller suffixes, the pivot, and the larger ones. */
HFL_INLINE void split(uint32_t *slots, uint32_t *ranks, uint64_t *bucket_bits, uint32_t pivot, uint32_t end) {
    const uint32_t key = ranks[pivot + 1];
    uint32_t middle = ranks[pivot];
    for (size_t i = middle; i < end; i++) {
        const uint32_t position = slots[i];
        slots[i] = slots[middle];
        slots[middle] = position;
        middle += ranks[position + 1] < key;
    }
    size_t pivot_slot = middle;
    for (size_t i = middle; i < end; i++) {
        pivot_slot = slots[i] == pivot ? i : pivot_slot;
        ranks[slots[i]] = middle + 1;
    }
    slots[pivot_slot] = slots[middle];
    slots[middle] = pivot;
    ranks[pivot] = middle;
    set_bit(bucket_bits, middle);
    set_bit(bucket_bits, middle + 1);
}

bool hfl_sort_by_pivots(uint32_t *slots, uint32_t *ranks, uint64_t *bucket_bits, size_t size, size_t budget) {
    fill_buckets(slots, ranks, bucket_bits, size);
    for (size_t pivot = size; pivot-- > 0;) {
        if (pivot >= AHEAD) {
            __builtin_prefetch(slots + ranks[pivot - AHEAD]);
        }
        const uint32_t end = bit_after(bucket_bits, ranks[pivot]);
        const size_t count = end - ranks[pivot];
        if (count > 1) {
            if (count > budget) {
                return false;
            }
            budget -= count;
            split(slots, ranks, bucket_bits, (uint32_t)pivot, end);
        }
    }
    return true;
}

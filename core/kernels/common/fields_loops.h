/* The fields kernels that are plain loops of shifts and moves. Each set that includes this file compiles them
 * with its own instructions. */
#ifndef HFL_KERNELS_COMMON_FIELDS_LOOPS_H
#define HFL_KERNELS_COMMON_FIELDS_LOOPS_H

#include "kernels/fields.h"

enum {
    JOIN_STEP = 4
};

typedef uint8_t long_move __attribute__((vector_size(HFL_TEXT_MARGIN)));

HFL_INLINE uint64_t low_bits(uint64_t word, unsigned count) {
    return word & ~(UINT64_MAX << count);
}

HFL_INLINE size_t pack_all(uint8_t *restrict tokens, uint8_t *restrict extras, const uint64_t *integers,
                           size_t count, const hfl_token_index *restrict index, bool has_favourites) {
    const hfl_buckets buckets = index->code.buckets;
    const int zero_token = (int)(index->code.favourite_count + index->code.negative_count);
    uint8_t *at = extras;
    uint64_t pending = 0;
    unsigned filled = 0;
    for (size_t i = 0; i < count; i++) {
        unsigned bits;
        int token = zero_token + hfl_bucket_of(integers[i], buckets, &bits);
        if (has_favourites) {
            const int favourite = index->favourite_in[hfl_favourite_slot(integers[i])];
            const int is_other = -(index->code.favourites[favourite] != integers[i]);
            token = favourite ^ ((favourite ^ token) & is_other);
            bits &= (unsigned)is_other;
        }
        tokens[i] = (uint8_t)token;
        pending |= low_bits(integers[i], bits) << filled;
        filled += bits;
        hfl_store_le64(at, pending);
        at += filled / 8;
        pending >>= filled & 56;
        filled %= 8;
    }
    return 8 * (size_t)(at - extras) + filled;
}

static size_t pack_integers(uint8_t *tokens, uint8_t *extras, const uint64_t *integers, size_t count,
                            const hfl_token_index *index) {
    return index->code.favourite_count != 0 ? pack_all(tokens, extras, integers, count, index, true)
                                            : pack_all(tokens, extras, integers, count, index, false);
}

HFL_INLINE size_t unpack_all(uint64_t *restrict integers, const uint8_t *tokens, const uint8_t *extras,
                             size_t used, size_t count, const hfl_token_table *table,
                             uint64_t *restrict sum) {
    for (size_t i = 0; i < count; i++) {
        const unsigned bits = table->extra_bits[tokens[i]];
        const uint64_t integer =
            table->starts[tokens[i]] + low_bits(hfl_load_le64(extras + used / 8) >> used % 8, bits);
        integers[i] = sum != NULL ? *sum += integer : integer;
        used += bits;
    }
    return used;
}

static size_t unpack_integers(uint64_t *integers, const uint8_t *tokens, const uint8_t *extras, size_t used,
                              size_t count, const hfl_token_table *table, uint64_t *sum) {
    return sum != NULL ? unpack_all(integers, tokens, extras, used, count, table, sum)
                       : unpack_all(integers, tokens, extras, used, count, table, NULL);
}

HFL_INLINE uint8_t *copy_slice(uint8_t *dst, const uint8_t *src, size_t size) {
    memcpy(dst, src, 16);
    for (size_t done = 16; done < size; done += sizeof(long_move)) {
        long_move bytes;
        memcpy(&bytes, src + done, sizeof bytes);
        memcpy(dst + done, &bytes, sizeof bytes);
    }
    return dst + size;
}

/* The slices have just been written, so the processor makes their loads wait until it knows where the earlier
 * copies go. Loading several before any copy shares that wait. */
static void join_slices(uint8_t *dst, const uint8_t *text, const hfl_slice *slices, size_t count) {
    size_t i = 0;
    for (; i + JOIN_STEP <= count; i += JOIN_STEP) {
        uint64_t loaded[JOIN_STEP];
        HFL_UNROLL
        for (size_t k = 0; k < JOIN_STEP; k++) {
            loaded[k] = slices[i + k].at | (uint64_t)slices[i + k].size << 32;
        }
        HFL_UNROLL
        for (size_t k = 0; k < JOIN_STEP; k++) {
            dst = copy_slice(dst, text + (uint32_t)loaded[k], (size_t)(loaded[k] >> 32));
        }
    }
    for (; i < count; i++) {
        dst = copy_slice(dst, text + slices[i].at, slices[i].size);
    }
}

static inline void install_fields_loops(hfl_fields_kernels *kernels) {
    kernels->pack_integers = pack_integers;
    kernels->unpack_integers = unpack_integers;
    kernels->join_slices = join_slices;
}

#endif

/* The fields transform stores an integer as a token byte, which the coders of streams compress, and extra
 * bits, which are noise. The first tokens stand for a column's favourite integers. Each of the others stands
 * for a bucket: the integers that share their sign, their length and their leading bits, as a float would
 * round them. Integers are in two's complement. */
#ifndef HFL_KERNELS_FIELDS_TOKENS_H
#define HFL_KERNELS_FIELDS_TOKENS_H

#include "base/bytes.h"
#include "base/compiler.h"

enum {
    HFL_TOKENS = 256,
    HFL_PRECISION_MAX = 7,
    /* So that one load of 64 bits holds them, at any bit of a byte. */
    HFL_EXTRA_BITS_MAX = 56,
    HFL_FAVOURITE_SLOT_BITS = 10,
    HFL_FAVOURITE_SLOTS = 1 << HFL_FAVOURITE_SLOT_BITS
};

typedef struct {
    unsigned precision; /* the bits that a bucket keeps after the leading one */
    unsigned floor;     /* the extra bits of the smallest buckets */
} hfl_buckets;

typedef struct {
    hfl_buckets buckets;
    unsigned favourite_count;
    unsigned negative_count; /* of buckets; those from 0 up follow them */
    uint64_t favourites[HFL_TOKENS];
} hfl_token_code;

/* From integers to tokens. No two favourites have the same slot, and the other slots hold 0. */
typedef struct {
    hfl_token_code code;
    uint8_t favourite_in[HFL_FAVOURITE_SLOTS];
} hfl_token_index;

/* From tokens to integers. */
typedef struct {
    uint64_t starts[HFL_TOKENS];
    uint8_t extra_bits[HFL_TOKENS];
} hfl_token_table;

HFL_INLINE size_t hfl_favourite_slot(uint64_t integer) {
    return (size_t)(integer * UINT64_C(0x9E3779B97F4A7C15) >> (64 - HFL_FAVOURITE_SLOT_BITS));
}

/* Buckets are numbered in the order of their integers, with 0 in bucket 0. Each starts at a multiple of its
 * size, so the extra bits are the lowest of the integer. */
HFL_INLINE int hfl_bucket_of(uint64_t integer, hfl_buckets buckets, unsigned *extra_bits) {
    const uint64_t sign = 0 - (integer >> 63);
    const uint64_t magnitude = integer ^ sign;
    *extra_bits =
        63 - (unsigned)__builtin_clzll(magnitude >> buckets.precision | (uint64_t)1 << buckets.floor);
    return (int)((((*extra_bits - buckets.floor) << buckets.precision) + (magnitude >> *extra_bits)) ^ sign);
}

/* The least integer of a bucket. */
static inline uint64_t hfl_bucket_start(int bucket, hfl_buckets buckets, unsigned *extra_bits) {
    const unsigned rank = (unsigned)(bucket < 0 ? ~bucket : bucket);
    const unsigned doublings = (unsigned)hfl_max(rank >> buckets.precision, 1) - 1;
    const uint64_t lead = rank - (doublings << buckets.precision);
    *extra_bits = (unsigned)hfl_min(buckets.floor + doublings, HFL_EXTRA_BITS_MAX);
    return bucket < 0 ? 0 - ((lead + 1) << *extra_bits) : lead << *extra_bits;
}

#endif

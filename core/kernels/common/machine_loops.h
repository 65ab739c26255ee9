/* The targets of machine code. A set that includes this file gets them at its own vector size. */
#ifndef HFL_KERNELS_COMMON_MACHINE_LOOPS_H
#define HFL_KERNELS_COMMON_MACHINE_LOOPS_H

#include "kernels/common/vec.h"
#include "kernels/filter.h"

enum {
    X86_GROUP = 64,        /* the places that one mask covers */
    X86_BATCH = 1024,      /* the places that are listed before any is converted */
    X86_INSTRUCTION = 6,   /* the longer of the two patterns */
    X86_LISTED_AT_ONCE = 4 /* compiled code seldom has more patterns in a group */
};

/* Bit i is set if a pattern starts at code[i]. One byte past the group is read. */
HFL_INLINE uint64_t x86_patterns(const uint8_t *code) {
    uint64_t mask = 0;
    HFL_UNROLL
    for (size_t at = 0; at < X86_GROUP; at += sizeof(vec)) {
        const vec first = load_vec(code + at, sizeof(vec), 1);
        const vec second = load_vec(code + at + 1, sizeof(vec), 1);
        const vec found = (vec)((first == HFL_X86_CALL) |
                                ((((first & 0xF0) == 0x80) | (first == 0xFF)) & ((second & 0xC7) == 5)));
        HFL_UNROLL
        for (size_t k = 0; k < sizeof(vec); k += 8) {
            const uint64_t bits = hfl_load_le64((const uint8_t *)&found + k) & UINT64_C(0x8040201008040201);
            mask |= bits * UINT64_C(0x0101010101010101) >> 56 << (at + k);
        }
    }
    return mask;
}

/* Lists the patterns among `count` places, without a branch for each. It may write a few entries more. */
HFL_INLINE size_t list_x86_patterns(uint16_t *places, const uint8_t *code, size_t count) {
    size_t listed = 0;
    for (size_t at = 0; at < count; at += X86_GROUP) {
        uint8_t padded[X86_GROUP + 1] = {0};
        const bool whole = count - at >= X86_GROUP;
        uint64_t mask = whole ? x86_patterns(code + at)
                              : x86_patterns(memcpy(padded, code + at, count - at + 1)) &
                                    ((UINT64_C(1) << (count - at)) - 1);
        do {
            HFL_UNROLL
            for (unsigned i = 0; i < X86_LISTED_AT_ONCE; i++) {
                places[listed] = (uint16_t)(at + (size_t)__builtin_ctzll(mask | UINT64_C(1) << 63));
                listed += mask != 0;
                mask &= mask - 1;
            }
        } while (mask != 0);
    }
    return listed;
}

/* Converting changes only distances, and a pattern that starts within one does not count. So the list of a
 * batch stays true while it is converted. */
static void convert_x86(uint8_t *code, size_t size, bool restore) {
    const size_t places_end = size - hfl_min(size, X86_INSTRUCTION - 1);
    const uint32_t direction = restore ? UINT32_MAX : 1;
    uint16_t places[X86_BATCH + 1];
    size_t free_from = 0;
    for (size_t start = 0; start < places_end; start += X86_BATCH) {
        const size_t count = list_x86_patterns(places, code + start, hfl_min(places_end - start, X86_BATCH));
        for (size_t i = 0; i < count; i++) {
            const size_t at = start + places[i];
            if (HFL_UNLIKELY(at < free_from)) {
                continue;
            }
            free_from = at + X86_INSTRUCTION - (code[at] == HFL_X86_CALL);
            const uint32_t distance = hfl_load_le32(code + free_from - 4);
            const uint32_t bias = UINT32_C(1) << 24;
            const uint32_t target =
                ((distance + bias + direction * (uint32_t)free_from) & (2 * bias - 1)) - bias;
            hfl_store_le32(code + free_from - 4, distance + bias < 2 * bias ? target : distance);
        }
    }
}

HFL_INLINE void convert_aarch64_some(uint8_t *code, size_t size, vec_u32 places, uint32_t negate) {
    const vec_u32 words = (vec_u32)load_vec(code, size, 4);
    const vec_u32 is_call = (vec_u32)(words >> 26 == HFL_AARCH64_CALL);
    const vec_u32 is_page = (vec_u32)((words >> 24 & HFL_AARCH64_PAGE_MASK) == HFL_AARCH64_PAGE);
    const vec_u32 call = words + ((places >> 2 ^ negate) - negate);
    const vec_u32 pages = ((words >> 3 & 0x1FFFFC) | (words >> 29 & 3)) + ((places >> 12 ^ negate) - negate);
    const vec_u32 page = pages << 29 | (pages & 0x1FFFFC) << 3;
    const vec_u32 changes = ((call ^ words) & is_call & 0x03FFFFFF) | ((page ^ words) & is_page & 0x60FFFFE0);
    store_vec(code, (vec)(words ^ changes), size, 4);
}

static void convert_aarch64(uint8_t *code, size_t size, bool restore) {
    const uint32_t negate = restore ? UINT32_MAX : 0;
    vec_u32 places;
    for (unsigned i = 0; i < VEC_U32_COUNT; i++) {
        places[i] = 4 * i;
    }
    size_t at = 0;
    for (; at + sizeof(vec) <= size; at += sizeof(vec), places += (uint32_t)sizeof(vec)) {
        convert_aarch64_some(code + at, sizeof(vec), places, negate);
    }
    convert_aarch64_some(code + at, (size - at) / 4 * 4, places, negate);
}

static inline void install_machine_loops(hfl_filter_kernels *kernels) {
    kernels->convert_x86 = convert_x86;
    kernels->convert_aarch64 = convert_aarch64;
}

#endif

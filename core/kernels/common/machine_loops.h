/* The targets of machine code. A set that includes this file gets them at its own vector size. */
#ifndef HFL_KERNELS_COMMON_MACHINE_LOOPS_H
#define HFL_KERNELS_COMMON_MACHINE_LOOPS_H

#include "kernels/common/vec.h"
#include "kernels/filter.h"

#ifdef __SSE2__
#include <simde/x86/sse2.h>
#endif

enum {
    X86_GROUP = 64,        /* the places that one mask covers */
    X86_BATCH = 2048,      /* the places that are listed before any is converted */
    X86_INSTRUCTION = 6,   /* the longer of the two patterns */
    X86_LISTED_AT_ONCE = 4 /* compiled code seldom has more patterns in a group */
};

/* A bit for each of 16 bytes that are all ones or 0. */
HFL_INLINE uint64_t bits_of_bytes(const uint8_t *bytes) {
#ifdef __SSE2__
    return (unsigned)simde_mm_movemask_epi8(simde_mm_loadu_si128((const void *)bytes));
#else
    const uint64_t places = UINT64_C(0x8040201008040201);
    const uint64_t ones = UINT64_C(0x0101010101010101);
    return (hfl_load_le64(bytes) & places) * ones >> 56 |
           (hfl_load_le64(bytes + 8) & places) * ones >> 56 << 8;
#endif
}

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
        for (size_t k = 0; k < sizeof(vec); k += 16) {
            mask |= bits_of_bytes((const uint8_t *)&found + k) << (at + k);
        }
    }
    return mask;
}

/* Adds the places in a mask to a list, without a branch for each. It may write a few entries more. */
HFL_INLINE uint16_t *list_places(uint16_t *list, uint64_t mask, size_t first) {
    uint16_t *const end = list + __builtin_popcountll(mask);
    do {
        HFL_UNROLL
        for (unsigned i = 0; i < X86_LISTED_AT_ONCE; i++, mask &= mask - 1) {
            *list++ = (uint16_t)(first + (size_t)__builtin_ctzll(mask | UINT64_C(1) << 63));
        }
    } while (mask != 0);
    return end;
}

static size_t list_x86_patterns(uint16_t *places, const uint8_t *code, size_t count) {
    uint16_t *end = places;
    size_t at = 0;
    for (; at + X86_GROUP <= count; at += X86_GROUP) {
        end = list_places(end, x86_patterns(code + at), at);
    }
    if (at < count) {
        uint8_t padded[X86_GROUP + 1] = {0};
        memcpy(padded, code + at, count - at + 1);
        end = list_places(end, x86_patterns(padded) & ((UINT64_C(1) << (count - at)) - 1), at);
    }
    return (size_t)(end - places);
}

/* Converting changes only distances, and a pattern that starts within one does not count. So the list of a
 * batch stays true while it is converted. */
static void convert_x86(uint8_t *code, size_t size, bool restore) {
    const size_t places_end = size - hfl_min(size, X86_INSTRUCTION - 1);
    const uint32_t direction = restore ? UINT32_MAX : 1;
    const uint32_t bias = UINT32_C(1) << 24;
    uint16_t places[X86_BATCH + X86_LISTED_AT_ONCE];
    size_t free_from = 0;
    for (size_t start = 0; start < places_end; start += X86_BATCH) {
        const size_t count = list_x86_patterns(places, code + start, hfl_min(places_end - start, X86_BATCH));
        /* A load waits for the address of each store before it, so no store's address may wait for a load. */
        for (size_t i = 0; i < count; i++) {
            places[i] = (uint16_t)(2 * places[i] + (code[start + places[i]] != HFL_X86_CALL));
        }
        for (size_t i = 0; i < count; i++) {
            const size_t at = start + places[i] / 2;
            if (HFL_UNLIKELY(at < free_from)) {
                continue;
            }
            free_from = at + X86_INSTRUCTION - 1 + places[i] % 2;
            const uint32_t distance = hfl_load_le32(code + free_from - 4);
            const uint32_t target =
                ((distance + bias + direction * (uint32_t)free_from) & (2 * bias - 1)) - bias;
            const uint32_t if_near = 0 - (uint32_t)(distance + bias < 2 * bias);
            hfl_store_le32(code + free_from - 4, distance ^ ((distance ^ target) & if_near));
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

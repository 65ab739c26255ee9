/* Numbers the distinct strings of a text in the order in which they are met. The work for each is bounded, so
 * where hashes crowd, a string may get a second number. */
#ifndef HFL_MODEL_FIELDS_WRITE_INTERNER_H
#define HFL_MODEL_FIELDS_WRITE_INTERNER_H

#include "model/fields/write/writer.h"

enum {
    HFL_INTERNER_PROBES = 4,
    /* A slot holds 1 + an id below these bits of its hash, or 0. */
    HFL_INTERNER_ID_BITS = 20
};

typedef struct {
    const uint8_t *text;
    hfl_slice *entries;
    size_t count;
    /* The table starts small, to stay in the cache, and is made again larger when `count` is `grows_at`. */
    uint32_t *slots;
    unsigned slot_bits;
    unsigned slot_bits_max;
    size_t grows_at;
} hfl_interner;

/* For up to `most` entries, in borrowed memory. The slots come last. */
hfl_interner hfl_interner_for(hfl_table_writer *table, const uint8_t *text, size_t most);
hfl_interner hfl_interner_grown(hfl_interner interner);

/* Word 0 or 1 of a string, with zeros past its end. */
HFL_INLINE uint64_t hfl_head_word(const uint8_t *string, size_t size, size_t word) {
    static const uint64_t edge[4] = {UINT64_MAX, UINT64_MAX};
    const uint8_t *mask = (const uint8_t *)edge + 16 - hfl_min(size, 16);
    return hfl_load_le64(string + 8 * word) & hfl_load_le64(mask + 8 * word);
}

HFL_INLINE uint64_t hfl_mix_words(uint64_t hash, uint64_t first, uint64_t second) {
    const uint64_t product = second * UINT64_C(0xC2B2AE3D27D4EB4F);
    return ((hash << 29 | hash >> 35) + (first ^ (product << 32 | product >> 32))) *
           UINT64_C(0x9E3779B97F4A7C15);
}

/* The products of a long string do not wait for each other. */
HFL_INLINE uint64_t hfl_hash_string(const uint8_t *string, size_t size) {
    uint64_t hash = size;
    for (size_t done = 16; done < size; done += 16) {
        const uint8_t *at = string + hfl_min(done, size - 16);
        hash = (hash << 29 | hash >> 35) + hfl_mix_words(0, hfl_load_le64(at), hfl_load_le64(at + 8));
    }
    return hfl_mix_words(hash, hfl_head_word(string, size, 0), hfl_head_word(string, size, 1));
}

HFL_INLINE bool hfl_same_bytes(const uint8_t *a, const uint8_t *b, size_t size) {
    if (size > 32) {
        return memcmp(a, b, size) == 0;
    }
    uint64_t difference = (hfl_head_word(a, size, 0) ^ hfl_head_word(b, size, 0)) |
                          (hfl_head_word(a, size, 1) ^ hfl_head_word(b, size, 1));
    if (size > 16) {
        difference |= (hfl_load_le64(a + size - 16) ^ hfl_load_le64(b + size - 16)) |
                      (hfl_load_le64(a + size - 8) ^ hfl_load_le64(b + size - 8));
    }
    return difference == 0;
}

HFL_INLINE bool hfl_same_string(const uint8_t *text, hfl_slice a, hfl_slice b) {
    return a.size == b.size && hfl_same_bytes(text + a.at, text + b.at, a.size);
}

/* Finds the id of a string, or else gives it the id `fresh`. */
HFL_INLINE uint32_t hfl_find_or_enter(const hfl_interner *interner, hfl_slice string, uint32_t fresh) {
    const uint64_t hash = hfl_hash_string(interner->text + string.at, string.size);
    const uint32_t tag = (uint32_t)(hash >> 35) << HFL_INTERNER_ID_BITS;
    uint32_t *slot = interner->slots + (hash >> (64 - interner->slot_bits));
    for (const uint32_t *last = slot + HFL_INTERNER_PROBES - 1; *slot != 0; slot++) {
        const uint32_t id = (*slot ^ tag) - 1;
        if (id < fresh && hfl_same_string(interner->text, string, interner->entries[id])) {
            return id;
        }
        if (slot == last) {
            break;
        }
    }
    *slot = tag | (fresh + 1);
    return fresh;
}

HFL_INLINE uint32_t hfl_intern(hfl_interner *interner, hfl_slice string) {
    const uint32_t id = hfl_find_or_enter(interner, string, (uint32_t)interner->count);
    if (id == interner->count) {
        interner->entries[interner->count++] = string;
        if (HFL_UNLIKELY(interner->count == interner->grows_at)) {
            *interner = hfl_interner_grown(*interner);
        }
    }
    return id;
}

#endif

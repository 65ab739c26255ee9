#include "model/sorting/originals.h"

#include "model/sorting/bit_scan.h"

enum {
    KEY_SIZE = sizeof(uint64_t),
    BYTES_PER_ENTRY = 16,
    CACHE_BITS_MAX = 16
};

/* The key is a substring filled up with bytes of 255, which cannot follow the end of one within a longer one.
 * No key is 0. */
typedef struct {
    uint8_t key[KEY_SIZE];
    uint32_t original;
} entry;

/* A substring that collides takes the other's place. That costs only a second original, so no text can make
 * the search slow. */
void hfl_find_originals(hfl_substrings *originals, uint32_t *sources, const uint8_t *text, size_t size,
                        hfl_substrings all, uint32_t *cache) {
    static const uint64_t fillers[KEY_SIZE] = {
        UINT64_MAX << 8,  UINT64_MAX << 16, UINT64_MAX << 24, UINT64_MAX << 32,
        UINT64_MAX << 40, UINT64_MAX << 48, UINT64_MAX << 56, 0};
    const size_t cache_bits = hfl_min(hfl_bit_width((uint32_t)(size / BYTES_PER_ENTRY)), CACHE_BITS_MAX);
    entry *entries = memset(cache, 0, sizeof *entries << cache_bits);
    uint64_t *bits = memset(originals->bits, 0, words_for(size) * sizeof *bits);
    bit_scan lms = scan_of(all.bits);
    size_t start = next_bit(&lms);
    uint32_t count = 0;
    for (size_t i = 0; i + 1 < all.count; i++) {
        const size_t end = next_bit(&lms);
        uint32_t source = count;
        if (HFL_LIKELY(end - start < KEY_SIZE && start + KEY_SIZE <= size)) {
            const uint64_t key = hfl_load_le64(text + start) | fillers[end - start];
            const size_t hash = (size_t)(key * 0x9E3779B97F4A7C15U >> (64 - CACHE_BITS_MAX));
            entry *known = entries + hash % ((size_t)1 << cache_bits);
            source = hfl_load_le64(known->key) == key ? known->original : count;
            hfl_store_le64(known->key, key);
            known->original = source;
        }
        sources[i] = source;
        if (source == count) {
            set_bit(bits, start);
            count++;
        }
        start = end;
    }
    sources[all.count - 1] = count;
    set_bit(bits, start);
    originals->count = count + 1;
}

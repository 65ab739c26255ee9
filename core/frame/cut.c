/* An rsyncable chunk ends where a rolling hash is highest within the last part of its greatest length. After
 * a small edit that part holds nearly the same bytes, so the chunk ends at the same place in the content and
 * all later chunks are as before. Unlike a threshold on the hash, a maximum exists in any data, and it keeps
 * chunks close to full size, which is what matches need. */
#include "frame/cut.h"

#include "base/compiler.h"

enum {
    /* The hash shifts by one bit a byte, so it forgets a byte after this many. */
    HASHED_BYTES = 64
};

/* Spreads the bits of the hash, so that its maximum is not simply where the bytes are highest. */
#define SCRAMBLER UINT64_C(0x9E3779B97F4A7C15)

/* With more room to choose, two versions of a file fall back into step sooner after a large edit: in four
 * chunks on average, against ten with a quarter. With half, shorter chunks would cost 1% on some text. */
size_t hfl_shortest_cut(const hfl_settings *settings) {
    return settings->chunk_size - (settings->rsyncable ? settings->chunk_size / 8 * 3 : 0);
}

size_t hfl_cut(const hfl_settings *settings, const uint8_t *content) {
    const size_t longest = settings->chunk_size;
    const size_t shortest = hfl_shortest_cut(settings);
    if (shortest == longest) {
        return longest;
    }
    uint64_t hash = 0;
    for (size_t i = shortest - HASHED_BYTES; i < shortest; i++) {
        hash = 2 * hash + content[i];
    }
    uint64_t highest = 0;
    size_t cut = longest;
#pragma GCC unroll 8
    for (size_t i = shortest; i < longest; i++) {
        hash = 2 * hash + content[i];
        if (HFL_UNLIKELY(hash * SCRAMBLER >= highest)) {
            highest = hash * SCRAMBLER;
            cut = i + 1;
        }
    }
    return cut;
}

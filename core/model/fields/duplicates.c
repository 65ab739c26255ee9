/* As in plan/repeats.c, positions a step apart go into a table, and now and then all those of one step are
 * looked up. But the keys are far longer than what like records share, and start only at the commonest byte.
 */
#include "model/fields/duplicates.h"

enum {
    KEY_SIZE = 512,
    STEP = 1024,
    WINDOWS = 32,
    /* The hash takes a word from every so many bytes of a key. */
    HASHED_STEP = 168,
    SLOTS_PER_KEY = 4
};

static uint32_t hash_of(const uint8_t *key) {
    uint64_t hash = 0;
    for (size_t at = 0; at + sizeof hash <= KEY_SIZE; at += HASHED_STEP) {
        hash = (hash << 9 | hash >> 55) + hfl_load_le64(key + at);
    }
    return (uint32_t)((hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

size_t hfl_duplicated_share(const hfl_look *look) {
    const uint8_t *bytes = look->stream.bytes;
    const size_t steps = (look->stream.size - hfl_min(look->stream.size, KEY_SIZE)) / STEP;
    const size_t slots = steps * SLOTS_PER_KEY;
    hfl_writer scratch = *look->scratch;
    uint32_t *table = hfl_take(&scratch, slots * sizeof *table);
    if (table == NULL || steps < WINDOWS) {
        return 0;
    }
    memset(table, 0, slots * sizeof *table);
    size_t found = 0;
    for (size_t step = 0, window = 0; step < steps; step++) {
        const uint8_t *end = bytes + (step + 1) * STEP;
        const uint8_t *first = memchr(end - STEP, look->commonest, STEP);
        const bool is_window = step == (2 * window + 1) * steps / (2 * (size_t)WINDOWS);
        window += is_window;
        for (const uint8_t *at = first; is_window && at != NULL;
             at = memchr(at + 1, look->commonest, (size_t)(end - at - 1))) {
            const uint32_t earlier = table[(uint64_t)hash_of(at) * slots >> 32];
            if (earlier != 0 && memcmp(bytes + earlier, at, KEY_SIZE) == 0) {
                found++;
                break;
            }
        }
        if (first != NULL) {
            table[(uint64_t)hash_of(first) * slots >> 32] = (uint32_t)(first - bytes);
        }
    }
    return found * HFL_PAR / WINDOWS;
}

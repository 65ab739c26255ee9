#include "model/plan/ranking.h"

#include "kernels/cost.h"

enum {
    /* Below these sizes the fields of another block cost more than packing saves. */
    SPARSE_SIZE_MIN = 1024,
    PAIRS_SIZE_MIN = 8 * 1024
};

/* Inserts `key` among the falling `keys` without a branch, which would be hard to predict. */
static void insert_key(uint32_t keys[HFL_NIBBLES], uint32_t key) {
    for (size_t rank = 0; rank < HFL_NIBBLES; rank++) {
        const uint32_t held = keys[rank];
        keys[rank] = held > key ? held : key;
        key = held > key ? key : held;
    }
}

/* A key is a count above an inverted byte, so that the lower of two equally common bytes ranks first. */
hfl_ranking hfl_rank_bytes(const uint32_t counts[HFL_SYMBOLS]) {
    hfl_ranking ranking = {0};
    uint32_t candidates[HFL_SYMBOLS + 1];
    size_t count = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        candidates[count] = counts[symbol] << 8 | (UINT8_MAX - symbol);
        count += counts[symbol] != 0 || symbol < HFL_NIBBLES;
        ranking.total += counts[symbol];
    }
    uint32_t keys[HFL_NIBBLES] = {0};
    for (size_t i = 0; i < count; i++) {
        if (candidates[i] > keys[HFL_NIBBLES - 1]) {
            insert_key(keys, candidates[i]);
        }
    }
    ranking.sparse_escapes = ranking.total - (keys[0] >> 8);
    ranking.pair_escapes = ranking.total;
    for (size_t rank = 0; rank < HFL_NIBBLES; rank++) {
        ranking.commonest[rank] = (uint8_t)~keys[rank];
        ranking.pair_escapes -= rank < HFL_ESCAPE_NIBBLE ? keys[rank] >> 8 : 0;
    }
    return ranking;
}

/* Fifteen bytes have to make up three quarters. Those of them that are rarer than 1 in 60 add less than one.
 */
bool hfl_may_pack(const uint32_t counts[HFL_SYMBOLS], size_t total) {
    const uint32_t rare = (uint32_t)total / 60;
    uint32_t common = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        common += counts[symbol] > rare ? counts[symbol] : 0;
    }
    return 2 * (size_t)common >= total;
}

/* Seven eighths are bases and line ends, and there are line ends or lower case to take out. */
bool hfl_is_sequence(const uint32_t counts[HFL_SYMBOLS], size_t total) {
    size_t upper = 0;
    size_t removed = counts['\n'] + counts['\r'];
    for (const char *base = "ACGTUN"; *base != '\0'; base++) {
        upper += counts[(uint8_t)*base];
        removed += counts[*base | HFL_CASE_BIT];
    }
    return 8 * (upper + removed) >= 7 * total && 256 * removed >= total;
}

/* Escapes are slow without vector instructions, so pairs allow one in eight bytes. They allow twice as many
 * where one byte is a third of the stream, because a codeword of only a bit or two is a poor fit for it. */
hfl_filter_kind hfl_choose_packing(const hfl_ranking *ranking, size_t size) {
    if (size >= SPARSE_SIZE_MIN && 4 * ranking->sparse_escapes <= ranking->total) {
        return HFL_FILTER_SPARSE;
    }
    const bool skewed = 3 * ranking->sparse_escapes <= 2 * ranking->total;
    const bool few_escapes = (skewed ? 4 : 8) * ranking->pair_escapes <= ranking->total;
    return size >= PAIRS_SIZE_MIN && few_escapes ? HFL_FILTER_PAIRS : HFL_FILTER_NONE;
}

size_t hfl_floor_waste(const hfl_ranking *ranking) {
    const uint32_t total = (uint32_t)ranking->total;
    const uint32_t others = (uint32_t)ranking->sparse_escapes;
    if (2 * others >= total) {
        return 0;
    }
    const uint32_t entropy = total * hfl_log2_fixed(total) - others * hfl_log2_fixed(others) -
                             (total - others) * hfl_log2_fixed(total - others);
    return total - hfl_min(entropy >> HFL_LOG2_SHIFT, total);
}

/* A stream of few kinds of bytes, as pairs of nibbles that stand for the commonest, and the others apart. */
#include "model/methods.h"
#include "model/transforms/packing.h"

enum {
    /* Escapes are slow without vector instructions, so at most one byte in this many may be one. Twice as
     * many may where one byte is a third of the stream, since a codeword of a bit or two is a poor fit for
     * it. */
    ESCAPES_SHARE = 8,
    SKEWED_SHARE = 3,
    PROBE_ESCAPES_SHARE = 16, /* a region of its own needs a clearer case */
    SPARSE_SHARE = 4,         /* where all but this share is one byte, a bitmap does better */
    /* Fifteen bytes rarer than this add up to less than a quarter of a stream. */
    RARE_SHARE = 60,
    /* On less, a second block takes longer to set up than the pairs save. */
    SIZE_MIN = 8 * 1024
};

static void split_units(const hfl_filter_kernels *kernels, hfl_packed *packed, const uint8_t *src) {
    const uint8_t *escapes = packed->escapes;
    const size_t count =
        kernels->split_pairs(packed->groups, packed->escapes, src, packed->units_size, packed->map);
    /* Where the escapes are all one byte, that byte takes the last nibble instead. */
    const bool all_alike = count > 0 && hfl_is_run(escapes, count);
    packed->map[HFL_ESCAPE_NIBBLE] = all_alike ? escapes[0] : packed->map[HFL_ESCAPE_NIBBLE];
    packed->escape_count = all_alike ? 0 : count;
}

static bool join_units(const hfl_filter_kernels *kernels, uint8_t *dst, const hfl_packed *packed,
                       const uint8_t *groups) {
    return kernels->join_pairs(dst, packed->units_size, groups, packed->escapes, packed->escape_count,
                               packed->map);
}

static const hfl_packing pairs = {.group_size = 2,
                                  .map_size = {HFL_NIBBLES, HFL_ESCAPE_NIBBLE},
                                  .picoseconds = 100,
                                  .split = split_units,
                                  .join = join_units};

/* Maps the commonest bytes, and returns how many of the counted ones get a nibble. The map rises, so that
 * neighbouring bytes get neighbouring nibbles, which kernels without shuffles are quicker at. */
static size_t choose_map(uint8_t map[HFL_NIBBLES], const uint32_t counts[HFL_SYMBOLS]) {
    /* A key is a count above an inverted byte, so that the lower of two equally common bytes ranks first. */
    uint32_t keys[HFL_NIBBLES] = {0};
    for (unsigned byte = 0; byte < HFL_SYMBOLS; byte++) {
        uint32_t key = counts[byte] << 8 | (UINT8_MAX - byte);
        for (size_t rank = key > keys[HFL_NIBBLES - 1] ? 0 : HFL_NIBBLES; rank < HFL_NIBBLES; rank++) {
            const uint32_t held = keys[rank];
            keys[rank] = held > key ? held : key;
            key = held > key ? key : held;
        }
    }
    size_t mapped = 0;
    for (size_t rank = 0; rank < HFL_ESCAPE_NIBBLE; rank++) {
        size_t below = 0;
        for (size_t other = 0; other < HFL_ESCAPE_NIBBLE; other++) {
            below += (uint8_t)~keys[other] < (uint8_t)~keys[rank];
        }
        map[below] = (uint8_t)~keys[rank];
        mapped += keys[rank] >> 8;
    }
    map[HFL_ESCAPE_NIBBLE] = (uint8_t)~keys[HFL_ESCAPE_NIBBLE];
    return mapped;
}

/* Far quicker than choosing a map: bytes that are not rare have to make up half. */
static bool may_suit(const hfl_look *look) {
    const uint32_t rare = (uint32_t)look->sampled / RARE_SHARE;
    uint32_t common = 0;
    for (unsigned byte = 0; byte < HFL_SYMBOLS; byte++) {
        common += look->counts[byte] > rare ? look->counts[byte] : 0;
    }
    return look->weight >= SIZE_MIN &&
           look->sampled - look->counts[look->commonest] > look->sampled / SPARSE_SHARE &&
           2 * (size_t)common >= look->sampled;
}

static void propose(hfl_look *look) {
    if (!look->forced && !may_suit(look)) {
        return;
    }
    uint8_t map[HFL_NIBBLES];
    const size_t escapes = look->sampled - choose_map(map, look->counts);
    const bool skewed = (size_t)look->counts[look->commonest] * SKEWED_SHARE >= look->sampled;
    const size_t share = look->is_probe ? PROBE_ESCAPES_SHARE : skewed ? ESCAPES_SHARE / 2 : ESCAPES_SHARE;
    if (look->forced || escapes <= look->sampled / share) {
        hfl_offer_packing(&pairs, look, &hfl_pairs_transform, map);
    }
}

static bool split(hfl_split *into, const hfl_form *form, const hfl_stream *stream) {
    return hfl_split_packing(&pairs, into, form, stream);
}

static hfl_status read_pairs(hfl_reading *from, uint8_t *dst) {
    return hfl_read_packing(&pairs, from, dst);
}

const hfl_method hfl_pairs_transform = {.id = 1,
                                        .name = "pairs",
                                        .level = 1,
                                        .capped = true,
                                        .propose = propose,
                                        .read = read_pairs,
                                        .depth = HFL_DEPTH_REPACKING,
                                        .split = split,
                                        .memory = hfl_packing_memory};

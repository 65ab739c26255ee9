/* Sequences to streams and back with few unpredictable branches: an optional byte is always written or read,
 * and its cursor moves only if the sequence has it. */
#define HFL_VEC_BYTES 16
#include "kernels/common/match_copy.h"
#include "kernels/common/match_fields.h"
#include "kernels/common/match_lookup.h"

HFL_INLINE vec_u32 words_at(const uint8_t *at) {
    return (vec_u32){hfl_load_le32(at), hfl_load_le32(at + 1), hfl_load_le32(at + 2), hfl_load_le32(at + 3)};
}

HFL_INLINE vec_u32 lesser(vec_u32 a, vec_u32 b) {
    return blend((vec_u32)(a < b), a, b);
}

HFL_INLINE unsigned differing_lanes(vec_u32 a, vec_u32 b) {
    const vec_u64 halves = (vec_u64)((vec_u32)(a != b) & (vec_u32){1, 2, 4, 8});
    const uint64_t both = halves[0] | halves[1];
    return (uint32_t)(both | both >> 32);
}

HFL_INLINE uint32_t mask_if(bool condition) {
    return -(uint32_t)condition;
}

HFL_INLINE void put(uint8_t **at, bool present, uint32_t value) {
    **at = (uint8_t)value;
    *at += present;
}

/* Returns the token's field. */
HFL_INLINE uint32_t put_length(uint8_t **extras, uint32_t value, uint32_t full) {
    const uint32_t field = value < full ? value : full;
    put(extras, value >= full, (uint32_t)hfl_min(value - field, HFL_EXTRA_FULL));
    return field;
}

static void split_lengths(hfl_writer *streams, const hfl_sequence_batch *batch) {
    uint8_t *tokens = streams[HFL_STREAM_TOKENS].at;
    uint8_t *literal_extras = streams[HFL_STREAM_LITERAL_EXTRAS].at;
    uint8_t *match_extras = streams[HFL_STREAM_MATCH_EXTRAS].at;
    for (size_t i = 0, count = batch->count; i < count; i++) {
        const uint32_t literals = batch->literal_lengths[i];
        const uint32_t length = batch->match_lengths[i];
        const uint32_t literal_field = put_length(&literal_extras, literals, HFL_TOKEN_LITERALS_FULL);
        const uint32_t match_field =
            put_length(&match_extras, length - HFL_MATCH_LENGTH_MIN, HFL_TOKEN_MATCH_FULL);
        tokens[i] = (uint8_t)(match_field << HFL_TOKEN_MATCH_SHIFT | literal_field);
        if (HFL_UNLIKELY(literals >= HFL_LONG_LITERALS || length >= HFL_LONG_MATCH)) {
            hfl_write_long_extras(&streams[HFL_STREAM_LONG_EXTRAS], batch, i, 1);
        }
    }
    streams[HFL_STREAM_LITERAL_EXTRAS].at = literal_extras;
    streams[HFL_STREAM_MATCH_EXTRAS].at = match_extras;
}

/* Sets bit k of `repeats` where class k would do, and bit 16 always. Spells out each offset, as its class
 * above the near ones over its high and its low byte. Rounds `count` up to whole vectors. */
static void classify(uint32_t *repeats, uint32_t *spelled, const uint32_t *history, size_t count) {
    for (size_t i = 0; i < count; i += VEC_U32_COUNT) {
        const vec_u32 offsets = load_vec_u32(history + HFL_OFFSET_HISTORY + i);
        vec_u32 classes = (vec_u32){0} + 1;
        HFL_UNROLL
        for (size_t k = 0; k < HFL_OFFSET_HISTORY; k++) {
            /* Oldest first, and a true comparison is -1. */
            classes += classes - (vec_u32)(offsets == load_vec_u32(history + i + k));
        }
        const vec_u32 values = offsets - 1;
        const vec_u32 near = (values & 0xFF00) << 8 | (values & 0xFF);
        const vec_u32 far = values - HFL_NEAR_OFFSETS + ((HFL_CLASS_FAR - HFL_CLASS_NEAR) << 16);
        const vec_u32 spelling = far ^ ((far ^ near) & (vec_u32)(values < HFL_NEAR_OFFSETS));
        memcpy(repeats + i, &classes, sizeof classes);
        memcpy(spelled + i, &spelling, sizeof spelling);
    }
}

static void split_offsets(hfl_writer *streams, const hfl_sequence_batch *batch) {
    uint32_t repeats[HFL_BATCH_SEQUENCES];
    uint32_t spelled[HFL_BATCH_SEQUENCES];
    const size_t count = batch->count;
    classify(repeats, spelled, batch->offsets, count);
    uint8_t *tokens = streams[HFL_STREAM_TOKENS].at;
    uint8_t *classes = streams[HFL_STREAM_CLASSES].at;
    uint8_t *low_bytes = streams[HFL_STREAM_LOW_BYTES].at;
    uint8_t *high_bytes = streams[HFL_STREAM_HIGH_BYTES].at;
    for (size_t i = 0; i < count; i++) {
        const uint32_t nearest = (uint32_t)__builtin_ctz(repeats[i]);
        const bool fresh = nearest == HFL_CLASS_NEAR;
        const uint32_t class = nearest + (spelled[i] >> 16 & mask_if(fresh));
        tokens[i] |= (uint8_t)((repeats[i] & 1) * HFL_TOKEN_SAME_OFFSET);
        put(&classes, class != 0, class);
        put(&low_bytes, fresh, spelled[i]);
        put(&high_bytes, class >= HFL_CLASS_FAR, spelled[i] >> 8);
    }
    streams[HFL_STREAM_CLASSES].at = classes;
    streams[HFL_STREAM_LOW_BYTES].at = low_bytes;
    streams[HFL_STREAM_HIGH_BYTES].at = high_bytes;
}

static void split(hfl_writer streams[HFL_SEQUENCE_STREAMS], const hfl_sequence_batch *batch) {
    split_lengths(streams, batch);
    split_offsets(streams, batch);
    streams[HFL_STREAM_TOKENS].at += batch->count;
}

enum {
    MASK_SEQUENCES = 64
};

/* Bit i is set if token i of `count`, at most MASK_SEQUENCES, has all ones in its `bits` bits from `shift`.
 */
HFL_INLINE uint64_t full_fields(const uint8_t *tokens, size_t count, unsigned shift, unsigned bits) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t full = 0;
    HFL_UNROLL
    for (size_t i = 0; i < MASK_SEQUENCES; i += 8) {
        const uint64_t fields = hfl_load_le64(tokens + i) >> shift & ((1U << bits) - 1) * ones;
        const uint64_t carries = (fields + ones) & ones << bits;
        full |= (carries * (UINT64_C(0x0102040810204080) >> bits) >> 56) << i;
    }
    return full & UINT64_MAX >> (MASK_SEQUENCES - count);
}

/* Adds an extra to each chosen length and to the total. Returns which extras are full. */
HFL_INLINE uint64_t add_extras(hfl_reader *stream, uint32_t *lengths, uint64_t *total, uint64_t chosen) {
    const uint8_t *extras = stream->at;
    uint64_t sum = 0;
    uint64_t full = 0;
    for (; chosen != 0; chosen &= chosen - 1) {
        const unsigned extra = *extras++;
        lengths[(unsigned)__builtin_ctzll(chosen)] += extra;
        sum += extra;
        if (HFL_UNLIKELY(extra == HFL_EXTRA_FULL)) {
            full |= chosen & -chosen;
        }
    }
    stream->at = extras;
    *total += sum;
    return full;
}

/* A loop that compilers vectorize. Its sums fit 16 bits. */
static hfl_batch_totals take_fields(hfl_sequence_batch *restrict batch, int8_t *restrict has_class,
                                    const uint8_t *restrict tokens) {
    uint16_t literal_sum = 0;
    uint16_t match_sum = 0;
    for (size_t i = 0; i < batch->count; i++) {
        const uint8_t literals = tokens[i] & HFL_TOKEN_LITERALS_FULL;
        const uint8_t length = (uint8_t)((tokens[i] >> HFL_TOKEN_MATCH_SHIFT) + HFL_MATCH_LENGTH_MIN);
        batch->literal_lengths[i] = literals;
        batch->match_lengths[i] = length;
        has_class[i] = (int8_t) - ((tokens[i] & HFL_TOKEN_SAME_OFFSET) == 0);
        literal_sum = (uint16_t)(literal_sum + literals);
        match_sum = (uint16_t)(match_sum + length);
    }
    return (hfl_batch_totals){literal_sum, match_sum};
}

/* Most sequences have no extras, so these are found by masks. */
static void join_extras(hfl_sequence_batch *batch, hfl_batch_totals *totals, hfl_reader *streams) {
    for (size_t first = 0; first < batch->count; first += MASK_SEQUENCES) {
        const uint8_t *tokens = streams[HFL_STREAM_TOKENS].at + first;
        const size_t count = hfl_min(batch->count - first, MASK_SEQUENCES);
        const uint64_t long_literals =
            add_extras(&streams[HFL_STREAM_LITERAL_EXTRAS], batch->literal_lengths + first, &totals->literals,
                       full_fields(tokens, count, 0, 2));
        const uint64_t long_matches =
            add_extras(&streams[HFL_STREAM_MATCH_EXTRAS], batch->match_lengths + first, &totals->matched,
                       full_fields(tokens, count, HFL_TOKEN_MATCH_SHIFT, 5));
        hfl_read_long_extras(&streams[HFL_STREAM_LONG_EXTRAS], batch, totals, first,
                             long_literals | long_matches);
    }
}

/* What each class means. An offset is spelled as `base` plus what `mask` keeps of the next high and low
 * bytes, and is then replaced by the one `back` places before it: by itself unless the class is a repeat. */
typedef struct {
    uint32_t base[256];
    uint32_t mask[256];
    int8_t back[256];
    uint8_t low_bytes[256];
    uint8_t high_bytes[256];
} class_meanings;

#define CLASSES_4(of, c) of(c), of((c) + 1), of((c) + 2), of((c) + 3)
#define CLASSES_16(of, c)                                                                                    \
    CLASSES_4(of, c), CLASSES_4(of, (c) + 4), CLASSES_4(of, (c) + 8), CLASSES_4(of, (c) + 12)
#define CLASSES_64(of, c)                                                                                    \
    CLASSES_16(of, c), CLASSES_16(of, (c) + 16), CLASSES_16(of, (c) + 32), CLASSES_16(of, (c) + 48)
#define CLASSES(of)                                                                                          \
    { CLASSES_64(of, 0), CLASSES_64(of, 64), CLASSES_64(of, 128), CLASSES_64(of, 192) }

#define IS_FRESH(c) ((c) >= HFL_CLASS_NEAR)
#define IS_FAR(c) ((c) >= HFL_CLASS_FAR)
#define BASE(c)                                                                                              \
    (uint32_t)(1 + (IS_FAR(c) ? HFL_NEAR_OFFSETS + ((c)-HFL_CLASS_FAR) * 65536 : ((c)-HFL_CLASS_NEAR) * 256))
#define MASK(c) (IS_FAR(c) ? 0xFFFF : 0xFF)
#define BACK(c) (int8_t)(IS_FRESH(c) ? 0 : -1 - (c))

static void join_offsets(hfl_sequence_batch *batch, hfl_reader *streams, const int8_t *has_class) {
    static const class_meanings meanings = {CLASSES(BASE), CLASSES(MASK), CLASSES(BACK), CLASSES(IS_FRESH),
                                            CLASSES(IS_FAR)};
    const uint8_t *classes = streams[HFL_STREAM_CLASSES].at;
    const uint8_t *low_bytes = streams[HFL_STREAM_LOW_BYTES].at;
    const uint8_t *high_bytes = streams[HFL_STREAM_HIGH_BYTES].at;
    uint32_t *offset = batch->offsets + HFL_OFFSET_HISTORY;
    for (const int8_t *end = has_class + batch->count; has_class < end; has_class++, offset++) {
        const size_t class = *classes & (size_t)*has_class;
        classes -= *has_class;
        *offset = meanings.base[class] + (((uint32_t)*high_bytes << 8 | *low_bytes) & meanings.mask[class]);
        *offset = offset[meanings.back[class]];
        low_bytes += meanings.low_bytes[class];
        high_bytes += meanings.high_bytes[class];
    }
    streams[HFL_STREAM_CLASSES].at = classes;
    streams[HFL_STREAM_LOW_BYTES].at = low_bytes;
    streams[HFL_STREAM_HIGH_BYTES].at = high_bytes;
}

static bool join(hfl_sequence_batch *batch, hfl_batch_totals *totals,
                 hfl_reader streams[HFL_SEQUENCE_STREAMS]) {
    int8_t has_class[HFL_BATCH_SEQUENCES];
    *totals = take_fields(batch, has_class, streams[HFL_STREAM_TOKENS].at);
    join_extras(batch, totals, streams);
    join_offsets(batch, streams, has_class);
    streams[HFL_STREAM_TOKENS].at += batch->count;
    return hfl_streams_sufficed(streams);
}

void hfl_install_scalar_match(hfl_match_kernels *kernels) {
    kernels->look_up = hfl_look_up_tile;
    kernels->split = split;
    kernels->join = join;
    kernels->copy = hfl_copy_sequences;
}

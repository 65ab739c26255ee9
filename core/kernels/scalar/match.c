/* Sequences to streams and back without unpredictable branches: every optional byte is written or read,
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

/* Compilers turn the conditional operator into a branch too readily. */
HFL_INLINE uint32_t choose(bool condition, uint32_t if_true, uint32_t if_false) {
    return if_false ^ ((if_false ^ if_true) & mask_if(condition));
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

/* The stream's next byte, or 0 if the sequence has none there. */
HFL_INLINE uint32_t take(const uint8_t **at, bool present) {
    const uint32_t byte = **at & mask_if(present);
    *at += present;
    return byte;
}

static void join_lengths(hfl_sequence_batch *batch, hfl_batch_totals *totals, hfl_reader *streams) {
    const uint8_t *tokens = streams[HFL_STREAM_TOKENS].at;
    const uint8_t *literal_extras = streams[HFL_STREAM_LITERAL_EXTRAS].at;
    const uint8_t *match_extras = streams[HFL_STREAM_MATCH_EXTRAS].at;
    hfl_batch_totals sums = {0, 0};
    for (size_t i = 0; i < batch->count; i++) {
        uint32_t literals = tokens[i] & HFL_TOKEN_LITERALS_FULL;
        uint32_t length = (uint32_t)tokens[i] >> HFL_TOKEN_MATCH_SHIFT;
        literals += take(&literal_extras, literals == HFL_TOKEN_LITERALS_FULL);
        length += take(&match_extras, length == HFL_TOKEN_MATCH_FULL) + HFL_MATCH_LENGTH_MIN;
        sums.literals += batch->literal_lengths[i] = literals;
        sums.matched += batch->match_lengths[i] = length;
        if (HFL_UNLIKELY(literals == HFL_LONG_LITERALS || length == HFL_LONG_MATCH)) {
            hfl_read_long_extras(&streams[HFL_STREAM_LONG_EXTRAS], batch, &sums, i, 1);
        }
    }
    streams[HFL_STREAM_LITERAL_EXTRAS].at = literal_extras;
    streams[HFL_STREAM_MATCH_EXTRAS].at = match_extras;
    *totals = sums;
}

static void join_offsets(hfl_sequence_batch *batch, hfl_reader *streams) {
    const uint8_t *tokens = streams[HFL_STREAM_TOKENS].at;
    const uint8_t *classes = streams[HFL_STREAM_CLASSES].at;
    const uint8_t *low_bytes = streams[HFL_STREAM_LOW_BYTES].at;
    const uint8_t *high_bytes = streams[HFL_STREAM_HIGH_BYTES].at;
    uint32_t *offset = batch->offsets + HFL_OFFSET_HISTORY;
    for (size_t i = 0; i < batch->count; i++, offset++) {
        const uint32_t class = take(&classes, (tokens[i] & HFL_TOKEN_SAME_OFFSET) == 0);
        const bool fresh = class >= HFL_CLASS_NEAR;
        const bool far = class >= HFL_CLASS_FAR;
        const uint32_t near_base = (class - HFL_CLASS_NEAR) << 8;
        const uint32_t far_base = ((class - HFL_CLASS_FAR) << 16) + HFL_NEAR_OFFSETS;
        const uint32_t spelled =
            1 + choose(far, far_base, near_base) + (take(&high_bytes, far) << 8) + take(&low_bytes, fresh);
        const uint32_t repeated = *(offset - 1 - class % HFL_OFFSET_HISTORY);
        *offset = choose(fresh, spelled, repeated);
    }
    streams[HFL_STREAM_CLASSES].at = classes;
    streams[HFL_STREAM_LOW_BYTES].at = low_bytes;
    streams[HFL_STREAM_HIGH_BYTES].at = high_bytes;
}

static bool join(hfl_sequence_batch *batch, hfl_batch_totals *totals,
                 hfl_reader streams[HFL_SEQUENCE_STREAMS]) {
    join_lengths(batch, totals, streams);
    join_offsets(batch, streams);
    streams[HFL_STREAM_TOKENS].at += batch->count;
    return hfl_streams_sufficed(streams);
}

void hfl_install_scalar_match(hfl_match_kernels *kernels) {
    kernels->look_up = hfl_look_up_tile;
    kernels->split = split;
    kernels->join = join;
    kernels->copy = hfl_copy_sequences;
}

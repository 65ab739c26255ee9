/* Sequences to streams and back without unpredictable branches: every optional byte is written or read,
 * and its cursor moves only if the sequence has it. */
#define HFL_COPY_VECTOR_BYTES 16

#include "kernels/match_copy.h"
#include "kernels/match_fields.h"

enum {
    STEP = 16
};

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

/* For STEP offsets: the class in bits 16 to 23, over the high and the low byte. These loops vectorize. */
HFL_INLINE void classify(uint32_t *restrict coded, const uint32_t *restrict offsets) {
    for (size_t i = 0; i < STEP; i++) {
        const uint32_t value = offsets[i] - 1;
        const uint32_t near = ((value & 0xFF00) << 8 | (value & 0xFF)) + (HFL_CLASS_NEAR << 16);
        coded[i] = value < HFL_NEAR_OFFSETS ? near : value - HFL_NEAR_OFFSETS + (HFL_CLASS_FAR << 16);
    }
    for (uint32_t back = HFL_OFFSET_HISTORY; back > 0; back--) {
        const uint32_t *earlier = offsets - back;
        for (size_t i = 0; i < STEP; i++) {
            const uint32_t repeats = -(uint32_t)(offsets[i] == earlier[i]);
            coded[i] ^= (coded[i] ^ (back - 1) << 16) & repeats;
        }
    }
}

HFL_INLINE void split_step(hfl_writer *streams, const hfl_sequence_batch *batch, size_t first, size_t count) {
    uint32_t coded[STEP];
    classify(coded, batch->offsets + HFL_OFFSET_HISTORY + first);
    for (size_t i = 0; i < count; i++) {
        const uint32_t literals = batch->literal_lengths[first + i];
        const uint32_t length = batch->match_lengths[first + i];
        const uint32_t class = coded[i] >> 16;
        const uint32_t literal_field =
            put_length(&streams[HFL_STREAM_LITERAL_EXTRAS].at, literals, HFL_TOKEN_LITERALS_FULL);
        const uint32_t match_field = put_length(&streams[HFL_STREAM_MATCH_EXTRAS].at,
                                                length - HFL_MATCH_LENGTH_MIN, HFL_TOKEN_MATCH_FULL);
        put(&streams[HFL_STREAM_TOKENS].at, true,
            match_field << HFL_TOKEN_MATCH_SHIFT | (class == 0 ? HFL_TOKEN_SAME_OFFSET : 0U) | literal_field);
        put(&streams[HFL_STREAM_CLASSES].at, class != 0, class);
        put(&streams[HFL_STREAM_LOW_BYTES].at, class >= HFL_CLASS_NEAR, coded[i]);
        put(&streams[HFL_STREAM_HIGH_BYTES].at, class >= HFL_CLASS_FAR, coded[i] >> 8);
        if (HFL_UNLIKELY(literals >= HFL_LONG_LITERALS || length >= HFL_LONG_MATCH)) {
            hfl_write_long_extras(&streams[HFL_STREAM_LONG_EXTRAS], batch, first + i, 1);
        }
    }
}

/* Cursors in a local copy can stay in registers, since no byte that is written could be one of them. */
static void split(hfl_writer streams[HFL_SEQUENCE_STREAMS], const hfl_sequence_batch *batch) {
    hfl_writer local[HFL_SEQUENCE_STREAMS];
    memcpy(local, streams, sizeof local);
    for (size_t first = 0; first < batch->count; first += STEP) {
        split_step(local, batch, first, hfl_min(batch->count - first, STEP));
    }
    memcpy(streams, local, sizeof local);
}

/* The stream's next byte, or 0 if the sequence has none there. */
HFL_INLINE uint32_t take(const uint8_t **at, bool present) {
    const uint32_t byte = **at & -(uint32_t)present;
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
            1 + (far ? far_base : near_base) + (take(&high_bytes, far) << 8) + take(&low_bytes, fresh);
        const uint32_t repeated = *(offset - 1 - class % HFL_OFFSET_HISTORY);
        *offset = repeated ^ ((repeated ^ spelled) & -(uint32_t)fresh);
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
    *kernels = (hfl_match_kernels){split, join, hfl_copy_sequences};
}

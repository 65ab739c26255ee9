#include "model/matches/groups.h"

enum {
    /* Literals up to this many are copied by one move of this size. */
    SHORT_LITERALS = 32,
    KEPT_SEQUENCES = 4,
    /* Vector kernels split this many sequences in the time of one. */
    SPLIT_STEP = 32
};

enum {
    NOISE_SAMPLE_SIZE = 2048,
    NOISE_STREAM_MIN = 3 * NOISE_SAMPLE_SIZE,
    /* The entropy of such a sample of pure noise is about 7.91 bits a byte. */
    NOISE_BITS = NOISE_SAMPLE_SIZE * 787 / 100
};

_Static_assert((int)SHORT_LITERALS <= (int)HFL_COMPARED_BYTES, "the move stays within the content");

hfl_group_writer *hfl_group_writer_in(hfl_arena *arena, const hfl_block_encoder *blocks) {
    const size_t content_max = hfl_arena_fit(arena, HFL_MATCHES_SIZE_MAX);
    const size_t stream_room = hfl_group_stream_max(content_max) + HFL_BATCH_STREAM_BYTES;
    hfl_group_writer *groups = hfl_arena_take(arena, sizeof *groups);
    uint8_t *literals = hfl_arena_take(arena, hfl_group_literals_max(content_max) + SHORT_LITERALS);
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        uint8_t *bytes = hfl_arena_take(arena, stream_room);
        if (groups != NULL) {
            groups->stream_bytes[stream] = bytes;
            groups->streams[stream] = hfl_writer_over(bytes, stream_room);
        }
    }
    if (groups != NULL) {
        groups->blocks = blocks;
        groups->literals = literals;
    }
    return groups;
}

static void open_group(hfl_group_writer *groups) {
    groups->literal_count = 0;
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        groups->streams[stream].at = groups->stream_bytes[stream];
    }
}

static size_t stream_size(const hfl_group_writer *groups, size_t stream) {
    return (size_t)(groups->streams[stream].at - groups->stream_bytes[stream]);
}

static void write_stream(const hfl_group_writer *groups, const uint8_t *bytes, size_t size,
                         hfl_favour favour) {
    hfl_write_varint(&groups->out->fields, size);
    hfl_stream_encode(groups->blocks, groups->out, bytes, size, favour);
}

/* On most data the lower bytes of the offsets are noise, which a sample shows in less time than counting all.
 */
static bool is_noise(const hfl_kernels *kernels, const uint8_t *bytes, size_t size) {
    if (size < NOISE_STREAM_MIN) {
        return false;
    }
    uint32_t counts[HFL_SYMBOLS] = {0};
    const size_t step = size / NOISE_SAMPLE_SIZE;
    for (size_t i = 0; i < NOISE_SAMPLE_SIZE; i++) {
        counts[bytes[i * step]]++;
    }
    return kernels->entropy.entropy_cost(counts) >> HFL_COST_SHIFT >= NOISE_BITS;
}

/* These have short codes, which need all their marks to decode quickly. */
static void write_sequence_stream(const hfl_group_writer *groups, size_t stream) {
    const uint8_t *bytes = groups->stream_bytes[stream];
    const size_t size = stream_size(groups, stream);
    if (stream < HFL_STREAM_LOW_BYTES || !is_noise(groups->blocks->kernels, bytes, size)) {
        write_stream(groups, bytes, size, HFL_FAVOUR_SPEED);
        return;
    }
    hfl_write_varint(&groups->out->fields, size);
    uint8_t *stored = hfl_stream_reserve_stored(groups->out, size);
    if (stored != NULL) {
        memcpy(stored, bytes, size);
    }
}

/* Writes the literals and the streams as one group, and opens the next. */
static void close_group(hfl_group_writer *groups) {
    if (groups->literal_count == 0 && stream_size(groups, HFL_STREAM_TOKENS) == 0) {
        return;
    }
    write_stream(groups, groups->literals, groups->literal_count, groups->literals_favour);
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        write_sequence_stream(groups, stream);
    }
    open_group(groups);
}

void hfl_groups_start(hfl_group_writer *groups, hfl_sections_writer *out, const uint8_t *content,
                      hfl_favour literals_favour) {
    groups->literals_favour = literals_favour;
    groups->out = out;
    groups->unwritten = content;
    hfl_batch_start(&groups->batch);
    open_group(groups);
}

/* Ends as many groups with the next `count` literals as they fill. Returns how many are left, which fit. */
static size_t fill_groups(hfl_group_writer *groups, size_t count) {
    while (count > HFL_GROUP_LITERALS_MAX - groups->literal_count) {
        const size_t taken = HFL_GROUP_LITERALS_MAX - groups->literal_count;
        memcpy(groups->literals + groups->literal_count, groups->unwritten, taken);
        groups->literal_count += taken;
        groups->unwritten += taken;
        count -= taken;
        close_group(groups);
    }
    return count;
}

/* Takes the literals of the batch's first `count` sequences while they fit, and returns of how many. */
static size_t take_literals(hfl_group_writer *groups, size_t count) {
    const hfl_sequence_batch *batch = &groups->batch;
    const uint8_t *from = groups->unwritten;
    uint8_t *literals = groups->literals;
    size_t held = groups->literal_count;
    size_t taken = 0;
    for (; taken < count; taken++) {
        const size_t length = batch->literal_lengths[taken];
        if (HFL_UNLIKELY(held + length > HFL_GROUP_LITERALS_MAX)) {
            break;
        }
        memcpy(literals + held, from, SHORT_LITERALS);
        if (HFL_UNLIKELY(length > SHORT_LITERALS)) {
            memcpy(literals + held, from, length);
        }
        held += length;
        from += length + batch->match_lengths[taken];
    }
    groups->unwritten = from;
    groups->literal_count = held;
    return taken;
}

/* Moves the batch's first `count` sequences to the streams. A group closes when another batch might not fit;
 * only the varints can outnumber the tokens. */
static void split_sequences(hfl_group_writer *groups, size_t count) {
    hfl_sequence_batch *batch = &groups->batch;
    const size_t left = batch->count - count;
    batch->count = count;
    groups->blocks->kernels->match.split(groups->streams, batch);
    memmove(batch->literal_lengths, batch->literal_lengths + count, left * sizeof(uint32_t));
    memmove(batch->match_lengths, batch->match_lengths + count, left * sizeof(uint32_t));
    memmove(batch->offsets, batch->offsets + count, (HFL_OFFSET_HISTORY + left) * sizeof(uint32_t));
    batch->count = left;
    if (stream_size(groups, HFL_STREAM_TOKENS) + HFL_BATCH_SEQUENCES > HFL_GROUP_STREAM_MAX ||
        stream_size(groups, HFL_STREAM_LONG_EXTRAS) + HFL_BATCH_STREAM_BYTES > HFL_GROUP_STREAM_MAX) {
        close_group(groups);
    }
}

static void write_sequences(hfl_group_writer *groups, size_t count) {
    uint32_t *first_literals = groups->batch.literal_lengths;
    while (count > 0) {
        *first_literals = (uint32_t)fill_groups(groups, *first_literals);
        const size_t taken = take_literals(groups, count);
        split_sequences(groups, taken);
        count -= taken;
    }
}

void hfl_groups_write_batch(hfl_group_writer *groups) {
    write_sequences(groups, (groups->batch.count - KEPT_SEQUENCES) / SPLIT_STEP * SPLIT_STEP);
}

void hfl_groups_finish(hfl_group_writer *groups, const uint8_t *end) {
    write_sequences(groups, groups->batch.count);
    const size_t left = fill_groups(groups, (size_t)(end - groups->unwritten));
    memcpy(groups->literals + groups->literal_count, groups->unwritten, left);
    groups->literal_count += left;
    groups->unwritten = end;
    close_group(groups);
}

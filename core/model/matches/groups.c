#include "model/matches/groups.h"

hfl_group_writer *hfl_group_writer_in(hfl_arena *arena, const hfl_block_encoder *blocks) {
    const size_t content_max = hfl_arena_fit(arena, HFL_MATCHES_SIZE_MAX);
    const size_t stream_room = hfl_group_stream_max(content_max) + HFL_BATCH_STREAM_BYTES;
    hfl_group_writer *groups = hfl_arena_take(arena, sizeof *groups);
    uint8_t *literals = hfl_arena_take(arena, hfl_group_literals_max(content_max) + HFL_SHORT_LITERALS);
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

static void empty_batch(hfl_group_writer *groups) {
    groups->blocks->kernels->match.split(groups->streams, &groups->batch);
    hfl_batch_advance(&groups->batch);
}

/* Writes all that is held as one group, and opens the next. */
static void close_group(hfl_group_writer *groups) {
    empty_batch(groups);
    if (groups->literal_count == 0 && stream_size(groups, HFL_STREAM_TOKENS) == 0) {
        return;
    }
    /* Literals drift with the content, so closely placed block boundaries pay. The other streams have short
     * codes, which need all their marks to decode quickly. */
    write_stream(groups, groups->literals, groups->literal_count, HFL_FAVOUR_SIZE);
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        write_stream(groups, groups->stream_bytes[stream], stream_size(groups, stream), HFL_FAVOUR_SPEED);
    }
    open_group(groups);
}

void hfl_groups_start(hfl_group_writer *groups, hfl_sections_writer *out) {
    groups->out = out;
    hfl_batch_start(&groups->batch);
    open_group(groups);
}

size_t hfl_groups_add_literals(hfl_group_writer *groups, const uint8_t *literals, size_t count) {
    for (;;) {
        const size_t taken = hfl_min(count, HFL_GROUP_LITERALS_MAX - groups->literal_count);
        memcpy(groups->literals + groups->literal_count, literals, taken);
        groups->literal_count += taken;
        if (taken == count) {
            return taken;
        }
        close_group(groups);
        literals += taken;
        count -= taken;
    }
}

/* A group closes when another batch might not fit. Only the varints can outnumber the tokens. */
void hfl_groups_split_batch(hfl_group_writer *groups) {
    empty_batch(groups);
    if (stream_size(groups, HFL_STREAM_TOKENS) + HFL_BATCH_SEQUENCES > HFL_GROUP_STREAM_MAX ||
        stream_size(groups, HFL_STREAM_LONG_EXTRAS) + HFL_BATCH_STREAM_BYTES > HFL_GROUP_STREAM_MAX) {
        close_group(groups);
    }
}

void hfl_groups_finish(hfl_group_writer *groups, const uint8_t *literals, size_t count) {
    hfl_groups_add_literals(groups, literals, count);
    close_group(groups);
}

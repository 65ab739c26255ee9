/* The match kernels, on batches that no parser would write as well as on ordinary ones. */
#include "checker/checker.h"

/* Each stream gets a slot, in one buffer whose end is as near as the kernels allow. */
enum {
    SLOT = HFL_BATCH_STREAM_BYTES,
    SLOTS_SIZE = HFL_SEQUENCE_STREAMS * SLOT
};

enum {
    EXPECTED,
    ACTUAL,
    LITERALS
};

enum {
    CASES = 150,
    CHUNK_SIZE_MAX = 1 << 23,
    COPIED_LENGTH_MAX = 700
};

/* Mostly up to `usual`; now and then next to where another field begins, or anything up to `max`. */
static uint32_t draw(checker *check, size_t usual, size_t max) {
    static const uint32_t edges[] = {
        3, 16, 32, 64, 128, 258, 288, 416, HFL_NEAR_OFFSETS, HFL_NEAR_OFFSETS + 65536};
    const size_t edge =
        edges[checker_below(check, sizeof edges / sizeof *edges)] + checker_below(check, 5) - 2;
    const size_t kind = checker_below(check, 16);
    const size_t value = kind == 0   ? edge
                         : kind == 1 ? checker_size(check, max)
                                     : checker_below(check, usual + 1);
    return (uint32_t)hfl_min(value, max);
}

static void draw_batch(checker *check, hfl_sequence_batch *batch, size_t length_max) {
    const size_t usual_literals = checker_size(check, 40);
    const size_t usual_length = checker_size(check, 300);
    const size_t usual_offset = checker_size(check, CHUNK_SIZE_MAX);
    const size_t repeat_share = checker_below(check, 9);
    const size_t repeat_depth = checker_size(check, HFL_OFFSET_HISTORY + 2);
    checker_fill(check, (uint8_t *)batch, sizeof *batch);
    batch->count = checker_below(check, 2) ? HFL_BATCH_SEQUENCES : checker_size(check, HFL_BATCH_SEQUENCES);
    for (size_t i = 0; i < batch->count; i++) {
        batch->literal_lengths[i] = draw(check, usual_literals, length_max);
        batch->match_lengths[i] =
            (uint32_t)hfl_max(draw(check, usual_length, length_max), HFL_MATCH_LENGTH_MIN);
    }
    for (size_t i = 0; i < HFL_OFFSET_HISTORY + batch->count; i++) {
        const size_t back = 1 + checker_below(check, repeat_depth);
        const bool repeats = back <= i && checker_below(check, 8) < repeat_share;
        batch->offsets[i] =
            repeats ? batch->offsets[i - back] : 1 + draw(check, usual_offset, CHUNK_SIZE_MAX - 1);
    }
}

static bool same_batch(const hfl_sequence_batch *a, const hfl_sequence_batch *b) {
    const size_t size = a->count * sizeof(uint32_t);
    return a->count == b->count && memcmp(a->literal_lengths, b->literal_lengths, size) == 0 &&
           memcmp(a->match_lengths, b->match_lengths, size) == 0 &&
           memcmp(a->offsets, b->offsets, size + HFL_OFFSET_HISTORY * sizeof(uint32_t)) == 0;
}

typedef struct {
    uint8_t *slots;
    size_t sizes[HFL_SEQUENCE_STREAMS];
} stream_set;

static stream_set split_with(const hfl_kernels *kernels, uint8_t *slots, const hfl_sequence_batch *batch) {
    hfl_writer streams[HFL_SEQUENCE_STREAMS];
    for (size_t i = 0; i < HFL_SEQUENCE_STREAMS; i++) {
        streams[i] = hfl_writer_over(slots + i * SLOT, SLOT);
    }
    kernels->match.split(streams, batch);
    stream_set made = {.slots = slots};
    for (size_t i = 0; i < HFL_SEQUENCE_STREAMS; i++) {
        made.sizes[i] = SLOT - hfl_writer_room(&streams[i]);
    }
    return made;
}

static stream_set compare_split(checker *check, const hfl_sequence_batch *batch) {
    const stream_set expected =
        split_with(check->reference, checker_buffer(check, EXPECTED, SLOTS_SIZE + SLOT), batch);
    const stream_set actual = split_with(check->candidate, checker_buffer(check, ACTUAL, SLOTS_SIZE), batch);
    for (size_t i = 0; i < HFL_SEQUENCE_STREAMS; i++) {
        checker_expect(check,
                       actual.sizes[i] == expected.sizes[i] &&
                           memcmp(actual.slots + i * SLOT, expected.slots + i * SLOT, actual.sizes[i]) == 0,
                       "stream %zu of %zu sequences", i, batch->count);
    }
    return expected;
}

typedef struct {
    hfl_sequence_batch batch;
    hfl_batch_totals totals;
    size_t left[HFL_SEQUENCE_STREAMS];
} joined;

/* Takes only the count and the history from `like`. */
static bool join_with(const hfl_kernels *kernels, joined *result, const stream_set *source,
                      const hfl_sequence_batch *like) {
    memset(result, 0xA5, sizeof *result);
    memcpy(result->batch.offsets, like->offsets, HFL_OFFSET_HISTORY * sizeof(uint32_t));
    result->batch.count = like->count;
    hfl_reader streams[HFL_SEQUENCE_STREAMS];
    for (size_t i = 0; i < HFL_SEQUENCE_STREAMS; i++) {
        streams[i] = hfl_reader_over(source->slots + i * SLOT, source->sizes[i]);
    }
    const bool accepted = kernels->match.join(&result->batch, &result->totals, streams);
    for (size_t i = 0; i < HFL_SEQUENCE_STREAMS; i++) {
        result->left[i] = hfl_reader_left(&streams[i]);
    }
    return accepted;
}

/* Returns whether the candidate got `original` back. */
static bool compare_join(checker *check, const stream_set *source, const hfl_sequence_batch *original) {
    joined expected;
    joined actual;
    const bool verdict = join_with(check->reference, &expected, source, original);
    const bool accepted = join_with(check->candidate, &actual, source, original);
    const bool equal = same_batch(&actual.batch, &expected.batch) &&
                       actual.totals.literals == expected.totals.literals &&
                       actual.totals.matched == expected.totals.matched &&
                       memcmp(actual.left, expected.left, sizeof actual.left) == 0;
    checker_expect(check, accepted == verdict && (equal || !verdict), "joining %zu sequences",
                   original->count);
    return accepted && same_batch(&actual.batch, original);
}

/* Changes a byte or the size of one stream, or makes noise of it. */
static void damage(checker *check, stream_set *source) {
    const size_t stream = checker_below(check, HFL_SEQUENCE_STREAMS);
    uint8_t *bytes = source->slots + stream * SLOT;
    size_t *size = &source->sizes[stream];
    switch (checker_below(check, 4)) {
    case 0:
        bytes[checker_below(check, hfl_max(*size, 1))] = (uint8_t)checker_below(check, 256);
        break;
    case 1:
        *size -= hfl_min(*size, checker_size(check, 20));
        break;
    default:
        *size = SLOT;
        checker_fill(check, bytes, SLOT);
    }
}

static void compare_streams(checker *check) {
    hfl_sequence_batch batch;
    draw_batch(check, &batch, CHUNK_SIZE_MAX);
    stream_set source = compare_split(check, &batch);
    checker_expect(check, compare_join(check, &source, &batch), "restoring %zu sequences", batch.count);
    for (unsigned round = 0; round < 4; round++) {
        damage(check, &source);
        compare_join(check, &source, &batch);
    }
}

/* Brings each offset inside the content; that of sequence `faulty`, if there is one, just outside it. */
static hfl_batch_totals fit_offsets(hfl_sequence_batch *batch, size_t start, size_t faulty) {
    hfl_batch_totals totals = {0, 0};
    for (size_t i = 0; i < batch->count; i++) {
        totals.literals += batch->literal_lengths[i];
        const size_t position = start + (size_t)(totals.literals + totals.matched);
        uint32_t *offset = &batch->offsets[HFL_OFFSET_HISTORY + i];
        *offset = (uint32_t)(i == faulty ? position + 1 : hfl_min(*offset, position));
        totals.matched += batch->match_lengths[i];
    }
    return totals;
}

static void compare_copy(checker *check) {
    hfl_sequence_batch batch;
    draw_batch(check, &batch, checker_size(check, COPIED_LENGTH_MAX));
    const size_t start = checker_size(check, 40000);
    const size_t faulty = checker_below(check, 4 * batch.count);
    const hfl_batch_totals totals = fit_offsets(&batch, start, faulty);
    const size_t end = start + (size_t)(totals.literals + totals.matched);
    const size_t size = end + checker_size(check, 300) - 1;

    uint8_t *literals = checker_buffer(check, LITERALS, (size_t)totals.literals + HFL_LITERALS_MARGIN);
    const hfl_match_window expected = {checker_buffer(check, EXPECTED, size), start, size};
    const hfl_match_window actual = {checker_buffer(check, ACTUAL, size), start, size};
    checker_fill(check, literals, (size_t)totals.literals + HFL_LITERALS_MARGIN);
    checker_fill(check, expected.content, start);
    memcpy(actual.content, expected.content, start);

    const bool valid = faulty >= batch.count;
    checker_expect(check,
                   check->reference->match.copy(&expected, literals, &batch, &totals) == valid &&
                       check->candidate->match.copy(&actual, literals, &batch, &totals) == valid &&
                       (!valid || memcmp(actual.content, expected.content, end) == 0),
                   "copying %zu sequences to bytes %zu to %zu of %zu", batch.count, start, end, size);
}

enum {
    LOOK_UP_TABLES_MAX = 3,
    SLOT_BITS_MAX = 12,
    KEY_BYTES_MAX = 70,
    TILES = 4
};

/* A few tiles with gaps between them, the last of which ends as near the end of the content as it may. */
static void compare_look_up(checker *check) {
    const size_t table_count = checker_size(check, LOOK_UP_TABLES_MAX);
    static uint32_t entries[2][LOOK_UP_TABLES_MAX][1 << SLOT_BITS_MAX];
    hfl_match_table tables[2][LOOK_UP_TABLES_MAX];
    size_t margin = 0;
    memset(entries, 0, sizeof entries);
    for (size_t i = 0; i < table_count; i++) {
        const size_t key_bytes = HFL_KEY_BYTES_MIN - 1 + checker_size(check, KEY_BYTES_MAX);
        tables[EXPECTED][i] =
            (hfl_match_table){entries[EXPECTED][i], (unsigned)checker_size(check, SLOT_BITS_MAX),
                              (unsigned)key_bytes, checker_below(check, 2) == 0};
        tables[ACTUAL][i] = tables[EXPECTED][i];
        tables[ACTUAL][i].entries = entries[ACTUAL][i];
        margin = hfl_max(margin, key_bytes - 1 + HFL_KEY_MARGIN);
    }
    size_t firsts[TILES];
    size_t counts[TILES];
    size_t end = 0;
    for (size_t i = 0; i < TILES; i++) {
        firsts[i] = end + checker_size(check, 100);
        counts[i] = HFL_TILE_STEP * checker_size(check, HFL_TILE_POSITIONS / HFL_TILE_STEP);
        end = firsts[i] + counts[i];
    }
    uint8_t *content = checker_buffer(check, LITERALS, end + margin);
    checker_fill(check, content, end + margin);
    for (size_t period = checker_size(check, end), i = period; i < end; i++) {
        content[i] = checker_below(check, 50) == 0 ? content[i] : content[i - period];
    }
    for (size_t i = 0; i < TILES; i++) {
        hfl_tile expected;
        hfl_tile actual;
        check->reference->match.look_up(&expected, tables[EXPECTED], table_count, content, firsts[i],
                                        counts[i]);
        check->candidate->match.look_up(&actual, tables[ACTUAL], table_count, content, firsts[i], counts[i]);
        checker_expect(check,
                       memcmp(actual.offsets, expected.offsets, counts[i] * sizeof(uint32_t)) == 0 &&
                           memcmp(actual.marks, expected.marks, counts[i] / 8) == 0 &&
                           memcmp(entries[ACTUAL], entries[EXPECTED], sizeof entries[ACTUAL]) == 0,
                       "looking up %zu positions from %zu in %zu tables", counts[i], firsts[i], table_count);
    }
}

typedef struct {
    hfl_sequence_batch batch;
    hfl_parse parse;
    size_t position;
} parsed;

/* Fills a batch with tiles, and skims after each if `usual_length` is not 0. */
static void parse_with(const hfl_match_kernels *kernels, parsed *result, const hfl_parse *start,
                       size_t key_bytes, size_t breadth, size_t usual_length) {
    static uint32_t entries[1 << SLOT_BITS_MAX];
    memset(entries, 0, sizeof entries);
    const hfl_match_table table = {entries, SLOT_BITS_MAX, (unsigned)key_bytes, breadth == 1};
    const size_t limit =
        start->size - hfl_max(HFL_PARSER_MARGIN, key_bytes + HFL_TILE_STEP - 1 + HFL_KEY_MARGIN);
    hfl_batch_start(&result->batch);
    result->parse = *start;
    result->parse.batch = &result->batch;
    size_t position = 1;
    while (position < limit && result->batch.count + HFL_TILE_SEQUENCES <= HFL_BATCH_SEQUENCES) {
        const size_t count = hfl_min(limit - position, HFL_TILE_POSITIONS);
        hfl_tile tile;
        kernels->look_up(&tile, &table, 1, start->content, position, hfl_round_up(count, HFL_TILE_STEP));
        kernels->parse(&result->parse, &tile, position, count, breadth);
        position = hfl_max(position + count, result->parse.anchor);
        if (usual_length != 0) {
            position = kernels->skim(&result->parse, &table, position, limit, usual_length);
        }
    }
    result->position = position;
}

/* Whether the sequences lead up to the anchor, and each match is one. */
static bool describes_content(const parsed *result) {
    const uint8_t *content = result->parse.content;
    size_t position = 0;
    for (size_t i = 0; i < result->batch.count; i++) {
        const size_t offset = result->batch.offsets[HFL_OFFSET_HISTORY + i];
        const size_t length = result->batch.match_lengths[i];
        position += result->batch.literal_lengths[i];
        if (offset == 0 || offset > position || length < 3 || position + length > result->parse.size ||
            memcmp(content + position, content + position - offset, length) != 0) {
            return false;
        }
        position += length;
    }
    return position == result->parse.anchor;
}

/* The content is pieces of itself, near and far, between a few fresh bytes. */
static void compare_parse(checker *check) {
    const size_t size = 100 + checker_size(check, 6000);
    const size_t usual_piece = checker_size(check, 200);
    uint8_t *content = checker_buffer(check, LITERALS, size);
    checker_fill(check, content, size);
    for (size_t at = 1, offset = 1; at < size; at += checker_below(check, 4)) {
        offset = checker_below(check, 3) == 0 ? offset : checker_size(check, at);
        for (const size_t end = hfl_min(at + 1 + draw(check, usual_piece, 2000), size); at < end; at++) {
            content[at] = content[at - offset];
        }
    }
    const hfl_parse start = {.content = content,
                             .size = size,
                             .recent = {{1, 1, 1}},
                             .literal_cost = 14 + checker_below(check, 21)};
    const size_t key_bytes = HFL_KEY_BYTES_MIN + checker_below(check, 8);
    const size_t breadth = 1 + checker_below(check, HFL_RECENT_OFFSETS);
    const size_t usual_length = checker_below(check, 2) * checker_size(check, 60);
    parsed expected;
    parsed actual;
    parse_with(&check->reference->match, &expected, &start, key_bytes, breadth, usual_length);
    parse_with(&check->candidate->match, &actual, &start, key_bytes, breadth, usual_length);
    checker_expect(check,
                   same_batch(&actual.batch, &expected.batch) && actual.position == expected.position &&
                       describes_content(&actual),
                   "parsing %zu bytes at breadth %zu", size, breadth);
}

void check_match(checker *check) {
    for (unsigned round = 0; round < CASES * check->effort; round++) {
        compare_look_up(check);
        compare_parse(check);
        compare_streams(check);
        compare_copy(check);
    }
}

#include "sorting/streams.h"

#include "corpus/random.h"

size_t last_reserved;

static void fill_fibonacci(uint8_t *text, size_t size) {
    memcpy(text, "ab", hfl_min(size, 2));
    for (size_t shorter = 1, longer = 2; longer < size; shorter = longer - shorter) {
        memcpy(text + longer, text, hfl_min(shorter, size - longer));
        longer += shorter;
    }
}

static uint64_t next_byte(const uint8_t *text, size_t size, size_t i, text_kind kind, uint64_t noise) {
    const size_t period = 2 + size % 7;
    switch (kind) {
    case TEXT_RUN:
        return size % 2 * UINT8_MAX;
    case TEXT_PERIOD:
        return i < period ? noise % 256 : text[i - period];
    case TEXT_THUE_MORSE:
        return hfl_count_ones((uint32_t)i) % 2;
    case TEXT_LONG_RUNS:
        return i == 0 || noise % 150 == 0 ? noise / 256 % 5 : text[i - 1];
    case TEXT_TWO_LETTERS:
        return noise % 2 * UINT8_MAX;
    case TEXT_ZIGZAG:
        return noise % 128 + (i + 1) % 2 * 128;
    case TEXT_PERIOD_IN_NOISE:
        return i < period || i > size / 4 ? noise % 256 : text[i - period];
    case TEXT_FEW_WORDS:
        return i > 0 && noise % 2 == 0 ? text[i - 1] : noise / 2 % 4 * 85;
    default:
        return noise % 256;
    }
}

void fill_text(uint8_t *text, size_t size, text_kind kind) {
    if (kind == TEXT_FIBONACCI) {
        fill_fibonacci(text, size);
        return;
    }
    corpus_random random = {size};
    for (size_t i = 0; i < size; i++) {
        text[i] = (uint8_t)next_byte(text, size, i, kind, corpus_random_next(&random));
    }
}

uint8_t *fenced(guarded_region *region, size_t size) {
    if (size > region->size || region->start == NULL) {
        if (region->start != NULL) {
            guarded_unmap(*region);
        }
        *region = guarded_map(2 * size + 1);
    }
    return guarded_place(*region, size, GUARD_AFTER);
}

const hfl_kernels *kernels_named(const char *name) {
    const hfl_kernels *kernels = NULL;
    return hfl_kernels_select(name, &kernels) == HFL_OK ? kernels : NULL;
}

static hfl_sorting_encoder *lay_out(hfl_arena *arena, hfl_block_encoder *blocks, const hfl_kernels *kernels) {
    *blocks = hfl_block_encoder_in(arena, kernels);
    return hfl_sorting_encoder_in(arena, blocks);
}

sorted_stream encode_sorted(const hfl_kernels *kernels, const uint8_t *src, size_t size) {
    static guarded_region memory;
    static guarded_region output;
    hfl_block_encoder blocks;
    hfl_arena arena = {.content_max = size};
    assert_null(lay_out(&arena, &blocks, kernels));
    arena = (hfl_arena){.base = fenced(&memory, arena.used), .content_max = size};

    const size_t room = 2 * size + 1024;
    uint8_t *bulk = fenced(&output, 2 * room);
    hfl_sections_writer out = {hfl_writer_over(bulk, room), hfl_writer_over(bulk + room, room)};
    hfl_sorting_encode(lay_out(&arena, &blocks, kernels), &out, src, size);
    assert_false(hfl_sections_overflowed(&out));
    const size_t bulk_size = (size_t)(out.bulk.at - bulk);
    const size_t fields_size = room - hfl_writer_room(&out.fields);
    memmove(out.bulk.at, bulk + room, fields_size);
    return (sorted_stream){bulk, bulk_size, bulk_size + fields_size};
}

/* The decoder needs only the alignment of a word, so the guard page can come that close. */
static void *reserve_fenced(void *region, size_t size) {
    last_reserved = size;
    return fenced(region, hfl_round_up(size, sizeof(uint32_t)));
}

hfl_status decode_sorted(const hfl_kernels *kernels, sorted_stream stream, size_t size,
                         const uint8_t **content) {
    static guarded_region memory;
    static guarded_region workspace;
    static guarded_region input;
    static guarded_region output;
    hfl_arena arena = {.content_max = size};
    hfl_block_decoder_in(&arena, kernels);
    arena = (hfl_arena){.base = fenced(&memory, arena.used), .content_max = size};
    const hfl_block_decoder blocks = hfl_block_decoder_in(&arena, kernels);

    const uint8_t *bulk = memcpy(fenced(&input, stream.size), stream.bytes, stream.size);
    hfl_sections_reader in = {hfl_reader_over(bulk, stream.bulk_size),
                              hfl_reader_over(bulk + stream.bulk_size, stream.size - stream.bulk_size),
                              bulk + stream.size};
    uint8_t *dst = fenced(&output, size);
    *content = dst;
    const hfl_status status =
        hfl_sorting_decode(&blocks, (hfl_workspace){reserve_fenced, &workspace}, &in, dst, size);
    const bool used_up = hfl_reader_left(&in.bulk) + hfl_reader_left(&in.fields) == 0;
    return status == HFL_OK && !used_up ? HFL_ERROR_CORRUPT : status;
}

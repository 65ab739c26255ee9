#include "matches/chunks.h"

#include "support/guarded.h"

static size_t lay_out(chunk_coder *coder, uint8_t *memory, const hfl_kernels *kernels, int level) {
    hfl_chunk_settings settings = {.level = level};
    assert_int_equal(hfl_filter_choice_parse(&settings.filter, "auto"), HFL_OK);
    hfl_arena arena = {memory, 0};
    coder->block_encoder = hfl_block_encoder_in(&arena, kernels);
    coder->block_decoder = hfl_block_decoder_in(&arena, kernels);
    coder->encoder = hfl_chunk_encoder_in(&arena, &coder->block_encoder, &settings);
    coder->decoder = hfl_chunk_decoder_in(&arena, &coder->block_decoder);
    return arena.used;
}

chunk_coder *new_chunk_coder(int level, uint8_t dirt) {
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    chunk_coder *coder = (chunk_coder *)blank(sizeof *coder).bytes;
    const blob memory = blank(lay_out(coder, NULL, kernels, level) + HFL_ALIGNMENT);
    memset(memory.bytes, dirt, memory.size);
    lay_out(coder, memory.bytes + -(uintptr_t)memory.bytes % HFL_ALIGNMENT, kernels, level);
    return coder;
}

payload encoded(const chunk_coder *coder, blob content) {
    payload coded = {.bytes = blank(hfl_compress_bound(content.size) + 1024)};
    assert_true(hfl_chunk_encode(coder->encoder, coded.bytes.bytes, coded.bytes.size, &coded.layout,
                                 content.bytes, content.size));
    coded.bytes.size = coded.layout.bulk_size + coded.layout.fields_size;
    return coded;
}

static size_t lay_out_decoder(chunk_coder *coder, uint8_t *memory, const hfl_kernels *kernels) {
    hfl_arena arena = {memory, 0};
    coder->block_decoder = hfl_block_decoder_in(&arena, kernels);
    coder->decoder = hfl_chunk_decoder_in(&arena, &coder->block_decoder);
    return arena.used;
}

/* The decoder's memory ends at a guard page too, and its scratch for streams comes last in it. */
static hfl_status decode_with(const hfl_kernels *kernels, payload coded, uint8_t *content, size_t size) {
    chunk_coder coder;
    const size_t memory_size = lay_out_decoder(&coder, NULL, kernels);
    const guarded_region memory = guarded_map(memory_size);
    const guarded_region input = guarded_map(coded.bytes.size);
    lay_out_decoder(&coder, guarded_place(memory, memory_size, GUARD_AFTER), kernels);
    const hfl_status status = hfl_chunk_decode(
        coder.decoder, content, size, guarded_copy(input, coded.bytes.bytes, coded.bytes.size, GUARD_AFTER),
        &coded.layout, NULL);
    guarded_unmap(input);
    guarded_unmap(memory);
    return status;
}

hfl_status decode_everywhere(payload coded, blob room) {
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select("reference", &kernels), HFL_OK);
    const hfl_status verdict = decode_with(kernels, coded, room.bytes, room.size);

    const guarded_region output = guarded_map(room.size);
    for (size_t set = 1; hfl_kernel_name(set) != NULL; set++) {
        if (hfl_kernels_select(hfl_kernel_name(set), &kernels) != HFL_OK) {
            continue;
        }
        for (guard_side side = GUARD_BEFORE; side <= GUARD_AFTER; side++) {
            uint8_t *content = memset(guarded_place(output, room.size, side), 0xA5, room.size);
            assert_int_equal(decode_with(kernels, coded, content, room.size), verdict);
            assert_true(verdict != HFL_OK || memcmp(content, room.bytes, room.size) == 0);
        }
    }
    guarded_unmap(output);
    return verdict;
}

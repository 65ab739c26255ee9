#include "matches/chunks.h"

#include "support/guarded.h"

static const hfl_kernels *default_kernels(void) {
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    return kernels;
}

static uint8_t *dirty_memory(size_t size, uint8_t dirt) {
    const blob memory = blank(size + HFL_ALIGNMENT);
    memset(memory.bytes, dirt, memory.size);
    return memory.bytes + -(uintptr_t)memory.bytes % HFL_ALIGNMENT;
}

chunk_codec *new_chunk_codec(int level, uint8_t dirt) {
    chunk_codec *coder = (chunk_codec *)blank(sizeof *coder).bytes;
    const size_t size = chunk_codec_in(coder, NULL, default_kernels(), level);
    chunk_codec_in(coder, dirty_memory(size, dirt), default_kernels(), level);
    return coder;
}

payload encoded(const chunk_codec *coder, blob content) {
    payload coded = {.bytes = blank(hfl_compress_bound(content.size) + 1024)};
    assert_true(hfl_chunk_encode(coder->encoder, coded.bytes.bytes, coded.bytes.size, &coded.layout,
                                 content.bytes, content.size));
    coded.bytes.size = coded.layout.bulk_size + coded.layout.fields_size;
    return coded;
}

static size_t match_coder_in(match_coder *coder, uint8_t *memory) {
    hfl_arena arena = {.base = memory};
    coder->blocks = hfl_block_encoder_in(&arena, default_kernels());
    coder->encoder = hfl_matches_encoder_in(&arena, &coder->blocks, coder->level);
    return arena.used;
}

match_coder *new_match_coder(int level, uint8_t dirt) {
    match_coder *coder = (match_coder *)blank(sizeof *coder).bytes;
    coder->level = level;
    match_coder_in(coder, dirty_memory(match_coder_in(coder, NULL), dirt));
    return coder;
}

payload matched(const match_coder *coder, blob content) {
    const blob bulk = blank(2 * content.size + 1024);
    const blob fields = blank(content.size / 8 + 1024);
    hfl_sections_writer out = {hfl_writer_over(bulk.bytes, bulk.size),
                               hfl_writer_over(fields.bytes, fields.size)};
    hfl_write_byte(&out.fields, HFL_MODEL_MATCHES);
    hfl_matches_encode(coder->encoder, &out, content.bytes, content.size, coder->level);
    const hfl_payload_layout layout = {(size_t)(out.bulk.at - bulk.bytes),
                                       (size_t)(out.fields.at - fields.bytes), true};
    hfl_write_bytes(&out.bulk, fields.bytes, layout.fields_size);
    assert_false(hfl_sections_overflowed(&out));
    return (payload){slice(bulk, 0, layout.bulk_size + layout.fields_size), layout};
}

/* The decoder's memory ends at a guard page too, and its scratch for streams comes last in it. */
static hfl_status decode_with(const hfl_kernels *kernels, payload coded, uint8_t *content, size_t size) {
    chunk_codec coder;
    const size_t memory_size = chunk_decoder_in(&coder, NULL, kernels);
    const guarded_region memory = guarded_map(memory_size);
    const guarded_region input = guarded_map(coded.bytes.size);
    chunk_decoder_in(&coder, guarded_place(memory, memory_size, GUARD_AFTER), kernels);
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

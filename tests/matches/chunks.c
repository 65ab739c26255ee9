#include "matches/chunks.h"

#include "support/guarded.h"

chunk_codec *new_chunk_codec(int level, uint8_t dirt) {
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    chunk_codec *coder = (chunk_codec *)blank(sizeof *coder).bytes;
    const blob memory = blank(chunk_codec_in(coder, NULL, kernels, level) + HFL_ALIGNMENT);
    memset(memory.bytes, dirt, memory.size);
    chunk_codec_in(coder, memory.bytes + -(uintptr_t)memory.bytes % HFL_ALIGNMENT, kernels, level);
    return coder;
}

payload encoded(const chunk_codec *coder, blob content) {
    payload coded = {.bytes = blank(hfl_compress_bound(content.size) + 1024)};
    assert_true(hfl_chunk_encode(coder->encoder, coded.bytes.bytes, coded.bytes.size, &coded.layout,
                                 content.bytes, content.size));
    coded.bytes.size = coded.layout.bulk_size + coded.layout.fields_size;
    return coded;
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

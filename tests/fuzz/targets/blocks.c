/* Bare blocks, which have no checksum: on any bytes every set gives the verdict and the content of the
 * reference. */
#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/damage.h"

static const hfl_options DEFAULTS = HFL_OPTIONS_INIT;

static uint8_t content[HFL_BLOCK_SIZE_MAX];
static uint8_t block[HFL_BLOCK_SIZE_MAX + 64];

static hfl_status decode(size_t set, uint8_t *dst, size_t content_size, size_t block_size) {
    hfl_decoder *decoder = create_decoder(DEFAULTS, set);
    const hfl_status status =
        hfl_block_decode(decoder, dst, content_size, fenced_input(block, block_size), block_size);
    hfl_decoder_free(decoder);
    return status;
}

/* Returns what the reference decodes, or NULL if it refuses the block. */
static const uint8_t *compare_decoders(size_t content_size, size_t block_size) {
    static uint8_t expected[HFL_BLOCK_SIZE_MAX];
    const hfl_status verdict = decode(0, expected, content_size, block_size);
    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        uint8_t *decoded = fenced_output(content_size);
        REQUIRE(decode(set, decoded, content_size, block_size) == verdict);
        REQUIRE(verdict != HFL_OK || memcmp(decoded, expected, content_size) == 0);
    }
    return verdict == HFL_OK ? expected : NULL;
}

static hfl_status encode(hfl_encoder *encoder, uint8_t *dst, size_t capacity, size_t *size,
                         size_t content_size) {
    const hfl_status status =
        hfl_block_encode(encoder, dst, capacity, size, fenced_input(content, content_size), content_size);
    hfl_encoder_free(encoder);
    return status;
}

static void check_encoders(fuzz_input *input, hfl_options options, size_t content_size) {
    size_t expected_size;
    REQUIRE(encode(create_encoder(options, 0), block, hfl_block_bound(content_size), &expected_size,
                   content_size) == HFL_OK);
    const size_t capacity = expected_size - hfl_min(expected_size, 2) + choose_size(input, 8);
    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        uint8_t *encoded = fenced_output(capacity);
        size_t size;
        const hfl_status status =
            encode(create_encoder(options, set), encoded, capacity, &size, content_size);
        REQUIRE(status == (capacity >= expected_size ? HFL_OK : HFL_ERROR_DST_TOO_SMALL));
        REQUIRE(status != HFL_OK || (size == expected_size && memcmp(encoded, block, size) == 0));
    }
}

static void damage_block(fuzz_input *input, size_t size) {
    const size_t fields_and_trailer = size >= 2 ? hfl_min(hfl_load_le16(block + size - 2) + 2U, size) : 0;
    const size_t start = choose_one_in(input, 2) ? 0 : size - fields_and_trailer;
    damage_byte(input, block + start, size - start);
}

static void run_on_recipe(fuzz_input *input) {
    const size_t content_size = choose_content(input, content, sizeof content, choose_size_bits(input));
    const hfl_options options = {.layout = choose_layout(input)};
    if (choose_one_in(input, 4)) {
        check_encoders(input, options, content_size);
    }
    hfl_encoder *encoder = create_encoder(options, fastest_set());
    const block_quirk quirk = choose_quirk(input, encoder);
    size_t size;
    REQUIRE(encode(encoder, block, hfl_block_bound(content_size), &size, content_size) == HFL_OK);

    const size_t damages = choose_below(input, 4);
    for (size_t i = 0; i < damages; i++) {
        damage_block(input, size);
    }
    const size_t claimed_size =
        choose_one_in(input, 8) ? (content_size ^ choose_size(input, 19)) % sizeof content : content_size;
    const uint8_t *decoded = compare_decoders(claimed_size, size);
    if (quirk != QUIRK_SYMBOLS && damages == 0 && claimed_size == content_size) {
        REQUIRE(decoded != NULL && memcmp(decoded, content, content_size) == 0);
    }
}

/* The input spells out the fields. The bulk is any content, so the kernels get bits that fit no code. */
static void run_on_fields(fuzz_input *input) {
    const size_t content_size = choose_size(input, 16);
    const size_t bulk_size = choose_content(input, block, HFL_BLOCK_SIZE_MAX / 2, 16);
    const hfl_reader fields = choose_bytes(input, UINT16_MAX);
    const size_t fields_size = hfl_reader_left(&fields);
    memcpy(block + bulk_size, fields.at, fields_size);
    hfl_store_le16(block + bulk_size + fields_size, (uint16_t)fields_size);
    compare_decoders(content_size, bulk_size + fields_size + 2);
}

static void run(fuzz_input *input) {
    if (choose_one_in(input, 8)) {
        run_on_fields(input);
    } else {
        run_on_recipe(input);
    }
}

const fuzz_target fuzz_blocks = {"blocks", run, NULL};

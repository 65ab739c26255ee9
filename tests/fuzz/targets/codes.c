/* Saved codes and their records. Records need no kernels, so they are held against a coder that goes bit by
 * bit. */
#include "block/length_table.h"
#include "block/trained.h"
#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/damage.h"

enum {
    AT_LENGTH_TABLE = 5,
    CHECKSUM_SIZE = 8,
    RECORD_SIZE_MAX = 1024,
    ENCODED_SIZE_MAX = RECORD_SIZE_MAX * HFL_CODE_LENGTH_MAX / 8
};

static size_t save_trained(fuzz_input *input, uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX]) {
    static uint8_t samples[16 * 1024];
    const size_t samples_size = choose_content(input, samples, sizeof samples, 14);
    hfl_trained_code *code;
    size_t size;
    REQUIRE(hfl_trained_create(&code, fenced_input(samples, samples_size), samples_size, NULL) == HFL_OK);
    REQUIRE(hfl_trained_save(code, saved, HFL_TRAINED_SAVED_SIZE_MAX, &size) == HFL_OK);
    hfl_trained_free(code);
    return size;
}

/* Puts a right checksum wherever the length table now ends, and returns the new size. */
static size_t reseal(uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX]) {
    hfl_reader table = hfl_reader_over(saved, HFL_TRAINED_SAVED_SIZE_MAX - CHECKSUM_SIZE);
    uint8_t lengths[HFL_SYMBOLS];
    hfl_read_bytes(&table, AT_LENGTH_TABLE);
    hfl_read_length_table(&table, lengths);
    const size_t covered = (size_t)(table.at - saved);
    const hfl_kernels *reference;
    REQUIRE(hfl_kernels_select(kernel_set(0), &reference) == HFL_OK);
    hfl_store_le64(saved + covered, reference->hash(saved, covered));
    return covered + CHECKSUM_SIZE;
}

static size_t encode_bit_by_bit(uint8_t *dst, const hfl_byte_code *code, const uint8_t *src, size_t size) {
    size_t bits = 0;
    for (size_t i = 0; i < size; i++) {
        for (unsigned left = code->lengths[src[i]]; left > 0; left--, bits++) {
            const unsigned is_zero = ~(unsigned)code->codewords[src[i]] >> (left - 1) & 1;
            const unsigned byte = bits % 8 == 0 ? 0xFF : dst[bits / 8];
            dst[bits / 8] = (uint8_t)(byte ^ is_zero << (7 - bits % 8));
        }
    }
    return hfl_divide_up(bits, 8);
}

/* A capacity that is just too small, exact or larger. */
static size_t choose_capacity(fuzz_input *input, size_t needed) {
    return needed - hfl_min(needed, 2) + choose_size(input, 6);
}

typedef hfl_status record_coder(const hfl_trained_code *, void *, size_t, size_t *, const void *, size_t);

static void require_result(fuzz_input *input, record_coder *coder, const hfl_trained_code *code,
                           const uint8_t *src, size_t src_size, const uint8_t *expected,
                           size_t expected_size) {
    const size_t capacity = choose_capacity(input, expected_size);
    uint8_t *dst = fenced_output(capacity);
    size_t size;
    const hfl_status status = coder(code, dst, capacity, &size, fenced_input(src, src_size), src_size);
    REQUIRE(status == (capacity >= expected_size ? HFL_OK : HFL_ERROR_DST_TOO_SMALL));
    REQUIRE(status != HFL_OK || (size == expected_size && memcmp(dst, expected, size) == 0));
}

static void check_round_trip(fuzz_input *input, const hfl_trained_code *code) {
    uint8_t record[RECORD_SIZE_MAX];
    uint8_t encoded[ENCODED_SIZE_MAX];
    const size_t size = choose_content(input, record, sizeof record, 8);
    const size_t encoded_size = encode_bit_by_bit(encoded, &code->code, record, size);
    REQUIRE(encoded_size <= hfl_trained_bound(size));
    require_result(input, hfl_trained_encode, code, record, size, encoded, encoded_size);
    require_result(input, hfl_trained_decode, code, encoded, encoded_size, record, size);
}

/* A record has one encoding, so whatever decodes must encode to the same bytes again. */
static void check_foreign_record(fuzz_input *input, const hfl_trained_code *code) {
    const size_t capacity = choose_size(input, 10);
    const hfl_reader foreign = choose_bytes(input, RECORD_SIZE_MAX);
    const size_t foreign_size = hfl_reader_left(&foreign);
    uint8_t *record = fenced_output(capacity);
    size_t size;
    if (hfl_trained_decode(code, record, capacity, &size, fenced_input(foreign.at, foreign_size),
                           foreign_size) == HFL_OK) {
        uint8_t encoded[ENCODED_SIZE_MAX];
        REQUIRE(encode_bit_by_bit(encoded, &code->code, record, size) == foreign_size);
        REQUIRE(memcmp(encoded, foreign.at, foreign_size) == 0);
    }
}

static void check_code(fuzz_input *input, const hfl_trained_code *code) {
    size_t space = 0;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        const unsigned length = code->code.lengths[symbol];
        REQUIRE(length >= 1 && length <= HFL_CODE_LENGTH_MAX);
        space += (size_t)1 << (HFL_CODE_LENGTH_MAX - length);
    }
    REQUIRE(space == (size_t)1 << HFL_CODE_LENGTH_MAX);
    check_round_trip(input, code);
    check_foreign_record(input, code);
}

static void run(fuzz_input *input) {
    uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX] = {0};
    size_t size = save_trained(input, saved);
    const size_t damages = choose_size(input, 4);
    for (size_t i = 0; i < damages; i++) {
        damage_byte(input, saved, size);
    }
    size = choose_one_in(input, 8) ? choose_below(input, sizeof saved) : reseal(saved);
    hfl_trained_code *code;
    const hfl_status status = hfl_trained_load(&code, fenced_input(saved, size), size, NULL);
    REQUIRE((status == HFL_OK) == (code != NULL));
    REQUIRE(status == HFL_OK || damages > 0 || size != reseal(saved));
    if (code != NULL) {
        check_code(input, code);
    }
    hfl_trained_free(code);
}

const fuzz_target fuzz_codes = {"codes", run, NULL};

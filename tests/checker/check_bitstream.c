/* pack, build_table and decode, on any code and any division into lanes: more than the encoder chooses. */
#include "base/bytes.h"
#include "checker/checker.h"

enum {
    SOURCE,
    EXPECTED_BITS,
    BITS,
    EXPECTED_OUTPUT,
    OUTPUT,
    TABLE
};

typedef struct {
    hfl_byte_code code;
    hfl_lanes lanes;
    uint8_t *src;
    uint8_t *bits;
    size_t bits_size;
} sample;

static hfl_lanes choose_lanes(checker *check, size_t symbols, uint32_t bits) {
    const size_t wanted = checker_below(check, 2) == 0 ? (size_t)1 << checker_below(check, 8)
                                                       : 1 + checker_below(check, HFL_LANES_MAX);
    const size_t step = (size_t)1 << 2 * checker_below(check, 4);
    hfl_lanes lanes = {.symbols = symbols};
    lanes.stride = hfl_min(hfl_round_up(hfl_divide_up(symbols, wanted), step), symbols);
    lanes.count = hfl_divide_up(symbols, lanes.stride);
    lanes.marks[lanes.count] = bits;
    return lanes;
}

/* Leaves the reference's bitstream and marks in `made`. */
static void compare_packing(checker *check, sample *made) {
    hfl_lanes lanes = made->lanes;
    uint8_t *expected = checker_buffer(check, EXPECTED_BITS, made->bits_size + HFL_PACK_MARGIN);
    uint8_t *bits = checker_buffer(check, BITS, made->bits_size + HFL_PACK_MARGIN);
    memset(bits, 0xFF, made->bits_size);
    memset(lanes.marks, 0xFF, lanes.count * sizeof *lanes.marks);
    if (checker_below(check, 2) == 0) {
        lanes.marks[lanes.count] = (uint32_t)checker_below(check, HFL_CODE_LENGTH_MAX * lanes.symbols);
    }
    check->reference->entropy.pack(expected, &made->lanes, made->src, &made->code);
    check->candidate->entropy.pack(bits, &lanes, made->src, &made->code);
    checker_expect(check,
                   memcmp(bits, expected, made->bits_size) == 0 &&
                       memcmp(lanes.marks, made->lanes.marks, (lanes.count + 1) * sizeof *lanes.marks) == 0,
                   "packing %zu symbols at stride %zu", lanes.symbols, lanes.stride);

    made->bits =
        memcpy(checker_buffer(check, BITS, made->bits_size + HFL_DECODE_MARGIN), expected, made->bits_size);
    checker_fill(check, made->bits + made->bits_size, HFL_DECODE_MARGIN);
}

static bool decode(checker *check, const hfl_kernels *kernels, uint8_t *dst, const sample *input) {
    void *table = guarded_place(check->regions[TABLE], HFL_DECODE_TABLE_BYTES, GUARD_AFTER);
    const size_t symbols_hint =
        checker_below(check, 4) == 0 ? checker_size(check, 1 << 20) : input->lanes.symbols;
    kernels->entropy.build_table(table, input->code.lengths, input->lanes.count, symbols_hint);
    return kernels->entropy.decode(dst, input->bits, &input->lanes, table);
}

static void compare_decoding(checker *check, const sample *input) {
    const size_t size = input->lanes.symbols;
    uint8_t *output = memset(checker_buffer(check, OUTPUT, size), 0xA5, size);
    checker_expect(check,
                   decode(check, check->candidate, output, input) && memcmp(output, input->src, size) == 0,
                   "decoding %zu symbols at stride %zu", size, input->lanes.stride);
}

static void damage(checker *check, sample *input) {
    hfl_lanes *lanes = &input->lanes;
    const size_t lane = 1 + checker_below(check, lanes->count);
    switch (checker_below(check, 4)) {
    case 0: /* every lane runs as far, or as short, as it can */
        memset(input->bits, checker_below(check, 2) == 0 ? 0xFF : 0, input->bits_size);
        break;
    case 1:
        lanes->marks[lane] -=
            (uint32_t)checker_below(check, lanes->marks[lane] - lanes->marks[lane - 1] + 1) % 16;
        break;
    case 2: /* lanes that start at the very end */
        for (size_t later = lane; later < lanes->count; later++) {
            lanes->marks[later] = lanes->marks[lanes->count];
        }
        break;
    default: {
        const size_t bit = checker_below(check, 8 * input->bits_size);
        input->bits[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    }
}

/* A candidate may give up on marks that disagree, but as a single stream its verdict is the reference's. */
static void compare_verdicts(checker *check, sample *input) {
    const size_t size = input->lanes.symbols;
    uint8_t *expected = checker_buffer(check, EXPECTED_OUTPUT, size);
    uint8_t *output = checker_buffer(check, OUTPUT, size);
    const bool valid = decode(check, check->reference, expected, input);
    bool accepted = decode(check, check->candidate, output, input);
    if (!accepted) {
        input->lanes = (hfl_lanes){size, size, 1, {0, input->lanes.marks[input->lanes.count]}};
        accepted = decode(check, check->candidate, output, input);
    }
    checker_expect(check, accepted == valid && (!valid || memcmp(output, expected, size) == 0),
                   "verdict on %zu damaged symbols", size);
}

void check_bitstream(checker *check) {
    for (unsigned round = 0; round < 200 * check->effort; round++) {
        const size_t size = checker_size(check, round % 16 == 0 ? HFL_BLOCK_SIZE_MAX : 40000);
        sample made = {.src = checker_buffer(check, SOURCE, size)};
        checker_fill(check, made.src, size);
        const uint32_t bits = checker_code(check, &made.code, made.src, size);
        made.bits_size = hfl_divide_up(bits, 8);
        made.lanes = choose_lanes(check, size, bits);
        compare_packing(check, &made);
        compare_decoding(check, &made);
        damage(check, &made);
        compare_verdicts(check, &made);
    }
}

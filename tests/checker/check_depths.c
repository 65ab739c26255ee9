/* Tiles of codewords by depth, under any staging that the format allows: more than the encoder chooses. */
#include "base/bytes.h"
#include "block/stages.h"
#include "checker/checker.h"

enum {
    SOURCE,
    BITS,
    ESCAPED,
    OUTPUT,
    WORK
};

/* What a kernel made of one tile. */
typedef struct {
    uint8_t bytes[HFL_DEPTH_TILE]; /* the bits or the symbols */
    uint8_t escaped[HFL_DEPTH_TILE];
    size_t bit_count;
    size_t escape_count;
} outcome;

static bool agree(const outcome *a, const outcome *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

static void *work_memory(checker *check) {
    return guarded_place(check->regions[WORK], HFL_DEPTH_WORK_BYTES, GUARD_AFTER);
}

static uint8_t *with_margin(checker *check, unsigned region, const uint8_t *bytes, size_t count) {
    return memcpy(checker_filled(check, region, count + HFL_DEPTH_MARGIN), bytes, count);
}

static void pack(checker *check, const hfl_kernels *kernels, outcome *made, const hfl_stage *stage,
                 unsigned symbol_limit, const uint8_t *src, size_t count) {
    uint8_t *const bits = checker_filled(check, BITS, count + HFL_DEPTH_MARGIN);
    uint8_t *const escaped = with_margin(check, ESCAPED, src, count);
    uint8_t *end = escaped;
    const bool in_place = checker_below(check, 2) == 0;
    memset(made, 0, sizeof *made);
    kernels->depths.start_packing(work_memory(check), stage, symbol_limit);
    made->bit_count = kernels->depths.pack(bits, &end, in_place ? escaped : src, count, work_memory(check));
    made->escape_count = (size_t)(end - escaped);
    memcpy(made->bytes, bits, hfl_divide_up(made->bit_count, 8));
    memcpy(made->escaped, escaped, made->escape_count);
}

static void decode(checker *check, const hfl_kernels *kernels, outcome *made, const hfl_stage *stage,
                   const outcome *packed, size_t count) {
    uint8_t *const output = checker_buffer(check, OUTPUT, count);
    const uint8_t *const bits = with_margin(check, BITS, packed->bytes, count);
    const uint8_t *const escaped = with_margin(check, ESCAPED, packed->escaped, count);
    const uint8_t *end = escaped;
    memset(made, 0, sizeof *made);
    kernels->depths.start_decoding(work_memory(check), stage);
    made->bit_count = kernels->depths.decode(output, count, bits, &end, work_memory(check));
    made->escape_count = (size_t)(end - escaped);
    memcpy(made->bytes, output, count);
}

/* Leaves the escaped symbols in `src`, and returns their number. */
static size_t compare_tile(checker *check, const hfl_stage *stage, unsigned symbol_limit, uint8_t *src,
                           size_t count) {
    static outcome packed;
    static outcome expected;
    static outcome found;
    pack(check, check->reference, &packed, stage, symbol_limit, src, count);
    pack(check, check->candidate, &found, stage, symbol_limit, src, count);
    checker_expect(check, agree(&packed, &found), "packing %zu symbols at depths %u to %u", count,
                   stage->shortest, stage->longest);

    decode(check, check->candidate, &found, stage, &packed, count);
    checker_expect(check,
                   memcmp(found.bytes, src, count) == 0 && found.bit_count == packed.bit_count &&
                       found.escape_count == packed.escape_count,
                   "decoding %zu symbols at depths %u to %u", count, stage->shortest, stage->longest);
    memcpy(src, packed.escaped, packed.escape_count);

    /* Zeros take every symbol to the deepest leaf, and ones to the shallowest. */
    checker_fill(check, packed.bytes, count);
    checker_fill(check, packed.escaped, count);
    memset(packed.bytes, checker_below(check, 2) == 0 ? 0 : UINT8_MAX,
           checker_below(check, 2) * checker_size(check, count));
    decode(check, check->reference, &expected, stage, &packed, count);
    decode(check, check->candidate, &found, stage, &packed, count);
    checker_expect(check, agree(&expected, &found), "decoding %zu symbols from any bits", count);
    return packed.escape_count;
}

static bool choose_staging(checker *check, hfl_staging *staging, const hfl_sorted_code *code) {
    *staging = (hfl_staging){.count = 1};
    for (uint8_t zeros = 1; zeros < code->longest; zeros++) {
        if (checker_below(check, 4) == 0) {
            staging->zeros[staging->count++] = zeros;
        }
    }
    hfl_stage stage;
    bool is_valid = true;
    for (unsigned index = 0; index < staging->count; index++) {
        is_valid &= hfl_make_stage(&stage, code, staging, index);
    }
    return is_valid;
}

void check_depths(checker *check) {
    for (unsigned round = 0; round < 60 * check->effort; round++) {
        size_t count = checker_size(check, round % 2 == 0 ? HFL_DEPTH_GROUP : HFL_DEPTH_TILE);
        count = round % 2 == 0 ? count : hfl_round_up(count, HFL_DEPTH_GROUP);
        uint8_t *const src = checker_filled(check, SOURCE, count);
        hfl_byte_code lengths;
        hfl_sorted_code code;
        hfl_staging staging;
        checker_code(check, &lengths, src, count);
        hfl_sort_code(&code, lengths.lengths);
        while (!choose_staging(check, &staging, &code)) {
        }
        for (unsigned index = 0; index < staging.count && count > 0; index++) {
            hfl_stage stage;
            hfl_make_stage(&stage, &code, &staging, index);
            count = compare_tile(check, &stage, code.symbol_limit, src, hfl_tile_size(count));
        }
    }
}

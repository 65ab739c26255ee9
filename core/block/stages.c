#include "block/stages.h"

#include "base/bytes.h"
#include "base/compiler.h"
#include "block/length_table.h"

/* Small blocks spend much of their time here. So it takes 8 symbols a step, and loads what they need before
 * it stores: some processors hold every load back behind a store whose address is not yet known. */
enum {
    STEP = 8
};

typedef struct {
    uint8_t symbols[HFL_SYMBOLS + STEP];
    uint8_t lengths[HFL_SYMBOLS + STEP]; /* a last step is filled up with zeros */
    size_t count;
} symbol_list;

static void list_symbols(symbol_list *list, const uint8_t lengths[HFL_SYMBOLS]) {
    size_t count = 0;
    for (size_t first = 0; first < HFL_SYMBOLS; first += 64) {
        uint64_t left = 0;
        HFL_UNROLL
        for (size_t i = 0; i < 64; i += 8) {
            left |= (uint64_t)hfl_occurring_of_eight(lengths + first + i) << i;
        }
        for (; left != 0; left &= left - 1, count++) {
            const size_t symbol = first + (size_t)__builtin_ctzll(left);
            list->symbols[count] = (uint8_t)symbol;
            list->lengths[count] = lengths[symbol];
        }
    }
    hfl_store_le64(list->symbols + count, 0);
    hfl_store_le64(list->lengths + count, 0);
    list->count = count;
}

void hfl_sort_code(hfl_sorted_code *code, const uint8_t lengths[HFL_SYMBOLS]) {
    symbol_list list;
    uint8_t ranks[HFL_SYMBOLS];
    unsigned tally[HFL_CODE_LENGTH_MAX + 1] = {0};
    list_symbols(&list, lengths);
    for (size_t first = 0; first < list.count; first += STEP) {
        uint64_t left = hfl_load_le64(list.lengths + first);
        HFL_UNROLL
        for (size_t i = first; i < first + STEP; i++, left >>= 8) {
            ranks[i] = (uint8_t)tally[(uint8_t)left]++;
        }
    }
    code->longer[HFL_CODE_LENGTH_MAX] = code->inner[HFL_CODE_LENGTH_MAX] = 0;
    for (unsigned length = HFL_CODE_LENGTH_MAX; length > 0; length--) {
        code->longer[length - 1] = code->longer[length] + tally[length];
        code->inner[length - 1] = (code->inner[length] + tally[length]) / 2;
    }
    for (size_t first = 0; first < list.count; first += STEP) {
        uint64_t symbols = hfl_load_le64(list.symbols + first);
        size_t places[STEP];
        HFL_UNROLL
        for (size_t i = 0; i < STEP; i++) {
            places[i] = code->longer[list.lengths[first + i]] + ranks[first + i];
        }
        HFL_UNROLL
        for (size_t i = 0; i < STEP; i++, symbols >>= 8) {
            code->symbols[places[i]] = (uint8_t)symbols;
        }
    }
    code->lengths = lengths;
    code->longest = lengths[code->symbols[0]];
    code->symbol_limit = list.symbols[list.count - 1] + 1U;
}

static unsigned length_at(const hfl_sorted_code *code, unsigned place) {
    return code->lengths[code->symbols[place]];
}

/* The number of symbols whose codewords start with `zeros` zeros. */
static unsigned symbols_under(const hfl_sorted_code *code, unsigned zeros) {
    unsigned length = zeros + 1;
    while (code->inner[length] >= 1U << (length - zeros)) {
        length++;
    }
    return code->longer[length] + (1U << (length - zeros)) - code->inner[length];
}

bool hfl_make_stage(hfl_stage *stage, const hfl_sorted_code *code, const hfl_staging *staging,
                    unsigned index) {
    const unsigned zeros = staging->zeros[index];
    const unsigned escape_zeros = staging->zeros[index + 1];
    const unsigned first = escape_zeros > 0 ? symbols_under(code, escape_zeros) : 0;
    const unsigned end = symbols_under(code, zeros);
    stage->longest = length_at(code, first) - zeros;
    if (stage->longest > HFL_STAGE_LENGTH_MAX) {
        return false;
    }
    unsigned leaves = 0;
    stage->escape = HFL_NO_ESCAPE;
    stage->inner[stage->longest] = 0;
    for (unsigned depth = stage->longest, next = first; depth > 0; depth--) {
        const unsigned until = (unsigned)hfl_min(code->longer[zeros + depth - 1], end);
        unsigned here = until - next;
        next = until;
        if (zeros + depth == escape_zeros) {
            stage->escape = (int)(leaves + here++);
        }
        leaves += here;
        stage->inner[depth - 1] = (stage->inner[depth] + here) / 2;
        stage->shortest = here > 0 ? depth : stage->shortest;
    }
    stage->leaves = leaves;
    const size_t before = stage->escape != HFL_NO_ESCAPE ? (size_t)stage->escape : leaves;
    memcpy(stage->symbols, code->symbols + first, before);
    if (before < leaves) {
        stage->symbols[before] = 0;
        memcpy(stage->symbols + before + 1, code->symbols + first + before, leaves - before - 1);
    }
    return true;
}

/* Times in tenths of a cycle, measured with the avx2 kernels. Those of avx512 are in much the same
 * proportion. */
enum {
    /* For a row of 64 symbols: */
    ROW_TIME = 10,
    PLANE_TIME = 6,   /* turning one plane into bytes */
    STEP_TIME = 38,   /* a depth that not all codewords reach */
    LEAF_TIME = 1,    /* each entry of the lookup */
    ESCAPE_TIME = 70, /* putting the symbols of later stages in their places */
    LANES_TIME = 650,
    /* For each stage: */
    START_TIME = 3000,
    DEPTH_START_TIME = 500,
    /* For each block: */
    SORT_TIME = 100, /* of one symbol */
    LANES_START_TIME = 15000,
    FEW_LANES_START_TIME = 100000, /* they need a table of several symbols an entry */
    MANY_LANES_FROM = 2048
};

/* The codewords that start with some number of zeros. */
typedef struct {
    unsigned symbols;
    unsigned shortest;
    unsigned longest_of_rest; /* of those that do not */
    unsigned time;            /* the least that they take */
    uint8_t next;             /* the zeros of the stage after theirs that gives this time, or 0 */
} subtree;

bool hfl_choose_staging(hfl_staging *staging, const hfl_sorted_code *code, size_t size) {
    subtree trees[HFL_CODE_LENGTH_MAX + 1];
    trees[code->longest] = (subtree){0, 0, code->longest, 0, 0};
    for (unsigned zeros = code->longest; zeros-- > 0;) {
        const unsigned symbols = symbols_under(code, zeros);
        const unsigned rows = (unsigned)hfl_round_up((size >> zeros) + 1, HFL_DEPTH_GROUP) / HFL_DEPTH_ROW;
        subtree best = {symbols, length_at(code, symbols - 1), zeros > 0 ? length_at(code, symbols) : 0,
                        UINT32_MAX, 0};
        for (unsigned next = zeros + 1;
             next <= code->longest && trees[next].longest_of_rest <= zeros + HFL_STAGE_LENGTH_MAX; next++) {
            const subtree *later = &trees[next];
            const bool escapes = next < code->longest;
            const unsigned planes = later->longest_of_rest - zeros;
            const unsigned steps = later->longest_of_rest - (unsigned)hfl_min(best.shortest, next);
            const unsigned row_time = ROW_TIME + PLANE_TIME * planes + STEP_TIME * steps +
                                      LEAF_TIME * (symbols - later->symbols) + ESCAPE_TIME * escapes;
            const unsigned time = START_TIME + DEPTH_START_TIME * planes + rows * row_time + later->time;
            best.next = time < best.time ? (uint8_t)(escapes * next) : best.next;
            best.time = time < best.time ? time : best.time;
        }
        trees[zeros] = best;
    }
    *staging = (hfl_staging){.count = 0};
    do {
        staging->zeros[staging->count + 1] = trees[staging->zeros[staging->count]].next;
    } while (staging->zeros[++staging->count] != 0);
    const size_t lanes_time = (size < MANY_LANES_FROM ? FEW_LANES_START_TIME : LANES_START_TIME) +
                              size * LANES_TIME / HFL_DEPTH_ROW;
    return trees[0].time + SORT_TIME * trees[0].symbols < lanes_time;
}

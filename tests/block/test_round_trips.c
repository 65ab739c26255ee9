/* Inputs that have broken other Huffman codecs, through bare blocks on every kernel set. */
#include <string.h>

#include "block/format.h"
#include "block/split.h"
#include "coders.h"
#include "corpus/corpus.h"
#include "support/unit.h"

enum {
    KIB = 1024
};

static uint8_t input[HFL_BLOCK_SIZE_MAX];

static void generate(const char *kind, size_t offset, size_t size) {
    assert_true(corpus_generate(input + offset, size, kind, 1));
}

static void empty_input_takes_no_bytes(void **state) {
    assert_int_equal(assert_round_trips(*state, input, 0), 0);
}

static void one_symbol_is_a_run(void **state) {
    memset(input, 'x', sizeof input);
    assert_int_equal(assert_round_trips(*state, input, 1), 4);
    assert_int_equal(assert_round_trips(*state, input, 100000), 4);
    assert_in_range(assert_round_trips(*state, input, sizeof input), 4, 16);
}

static void every_alphabet_size_costs_what_it_must(void **state) {
    for (size_t symbols = 2; symbols <= 256; symbols++) {
        const size_t repeats = 4096 / symbols;
        for (size_t i = 0; i < symbols * repeats; i++) {
            input[i] = (uint8_t)(255 - i % symbols * 37);
        }
        /* With equal counts the tree is as even as it can be. */
        size_t depth = 0;
        while ((size_t)2 << depth <= symbols) {
            depth++;
        }
        const size_t bytes = repeats * (symbols * depth + 2 * (symbols - ((size_t)1 << depth))) / 8;
        assert_in_range(assert_round_trips(*state, input, symbols * repeats), bytes, bytes + 160);
    }
}

static void noise_is_stored(void **state) {
    generate("uniform", 0, sizeof input);
    assert_int_equal(assert_round_trips(*state, input, 1000), 1000 + 3);
    assert_int_equal(assert_round_trips(*state, input, sizeof input), sizeof input + 3);
}

static void fibonacci_counts_stay_near_their_entropy(void **state) {
    generate("fibonacci", 0, 121392);
    /* The unlimited code spends 2.618 bits a symbol. */
    assert_in_range(assert_round_trips(*state, input, 121392), 121392 * 2618 / 8000, 121392 * 2680 / 8000);
}

static void rarest_symbol_ends_a_block_at_every_bit_phase(void **state) {
    for (size_t run = 1; run <= 12; run++) {
        for (size_t phase = 0; phase < 8; phase++) {
            const size_t size = 20000 + phase;
            generate("geometric", 0, 20000);
            memset(input + 20000 - run, 0, phase);
            memset(input + size - run, 0xFF, run);
            assert_true(assert_round_trips(*state, input, size) < size);
        }
    }
}

static void all_rare_symbols_lie_between_two_marks(void **state) {
    const size_t size = 40 * KIB;
    const size_t stride = size / 128;
    const size_t lanes[] = {0, 63, 64, 126, 127};
    for (size_t i = 0; i < sizeof lanes / sizeof *lanes; i++) {
        memset(input, 0, size);
        for (size_t k = 0; k < stride; k++) {
            input[lanes[i] * stride + k] = (uint8_t)(1 + k % 255);
        }
        assert_true(assert_round_trips(*state, input, size) < size / 6);
    }
}

static void counts_pass_sixteen_bits(void **state) {
    /* Counted modulo 65,536, the commonest symbol would look the rarest and the output would grow. */
    const size_t common = 2 * 65536 + 1;
    const size_t size = common + common / 8;
    for (size_t i = 0; i < size; i++) {
        input[i] = i % 9 == 8 ? (uint8_t)(1 + i / 9 % 16) : 0;
    }
    assert_true(assert_round_trips(*state, input, size) < (common + 5 * (common / 8)) / 8 + 200);
}

static void every_small_size(void **state) {
    const char *kinds[] = {"geometric", "prose", "bitmap"};
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        generate(kinds[kind], 0, 300);
        for (size_t size = 1; size <= 300; size++) {
            assert_in_range(assert_round_trips(*state, input, size), 4, size + 3);
        }
    }
}

/* A buffer that ends on a guard page starts at the alignment that its size gives it. */
static void every_alignment_with_many_lanes(void **state) {
    generate("prose", 0, 100 * KIB);
    for (size_t size = 40 * KIB - 64; size < 40 * KIB; size++) {
        assert_true(assert_round_trips(*state, input, size) < size);
    }
}

/* The later stages of a block by depth wait at the end of its output, here just where they belong. */
static void rare_symbols_are_the_whole_end(void **state) {
    for (size_t rare = 500; rare < 40 * KIB; rare = 3 * rare + 1) {
        const size_t size = 50 * KIB;
        generate("uniform", size - rare, rare);
        for (size_t i = 0; i < size - rare; i++) {
            input[i] = (uint8_t)(i % 7 % 3);
        }
        assert_true(assert_round_trips(*state, input, size) < size);
    }
}

static void every_capacity_up_to_the_bound(void **state) {
    const coders *all = *state;
    const size_t size = 700;
    generate("prose", 0, size);
    const size_t needed = assert_round_trips(all, input, size);
    for (size_t set = 0; set < all->count; set++) {
        for (size_t capacity = 0; capacity <= hfl_block_bound(size); capacity++) {
            uint8_t *block = guarded_place(all->coded, capacity, GUARD_AFTER);
            size_t block_size = 0;
            const hfl_status status =
                hfl_block_encode(all->sets[set].encoder, block, capacity, &block_size, input, size);
            assert_int_equal(status, capacity < needed ? HFL_ERROR_DST_TOO_SMALL : HFL_OK);
            assert_int_equal(block_size, capacity < needed ? 0 : needed);
        }
    }
}

static void boundaries_follow_a_change_of_content(void **state) {
    const size_t part = 96 * KIB;
    generate("prose", 0, part);
    generate("dna", part, part);
    generate("uniform", 2 * part, part);
    size_t apart = 0;
    for (size_t start = 0; start < 3 * part; start += part) {
        apart += assert_round_trips(*state, input + start, part);
    }
    assert_true(assert_round_trips(*state, input, 3 * part) <= apart + apart / 1000);
}

static void steady_content_is_not_cut(void **state) {
    const coders *all = *state;
    const size_t size = 192 * KIB;
    generate("tale-counts", 0, size);
    size_t block_size = assert_round_trips(all, input, size);
    uint8_t *block = guarded_place(all->coded, block_size, GUARD_AFTER);
    assert_int_equal(hfl_block_encode(all->sets[0].encoder, block, block_size, &block_size, input, size),
                     HFL_OK);
    const uint8_t *trailer = block + block_size - 2;
    const uint8_t first_head = *(trailer - hfl_load_le16(trailer));
    assert_int_equal(first_head & HFL_BLOCK_SIZED, 0);
}

static void bytes_that_a_sample_misses_get_a_codeword(void **state) {
    const size_t size = 100 * KIB + 77;
    generate("dna", 0, size);
    const size_t plain = assert_round_trips(*state, input, size);
    for (size_t i = 0; i < 16; i++) {
        input[size - 1 - i * 6421] = (uint8_t)(17 * i);
    }
    assert_in_range(assert_round_trips(*state, input, size), plain, plain + plain / 8);
}

static void a_byte_that_a_sample_misses_breaks_only_its_piece_of_a_run(void **state) {
    const size_t size = 10 * HFL_SPLIT_SPEED_PIECE;
    memset(input, 'x', size);
    input[size / 2 + HFL_SPLIT_STRIP_SIZE] = 'y';
    assert_in_range(assert_round_trips(*state, input, size), 4, HFL_SPLIT_SPEED_PIECE / 8 + 100);
}

/* The code that the sample suggests spends 11 bits on most of the bytes. */
static void noise_around_a_tame_sample_is_stored(void **state) {
    const size_t size = 10 * HFL_SPLIT_SPEED_PIECE;
    generate("uniform", 0, size);
    for (size_t piece = 0; piece < size; piece += HFL_SPLIT_SPEED_PIECE) {
        for (size_t window = 0; window < HFL_SPLIT_SPEED_PIECE / HFL_SPLIT_WINDOW_SIZE; window++) {
            memset(input + piece + hfl_strip_start(window), (int)(window % 8), HFL_SPLIT_STRIP_SIZE);
        }
    }
    assert_int_equal(assert_round_trips(*state, input, size), size + 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(empty_input_takes_no_bytes),
        cmocka_unit_test(one_symbol_is_a_run),
        cmocka_unit_test(every_alphabet_size_costs_what_it_must),
        cmocka_unit_test(noise_is_stored),
        cmocka_unit_test(fibonacci_counts_stay_near_their_entropy),
        cmocka_unit_test(rarest_symbol_ends_a_block_at_every_bit_phase),
        cmocka_unit_test(all_rare_symbols_lie_between_two_marks),
        cmocka_unit_test(counts_pass_sixteen_bits),
        cmocka_unit_test(every_small_size),
        cmocka_unit_test(every_alignment_with_many_lanes),
        cmocka_unit_test(rare_symbols_are_the_whole_end),
        cmocka_unit_test(every_capacity_up_to_the_bound),
        cmocka_unit_test(boundaries_follow_a_change_of_content),
        cmocka_unit_test(steady_content_is_not_cut),
        cmocka_unit_test(bytes_that_a_sample_misses_get_a_codeword),
        cmocka_unit_test(a_byte_that_a_sample_misses_breaks_only_its_piece_of_a_run),
        cmocka_unit_test(noise_around_a_tame_sample_is_stored),
    };
    return run_with_each_layout(tests, sizeof tests / sizeof *tests);
}

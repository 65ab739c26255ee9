/* Machine code and a common divisor are found by content, and the levels keep their order on hard cases. */
#include <stdio.h>

#include "corpus/corpus.h"
#include "corpus/random.h"
#include "model/coder.h"
#include "support/unit.h"
#include "support/values.h"

enum {
    SIZE = 200 * 1000,
    FUNCTIONS = 300,
    FILLERS = 16
};

static uint8_t content[CODER_CONTENT_MAX];

/* A few instructions over and over, and among them calls of a few functions. Those of an object file are not
 * linked. */
static void generate_code(uint8_t *code, size_t size, bool aarch64, bool linked) {
    corpus_random random = {1};
    memset(code, 0, size);
    for (size_t at = 0; at + 5 <= size; at += 4) {
        const uint32_t target =
            (uint32_t)corpus_random_below(&random, FUNCTIONS) * (SIZE / FUNCTIONS / 4 * 4);
        if (corpus_random_below(&random, 8) != 0) {
            hfl_store_le32(code + at,
                           0x31415926 * (1 + (uint32_t)corpus_random_below(&random, FILLERS)) & 0x7F7F7F7F);
        } else if (aarch64) {
            hfl_store_le32(code + at, 0x94000000 | (linked ? (target - (uint32_t)at) >> 2 & 0x3FFFFFF : 0));
        } else {
            code[at++] = 0xE8;
            hfl_store_le32(code + at, linked ? target - (uint32_t)(at + 4) : 0);
        }
    }
}

static void expect_gain(coder *self, size_t size, const char *name, const char *without, size_t percent) {
    const size_t plain = coder_round_trip(self, content, size, without);
    assert_in_range(coder_round_trip(self, content, size, "auto"), 1, plain * percent / 100);
    assert_string_equal(self->parts[self->part_count - 1].name, name);
}

/* Text of any length comes first, as in an archive. */
static void machine_code_is_found_at_any_offset(void **state) {
    coder *self = *state;
    self->level = 3;
    for (size_t offset = 30000; offset < 30004; offset++) {
        assert_true(corpus_generate(content, offset, "prose", 1));
        for (unsigned aarch64 = 0; aarch64 <= 1; aarch64++) {
            generate_code(content + offset, SIZE, aarch64, true);
            expect_gain(self, offset + SIZE, "machine-code", "none", 95);
        }
    }
}

static void other_data_is_not_taken_for_machine_code(void **state) {
    coder *self = *state;
    self->level = 3;
    for (size_t kind = 0; kind < 2 || any_kind_name(kind - 2) != NULL; kind++) {
        if (kind < 2) {
            generate_code(content, SIZE, kind == 1, false);
        } else {
            generate_any(content, SIZE, any_kind_name(kind - 2), 1);
        }
        coder_round_trip(self, content, SIZE, "auto");
        for (size_t i = 0; i < self->part_count; i++) {
            assert_string_not_equal(self->parts[i].name, "machine-code");
        }
    }
}

/* A walk that starts below 0, times `divisor`, plus a third of that. One value is no such multiple. */
static void generate_multiples(uint8_t *dst, unsigned width, uint64_t divisor) {
    corpus_random random = {1};
    uint64_t quotient = (uint64_t)-5;
    for (size_t at = 0; at < SIZE; at += width) {
        quotient += corpus_random_below(&random, 9) - UINT64_C(4);
        quotient = quotient + 200 > 400 ? 0 : quotient;
        hfl_store_le64(dst + at, at == (size_t)1000 * width ? 1 : quotient * divisor + divisor / 3);
    }
}

static void a_common_divisor_costs_next_to_nothing(void **state) {
    static const struct {
        unsigned width;
        uint64_t divisor;
    } cases[] = {{2, 100}, {4, 1000}, {4, 86401}, {8, 1000000000}, {8, UINT64_C(86400000000000)}};
    coder *self = *state;
    self->level = 2;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        memset(content, 0, i);
        generate_multiples(content + i, cases[i].width, 1);
        const size_t undivided = coder_round_trip(self, content, i + SIZE, "auto");
        generate_multiples(content + i, cases[i].width, cases[i].divisor);
        assert_in_range(coder_round_trip(self, content, i + SIZE, "divisor"), 1, undivided * 103 / 100 + 200);
        assert_in_range(coder_round_trip(self, content, i + SIZE, "auto"), 1, undivided * 103 / 100 + 200);
        assert_string_equal(self->parts[0].name, "divisor");
    }
}

static void expect_levels_in_order(coder *self, size_t size, size_t most_at_3) {
    static const int levels[] = {1, 2, 3, 6, 7, 10, 11};
    size_t least = size + 64;
    for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
        self->level = levels[i];
        const size_t coded = coder_round_trip(self, content, size, "auto");
        assert_in_range(coded, 1, hfl_min(least + least / 100 + 8, levels[i] == 3 ? most_at_3 : SIZE_MAX));
        least = hfl_min(least, coded);
    }
}

static void a_ramp_takes_next_to_nothing_at_any_length(void **state) {
    for (uint32_t i = 0; i < SIZE / 4; i++) {
        hfl_store_le32(content + 4 * (size_t)i, 1000 * i);
    }
    for (size_t size = SIZE; size > 100; size /= 10) {
        expect_levels_in_order(*state, size, 64);
    }
}

static void a_tiled_array_takes_one_tile(void **state) {
    enum {
        TILE = 24000
    };
    generate_floats(content, TILE, 8);
    for (size_t at = TILE; at < (size_t)3 * SIZE; at++) {
        content[at] = content[at - TILE];
    }
    expect_levels_in_order(*state, (size_t)3 * SIZE, TILE);
}

/* Matches gain on a sample of these, and lose on the whole. */
static void short_reads_keep_the_levels_in_order(void **state) {
    corpus_random random = {1};
    size_t size = 0;
    for (unsigned i = 0; size < SIZE; i++) {
        size += (size_t)snprintf((char *)content + size, 16, "@r%u\n", i);
        for (size_t k = 0; k < 204; k++) {
            content[size++] = (uint8_t)(k < 100   ? "ACGT"[corpus_random_below(&random, 4)]
                                        : k < 103 ? "\n+\n"[k - 100]
                                        : k < 203 ? "FFFFF:,#"[corpus_random_below(&random, 8)]
                                                  : '\n');
        }
    }
    expect_levels_in_order(*state, size, SIZE_MAX);
}

UNIT_TEST(every_listed_name_is_a_filter) {
    hfl_filter_choice choice;
    size_t count = 0;
    for (; hfl_filter_name(count) != NULL; count++) {
        assert_int_equal(hfl_filter_choice_parse(&choice, hfl_filter_name(count)), HFL_OK);
        char room[HFL_SHAPE_NAME_SIZE];
        assert_string_equal(choice.automatic ? "auto" : hfl_form_name(room, &choice.forced),
                            hfl_filter_name(count));
    }
    assert_string_equal(hfl_filter_name(1), "none");
    assert_null(hfl_filter_name(SIZE_MAX));
    for (count = 0; hfl_filter_step(count) != NULL; count++) {
        char name[HFL_SHAPE_NAME_SIZE];
        const int length = snprintf(name, sizeof name, "delta32:2+%s", hfl_filter_step(count));
        name[length - 1] = (char)(name[length - 1] == 'N' ? '3' : name[length - 1]);
        assert_int_equal(hfl_filter_choice_parse(&choice, name), HFL_OK);
    }
    assert_int_not_equal(count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(machine_code_is_found_at_any_offset),
        cmocka_unit_test(other_data_is_not_taken_for_machine_code),
        cmocka_unit_test(a_common_divisor_costs_next_to_nothing),
        cmocka_unit_test(a_ramp_takes_next_to_nothing_at_any_length),
        cmocka_unit_test(a_tiled_array_takes_one_tile),
        cmocka_unit_test(short_reads_keep_the_levels_in_order),
        cmocka_unit_test(every_listed_name_is_a_filter),
    };
    return cmocka_run_group_tests(tests, coder_setup, coder_teardown);
}

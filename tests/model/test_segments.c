/* Every filter restores any input, within its buffers, whatever the room for its output. */
#include "corpus/corpus.h"
#include "model/coder.h"
#include "support/unit.h"
#include "support/values.h"

/* All but the last do without a checksum of the bulk. */
static const char *const filters[] = {"none",
                                      "pairs",
                                      "sparse",
                                      "planes2",
                                      "planes4",
                                      "planes8",
                                      "float2",
                                      "float4",
                                      "float8",
                                      "delta8",
                                      "delta16",
                                      "delta32",
                                      "delta8:13",
                                      "delta16:2",
                                      "delta32:32",
                                      "planes3",
                                      "float4+be",
                                      "delta64",
                                      "delta8:128",
                                      "delta24:2+be+order3",
                                      "delta24:42+order2+columns",
                                      "planes4+be+decimal10",
                                      "delta64+decimal18+row3+mixed",
                                      "planes2+row1",
                                      "delta8:3+row21+colour",
                                      "delta24:4+be+row524288+colour+order2",
                                      "planes1:28+columns",
                                      "divisor",
                                      "machine-code",
                                      "sequence"};

enum {
    FILTER_COUNT = sizeof filters / sizeof filters[0]
};

static uint8_t content[CODER_CONTENT_MAX];

static void a_forced_filter_is_reported_by_its_name(void **state) {
    coder *self = *state;
    assert_true(corpus_generate(content, 5000, "geometric", 1));
    for (size_t i = 0; i < FILTER_COUNT; i++) {
        coder_round_trip(self, content, 5000, filters[i]);
        assert_int_equal(self->part_count, 1);
        assert_string_equal(self->parts[0].name, filters[i]);
    }
    coder_round_trip(self, content, 5000, "delta16:1");
    assert_string_equal(self->parts[0].name, "delta16");
}

UNIT_TEST(other_names_are_refused) {
    static const char *const names[] = {"",
                                        "Auto",
                                        "auto:1",
                                        "none ",
                                        "planes",
                                        "planes5",
                                        "float16",
                                        "delta",
                                        "delta40",
                                        "delta8:",
                                        "delta8:0",
                                        "delta8:129",
                                        "delta8:-1",
                                        "delta8:2x",
                                        "delta8:2:2",
                                        "pairs:2",
                                        "planes2:2",
                                        ":2",
                                        "delta8:4294967297",
                                        "matches",
                                        "sorted",
                                        "sequence+be",
                                        "delta8+be",
                                        "delta24:43",
                                        "delta16+",
                                        "delta16+order0",
                                        "delta16+order4",
                                        "planes2+order2",
                                        "delta16+decimal1",
                                        "delta32+decimal",
                                        "delta32+decimal11",
                                        "delta64+decimal19",
                                        "delta8+row",
                                        "delta8+row524289",
                                        "delta8+colour",
                                        "delta8:5+colour",
                                        "planes1:3+colour",
                                        "delta64:3+colour",
                                        "float3",
                                        "float4+row2",
                                        "planes3+mixed"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        hfl_filter_choice choice;
        assert_int_equal(hfl_filter_choice_parse(&choice, names[i]), HFL_ERROR_FILTER_UNKNOWN);
    }
}

static void round_trip_short_inputs(coder *self) {
    for (size_t size = 1; size <= 300; size++) {
        self->side = size / 8 % 2 == 0 ? GUARD_AFTER : GUARD_BEFORE;
        for (size_t i = 0; i < FILTER_COUNT; i++) {
            coder_round_trip(self, content, size, filters[i]);
        }
    }
}

UNIT_TEST(short_inputs_round_trip_on_every_set) {
    assert_true(corpus_generate(content, 300, "geometric", 1));
    for (size_t set = 0; hfl_kernel_name(set) != NULL; set++) {
        coder *self = coder_open(hfl_kernel_name(set));
        if (self != NULL) {
            round_trip_short_inputs(self);
            coder_close(self);
        }
    }
}

/* Around the sizes that hold one probe, and two. */
static void probes_stay_within_the_input(void **state) {
    coder *self = *state;
    static const size_t starts[] = {2170, 18420, 49000};
    assert_true(corpus_generate(content, 50000, "channels", 1));
    for (size_t i = 0; i < sizeof starts / sizeof starts[0]; i++) {
        for (size_t size = starts[i]; size < starts[i] + 40; size++) {
            self->side = GUARD_BEFORE;
            const size_t coded_size = coder_round_trip(self, content + size % 2, size, "auto");
            self->side = GUARD_AFTER;
            assert_int_equal(coder_round_trip(self, content + size % 2, size, "auto"), coded_size);
        }
    }
}

static void inputs_around_the_segment_cap_round_trip(void **state) {
    static const char *const kinds[] = {"uniform", "runs", "dna"};
    for (size_t kind = 0; kind < sizeof kinds / sizeof kinds[0]; kind++) {
        assert_true(corpus_generate(content, HFL_CAPPED_SIZE_MAX + 1, kinds[kind], 1));
        for (size_t i = 0; i < FILTER_COUNT; i++) {
            coder_round_trip(*state, content, HFL_CAPPED_SIZE_MAX, filters[i]);
            coder_round_trip(*state, content, HFL_CAPPED_SIZE_MAX + 1, filters[i]);
        }
    }
}

/* Values are worked on in tiles of a few KiB, and from level 2 their streams may be matched or sorted. */
static void longer_inputs_round_trip_at_higher_levels(void **state) {
    static const int levels[] = {2, 9, 11};
    coder *self = *state;
    for (size_t kind = 0; any_kind_name(kind) != NULL; kind++) {
        const size_t size = 8190 + 1031 * kind;
        generate_any(content, size, any_kind_name(kind), 1);
        for (size_t i = 0; i < FILTER_COUNT; i++) {
            self->level = levels[(kind + i) % 3];
            coder_round_trip(self, content, size - i, filters[i]);
        }
    }
    self->level = 1;
}

/* Lines of every length, and more changes of length or case than their streams can hold. */
static void any_text_round_trips_as_a_sequence(void **state) {
    enum {
        SIZE = 3000
    };
    for (size_t length = 0; length <= 140; length++) {
        generate_masked_bases(content, SIZE, length, length % 3 == 0);
        coder_round_trip(*state, content + length % 7, SIZE - 7 - length, "sequence");
    }
    static const char *const patterns[] = {"aA", "\n", "\r", "\r\n", "\n\r", "a\nAA\n", "\r\nA\n\r\n\r"};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        for (size_t at = 0; at < SIZE; at++) {
            content[at] = (uint8_t)patterns[i][at % strlen(patterns[i])];
        }
        coder_round_trip(*state, content, SIZE, "sequence");
    }
}

static void sixteen_byte_values_need_no_escapes(void **state) {
    enum {
        SIZE = 1 << 16
    };
    assert_true(corpus_generate(content, SIZE, "uniform", 1));
    for (size_t i = 0; i < SIZE; i++) {
        content[i] = (uint8_t)(content[i] % 16 * 17);
    }
    assert_in_range(coder_round_trip(*state, content, SIZE, "pairs"), SIZE / 2, SIZE / 2 + 32);
}

static void expect_same_output_at_any_capacity(coder *self, size_t size) {
    const size_t coded_size = coder_round_trip(self, content, size, "auto");
    const size_t needed = coder_bulk_size(self);
    uint8_t *expected = memcpy(test_malloc(needed + 1), self->start.bulk.at, needed);
    for (size_t capacity = 0; capacity < needed + 80; capacity += capacity + 300 < needed ? 251 : 7) {
        coder_rewind(self, capacity);
        coder_encode(self, content, size, "auto");
        assert_int_equal(hfl_sections_overflowed(&self->out), capacity < needed);
        if (capacity >= needed) {
            assert_int_equal(coder_size(self), coded_size);
            assert_int_equal(memcmp(self->start.bulk.at, expected, needed), 0);
        }
    }
    test_free(expected);
}

static void output_does_not_depend_on_the_room(void **state) {
    enum {
        SIZE = 30000
    };
    for (size_t kind = 0; corpus_kind_name(kind) != NULL; kind++) {
        assert_true(corpus_generate(content, SIZE, corpus_kind_name(kind), 1));
        assert_true(corpus_generate(content + SIZE, SIZE, "bfloat16", 1));
        expect_same_output_at_any_capacity(*state, SIZE);
        expect_same_output_at_any_capacity(*state, (size_t)2 * SIZE);
    }
}

/* The bulk has no checksum of its own: that of the content has to notice any change in it. */
static void every_bit_of_the_bulk_matters(void **state) {
    enum {
        SIZE = 1101
    };
    coder *self = *state;
    assert_true(corpus_generate(content, SIZE, "geometric", 1));
    for (size_t i = 0; i < FILTER_COUNT - 1; i++) {
        coder_round_trip(self, content, SIZE, filters[i]);
        for (size_t bit = 0; bit < 8 * coder_bulk_size(self); bit++) {
            self->start.bulk.at[bit / 8] ^= (uint8_t)(1U << bit % 8);
            assert_true(coder_decode(self, SIZE) != HFL_OK || memcmp(self->decoded, content, SIZE) != 0);
            self->start.bulk.at[bit / 8] ^= (uint8_t)(1U << bit % 8);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_forced_filter_is_reported_by_its_name),
        cmocka_unit_test(other_names_are_refused),
        cmocka_unit_test(short_inputs_round_trip_on_every_set),
        cmocka_unit_test(probes_stay_within_the_input),
        cmocka_unit_test(inputs_around_the_segment_cap_round_trip),
        cmocka_unit_test(longer_inputs_round_trip_at_higher_levels),
        cmocka_unit_test(any_text_round_trips_as_a_sequence),
        cmocka_unit_test(sixteen_byte_values_need_no_escapes),
        cmocka_unit_test(output_does_not_depend_on_the_room),
        cmocka_unit_test(every_bit_of_the_bulk_matters),
    };
    return cmocka_run_group_tests(tests, coder_setup, coder_teardown);
}

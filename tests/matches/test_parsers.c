/* What the encoder promises of a chunk at every level. */
#include <stdio.h>

#include "corpus/corpus.h"
#include "corpus/random.h"
#include "matches/chunks.h"
#include "model/matches/passages.h"
#include "support/guarded.h"

/* One level for each parser, and for each effort of the lazy one. */
static const int parser_levels[] = {2, 3, 6, 9};

static payload assert_round_trip(const match_coder *coder, blob content) {
    const payload coded = matched(coder, content);
    const blob room = blank(content.size);
    assert_int_equal(decode_everywhere(coded, room), HFL_OK);
    assert_same(room, content);
    return coded;
}

static blob periodic(size_t period, size_t size) {
    const blob content = blank(size);
    corpus_generate(content.bytes, hfl_min(period, size), "uniform", period);
    for (size_t i = period; i < size; i++) {
        content.bytes[i] = content.bytes[i - period];
    }
    return content;
}

UNIT_TEST(small_chunks_are_not_read_outside) {
    const guarded_region region = guarded_map(300);
    const blob text = JOINED(periodic(7, 90), generated("log", 110, 1), periodic(19, 100));
    const blob room = blank(text.size);
    const chunk_codec *reader = new_chunk_codec(HFL_LEVEL_MIN, 0xFF);
    for (int level = HFL_MATCH_LEVEL_MIN; level <= HFL_MATCH_LEVEL_MAX; level++) {
        const match_coder *coder = new_match_coder(level, 0xFF);
        for (size_t size = 1; size <= text.size; size++) {
            for (guard_side side = GUARD_BEFORE; side <= GUARD_AFTER; side++) {
                const payload coded =
                    matched(coder, (blob){guarded_copy(region, text.bytes, size, side), size});
                assert_int_equal(hfl_chunk_decode(reader->decoder, room.bytes, size, coded.bytes.bytes,
                                                  &coded.layout, NULL),
                                 HFL_OK);
                assert_memory_equal(room.bytes, text.bytes, size);
                /* The first period has been found. */
                assert_true(size < 90 || coded.bytes.size < size - 40);
            }
        }
    }
    guarded_unmap(region);
}

UNIT_TEST(a_period_costs_little_more_than_its_first_copy) {
    static const size_t periods[] = {1, 2, 3, 7, 15, 16, 17, 31, 33, 63, 65, 127, 128, 129, 1000, 28673};
    for (size_t i = 0; i < COUNT(parser_levels); i++) {
        const match_coder *coder = new_match_coder(parser_levels[i], 0);
        for (size_t j = 0; j < COUNT(periods); j++) {
            const blob content = JOINED(periodic(periods[j], 70000), generated("uniform", 200, j));
            assert_in_range(assert_round_trip(coder, content).bytes.size, 1, periods[j] + 500);
        }
    }
}

/* A parser that went over a run again for each byte of it would not finish. */
UNIT_TEST(a_whole_chunk_may_be_one_match) {
    for (size_t i = 0; i < COUNT(parser_levels); i++) {
        const blob content = periodic(5, hfl_chunk_size_of_level(parser_levels[i]));
        assert_in_range(assert_round_trip(new_match_coder(parser_levels[i], 0), content).bytes.size, 1, 40);
    }
}

UNIT_TEST(literals_run_on_through_several_groups) {
    const blob text = generated("log", 40000, 2);
    for (size_t i = 0; i < COUNT(parser_levels); i++) {
        const match_coder *coder = new_match_coder(parser_levels[i], 0);
        const blob noise = generated("uniform", 2 * HFL_GROUP_LITERALS_MAX + i, 3);
        const payload coded = assert_round_trip(coder, JOINED(noise, text, slice(noise, 0, 20000)));
        /* The search, which hurries through noise, has still found the text and the start of the noise. */
        assert_in_range(coded.bytes.size, noise.size,
                        noise.size + matched(coder, text).bytes.size * 5 / 4 + 1000);
    }
}

UNIT_TEST(sequences_run_on_through_several_groups) {
    enum {
        WORDS = 200,
        WORD_SIZE = 7
    };
    const blob words = generated("uniform", WORDS * WORD_SIZE, 4);
    const blob content = blank(2 * HFL_GROUP_STREAM_MAX * WORD_SIZE);
    corpus_random random = {5};
    for (size_t at = 0; at < content.size; at += WORD_SIZE) {
        memcpy(content.bytes + at, words.bytes + corpus_random_below(&random, WORDS) * WORD_SIZE, WORD_SIZE);
    }
    for (size_t i = 0; i < COUNT(parser_levels); i++) {
        assert_in_range(assert_round_trip(new_match_coder(parser_levels[i], 0), content).bytes.size, 1,
                        content.size / 3);
    }
}

UNIT_TEST(unlike_members_cost_about_what_they_cost_apart) {
    const blob members[] = {generated("log", 270001, 1), generated("geometric", 262144, 2),
                            generated("urls", 290000, 3)};
    const blob content = JOINED(members[0], members[1], members[2]);
    const hfl_kernels *kernels = new_match_coder(HFL_MATCH_LEVEL_MIN, 0)->blocks.kernels;
    for (size_t k = 0, start = 0; k < COUNT(members); start += members[k++].size) {
        assert_in_range(hfl_passage_length(kernels, content.bytes + start, content.size - start),
                        members[k].size - 1024, members[k].size + 1024);
    }
    for (int level = 3; level <= 7; level += 4) {
        const match_coder *coder = new_match_coder(level, 0);
        size_t apart = 0;
        for (size_t k = 0; k < COUNT(members); k++) {
            apart += matched(coder, members[k]).bytes.size;
        }
        assert_in_range(assert_round_trip(coder, content).bytes.size, 1, apart + apart / 100);
    }
}

/* The second half is of two kinds, and is one match all the same. */
UNIT_TEST(a_match_runs_on_through_passages) {
    const blob noise = generated("uniform", 200000, 1);
    const blob half = JOINED(generated("log", 200000, 1), noise);
    for (size_t i = 1; i < COUNT(parser_levels); i++) {
        const match_coder *coder = new_match_coder(parser_levels[i], 0);
        assert_in_range(assert_round_trip(coder, JOINED(half, half, slice(noise, 1, 40))).bytes.size, 1,
                        matched(coder, half).bytes.size + 1000);
    }
}

/* Each line costs about four bits, so a parser that passes over small gains doubles the size. */
UNIT_TEST(lines_that_differ_in_a_digit_cost_about_the_same_at_every_level) {
    const blob room = blank(MIB);
    size_t size = 0;
    for (unsigned second = 0; second < 15000; second++) {
        size += (size_t)snprintf((char *)room.bytes + size, room.size - size,
                                 "2024-01-01T%02u:%02u:%02uZ INFO health check passed status=200\n",
                                 second / 3600, second / 60 % 60, second % 60);
    }
    const blob content = slice(room, 0, size);
    const size_t lazy = matched(new_match_coder(3, 0), content).bytes.size;
    for (int level = 4; level <= HFL_MATCH_LEVEL_MAX; level++) {
        assert_in_range(matched(new_match_coder(level, 0), content).bytes.size, 1, lazy + lazy / 8);
    }
}

UNIT_TEST(the_payload_does_not_depend_on_what_a_context_held) {
    const blob content = JOINED(generated("urls", 20000, 6), generated("records", 20000, 6));
    for (int level = HFL_MATCH_LEVEL_MIN; level <= HFL_MATCH_LEVEL_MAX; level++) {
        const payload first = assert_round_trip(new_match_coder(level, 0), content);
        const match_coder *used = new_match_coder(level, 0x5A);
        assert_same(matched(used, content).bytes, first.bytes);
        matched(used, generated("urls", 70000, 7));
        assert_same(matched(used, content).bytes, first.bytes);
    }
}

UNIT_TEST(filters_do_not_depend_on_what_a_context_held) {
    const chunk_codec *used = new_chunk_codec(HFL_LEVEL_MIN, 0xFF);
    for (size_t kind = 0; corpus_kind_name(kind) != NULL; kind++) {
        /* Large enough to be packed twice, and no multiple of a value or a packing unit. */
        const blob content = generated(corpus_kind_name(kind), 200003, 6);
        assert_same(encoded(used, content).bytes, encoded(new_chunk_codec(HFL_LEVEL_MIN, 0), content).bytes);
    }
}

UNIT_TEST(the_capacity_decides_only_whether_a_payload_fits) {
    const blob contents[] = {generated("log", 2000, 8), generated("geometric", 2000, 8)};
    const chunk_codec *coder = new_chunk_codec(3, 0);
    const guarded_region region = guarded_map(2100);
    for (size_t i = 0; i < COUNT(contents); i++) {
        const payload roomy = encoded(coder, contents[i]);
        assert_int_equal(roomy.layout.bulk_needs_check, i == 0);
        for (size_t capacity = 0; capacity <= 2100; capacity++) {
            uint8_t *bytes = guarded_place(region, capacity, GUARD_AFTER);
            hfl_payload_layout layout;
            const bool fits = hfl_chunk_encode(coder->encoder, bytes, capacity, &layout, contents[i].bytes,
                                               contents[i].size);
            assert_int_equal(fits, capacity >= roomy.bytes.size);
            if (fits) {
                assert_same((blob){bytes, layout.bulk_size + layout.fields_size}, roomy.bytes);
            }
        }
    }
    guarded_unmap(region);
}

UNIT_TEST(every_kind_of_data_is_restored_at_every_level) {
    for (int level = HFL_MATCH_LEVEL_MIN; level <= HFL_MATCH_LEVEL_MAX; level++) {
        const match_coder *coder = new_match_coder(level, 0);
        for (size_t kind = 0; corpus_kind_name(kind) != NULL; kind++) {
            assert_round_trip(coder, generated(corpus_kind_name(kind), 30000, (uint64_t)level));
        }
    }
}

/* The literals of a group can run out in any sequence of a batch, at its start or at its end. */
UNIT_TEST(groups_fill_up_with_literals_between_matches) {
    for (size_t i = 0; i < COUNT(parser_levels); i++) {
        const match_coder *coder = new_match_coder(parser_levels[i], 0);
        for (size_t literals = 63; literals <= 65; literals++) {
            const size_t record = literals + 16;
            const blob content =
                generated("uniform", (2 * HFL_GROUP_LITERALS_MAX / literals + 9) * record, i);
            for (size_t at = record; at < content.size; at += record) {
                memcpy(content.bytes + at, content.bytes, record - literals);
            }
            assert_in_range(assert_round_trip(coder, content).bytes.size, 1,
                            content.size / record * (literals + 2));
        }
    }
}

UNIT_TEST(damage_to_any_byte_gets_one_verdict_from_all_kernel_sets) {
    const blob content = JOINED(generated("log", 700, 9), periodic(3, 600));
    const payload coded = matched(new_match_coder(HFL_MATCH_LEVEL_MAX, 0), content);
    const blob room = blank(content.size);
    size_t refused = 0;
    for (size_t at = 0; at < coded.bytes.size; at++) {
        const uint8_t bit = (uint8_t)(1U << at % 8);
        coded.bytes.bytes[at] ^= bit;
        refused += decode_everywhere(coded, room) != HFL_OK;
        coded.bytes.bytes[at] ^= bit;
    }
    assert_true(refused > coded.layout.fields_size / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(small_chunks_are_not_read_outside),
        FRAME_TEST(a_period_costs_little_more_than_its_first_copy),
        FRAME_TEST(a_whole_chunk_may_be_one_match),
        FRAME_TEST(literals_run_on_through_several_groups),
        FRAME_TEST(sequences_run_on_through_several_groups),
        FRAME_TEST(unlike_members_cost_about_what_they_cost_apart),
        FRAME_TEST(a_match_runs_on_through_passages),
        FRAME_TEST(lines_that_differ_in_a_digit_cost_about_the_same_at_every_level),
        FRAME_TEST(the_payload_does_not_depend_on_what_a_context_held),
        FRAME_TEST(filters_do_not_depend_on_what_a_context_held),
        FRAME_TEST(the_capacity_decides_only_whether_a_payload_fits),
        FRAME_TEST(every_kind_of_data_is_restored_at_every_level),
        FRAME_TEST(groups_fill_up_with_literals_between_matches),
        FRAME_TEST(damage_to_any_byte_gets_one_verdict_from_all_kernel_sets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

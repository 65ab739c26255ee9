/* What `auto` chooses, and the sizes that come of it. */
#include <stdio.h>

#include "corpus/corpus.h"
#include "model/coder.h"
#include "support/unit.h"
#include "support/values.h"

enum {
    MEMBER_SIZE = 200 * 1000,
    SHIFT_MAX = 7
};

static uint8_t content[CODER_CONTENT_MAX];

/* The size of a whole archive of `file` with `shift` more bytes in front. */
static size_t archive_size(const corpus_file *file, size_t shift, const char *filter) {
    const size_t size = shift + file->size;
    const size_t capacity = hfl_compress_bound(size);
    uint8_t *src = memset(test_malloc(size), 'x', shift);
    uint8_t *archive = test_malloc(capacity);
    memcpy(src + shift, file->bytes, file->size);
    hfl_options options = HFL_OPTIONS_INIT;
    options.filter = filter;
    size_t written;
    size_t restored;
    assert_int_equal(hfl_compress(archive, capacity, &written, src, size, &options), HFL_OK);
    memset(src, 0, size);
    assert_int_equal(hfl_decompress(src, size, &restored, archive, written), HFL_OK);
    assert_int_equal(memcmp(src + shift, file->bytes, file->size), 0);
    test_free(src);
    test_free(archive);
    return written;
}

/* A generated stand-in has no known size, but has to gain as its kind does, at any alignment. */
UNIT_TEST(typed_files_reach_their_sizes) {
    static const struct {
        const char *name;
        size_t per_mille;
    } targets[] = {{"weights.bf16", 668}, {"weights.f32", 835}, {"speech.wav", 640},
                   {"ecg.s16", 440},      {"ecoli.fasta", 263}, {"pic.bin", 160}};
    for (size_t i = 0; i < sizeof targets / sizeof targets[0]; i++) {
        corpus_file file;
        assert_true(corpus_load(&file, targets[i].name));
        const size_t aligned = archive_size(&file, 0, NULL);
        const size_t limit = file.generated ? archive_size(&file, 0, "none") / 100 * 95
                                            : file.size * targets[i].per_mille / 1000;
        assert_in_range(aligned, 1, limit);
        for (size_t shift = 1; shift <= 3; shift++) {
            assert_in_range(archive_size(&file, shift, NULL), 1, aligned + file.size / 200);
        }
        corpus_release(&file);
    }
}

static void expect_no_loss(const char *name) {
    corpus_file file;
    assert_true(corpus_load(&file, name));
    for (; file.size > 1000; file.size /= 7) {
        const size_t plain = archive_size(&file, 0, "none");
        assert_in_range(archive_size(&file, 0, "auto"), 1, plain + plain / 1000);
    }
    corpus_release(&file);
}

UNIT_TEST(auto_is_no_larger_than_plain_coding) {
    for (size_t i = 0; corpus_file_name(i) != NULL; i++) {
        expect_no_loss(corpus_file_name(i));
    }
    for (size_t i = 0; corpus_kind_name(i) != NULL; i++) {
        expect_no_loss(corpus_kind_name(i));
    }
}

/* The first MEMBER_SIZE bytes of `content`, at every alignment and with lengths that cut a value short. */
static void expect_choice(coder *self, const char *name) {
    const size_t forced = coder_round_trip(self, content, MEMBER_SIZE, name);
    for (size_t shift = 0; shift <= SHIFT_MAX; shift++) {
        assert_in_range(coder_round_trip(self, content + shift, MEMBER_SIZE - 2 * shift, "auto"), 1,
                        forced + forced / 64);
        assert_string_equal(self->parts[0].name, name);
        assert_int_equal(self->part_count, 1);
    }
}

static void finds_the_corpus_kinds(void **state) {
    static const char *const choices[][2] = {
        {"prose", "none"},    {"urls", "none"},           {"log", "none"},         {"uniform", "none"},
        {"dna", "sequence"},  {"bitmap", "sparse"},       {"float32", "float4"},   {"bfloat16", "float2"},
        {"audio", "delta16"}, {"channels", "delta16:12"}, {"records", "delta8:13"}};
    for (size_t i = 0; i < sizeof choices / sizeof choices[0]; i++) {
        assert_true(corpus_generate(content, MEMBER_SIZE, choices[i][0], 1));
        expect_choice(*state, choices[i][1]);
    }
}

static void finds_the_width_of_floats_and_integers(void **state) {
    for (unsigned width = 2; width <= 8; width *= 2) {
        char name[32];
        generate_floats(content, MEMBER_SIZE, width);
        snprintf(name, sizeof name, "float%u", width);
        expect_choice(*state, name);
        generate_integers(content, MEMBER_SIZE, width);
        snprintf(name, sizeof name, "planes%u", width);
        expect_choice(*state, name);
    }
}

static void finds_the_width_and_channels_of_samples(void **state) {
    static const unsigned channel_counts[] = {1, 2, 3, 6, 17, 32};
    for (unsigned width = 1; width <= 4; width *= 2) {
        for (size_t i = 0; i < sizeof channel_counts / sizeof channel_counts[0]; i++) {
            char name[32];
            generate_walks(content, MEMBER_SIZE, width, channel_counts[i]);
            snprintf(name, sizeof name, channel_counts[i] == 1 ? "delta%u" : "delta%u:%u", 8 * width,
                     channel_counts[i]);
            expect_choice(*state, name);
        }
    }
}

static void a_forced_filter_finds_where_values_start(void **state) {
    assert_true(corpus_generate(content, MEMBER_SIZE, "channels", 1));
    const size_t aligned = coder_round_trip(*state, content, MEMBER_SIZE, "delta16:12");
    assert_in_range(coder_round_trip(*state, content + 1, MEMBER_SIZE - 1, "delta16:12"), 1, aligned + 100);
}

/* Members of odd sizes, so that each has its own alignment, come within 1% of being coded apart. */
static void expect_members_found(coder *self, const char *const kinds[], size_t count) {
    size_t size = 0;
    size_t apart = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t member_size = MEMBER_SIZE + 2 * i + 1;
        assert_true(corpus_generate(content + size, member_size, kinds[i], i));
        apart += coder_round_trip(self, content + size, member_size, "auto");
        size += member_size;
    }
    assert_in_range(coder_round_trip(self, content, size, "auto"), 1, apart + apart / 100);
}

static void follows_changes_of_kind(void **state) {
    static const char *const kinds[] = {"prose",    "float32", "audio",   "uniform", "channels",
                                        "bfloat16", "dna",     "records", "bitmap",  "log"};
    expect_members_found(*state, kinds, 5);
    expect_members_found(*state, kinds + 5, 5);
}

static void follows_changes_of_alignment(void **state) {
    static const char *const kinds[] = {"bfloat16", "bfloat16", "float32", "float32", "audio"};
    expect_members_found(*state, kinds, sizeof kinds / sizeof kinds[0]);
}

static void leaves_a_text_header_plain(void **state) {
    enum {
        HEADER_SIZE = 9001
    };
    coder *self = *state;
    assert_true(corpus_generate(content, HEADER_SIZE, "log", 1));
    assert_true(corpus_generate(content + HEADER_SIZE, MEMBER_SIZE, "bfloat16", 1));
    coder_round_trip(self, content, HEADER_SIZE + MEMBER_SIZE, "auto");
    assert_int_equal(self->part_count, 2);
    assert_string_equal(self->parts[0].name, "none");
    assert_in_range(self->parts[0].size, HEADER_SIZE - 1024, HEADER_SIZE + 1024);
    assert_string_equal(self->parts[1].name, "float2");
}

/* Letters and digits alternate, so the text costs less as planes than as plain blocks. */
static void text_after_values_is_matched(void **state) {
    enum {
        TEXT_SIZE = 36 * 1024
    };
    coder *self = *state;
    assert_true(corpus_generate(content, MEMBER_SIZE, "bfloat16", 1));
    static const char line[] = "a1b2c3d4e5f6g7h8i9j0k\n";
    for (size_t i = 0; i < TEXT_SIZE; i++) {
        content[MEMBER_SIZE + i] = (uint8_t)line[i % strlen(line)];
    }
    self->level = 2;
    coder_round_trip(self, content, MEMBER_SIZE + TEXT_SIZE, "auto");
    self->level = 1;
    assert_int_equal(self->part_count, 2);
    assert_string_equal(self->parts[1].name, "matches");
    assert_in_range(self->parts[1].size, TEXT_SIZE - 2048, TEXT_SIZE + 2048);
}

/* Samples lie just where the first probes look, and a skewed alphabet with no order to it everywhere else. */
static void a_misled_guess_falls_back_to_plain_coding(void **state) {
    enum {
        SIZE = 40000,
        BAIT_SIZE = 2400
    };
    assert_true(corpus_generate(content, SIZE, "tale-counts", 1));
    for (size_t at = 0; at + BAIT_SIZE <= SIZE; at += 8 * 1024) {
        generate_walks(content + at, BAIT_SIZE, 1, 1);
    }
    const size_t plain = coder_round_trip(*state, content, SIZE, "none");
    assert_in_range(coder_round_trip(*state, content, SIZE, "auto"), 1, plain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typed_files_reach_their_sizes),
        cmocka_unit_test(auto_is_no_larger_than_plain_coding),
        cmocka_unit_test(finds_the_corpus_kinds),
        cmocka_unit_test(finds_the_width_of_floats_and_integers),
        cmocka_unit_test(finds_the_width_and_channels_of_samples),
        cmocka_unit_test(a_forced_filter_finds_where_values_start),
        cmocka_unit_test(follows_changes_of_kind),
        cmocka_unit_test(follows_changes_of_alignment),
        cmocka_unit_test(leaves_a_text_header_plain),
        cmocka_unit_test(text_after_values_is_matched),
        cmocka_unit_test(a_misled_guess_falls_back_to_plain_coding),
    };
    return cmocka_run_group_tests(tests, coder_setup, coder_teardown);
}

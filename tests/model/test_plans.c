/* What a user of the levels and filters can count on, through the public calls. */
#include <fenv.h>
#include <stdio.h>

#include "base/bytes.h"
#include "corpus/corpus.h"
#include "corpus/random.h"
#include "hufflane.h"
#include "support/unit.h"
#include "support/values.h"

enum {
    MEMBER_SIZE = 256 * 1024,
    SIZE_MAX_TESTED = 4 << 20,
    NAME_SIZE = 64
};

static uint8_t content[SIZE_MAX_TESTED];
static uint8_t archive[2 * SIZE_MAX_TESTED];
static uint8_t restored[SIZE_MAX_TESTED];

/* Leaves the archive in `archive`, and returns its size. */
static size_t round_trip(const uint8_t *src, size_t size, int level, const char *filter) {
    hfl_options options = HFL_OPTIONS_INIT;
    options.level = level;
    options.filter = filter;
    size_t archive_size;
    size_t restored_size;
    assert_int_equal(hfl_compress(archive, sizeof archive, &archive_size, src, size, &options), HFL_OK);
    assert_int_equal(hfl_decompress(restored, size, &restored_size, archive, archive_size), HFL_OK);
    assert_int_equal(restored_size, size);
    assert_int_equal(memcmp(restored, src, size), 0);
    return archive_size;
}

typedef struct {
    size_t archive_size;
    uint64_t offset;
    uint64_t chunk;
    char model[NAME_SIZE];
} lookup;

static bool read_archive(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    const size_t left = ((const lookup *)opaque)->archive_size - (size_t)offset;
    *size = capacity < left ? capacity : left;
    memcpy(dst, archive + offset, *size);
    return true;
}

static void note_part(void *opaque, const hfl_part *part) {
    lookup *wanted = opaque;
    if (part->content_offset <= wanted->offset) {
        wanted->chunk = part->chunk;
        snprintf(wanted->model, sizeof wanted->model, "%s", part->model);
    }
}

/* The part of `archive` that holds the content at `offset`. */
static lookup part_at(size_t archive_size, size_t offset) {
    lookup wanted = {archive_size, offset, 0, ""};
    hfl_decoder *decoder = NULL;
    assert_int_equal(hfl_decoder_create(&decoder, NULL), HFL_OK);
    assert_int_equal(hfl_survey(decoder, &(hfl_source){read_archive, &wanted, false}, note_part, &wanted),
                     HFL_OK);
    hfl_decoder_free(decoder);
    return wanted;
}

/* Tests count their misses, so that one run shows them all. */
static unsigned misses_bound(const char *what, int level, size_t size, size_t base, size_t percent) {
    const bool missed = 100 * (uint64_t)size > percent * (uint64_t)base;
    if (missed) {
        print_error("%s, level %d: %zu bytes, more than %zu%% of %zu\n", what, level, size, percent, base);
    }
    return missed;
}

static unsigned misses_step(const char *what, int level, const lookup *part, const char *step) {
    const bool missed = strstr(part->model, step) == NULL;
    if (missed) {
        print_error("%s, level %d: coded as %s, without %s\n", what, level, part->model, step);
    }
    return missed;
}

static const struct {
    const char *kind;
    int least_level;
    const char *step; /* a part of the name that is reported */
    const char *best;
    const char *without; /* the best that lacks the step */
} steps[] = {
    {"big-endian", 1, "+be", "delta16+be", "delta16"},
    {"stereo24", 1, "delta24:2", "delta24:2", "delta16:3"},
    {"int64", 1, "delta64", "delta64", "planes8"},
    {"tone", 2, "+order", "delta16+order3", "delta16"},
    {"decimal32", 2, "+decimal2", "delta32+decimal2", "delta32"},
    {"decimal64", 2, "+decimal1", "delta64+decimal1", "delta64"},
    {"grid", 2, "+row", "delta16+be+row480", "delta16+be"},
    {"photo", 2, "+colour", "delta8:3+row401+colour", "delta8:3+row401"},
    {"fields", 2, "+columns", "planes1:28+columns", "delta8:28"},
    {"masked", 2, "sequence", "sequence", "pairs"},
};

/* The content starts in the middle of a value, and has no header to go by. */
UNIT_TEST(each_step_is_found_by_content) {
    unsigned misses = 0;
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        const char *kind = steps[i].kind;
        generate_any(content, MEMBER_SIZE + 1, kind, 1);
        for (int level = steps[i].least_level; level <= 3; level++) {
            const size_t best = round_trip(content, MEMBER_SIZE, level, steps[i].best);
            misses += misses_bound(steps[i].best, level, best,
                                   round_trip(content, MEMBER_SIZE, level, steps[i].without), 95);
            const size_t size = round_trip(content + 1, MEMBER_SIZE, level, "auto");
            const lookup part = part_at(size, MEMBER_SIZE / 2);
            misses +=
                misses_bound(kind, level, size, best, 103) + misses_step(kind, level, &part, steps[i].step);
        }
    }
    assert_int_equal(misses, 0);
}

UNIT_TEST(a_chunk_holds_regions_of_different_recipes) {
    static const char *const members[][2] = {
        {"prose", "matches"}, {"stereo24", "delta24"}, {"masked", "sequence"}};
    enum {
        MEMBERS = sizeof members / sizeof *members
    };
    for (size_t i = 0; i < MEMBERS; i++) {
        generate_any(content + i * MEMBER_SIZE, MEMBER_SIZE, members[i][0], 1);
    }
    unsigned misses = 0;
    for (int level = 2; level <= 10; level += 4) {
        const size_t size = round_trip(content, (size_t)MEMBERS * MEMBER_SIZE, level, "auto");
        for (size_t i = 0; i < MEMBERS; i++) {
            const lookup part = part_at(size, i * MEMBER_SIZE + MEMBER_SIZE / 2);
            assert_int_equal(part.chunk, 0);
            misses +=
                misses_step(members[i][0], level, &part, i == 0 && level == 10 ? "sorted" : members[i][1]);
        }
    }
    assert_int_equal(misses, 0);
}

/* A slice of a real file if `name` is one, and else generated data. Returns its size. */
static size_t load(uint8_t *dst, size_t size, const char *name) {
    for (size_t i = 0; any_kind_name(i) != NULL; i++) {
        if (strcmp(name, any_kind_name(i)) == 0) {
            generate_any(dst, size, name, 1);
            return size;
        }
    }
    corpus_file file;
    assert_true(corpus_load_slice(&file, name, size));
    size = file.size;
    memcpy(dst, file.bytes, size);
    corpus_release(&file);
    return size;
}

static unsigned misses_in_levels(const char *name, size_t size) {
    unsigned misses = 0;
    size_t least = round_trip(content, size, 1, "auto");
    for (int level = 2; level <= HFL_LEVEL_MAX; level++) {
        const size_t archive_size = round_trip(content, size, level, "auto");
        misses += misses_bound(name, level, archive_size, least, 101);
        least = archive_size < least ? archive_size : least;
    }
    return misses;
}

UNIT_TEST(no_level_is_much_larger_than_a_lower_one) {
    static const char *const names[] = {"photo",    "masked",     "census.csv", "citytemp.f64", "era5.i32",
                                        "mr16.dcm", "points.las", "times.npy",  "weights.bf16"};
    unsigned misses = 0;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        misses += misses_in_levels(names[i], load(content, MEMBER_SIZE, names[i]));
    }
    const size_t first = load(content, MEMBER_SIZE, "kafka.log");
    misses += misses_in_levels("a log, then samples", first + load(content + first, MEMBER_SIZE, "ecg.s16"));
    assert_int_equal(misses, 0);
}

/* The members have odd sizes, so that each has an alignment of its own. */
static unsigned misses_in_concatenation(const char *const names[], int level) {
    size_t size = 0;
    size_t apart = 0;
    for (size_t i = 0; names[i] != NULL; i++) {
        const size_t member_size = load(content + size, MEMBER_SIZE + 2002 * i + 1, names[i]);
        apart += round_trip(content + size, member_size, level, "auto");
        size += member_size;
    }
    return misses_bound(names[0], level, round_trip(content, size, level, "auto"), apart, 102);
}

UNIT_TEST(a_concatenation_costs_about_its_members_apart) {
    static const char *const lists[][7] = {
        {"prose", "photo", "decimal64", "urls", "masked", "grid"},
        {"kafka.log", "ecg.s16", "masked.fa", "flower.ppm", "xml", "music24.wav"},
        {"eraint.nc", "citytemp.f64", "weights.f32", "points.las", "times.npy", "mr"},
    };
    unsigned misses = 0;
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        misses += misses_in_concatenation(lists[i], 3) + misses_in_concatenation(lists[i], 9);
    }
    assert_int_equal(misses, 0);
}

UNIT_TEST(decimals_ignore_the_callers_rounding_and_leave_it_alone) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    generate_any(content, MEMBER_SIZE, "decimal32", 1);
    const size_t size = round_trip(content, MEMBER_SIZE, 3, "auto");
    uint8_t *expected = memcpy(test_malloc(size), archive, size);
    for (size_t i = 0; i < sizeof modes / sizeof *modes; i++) {
        fesetround(modes[i]);
        round_trip(content, MEMBER_SIZE, 3, "auto");
        const int mode = fegetround();
        fesetround(FE_TONEAREST);
        assert_int_equal(mode, modes[i]);
        assert_int_equal(memcmp(archive, expected, size), 0);
    }
    test_free(expected);
}

static void expect_every_flip_found(hfl_decoder *decoder, size_t archive_size, size_t size) {
    for (size_t bit = 0; bit < 8 * archive_size; bit++) {
        size_t restored_size;
        archive[bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_int_not_equal(hfl_decode(decoder, restored, size, &restored_size, archive, archive_size),
                             HFL_OK);
        archive[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
}

/* The steps between these values repeat and the values do not, so only a filter's streams have matches. Those
 * can copy from many places, and so some flips leave the content as it is. */
UNIT_TEST(every_flipped_bit_is_found) {
    enum {
        SIZE = 12000
    };
    static const char *const filters[] = {"auto", "delta32", "delta32+mixed", "delta32:2+row5+colour"};
    corpus_random random = {1};
    for (uint32_t i = 0, value = 0; i < SIZE / 4; i++) {
        value += corpus_random_below(&random, 30) == 0 ? 77777 : 1000003 * (1 + i % 2);
        hfl_store_le32(content + 4 * (size_t)i, value);
    }
    hfl_decoder *decoder = NULL;
    assert_int_equal(hfl_decoder_create(&decoder, NULL), HFL_OK);
    for (size_t i = 0; i < sizeof filters / sizeof *filters; i++) {
        expect_every_flip_found(decoder, round_trip(content, SIZE, 3, filters[i]), SIZE);
        expect_every_flip_found(decoder, round_trip(content, SIZE, 11, filters[i]), SIZE);
    }
    hfl_decoder_free(decoder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_step_is_found_by_content),
        cmocka_unit_test(a_chunk_holds_regions_of_different_recipes),
        cmocka_unit_test(no_level_is_much_larger_than_a_lower_one),
        cmocka_unit_test(a_concatenation_costs_about_its_members_apart),
        cmocka_unit_test(decimals_ignore_the_callers_rounding_and_leave_it_alone),
        cmocka_unit_test(every_flipped_bit_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

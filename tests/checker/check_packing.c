/* Pairs and bitmaps: equal output in both directions, and equal verdicts on escapes that do not add up. */
#include "base/bytes.h"
#include "checker/checker.h"

enum {
    SOURCE,
    EXPECTED,
    ACTUAL,
    EXPECTED_ESCAPES,
    ACTUAL_ESCAPES,
    RESTORED
};

enum {
    CASES = 60,
    SIZE_MAX_CHECKED = 9000
};

typedef struct {
    bool pairs; /* or else sparse */
    size_t size;
    size_t groups_size;
    uint8_t map[HFL_NIBBLES];
    uint8_t *groups;
    uint8_t *escapes;
    size_t escape_count;
} packed;

static void split(const hfl_kernels *kernels, packed *stream, const uint8_t *src) {
    stream->escape_count = stream->pairs ? kernels->filter.split_pairs(stream->groups, stream->escapes, src,
                                                                       stream->size, stream->map)
                                         : kernels->filter.split_sparse(stream->groups, stream->escapes, src,
                                                                        stream->size, stream->map[0]);
}

static bool join(const hfl_kernels *kernels, uint8_t *dst, const packed *stream) {
    return stream->pairs ? kernels->filter.join_pairs(dst, stream->size, stream->groups, stream->escapes,
                                                      stream->escape_count, stream->map)
                         : kernels->filter.join_sparse(dst, stream->size, stream->groups, stream->escapes,
                                                       stream->escape_count, stream->map[0]);
}

/* Mostly bytes that occur, and so mostly common ones; at times with runs of the bytes that follow them. */
static void choose_map(checker *check, uint8_t map[HFL_NIBBLES], const uint8_t *src, size_t size) {
    const size_t mean_run = (size_t)1 << checker_below(check, 5);
    for (size_t nibble = 0; nibble < HFL_NIBBLES; nibble++) {
        const bool goes_on = nibble > 0 && checker_below(check, mean_run) > 0;
        map[nibble] = goes_on ? (uint8_t)(map[nibble - 1] + 1) : src[checker_below(check, size)];
        for (unsigned tries = 0; memchr(map, map[nibble], nibble) != NULL; tries++) {
            map[nibble] = tries < 100 ? src[checker_below(check, size)] : (uint8_t)checker_below(check, 256);
        }
    }
}

/* Other groups, or another number of escapes, with only the margin after them. */
static void compare_damaged(checker *check, packed stream) {
    if (checker_below(check, 2) == 0) {
        stream.groups[checker_below(check, stream.groups_size)] = (uint8_t)checker_below(check, 256);
    } else {
        stream.escape_count = checker_size(check, stream.size) - 1;
    }
    stream.escapes = checker_filled(check, ACTUAL_ESCAPES, stream.escape_count + HFL_ESCAPES_MARGIN);
    uint8_t *expected = checker_buffer(check, SOURCE, stream.size);
    uint8_t *actual = checker_buffer(check, RESTORED, stream.size);
    const bool verdict = join(check->reference, expected, &stream);
    checker_expect(check,
                   join(check->candidate, actual, &stream) == verdict &&
                       (!verdict || memcmp(actual, expected, stream.size) == 0),
                   "joining %zu damaged bytes, pairs %d", stream.size, stream.pairs);
}

static void compare_packing(checker *check, bool pairs) {
    const size_t size = HFL_PACKING_UNIT * checker_size(check, SIZE_MAX_CHECKED / HFL_PACKING_UNIT);
    const uint8_t *src = checker_filled(check, SOURCE, size);
    packed expected = {.pairs = pairs, .size = size, .groups_size = size / (pairs ? 2 : 8)};
    choose_map(check, expected.map, src, size);
    packed actual = expected;
    expected.groups = checker_buffer(check, EXPECTED, expected.groups_size);
    expected.escapes = checker_buffer(check, EXPECTED_ESCAPES, size + HFL_ESCAPES_MARGIN);
    split(check->reference, &expected, src);
    actual.groups = checker_buffer(check, ACTUAL, actual.groups_size);
    actual.escapes = checker_buffer(check, ACTUAL_ESCAPES, expected.escape_count + HFL_ESCAPES_MARGIN);
    split(check->candidate, &actual, src);
    const bool equal = actual.escape_count == expected.escape_count &&
                       memcmp(actual.groups, expected.groups, expected.groups_size) == 0 &&
                       memcmp(actual.escapes, expected.escapes, expected.escape_count) == 0;
    if (!checker_expect(check, equal, "packing %zu bytes, pairs %d", size, pairs)) {
        return;
    }
    uint8_t *restored = checker_buffer(check, RESTORED, size);
    checker_expect(check, join(check->candidate, restored, &actual) && memcmp(restored, src, size) == 0,
                   "unpacking %zu bytes, pairs %d", size, pairs);
    compare_damaged(check, actual);
}

void check_packing(checker *check) {
    for (unsigned i = 0; i < CASES * check->effort; i++) {
        compare_packing(check, true);
        compare_packing(check, false);
    }
}

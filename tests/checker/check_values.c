/* The kernels that turn values into residuals and planes, and back. */
#include "base/bytes.h"
#include "checker/checker.h"

enum {
    SOURCE,
    OTHER_SOURCE,
    EXPECTED,
    ACTUAL,
    RESTORED
};

enum {
    CASES = 60,
    SIZE_MAX_CHECKED = 9000
};

static const hfl_filter_kernels *reference(const checker *check) {
    return &check->reference->filter;
}

static const hfl_filter_kernels *candidate(const checker *check) {
    return &check->candidate->filter;
}

/* Bytes of 0 and 255 make carries run through whole values. */
static uint8_t *values_in(checker *check, unsigned region, size_t size) {
    uint8_t *bytes = checker_filled(check, region, size);
    const bool with_carries = checker_below(check, 3) == 0;
    for (size_t i = 0; with_carries && i < size; i++) {
        static const uint8_t edges[] = {0, 0, 0, 1, 0x7F, 0x80, 0xFF, 0xFF};
        bytes[i] = edges[checker_below(check, sizeof edges)];
    }
    return bytes;
}

static size_t size_in_units(checker *check, size_t unit) {
    return unit * checker_size(check, SIZE_MAX_CHECKED / unit);
}

static void compare_planes(checker *check, unsigned width) {
    const size_t count = checker_size(check, hfl_max(SIZE_MAX_CHECKED / width, 100));
    const size_t size = count * width;
    const uint8_t *src = checker_filled(check, SOURCE, size);
    uint8_t *expected = checker_buffer(check, EXPECTED, size);
    uint8_t *actual = checker_buffer(check, ACTUAL, size);
    uint8_t *expected_planes[HFL_WIDENED_STRIDE_MAX];
    uint8_t *planes[HFL_WIDENED_STRIDE_MAX];
    /* Each plane takes its turn beside the guard page. */
    const size_t turn = checker_below(check, width);
    for (unsigned k = 0; k < width; k++) {
        expected_planes[k] = expected + (k + turn) % width * count;
        planes[k] = actual + (k + turn) % width * count;
    }
    reference(check)->split_planes(expected_planes, src, count, width);
    candidate(check)->split_planes(planes, src, count, width);
    checker_expect(check, memcmp(actual, expected, size) == 0, "splitting %zu records of %u bytes", count,
                   width);

    uint8_t *restored = checker_buffer(check, RESTORED, size);
    candidate(check)->join_planes(restored, (const uint8_t *const *)expected_planes, count, width);
    checker_expect(check, memcmp(restored, src, size) == 0, "joining %zu records of %u bytes", count, width);
}

static void compare_rotation(checker *check, unsigned width) {
    const size_t size = size_in_units(check, width);
    const uint8_t *src = values_in(check, SOURCE, size);
    uint8_t *expected = checker_buffer(check, EXPECTED, size);
    uint8_t *actual = checker_buffer(check, ACTUAL, size);
    reference(check)->rotate_left(expected, src, size, width);
    candidate(check)->rotate_left(actual, src, size, width);
    checker_expect(check, memcmp(actual, expected, size) == 0, "rotating %zu bytes left by %u", size, width);
    candidate(check)->rotate_right(actual, expected, size, width);
    checker_expect(check, memcmp(actual, src, size) == 0, "rotating %zu bytes right by %u", size, width);
}

static void compare_swapping(checker *check, unsigned width) {
    const size_t size = size_in_units(check, width);
    const uint8_t *src = checker_filled(check, SOURCE, size);
    uint8_t *expected = checker_buffer(check, EXPECTED, size);
    uint8_t *actual = checker_buffer(check, ACTUAL, size);
    reference(check)->swap_bytes(expected, src, size, width);
    candidate(check)->swap_bytes(actual, src, size, width);
    checker_expect(check, memcmp(actual, expected, size) == 0, "swapping %zu bytes, width %u", size, width);
}

static void compare_widening(checker *check, bool big_endian) {
    const size_t count = checker_size(check, SIZE_MAX_CHECKED / 4);
    const uint8_t *src = checker_filled(check, SOURCE, 3 * count);
    uint8_t *expected = checker_buffer(check, EXPECTED, 4 * count);
    uint8_t *actual = checker_buffer(check, ACTUAL, 4 * count);
    reference(check)->widen(expected, src, count, big_endian);
    candidate(check)->widen(actual, src, count, big_endian);
    checker_expect(check, memcmp(actual, expected, 4 * count) == 0, "widening %zu values, big-endian %d",
                   count, big_endian);

    for (size_t i = 0; i < count; i++) {
        expected[4 * i + 3] = (uint8_t)checker_below(check, 256);
    }
    uint8_t *restored = checker_buffer(check, RESTORED, 3 * count);
    candidate(check)->narrow(restored, expected, count, big_endian);
    checker_expect(check, memcmp(restored, src, 3 * count) == 0, "narrowing %zu values, big-endian %d", count,
                   big_endian);
}

static void compare_differences(checker *check, unsigned width, bool zigzag) {
    const size_t size = size_in_units(check, width == 3 ? 4 : width);
    const uint8_t *a = values_in(check, SOURCE, size);
    const uint8_t *b = values_in(check, OTHER_SOURCE, size);
    uint8_t *expected = checker_buffer(check, EXPECTED, size);
    uint8_t *actual = checker_buffer(check, ACTUAL, size);
    reference(check)->subtract(expected, a, b, size, width, zigzag);
    candidate(check)->subtract(actual, a, b, size, width, zigzag);
    checker_expect(check, memcmp(actual, expected, size) == 0, "subtracting %zu bytes, width %u, zigzag %d",
                   size, width, zigzag);
    if (width != 3) {
        candidate(check)->add(actual, expected, b, size, width, zigzag);
        checker_expect(check, memcmp(actual, a, size) == 0, "adding %zu bytes, width %u, zigzag %d", size,
                       width, zigzag);
    }
}

/* The last record may be cut short. */
static void compare_deltas(checker *check, unsigned width, size_t stride, bool zigzag) {
    const size_t size = size_in_units(check, width);
    const uint8_t *history = values_in(check, SOURCE, stride + size);
    uint8_t *deltas = checker_buffer(check, EXPECTED, size);
    reference(check)->subtract(deltas, history + stride, history, size, width, zigzag);
    uint8_t *restored = memcpy(checker_buffer(check, RESTORED, stride + size), history, stride);
    (zigzag ? candidate(check)->add_deltas : candidate(check)->add_plain_deltas)(restored + stride, deltas,
                                                                                 size, width, stride);
    checker_expect(check, memcmp(restored, history, stride + size) == 0,
                   "adding %zu bytes of deltas, width %u, stride %zu, zigzag %d", size, width, stride,
                   zigzag);
}

static void compare_colours(checker *check, unsigned width, unsigned channels) {
    const size_t size = size_in_units(check, (size_t)width * channels);
    const size_t with_margins = width + size + width;
    const uint8_t *src = values_in(check, SOURCE, with_margins) + width;
    uint8_t *expected = values_in(check, EXPECTED, with_margins) + width;
    uint8_t *actual = checker_buffer(check, ACTUAL, size);
    reference(check)->mix_colours(expected, src, size, width, channels, false);
    candidate(check)->mix_colours(actual, src, size, width, channels, false);
    checker_expect(check, memcmp(actual, expected, size) == 0, "mixing %zu bytes of %u colours, width %u",
                   size, channels, width);
    candidate(check)->mix_colours(actual, expected, size, width, channels, true);
    checker_expect(check, memcmp(actual, src, size) == 0, "restoring %zu bytes of %u colours, width %u", size,
                   channels, width);
}

static void compare_every_stride(checker *check) {
    for (unsigned stride = 1; stride <= HFL_WIDENED_STRIDE_MAX; stride++) {
        if (stride > 1) {
            compare_planes(check, stride);
        }
        for (unsigned width = 1; width <= HFL_WIDTH_MAX && stride % width == 0; width *= 2) {
            compare_deltas(check, width, stride, true);
            compare_deltas(check, width, stride, false);
        }
    }
}

void check_values(checker *check) {
    static const unsigned widths[] = {1, 2, 3, 4, 8};
    for (unsigned i = 0; i < CASES * check->effort; i++) {
        compare_planes(check, widths[1 + i % 4]);
        compare_rotation(check, 2U << i % 3);
        compare_swapping(check, 2U << i % 3);
        compare_widening(check, i % 2 == 0);
        compare_differences(check, widths[i % 5], i % 2 == 0);
        compare_deltas(check, 1U << i % 4, (size_t)(1 + i % 3) << i % 4, i / 12 % 2 == 0);
        compare_colours(check, 1U << i % 3, 2 + i / 3 % (HFL_COLOURS_MAX - 1));
    }
    for (unsigned round = 0; round < check->effort; round++) {
        compare_every_stride(check);
    }
}

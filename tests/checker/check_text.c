/* The kernels that take line ends and letter case out of sequence text. */
#include "base/bytes.h"
#include "checker/checker.h"

enum {
    SOURCE,
    EXPECTED,
    ACTUAL
};

enum {
    CASES = 200,
    LINE_MAX_CHECKED = 200,
    LINES_MAX = 40,
    SIZE_MAX_CHECKED = 3000
};

/* The last line has no gap after it. */
static size_t lines_size(size_t step, size_t length, size_t count) {
    return count > 0 ? (count - 1) * step + length : 0;
}

static void compare_lines(checker *check, size_t length) {
    const size_t count = checker_size(check, LINES_MAX) - 1;
    const size_t src_step = length + checker_below(check, 3);
    const size_t dst_step = length + checker_below(check, 3);
    const uint8_t *src = checker_filled(check, SOURCE, lines_size(src_step, length, count));
    uint8_t *dst = checker_buffer(check, ACTUAL, lines_size(dst_step, length, count));
    check->candidate->filter.copy_lines(dst, dst_step, src, src_step, length, count);
    bool equal = true;
    for (size_t line = 0; line < count; line++) {
        equal &= memcmp(dst + line * dst_step, src + line * src_step, length) == 0;
    }
    checker_expect(check, equal, "copying %zu lines of %zu bytes from a step of %zu to one of %zu", count,
                   length, src_step, dst_step);
}

/* The others are often the neighbours of the letters, or a letter with one more bit set. */
static uint8_t some_byte(checker *check, bool lower) {
    static const uint8_t others[] = {'a' - 1, 'z' + 1, 'A', 'Z', 'a' | 0x80, 'z' | 0x80, 0, 0xFF};
    if (lower) {
        return (uint8_t)('a' + checker_below(check, 26));
    }
    const uint8_t any = (uint8_t)checker_below(check, 256);
    return hfl_is_lower_case(any) || any % 2 == 0 ? others[checker_below(check, sizeof others)] : any;
}

static void compare_case_run(checker *check, bool lower) {
    const size_t size = checker_size(check, SIZE_MAX_CHECKED) - 1;
    const size_t run = checker_below(check, 3) == 0 ? size : checker_size(check, size + 1) - 1;
    uint8_t *src = checker_buffer(check, SOURCE, size);
    for (size_t i = 0; i < size; i++) {
        src[i] = some_byte(check, i == run ? !lower : lower);
    }
    checker_expect(check, check->candidate->filter.case_run(src, size, lower) == run,
                   "a run of %zu in %zu bytes, lower %d", run, size, lower);
}

static void compare_flipping(checker *check) {
    const size_t size = checker_size(check, SIZE_MAX_CHECKED) - 1;
    uint8_t *expected = checker_filled(check, EXPECTED, size);
    uint8_t *actual = memcpy(checker_buffer(check, ACTUAL, size), expected, size);
    check->reference->filter.flip_case(expected, size);
    check->candidate->filter.flip_case(actual, size);
    checker_expect(check, memcmp(actual, expected, size) == 0, "flipping the case of %zu bytes", size);
}

void check_text(checker *check) {
    for (unsigned i = 0; i < CASES * check->effort; i++) {
        compare_lines(check, i % LINE_MAX_CHECKED);
        compare_case_run(check, i % 2 == 0);
        compare_flipping(check);
    }
}

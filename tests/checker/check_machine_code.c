/* The kernels that make the targets of machine code absolute, and relative again. */
#include "base/bytes.h"
#include "checker/checker.h"

enum {
    SOURCE,
    EXPECTED,
    ACTUAL
};

enum {
    CASES = 60,
    SIZE_MAX_CHECKED = 10000 /* more than two pages of AArch64, and several batches of x86 */
};

/* From no bytes of patterns at all to nothing else, so that patterns overlap and cross every boundary. */
static const uint8_t *some_code(checker *check, size_t size) {
    static const uint8_t telling[] = {0xE8, 0xE8, 0x8B, 0x80, 0x8F, 0x05, 0x3D, 0xFF,
                                      0xFF, 0,    0,    0x94, 0x97, 0x90, 0xF0};
    uint8_t *code = checker_filled(check, SOURCE, size);
    const size_t share = checker_below(check, 9);
    for (size_t i = 0; i < size; i++) {
        code[i] = checker_below(check, 8) < share ? telling[checker_below(check, sizeof telling)] : code[i];
    }
    return code;
}

typedef void conversion(uint8_t *code, size_t size, bool restore);

static void compare_conversion(checker *check, conversion *reference, conversion *candidate,
                               const char *name) {
    const size_t size = checker_size(check, SIZE_MAX_CHECKED) - 1;
    const uint8_t *code = some_code(check, size);
    uint8_t *expected = memcpy(checker_buffer(check, EXPECTED, size), code, size);
    uint8_t *actual = memcpy(checker_buffer(check, ACTUAL, size), code, size);
    reference(expected, size, false);
    candidate(actual, size, false);
    checker_expect(check, memcmp(actual, expected, size) == 0, "converting %zu bytes of %s", size, name);
    candidate(expected, size, true);
    checker_expect(check, memcmp(expected, code, size) == 0, "restoring %zu bytes of %s", size, name);
}

void check_machine_code(checker *check) {
    const hfl_filter_kernels *reference = &check->reference->filter;
    const hfl_filter_kernels *candidate = &check->candidate->filter;
    for (unsigned i = 0; i < CASES * check->effort; i++) {
        compare_conversion(check, reference->convert_x86, candidate->convert_x86, "x86-64");
        compare_conversion(check, reference->convert_aarch64, candidate->convert_aarch64, "AArch64");
    }
}

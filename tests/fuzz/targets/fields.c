/* Text of any habit, with any bytes spliced in: every set splits it as the reference does, and reads it back.
 * Then its description and its streams are damaged, and every set gives the verdict and the content of the
 * reference. */
#include "fuzz/contexts.h"
#include "fuzz/damage.h"
#include "support/fields_parts.h"
#include "support/fields_texts.h"

enum {
    SIZE_BITS = 15,
    COLUMN_BITS = 9,
    ODDNESS_BITS = 8,
    SPLICE_SIZE_MAX = 40,
    CHANGES_MAX = 4
};

static size_t choose_text(fuzz_input *input, uint8_t *text) {
    const size_t size = 1 + choose_below(input, 1 << SIZE_BITS);
    text_recipe recipe = {.habit = (text_habit)choose_below(input, TEXT_HABITS)};
    recipe.seed = choose_below(input, UINT16_MAX);
    recipe.columns = 1 + choose_size(input, COLUMN_BITS);
    recipe.crlf = choose_one_in(input, 4);
    recipe.oddness = choose_size(input, ODDNESS_BITS);
    make_text(text, size, &recipe);
    for (size_t left = choose_below(input, CHANGES_MAX); left > 0; left--) {
        const size_t step = 1 + choose_size(input, SIZE_BITS);
        const hfl_reader splice = choose_bytes(input, choose_below(input, SPLICE_SIZE_MAX));
        for (size_t at = step - 1; at < size; at += step) {
            memcpy(text + at, splice.at, hfl_min(hfl_reader_left(&splice), size - at));
        }
    }
    return size;
}

static hfl_status check_reading(const fields_parts *parts, uint8_t *expected, size_t size) {
    const hfl_status status = read_fields(parts, kernels_of(0), expected, size);
    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        uint8_t *actual = fenced_output(size);
        REQUIRE(read_fields(parts, kernels_of(set), actual, size) == status);
        REQUIRE(status != HFL_OK || memcmp(actual, expected, size) == 0);
    }
    return status;
}

static void run(fuzz_input *input) {
    static uint8_t text[1 << SIZE_BITS];
    static uint8_t decoded[1 << SIZE_BITS];
    const size_t size = choose_text(input, text);
    const size_t scarcity = choose_one_in(input, 2) ? choose_below(input, SCARCITY_MAX) : 0;
    fields_parts parts;
    if (!split_fields(&parts, 0, kernels_of(0), fenced_input(text, size), size, scarcity)) {
        return;
    }
    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        fields_parts other;
        REQUIRE(split_fields(&other, 1, kernels_of(set), fenced_input(text, size), size, scarcity));
        REQUIRE(same_parts(&other, &parts));
    }
    REQUIRE(check_reading(&parts, decoded, size) == HFL_OK && memcmp(decoded, text, size) == 0);
    for (size_t left = CHANGES_MAX; left > 0; left--) {
        const bool in_fields = choose_one_in(input, 2);
        damage_byte(input, in_fields ? parts.fields : parts.bulk,
                    in_fields ? parts.fields_size : parts.bulk_size);
        check_reading(&parts, decoded, size);
    }
}

const fuzz_target fuzz_fields = {"fields", run, NULL};

#include "kernels/fields_patterns.h"

static void mark_bytes(uint8_t *const marks[HFL_BYTE_SETS], const uint8_t *text, size_t size,
                       const hfl_byte_set sets[HFL_BYTE_SETS]) {
    for (size_t set = 0; set < HFL_BYTE_SETS; set++) {
        memset(marks[set], 0, size / 8);
        for (size_t i = 0; i < size; i++) {
            const unsigned member = (unsigned)sets[set].columns[text[i] % 16] >> text[i] / 16 & 1;
            marks[set][i / 8] |= (uint8_t)(member << i % 8);
        }
    }
}

/* Returns the mask of the digits that are not 0. */
static uint32_t spell_digits(uint8_t digits[HFL_DIGITS_MAX], uint64_t magnitude) {
    uint32_t nonzero = 0;
    for (unsigned d = HFL_DIGITS_MAX; d-- > 0; magnitude /= 10) {
        digits[d] = (uint8_t)(magnitude % 10);
        nonzero |= (uint32_t)(digits[d] != 0) << d;
    }
    return nonzero;
}

/* The count of the index if the pattern is not there. */
static size_t find_pattern(const hfl_pattern_index *index, const uint8_t *value, size_t size) {
    if (size > HFL_PATTERN_SIZE_MAX) {
        return index->count;
    }
    hfl_pattern wanted;
    hfl_pattern_to_read(&wanted, value, size);
    size_t pattern = 0;
    while (pattern < index->count &&
           (index->sizes[pattern] != size || memcmp(index->patterns[pattern].text, wanted.text, size) != 0)) {
        pattern++;
    }
    return pattern;
}

static size_t read_numbers(uint64_t *numbers, uint8_t *patterns, hfl_pattern_index *index,
                           const uint8_t *text, const hfl_slice *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint8_t *value = text + values[i].at;
        const size_t pattern = find_pattern(index, value, values[i].size);
        if (pattern == index->count) {
            return i;
        }
        uint8_t places[HFL_DIGITS_MAX];
        numbers[i] = 0;
        for (unsigned place = hfl_find_places(places, value, values[i].size); place-- > 0;) {
            numbers[i] = numbers[i] * 10 + (unsigned)(value[places[place]] - '0');
        }
        uint8_t digits[HFL_DIGITS_MAX];
        const uint32_t nonzero = spell_digits(digits, numbers[i]);
        index->traits[pattern] |= hfl_traits_of(nonzero);
        patterns[i] = (uint8_t)pattern;
    }
    return count;
}

static void print_numbers(uint8_t *cells, hfl_slice *slices, const uint64_t *numbers, const uint8_t *families,
                          size_t count, const hfl_spelling *spelling) {
    for (size_t i = 0; i < count; i++) {
        uint8_t digits[HFL_DIGITS_MAX];
        const uint32_t nonzero = spell_digits(digits, hfl_magnitude(numbers[i]));
        const size_t chosen = hfl_pattern_of(spelling, numbers[i], nonzero, families, i);
        const hfl_pattern *pattern = &spelling->patterns[chosen];
        for (size_t k = 0; k < HFL_PATTERN_SIZE_MAX; k++) {
            const unsigned digit = pattern->picks[k] == HFL_NO_PICK ? 0 : digits[pattern->picks[k]];
            cells[i * HFL_PATTERN_SIZE_MAX + k] = (uint8_t)(pattern->text[k] + digit);
        }
        slices[i].size = spelling->sizes[chosen];
    }
}

static size_t pack_integers(uint8_t *tokens, uint8_t *extras, const uint64_t *integers, size_t count,
                            const hfl_token_index *index) {
    const hfl_token_code *code = &index->code;
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        tokens[i] = index->favourite_in[hfl_favourite_slot(integers[i])];
        if (code->favourite_count != 0 && code->favourites[tokens[i]] == integers[i]) {
            continue;
        }
        unsigned bits;
        const int bucket = hfl_bucket_of(integers[i], code->buckets, &bits);
        tokens[i] = (uint8_t)((int)(code->favourite_count + code->negative_count) + bucket);
        for (unsigned bit = 0; bit < bits; bit++, used++) {
            const unsigned before = used % 8 != 0 ? extras[used / 8] : 0;
            extras[used / 8] = (uint8_t)(before | (integers[i] >> bit & 1) << used % 8);
        }
    }
    return used;
}

static size_t unpack_integers(uint64_t *integers, const uint8_t *tokens, const uint8_t *extras, size_t used,
                              size_t count, const hfl_token_table *table, uint64_t *sum) {
    for (size_t i = 0; i < count; i++) {
        integers[i] = table->starts[tokens[i]];
        for (unsigned bit = 0; bit < table->extra_bits[tokens[i]]; bit++, used++) {
            integers[i] += (uint64_t)(extras[used / 8] >> used % 8 & 1) << bit;
        }
        if (sum != NULL) {
            integers[i] = *sum += integers[i];
        }
    }
    return used;
}

static void join_slices(uint8_t *dst, const uint8_t *text, const hfl_slice *slices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        memcpy(dst, text + slices[i].at, slices[i].size);
        dst += slices[i].size;
    }
}

void hfl_install_reference_fields(hfl_fields_kernels *kernels) {
    kernels->mark_bytes = mark_bytes;
    kernels->read_numbers = read_numbers;
    kernels->print_numbers = print_numbers;
    kernels->join_slices = join_slices;
    kernels->pack_integers = pack_integers;
    kernels->unpack_integers = unpack_integers;
}

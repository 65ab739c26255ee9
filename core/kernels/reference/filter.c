/* The filters, one value at a time. */
#include "kernels/filter.h"
#include "base/bytes.h"

static uint64_t load_value(const uint8_t *at, unsigned width) {
    uint64_t value = 0;
    for (unsigned k = 0; k < width; k++) {
        value |= (uint64_t)at[k] << 8 * k;
    }
    return value;
}

static void store_value(uint8_t *at, uint64_t value, unsigned width) {
    for (unsigned k = 0; k < width; k++) {
        at[k] = (uint8_t)(value >> 8 * k);
    }
}

static void split_planes(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width) {
    for (size_t at = 0; at < count * width; at++) {
        planes[at % width][at / width] = src[at];
    }
}

static void join_planes(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    for (size_t at = 0; at < count * width; at++) {
        dst[at] = planes[at % width][at / width];
    }
}

static void rotate_left(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    for (size_t at = 0; at < size; at += width) {
        const uint64_t value = load_value(src + at, width);
        store_value(dst + at, value << 1 | value >> (8 * width - 1), width);
    }
}

static void rotate_right(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    for (size_t at = 0; at < size; at += width) {
        const uint64_t value = load_value(src + at, width);
        store_value(dst + at, value >> 1 | value << (8 * width - 1), width);
    }
}

static void reorder(uint8_t *dst, const uint8_t *src, unsigned width, bool reverse) {
    for (unsigned k = 0; k < width; k++) {
        dst[k] = src[reverse ? width - 1 - k : k];
    }
}

static void swap_bytes(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    for (size_t at = 0; at < size; at += width) {
        reorder(dst + at, src + at, width, true);
    }
}

static void widen(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian) {
    for (size_t i = 0; i < count; i++) {
        reorder(dst + 4 * i, src + 3 * i, 3, big_endian);
        dst[4 * i + 3] = 0;
    }
}

static void narrow(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian) {
    for (size_t i = 0; i < count; i++) {
        reorder(dst + 3 * i, src + 4 * i, 3, big_endian);
    }
}

/* The bits of the float nearest to n / power, by long division: x87 hardware would round twice. A tie cannot
 * occur, since a quotient that ends has no more significant bits than n. */
static uint64_t nearest_float(int64_t n, uint64_t power, unsigned width) {
    if (n == 0) {
        return 0;
    }
    const unsigned fraction_bits = width == 8 ? 52 : 23;
    uint64_t exponent = width == 8 ? 1023 : 127;
    uint64_t rest = (uint64_t)(n < 0 ? -n : n);
    for (; rest < power; rest *= 2) {
        exponent--;
    }
    for (; rest >= 2 * power; power *= 2) {
        exponent++;
    }
    uint64_t quotient = 0;
    for (unsigned bit = 0; bit < fraction_bits + 2; bit++) {
        quotient = 2 * quotient + (rest >= power);
        rest = 2 * (rest >= power ? rest - power : rest);
    }
    /* The leading bit of the rounded quotient adds 1 to the exponent. */
    return ((uint64_t)(n < 0) << (8 * width - 1)) + ((exponent - 1) << fraction_bits) + (quotient + 1) / 2;
}

static double float_of(uint64_t bits, unsigned width) {
    const uint32_t low = (uint32_t)bits;
    double wide;
    float single;
    memcpy(&wide, &bits, sizeof wide);
    memcpy(&single, &low, sizeof single);
    return width == 8 ? wide : single;
}

static uint64_t exchange_decimal(uint64_t bits, unsigned width, uint64_t power) {
    const int64_t limit = INT64_C(1) << (hfl_decimal_bits(width) - 1);
    const int64_t integer = width == 8 ? (int64_t)bits : (int32_t)bits;
    if (integer >= -limit && integer < limit) {
        return nearest_float(integer, power, width);
    }
    /* For a decimal this product is within a quarter of its integer, however it is rounded. */
    const double scaled = float_of(bits, width) * (double)power;
    if (!(scaled > -(double)limit - 0.5 && scaled < (double)limit - 0.5)) {
        return bits;
    }
    const int64_t n = (int64_t)(scaled + (scaled < 0 ? -0.5 : 0.5));
    return nearest_float(n, power, width) == bits ? (uint64_t)n : bits;
}

static void exchange_decimals(uint8_t *dst, const uint8_t *src, size_t size, unsigned width,
                              unsigned digits) {
    const uint64_t power = hfl_power_of_ten(digits);
    for (size_t at = 0; at < size; at += width) {
        store_value(dst + at, exchange_decimal(load_value(src + at, width), width, power), width);
    }
}

static void subtract(uint8_t *dst, const uint8_t *a, const uint8_t *b, size_t size, unsigned width,
                     bool zigzag) {
    const unsigned bytes = width == 3 ? 4 : width;
    for (size_t at = 0; at < size; at += bytes) {
        const uint64_t difference = load_value(a + at, bytes) - load_value(b + at, bytes);
        const bool negative = (difference >> (8 * width - 1) & 1) != 0;
        store_value(dst + at, !zigzag ? difference : negative ? ~(difference << 1) : difference << 1, bytes);
    }
}

static void add(uint8_t *dst, const uint8_t *differences, const uint8_t *b, size_t size, unsigned width,
                bool zigzag) {
    for (size_t at = 0; at < size; at += width) {
        const uint64_t stored = load_value(differences + at, width);
        const uint64_t difference = !zigzag ? stored : stored % 2 == 1 ? ~(stored >> 1) : stored >> 1;
        store_value(dst + at, load_value(b + at, width) + difference, width);
    }
}

static void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride) {
    add(values, deltas, values - stride, size, width, true);
}

static void add_plain_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                             size_t stride) {
    add(values, deltas, values - stride, size, width, false);
}

static void mix_colours(uint8_t *dst, const uint8_t *src, size_t size, unsigned width, unsigned channels,
                        bool restore) {
    for (size_t at = 0; at < size; at += width) {
        const size_t channel = at / width % channels;
        const uint64_t base = channel % 2 == 0 ? load_value(src + at - channel * width + width, width) : 0;
        store_value(dst + at, load_value(src + at, width) + (restore ? base : -base), width);
    }
}

static void copy_lines(uint8_t *dst, size_t dst_step, const uint8_t *src, size_t src_step, size_t length,
                       size_t count) {
    for (size_t line = 0; line < count; line++) {
        memcpy(dst + line * dst_step, src + line * src_step, length);
    }
}

static size_t case_run(const uint8_t *src, size_t size, bool lower) {
    size_t run = 0;
    while (run < size && hfl_is_lower_case(src[run]) == lower) {
        run++;
    }
    return run;
}

static void flip_case(uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        bytes[i] ^= HFL_CASE_BIT;
    }
}

static size_t split_pairs(uint8_t *pairs, uint8_t *escapes, const uint8_t *src, size_t size,
                          const uint8_t map[HFL_NIBBLES]) {
    size_t escape_count = 0;
    memset(pairs, 0, size / 2);
    for (size_t i = 0; i < size; i++) {
        unsigned nibble = 0;
        while (nibble < HFL_ESCAPE_NIBBLE && map[nibble] != src[i]) {
            nibble++;
        }
        pairs[i / 2] |= (uint8_t)(nibble << i % 2 * 4);
        if (nibble == HFL_ESCAPE_NIBBLE) {
            escapes[escape_count++] = src[i];
        }
    }
    return escape_count;
}

static bool join_pairs(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]) {
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        const unsigned nibble = pairs[i / 2] >> i % 2 * 4 & 0xF;
        if (nibble != HFL_ESCAPE_NIBBLE || escape_count == 0) {
            dst[i] = map[nibble];
        } else if (used < escape_count) {
            dst[i] = escapes[used++];
        } else {
            return false;
        }
    }
    return used == escape_count;
}

static size_t split_sparse(uint8_t *bitmap, uint8_t *escapes, const uint8_t *src, size_t size,
                           uint8_t common) {
    size_t escape_count = 0;
    memset(bitmap, 0, size / 8);
    for (size_t i = 0; i < size; i++) {
        if (src[i] != common) {
            bitmap[i / 8] |= (uint8_t)(1U << i % 8);
            escapes[escape_count++] = src[i];
        }
    }
    return escape_count;
}

static bool join_sparse(uint8_t *dst, size_t size, const uint8_t *bitmap, const uint8_t *escapes,
                        size_t escape_count, uint8_t common) {
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        if ((bitmap[i / 8] >> i % 8 & 1) == 0) {
            dst[i] = common;
        } else if (used < escape_count) {
            dst[i] = escapes[used++];
        } else {
            return false;
        }
    }
    return used == escape_count;
}

static unsigned roughness(const uint8_t *src, size_t lag) {
    const uint8_t *before = src - lag;
    size_t sum = 0;
    for (size_t i = 0; i < HFL_ROUGHNESS_SIZE; i++) {
        const size_t distance = hfl_min((uint8_t)(src[i] - before[i]), (uint8_t)(before[i] - src[i]));
        sum += 8 * hfl_min(distance, HFL_ROUGHNESS_KNEE) + hfl_min(distance, HFL_ROUGHNESS_CAP);
    }
    return (unsigned)sum;
}

static size_t nearest_lag(const uint8_t *window, size_t first, size_t last) {
    size_t nearest = first;
    size_t least = SIZE_MAX;
    for (size_t lag = first; lag <= last; lag++) {
        const uint8_t *before = window - lag;
        size_t sum = 0;
        for (size_t i = 0; i < HFL_LAG_WINDOW; i++) {
            sum += hfl_max(window[i], before[i]) - hfl_min(window[i], before[i]);
        }
        nearest = sum < least ? lag : nearest;
        least = hfl_min(least, sum);
    }
    return nearest;
}

/* Flips the lowest `bits` bits of a value that is negative, and drops all above its width. */
static uint64_t flip_if_negative(uint64_t value, unsigned bits, unsigned width) {
    const uint64_t flips = (value >> (8 * width - 1) & 1) != 0 ? (UINT64_C(1) << bits) - 1 : 0;
    return (value ^ flips) & UINT64_MAX >> (64 - 8 * width);
}

/* With a divisor of odd * 2^shift, multiplying by the inverse of `odd` leaves the quotient * 2^shift. */
static void divide(uint8_t *dst, const uint8_t *src, size_t size, hfl_division division) {
    const unsigned width = division.width;
    const unsigned shift = (unsigned)__builtin_ctzll(division.divisor);
    const uint64_t inverse = hfl_inverse(division.divisor >> shift);
    for (size_t at = 0; at < size; at += width) {
        const uint64_t value =
            flip_if_negative((load_value(src + at, width) - division.remainder) * inverse, shift, width);
        store_value(dst + at, value >> shift | value << 1 << (8 * width - 1 - shift), width);
    }
}

static void multiply(uint8_t *values, size_t size, hfl_division division) {
    const unsigned width = division.width;
    const unsigned shift = (unsigned)__builtin_ctzll(division.divisor);
    for (size_t at = 0; at < size; at += width) {
        const uint64_t value = load_value(values + at, width);
        const uint64_t raised =
            flip_if_negative(value << shift | value >> 1 >> (8 * width - 1 - shift), shift, width);
        store_value(values + at, raised * (division.divisor >> shift) + division.remainder, width);
    }
}

static void convert_x86(uint8_t *code, size_t size, bool restore) {
    for (size_t at = 0; at + 6 <= size;) {
        const bool refers = (code[at] >> 4 == 8 || code[at] == 0xFF) && (code[at + 1] & 0xC7) == 5;
        if (!refers && code[at] != HFL_X86_CALL) {
            at++;
            continue;
        }
        at += refers ? 6 : 5;
        if (code[at - 1] == 0 || code[at - 1] == 0xFF) {
            const uint64_t target = load_value(code + at - 4, 4) + (restore ? 0 - (uint64_t)at : at);
            store_value(code + at - 4, target, 3);
            code[at - 1] = (target >> 24 & 1) != 0 ? 0xFF : 0;
        }
    }
}

static void convert_aarch64(uint8_t *code, size_t size, bool restore) {
    for (size_t at = 0; at + 4 <= size; at += 4) {
        uint64_t word = load_value(code + at, 4);
        if (word >> 26 == HFL_AARCH64_CALL) {
            const uint64_t target = restore ? word - at / 4 : word + at / 4;
            word = (word & 0xFC000000) | (target & 0x03FFFFFF);
        } else if ((word >> 24 & HFL_AARCH64_PAGE_MASK) == HFL_AARCH64_PAGE) {
            const uint64_t pages = (word >> 5 & 0x7FFFF) << 2 | (word >> 29 & 3);
            const uint64_t target = restore ? pages - at / 4096 : pages + at / 4096;
            word = (word & 0x9F00001F) | (target & 3) << 29 | (target >> 2 & 0x7FFFF) << 5;
        }
        store_value(code + at, word, 4);
    }
}

void hfl_install_reference_filter(hfl_filter_kernels *kernels) {
    *kernels = (hfl_filter_kernels){
        .split_planes = split_planes,
        .join_planes = join_planes,
        .rotate_left = rotate_left,
        .rotate_right = rotate_right,
        .swap_bytes = swap_bytes,
        .widen = widen,
        .narrow = narrow,
        .exchange_decimals = exchange_decimals,
        .subtract = subtract,
        .add = add,
        .add_deltas = add_deltas,
        .add_plain_deltas = add_plain_deltas,
        .mix_colours = mix_colours,
        .divide = divide,
        .multiply = multiply,
        .convert_x86 = convert_x86,
        .convert_aarch64 = convert_aarch64,
        .copy_lines = copy_lines,
        .case_run = case_run,
        .flip_case = flip_case,
        .split_pairs = split_pairs,
        .join_pairs = join_pairs,
        .split_sparse = split_sparse,
        .join_sparse = join_sparse,
        .roughness = roughness,
        .nearest_lag = nearest_lag,
    };
}

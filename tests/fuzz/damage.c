#include "fuzz/damage.h"

#include "frame/encoder.h"

void damage_byte(fuzz_input *input, uint8_t *bytes, size_t size) {
    const size_t distance = choose_size(input, 16);
    const size_t way = choose_below(input, 8);
    const uint8_t value = (uint8_t)choose_below(input, 256);
    if (size == 0) {
        return;
    }
    uint8_t *byte = &bytes[way % 2 == 0 ? distance % size : size - 1 - distance % size];
    const int changed[] = {value, *byte ^ 1 << value % 8, *byte + 1, *byte - 1};
    *byte = (uint8_t)changed[way / 2];
}

/* Kernels take no context, so the one below finds its own here. */
static struct {
    hfl_kernels kernels;
    const hfl_kernels *honest;
    block_quirk quirk;
    corpus_random random;
} quirky;

static size_t draw(size_t bound) {
    return corpus_random_below(&quirky.random, bound);
}

static void change_stride(hfl_lanes *lanes) {
    const uint32_t bits = lanes->marks[lanes->count];
    const size_t least = hfl_divide_up(lanes->symbols, HFL_LANES_MAX - draw((size_t)1 << draw(8)));
    lanes->stride = hfl_min(least + draw((size_t)1 << draw(8)), lanes->symbols);
    lanes->count = hfl_divide_up(lanes->symbols, lanes->stride);
    lanes->marks[lanes->count] = bits;
}

static void move_mark(hfl_lanes *lanes) {
    if (lanes->count > 1) {
        uint32_t *before = &lanes->marks[draw(lanes->count - 1)];
        before[1] = before[0] + (uint32_t)draw(before[2] - before[0] + 1);
    }
}

static const uint8_t *with_two_swapped(const uint8_t *symbols, size_t count) {
    static uint8_t copy[HFL_BLOCK_SIZE_MAX];
    const size_t first = draw(count);
    const size_t second = draw(count);
    memcpy(copy, symbols, count);
    copy[first] = symbols[second];
    copy[second] = symbols[first];
    return copy;
}

static void pack_with_quirk(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code) {
    change_stride(lanes);
    if (quirky.quirk == QUIRK_SYMBOLS && draw(2) == 0) {
        src = with_two_swapped(src, lanes->symbols);
    }
    quirky.honest->entropy.pack(bits, lanes, src, code);
    if (quirky.quirk == QUIRK_MARKS) {
        move_mark(lanes);
    }
}

block_quirk choose_quirk(fuzz_input *input, hfl_encoder *encoder) {
    hfl_block_encoder *blocks = &encoder->workers[0].blocks;
    quirky.quirk = (block_quirk)choose_below(input, QUIRK_SYMBOLS + 1);
    quirky.random = choose_random(input);
    if (quirky.quirk != QUIRK_NONE) {
        quirky.honest = blocks->kernels;
        quirky.kernels = *blocks->kernels;
        quirky.kernels.entropy.pack = pack_with_quirk;
        blocks->kernels = &quirky.kernels;
    }
    return quirky.quirk;
}

#include "frame/padding.h"

enum {
    PIECE_SIZE = 4096,
    TAR_BLOCK_SIZE = 10240
};

bool hfl_is_padding(uint64_t zeros, uint64_t size) {
    const uint64_t divisors = size | HFL_PADDED_BLOCK_MAX;
    const uint64_t largest_power_of_two = divisors & -divisors;
    return zeros < largest_power_of_two || (zeros < TAR_BLOCK_SIZE && size % TAR_BLOCK_SIZE == 0);
}

size_t hfl_leading_zeros(hfl_span span) {
    size_t count = 0;
    while (count < span.size && span.bytes[count] == 0) {
        count++;
    }
    return count;
}

hfl_status hfl_padding_read(const hfl_input *input, uint64_t start, hfl_span head, uint64_t *size) {
    uint8_t buffer[PIECE_SIZE];
    uint64_t end = start;
    for (hfl_span piece = head; piece.size != 0;) {
        if (hfl_leading_zeros(piece) != piece.size || end - start >= HFL_PADDED_BLOCK_MAX) {
            return HFL_ERROR_TRAILING_DATA;
        }
        end += piece.size;
        piece.size = 0;
        size_t idle = 0;
        const hfl_status status = hfl_input_fill(input, end, sizeof buffer, buffer, &piece, &idle);
        if (status != HFL_OK) {
            return status;
        }
    }
    if (!hfl_is_padding(end - start, end)) {
        return HFL_ERROR_TRAILING_DATA;
    }
    *size = end - start;
    return HFL_OK;
}

hfl_status hfl_find_final_zeros(const hfl_input *input, uint64_t size, uint64_t *start) {
    uint8_t buffer[PIECE_SIZE];
    *start = size;
    for (size_t left = 0; left == 0 && *start != 0 && size - *start < HFL_PADDED_BLOCK_MAX + PIECE_SIZE;) {
        left = *start < sizeof buffer ? (size_t)*start : sizeof buffer;
        const hfl_status status = hfl_input_copy(input, *start - left, left, buffer);
        if (status != HFL_OK) {
            return status;
        }
        for (; left != 0 && buffer[left - 1] == 0; left--) {
            --*start;
        }
    }
    return HFL_OK;
}

#include "model/plan/trials.h"

size_t hfl_sample_size_under(hfl_planner *planner, hfl_filter_kind kind, size_t size) {
    return hfl_trial_size(&planner->coders, kind, (int)hfl_min((size_t)planner->level, HFL_SAMPLE_LEVEL),
                          planner->sampler.bytes, size);
}

size_t hfl_gather_pieces(hfl_sampler *sampler, const uint8_t *bytes, size_t size, size_t share,
                         size_t least) {
    const size_t pieces = hfl_min(hfl_max(size / share, least), HFL_SAMPLE_BUFFER_SIZE) / HFL_PIECE_SIZE;
    if (size <= pieces * HFL_PIECE_SIZE) {
        memcpy(sampler->bytes, bytes, size);
        return size;
    }
    for (size_t i = 0; i < pieces; i++) {
        memcpy(sampler->bytes + i * HFL_PIECE_SIZE, bytes + hfl_spread(i, pieces, HFL_PIECE_SIZE, size),
               HFL_PIECE_SIZE);
    }
    return pieces * HFL_PIECE_SIZE;
}

size_t hfl_plain_sample_size(hfl_planner *planner, size_t size) {
    const hfl_sampler *sampler = &planner->sampler;
    const size_t bits =
        hfl_bits_in_pieces(sampler->kernels, sampler->bytes, size, hfl_divide_up(size, HFL_PIECE_SIZE));
    const size_t entropy = hfl_min(bits / 8, size) + 1;
    return hfl_min(hfl_sample_size_under(planner, HFL_FILTER_NONE, size), entropy + entropy / 12);
}

size_t hfl_size_after_matches(const hfl_planner *planner, size_t plain, size_t sampled, size_t repeated,
                              size_t size) {
    return hfl_is_hopeful(planner) ? hfl_scale(sampled, size - repeated, size)
                                   : hfl_min(sampled, hfl_scale(plain, size - repeated, size));
}

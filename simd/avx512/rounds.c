/* The loops of the lane decoder. A step waits about 12 cycles for the one before it, and a load of a window
 * about 60, so four groups go through a round in four stages, each group a stage behind the next:
 *
 *     turn      0        1        2        3
 *     group 0   row 4    load     rows 0-1 rows 2-3
 *     group 1   rows 2-3 row 4    load     rows 0-1
 *     group 2   rows 0-1 rows 2-3 row 4    load
 *     group 3   load     rows 0-1 rows 2-3 row 4
 *
 * A window has fewer planes the later its stage, so all four fit the registers. */
#include "simd/avx512/window.h"

enum {
    LATE,
    MIDDLE,
    EARLY,
    LOADING
};

enum {
    SHARE_LANES = 6,
    INPUT_PREFETCH_DISTANCE = 128
};

HFL_INLINE size_t rows_before_stage(size_t stage) {
    return 2 * (EARLY - stage);
}

/* Copies only the planes that are still in use, so that the others take no registers. */
HFL_INLINE void copy_windows(lane_window *to, const lane_window *from) {
    HFL_UNROLL
    for (size_t stage = LATE; stage <= EARLY; stage++) {
        HFL_UNROLL
        for (size_t plane = 0; plane < planes_for(ROUND_SYMBOLS); plane++) {
            if (plane < planes_for(ROUND_SYMBOLS - 2 * rows_before_stage(stage))) {
                to[stage].planes[plane] = from[stage].planes[plane];
            }
        }
        to[stage].used = from[stage].used;
    }
}

/* Hardware prefetchers cannot follow this many streams. A line takes at least 6 rounds, so each round asks
 * for the coming input and the current output line of a sixth of a group's lanes. */
HFL_INLINE void prefetch_share(const lane_decoder *decoder, size_t group, size_t round) {
    const size_t first = hfl_min(round * SHARE_LANES, GROUP_LANES - SHARE_LANES);
    HFL_UNROLL
    for (size_t lane = 0; lane < SHARE_LANES; lane += 2) {
        HFL_UNROLL
        for (size_t odd = 0; odd < 2; odd++) {
            const size_t offset = decoder->groups[group].offsets[odd][(first + lane) / 2];
            hfl_prefetch_past(decoder->bits, offset + INPUT_PREFETCH_DISTANCE);
            hfl_prefetch_past(decoder->first_line,
                              (group * GROUP_LANES + first + lane + odd) * decoder->stride);
        }
    }
}

/* The arrays are by stage. The steps of different groups alternate, as the processor looks only so far
 * ahead. */
HFL_INLINE void run_turn(lane_window windows[4], lane_group *const groups[4], const lane_code *code,
                         const uint8_t *bits, vec512 offset_limit) {
    vec512 *const rows[] = {groups[LATE]->round_rows, groups[MIDDLE]->round_rows, groups[EARLY]->round_rows};
    groups[LATE]->round_rows += ROUND_ROWS;

    const symbol_bits late = take_codeword(&windows[LATE], code, 8);
    symbol_bits middle = take_codeword(&windows[MIDDLE], code, 4);
    symbol_bits early = take_codeword(&windows[EARLY], code, 0);
    load_step(&windows[LOADING], bits, groups[LOADING], 0);

    rows[LATE][4] = make_row(&windows[LATE], code, late, take_codeword(&windows[LATE], code, 9));
    rows[MIDDLE][2] = make_row(&windows[MIDDLE], code, middle, take_codeword(&windows[MIDDLE], code, 5));
    rows[EARLY][0] = make_row(&windows[EARLY], code, early, take_codeword(&windows[EARLY], code, 1));
    load_step(&windows[LOADING], bits, groups[LOADING], 1);

    middle = take_codeword(&windows[MIDDLE], code, 6);
    early = take_codeword(&windows[EARLY], code, 2);
    advance_offsets(groups[LATE], windows[LATE].used, offset_limit);
    load_step(&windows[LOADING], bits, groups[LOADING], 2);

    rows[MIDDLE][3] = make_row(&windows[MIDDLE], code, middle, take_codeword(&windows[MIDDLE], code, 7));
    rows[EARLY][1] = make_row(&windows[EARLY], code, early, take_codeword(&windows[EARLY], code, 3));
    load_step(&windows[LOADING], bits, groups[LOADING], 3);
}

HFL_INLINE void run_staggered(lane_decoder *decoder, size_t rounds, bool in_series, bool has_upper_ranks) {
    const lane_code code = {*decoder->table, in_series, has_upper_ranks};
    const vec512 offset_limit = simde_mm512_set1_epi32((int32_t)decoder->offset_limit);
    const uint8_t *bits = decoder->bits;
    lane_window windows[4];
    lane_group *groups[4];
    copy_windows(windows, decoder->started);
    HFL_UNROLL
    for (size_t stage = LATE; stage <= LOADING; stage++) {
        groups[stage] = &decoder->groups[stage];
        groups[stage]->round_rows = groups[stage]->rows + decoder->row_count;
    }
    HFL_NO_UNROLL
    for (size_t turn = 0; turn < 4 * rounds; turn++) {
        run_turn(windows, groups, &code, bits, offset_limit);
        prefetch_share(decoder, turn % 4, turn / 4);
        copy_windows(windows, windows + 1);
        lane_group *finished = groups[LATE];
        groups[LATE] = groups[MIDDLE];
        groups[MIDDLE] = groups[EARLY];
        groups[EARLY] = groups[LOADING];
        groups[LOADING] = finished;
    }
    copy_windows(decoder->started, windows);
}

/* One group, or two in step. They have to wait for their own loads. */
HFL_INLINE void run_in_step(lane_decoder *decoder, size_t rounds, bool in_series, bool two_groups) {
    const lane_code code = {*decoder->table, in_series, true};
    const vec512 offset_limit = simde_mm512_set1_epi32((int32_t)decoder->offset_limit);
    const uint8_t *bits = decoder->bits;
    lane_group *groups = decoder->groups;
    HFL_NO_UNROLL
    for (size_t first_row = decoder->row_count; rounds > 0; rounds--, first_row += ROUND_ROWS) {
        lane_window windows[2];
        load_window(&windows[0], bits, &groups[0]);
        if (two_groups) {
            load_window(&windows[1], bits, &groups[1]);
        }
        HFL_UNROLL
        for (size_t row = 0; row < ROUND_ROWS; row++) {
            groups[0].rows[first_row + row] = decode_row(&windows[0], &code, row);
            if (two_groups) {
                groups[1].rows[first_row + row] = decode_row(&windows[1], &code, row);
            }
        }
        advance_offsets(&groups[0], windows[0].used, offset_limit);
        if (two_groups) {
            advance_offsets(&groups[1], windows[1].used, offset_limit);
        }
    }
}

HFL_INLINE void run_groups(lane_decoder *decoder, size_t rounds, bool in_series) {
    if (decoder->group_count == 1) {
        run_in_step(decoder, rounds, in_series, false);
    } else if (decoder->group_count == 2) {
        run_in_step(decoder, rounds, in_series, true);
    } else if (in_series || decoder->table->has_upper_ranks) {
        run_staggered(decoder, rounds, in_series, true);
    } else {
        run_staggered(decoder, rounds, false, false);
    }
}

void hfl_avx512_start_rounds(lane_decoder *decoder) {
    if (decoder->group_count < GROUPS_MAX) {
        return;
    }
    for (size_t lane = 0; lane < HFL_LANES_MAX; lane++) {
        const size_t offset = decoder->groups[lane / GROUP_LANES].offsets[lane % 2][lane % GROUP_LANES / 2];
        hfl_prefetch_past(decoder->bits, offset);
        hfl_prefetch_past(decoder->bits, offset + INPUT_PREFETCH_DISTANCE / 2);
    }
    const lane_code code = {*decoder->table, decoder->table->in_series, true};
    for (size_t stage = LATE; stage <= EARLY; stage++) {
        load_window(&decoder->started[stage], decoder->bits, &decoder->groups[stage]);
        for (size_t row = 0; row < rows_before_stage(stage); row++) {
            decoder->groups[stage].rows[row] = decode_row(&decoder->started[stage], &code, row);
        }
    }
}

void hfl_avx512_run_rounds(lane_decoder *decoder, size_t row_count) {
    if (decoder->row_count >= row_count) {
        return;
    }
    const size_t rounds = hfl_divide_up(row_count - decoder->row_count, ROUND_ROWS);
    if (decoder->table->in_series) {
        run_groups(decoder, rounds, true);
    } else {
        run_groups(decoder, rounds, false);
    }
    decoder->row_count += rounds * ROUND_ROWS;
}

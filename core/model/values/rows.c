/* Values resemble their neighbours at any short distance. Their deltas do not: those resemble only the deltas
 * in the row above, so the row is the lag at which a window of deltas fits best. */
#include "model/values/search.h"

#include "kernels/cost.h"

enum {
    ROW_MIN = 12, /* at shorter lags, values resemble their neighbours */
    ROW_MAX = 10 * 1024,
    SEARCHES_MAX = 4,
    ROWS_MIN = 4, /* in a segment */
    PLACES = 8,   /* that a window may go to, each judged by a glance at so many records */
    GLANCE = 64,
    SLOPE_SIZE_LIMIT = 1 << 23 /* within the range of the logarithm */
};

/* A zigzag delta as one byte around 128: its sign, and the logarithm of its size in quarters of a bit. So no
 * scale has to be chosen, and a few large deltas do not decide. */
static uint8_t slope_of(uint32_t zigzag) {
    const uint32_t size = (zigzag >> 1) % SLOPE_SIZE_LIMIT + 1 + (zigzag & 1);
    const uint32_t quarters = hfl_log2_straight(size) >> (HFL_LOG2_SHIFT - 2);
    return (uint8_t)(128 + ((zigzag & 1) != 0 ? -quarters : quarters));
}

/* The slopes of the first channel in `count` records from `first`. */
static void take_slopes(const hfl_planner *planner, const hfl_values *deltas, uint8_t *slopes,
                        const uint8_t *src, size_t first, size_t count) {
    const hfl_shape *shape = deltas->shape;
    const size_t stride = (size_t)hfl_widened(shape->width) * shape->channels;
    const size_t step = hfl_values_in_a_tile(shape) / shape->channels;
    const uint32_t mask = UINT32_MAX >> (32 - 8 * hfl_min(shape->width, 4));
    for (size_t done = 0; done < count; done += step) {
        const size_t part = hfl_min(count - done, step);
        hfl_take_residuals(&planner->tiles, deltas, planner->buffers[0], src,
                           (first + done) * shape->channels, part * shape->channels);
        for (size_t i = 0; i < part; i++) {
            slopes[done + i] = slope_of(hfl_load_le32(planner->buffers[0] + i * stride) & mask);
        }
    }
}

static size_t activity(const uint8_t slopes[GLANCE]) {
    size_t sum = 0;
    for (size_t i = 0; i < GLANCE; i++) {
        sum += hfl_max(slopes[i], 128) - hfl_min(slopes[i], 128);
    }
    return sum;
}

unsigned hfl_find_row(const hfl_look *look, hfl_shape shape, unsigned search) {
    const uint8_t *src = look->stream.bytes + hfl_head_size(&shape, look->stream.offset);
    const size_t records = hfl_values_of(&shape, &look->stream).count / shape.channels;
    shape.order = 1;
    shape.row = 0;
    shape.colour = shape.rotated = false;
    const hfl_values deltas = {&shape, records * shape.channels};
    const size_t last = hfl_min(ROW_MAX, records / ROWS_MIN);
    if (records - last < 2 * HFL_LAG_WINDOW) {
        return 0;
    }
    /* A flat background fits itself at any lag, so the window goes where the values move most. */
    uint8_t *slopes = look->planner->buffers[1];
    size_t window = 0;
    size_t most = 0;
    for (size_t i = 0; i < PLACES; i++) {
        const size_t place = last + hfl_spread(i * SEARCHES_MAX + search, PLACES * SEARCHES_MAX, 1,
                                               records - last - HFL_LAG_WINDOW);
        take_slopes(look->planner, &deltas, slopes, src, place + (HFL_LAG_WINDOW - GLANCE) / 2, GLANCE);
        window = activity(slopes) > most ? place : window;
        most = hfl_max(most, activity(slopes));
    }
    if (most == 0) {
        return 0;
    }
    take_slopes(look->planner, &deltas, slopes, src, window - last, last + HFL_LAG_WINDOW);
    return (unsigned)look->kernels->filter.nearest_lag(slopes + last, ROW_MIN, last);
}

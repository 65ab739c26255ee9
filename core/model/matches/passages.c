#include "model/matches/passages.h"

#include "kernels/cost.h"

enum {
    RUNS = 32,
    /* The bytes in each run of a window's sample, and of a whole passage's. */
    WINDOW_RUN = 16,
    PASSAGE_RUN = 32,
    WINDOW_SIZE = 64 * 1024,
    /* A window is unlike those before it if its sample costs this many more bits together with theirs. */
    UNLIKE_BITS = RUNS * WINDOW_RUN * 3 / 4,
    BOUNDARY_STEP = 512
};

enum {
    PROSE_ENTROPY = 9 * HFL_ROUGH_BIT / 2,
    /* Binary content has one zero in this many bytes, and this much entropy in the others. */
    BINARY_BYTES_A_ZERO = 8,
    BINARY_ENTROPY = 11 * HFL_ROUGH_BIT / 2
};

typedef struct {
    uint32_t counts[HFL_SYMBOLS];
    uint32_t total;
    size_t bits; /* the entropy of them all */
} sample;

static void measure(const hfl_kernels *kernels, sample *seen) {
    seen->bits = (size_t)(kernels->entropy.entropy_cost(seen->counts) >> HFL_COST_SHIFT);
}

/* Runs that are spread over `size` bytes, which hold them all. Each lies a little further into its share, so
 * as not to fall on the same field of every record. */
static void take_sample(const hfl_kernels *kernels, sample *seen, const uint8_t *bytes, size_t size,
                        uint32_t run_size) {
    const size_t share = size / RUNS;
    const uint8_t *runs[RUNS];
    for (size_t run = 0; run < RUNS; run++) {
        runs[run] = bytes + run * share + hfl_min(run * run, share - run_size);
        __builtin_prefetch(runs[run]);
    }
    *seen = (sample){.total = RUNS * run_size};
    for (size_t run = 0; run < RUNS; run++) {
        for (size_t i = 0; i < run_size; i++) {
            seen->counts[runs[run][i]]++;
        }
    }
    measure(kernels, seen);
}

/* Adds `window` to `before`, unless they are unlike. */
static bool absorb(const hfl_kernels *kernels, sample *before, const sample *window) {
    sample joined = {.total = before->total + window->total};
    size_t symbols = 0;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        joined.counts[symbol] = before->counts[symbol] + window->counts[symbol];
        symbols += window->counts[symbol] != 0;
    }
    measure(kernels, &joined);
    /* Chance alone makes a sample differ by about a bit for each symbol that it holds. */
    if (joined.bits > before->bits + window->bits + symbols + UNLIKE_BITS) {
        return false;
    }
    *before = joined;
    return true;
}

static int32_t cost_in(const sample *seen, size_t symbol) {
    return (int32_t)(hfl_log2_fixed(2 * seen->total + HFL_SYMBOLS) -
                     hfl_log2_fixed(2 * seen->counts[symbol] + 1));
}

/* Where in two windows the bytes stop being like `before` and start being like `after`. */
static size_t find_boundary(const uint8_t *bytes, const sample *before, const sample *after) {
    int32_t leanings[HFL_SYMBOLS];
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        leanings[symbol] = cost_in(before, symbol) - cost_in(after, symbol);
    }
    size_t boundary = BOUNDARY_STEP;
    int32_t least = INT32_MAX;
    int32_t sum = 0;
    for (size_t at = BOUNDARY_STEP; at <= 2 * (size_t)WINDOW_SIZE; at += BOUNDARY_STEP) {
        for (size_t i = 0; i < WINDOW_RUN; i++) {
            sum += leanings[bytes[at - BOUNDARY_STEP / 2 + i]];
        }
        boundary = sum < least ? at : boundary;
        least = sum < least ? sum : least;
    }
    return boundary;
}

/* A passage ends only before two unlike windows in a row. */
size_t hfl_passage_length(const hfl_kernels *kernels, const uint8_t *bytes, size_t size) {
    if (size < 3 * (size_t)WINDOW_SIZE) {
        return size;
    }
    sample before;
    take_sample(kernels, &before, bytes, WINDOW_SIZE, WINDOW_RUN);
    size_t unlike = 0;
    for (size_t at = WINDOW_SIZE; at + WINDOW_SIZE <= size; at += WINDOW_SIZE) {
        sample window;
        take_sample(kernels, &window, bytes + at, WINDOW_SIZE, WINDOW_RUN);
        unlike = absorb(kernels, &before, &window) ? 0 : unlike + 1;
        if (unlike == 2) {
            const size_t first = at - 2 * (size_t)WINDOW_SIZE;
            return hfl_max(first + find_boundary(bytes + first, &before, &window), WINDOW_SIZE / 4);
        }
    }
    return size;
}

hfl_passage hfl_passage_over(const hfl_kernels *kernels, const uint8_t *content, size_t start,
                             size_t length) {
    hfl_passage passage = {start, start + length, PROSE_ENTROPY, false};
    if (length < (size_t)RUNS * PASSAGE_RUN) {
        return passage;
    }
    sample seen;
    take_sample(kernels, &seen, content + start, length, PASSAGE_RUN);
    passage.entropy = seen.bits * HFL_ROUGH_BIT / seen.total;
    const size_t zeros = seen.counts[0];
    if (zeros * BINARY_BYTES_A_ZERO >= seen.total && zeros < seen.total) {
        seen.counts[0] = 0;
        measure(kernels, &seen);
        const size_t of_others = seen.bits * HFL_ROUGH_BIT / (seen.total - zeros);
        /* The matches will take most of the zeros, so the other bytes tell what a literal costs. */
        passage.is_binary = of_others >= BINARY_ENTROPY;
        passage.entropy = passage.is_binary ? of_others : passage.entropy;
    }
    return passage;
}

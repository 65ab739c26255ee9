/* Positions a step apart go into a hash table. Now and then a window of as many positions in a row is looked
 * up: within a long repeat one of them is sure to have its source in the table. So the share of the windows
 * that find something is the share of the positions at which a key repeats. */
#include "model/plan/repeats.h"

#include "kernels/cost.h"

enum {
    /* Steps are primes, so that they meet every byte of a record. A short stream takes the first, to have
     * enough windows. */
    SHORT_STEP = 11,
    CLOSE_STEP = 37,
    WIDE_STEP = 107,
    WINDOWS = 64, /* at least, except in a short stream */
    STEPS = 96,   /* from one window to the next: looking up then takes less time than filling the table */
    KEY_MIN = 6,
    KEY_MAX = 32,
    BIT = 256,             /* the unit of costs */
    KEY_COST = 44 * BIT,   /* what the bytes of a key should take on average, so that few repeat by chance */
    MATCH_COST = 20 * BIT, /* an offset, a length and a break in the literals */
    REACH = 6,             /* a repeat is followed to either side for this many keys */
    PERIOD = 24,           /* runs and short periods repeat at this distance, and are left to the sample */
    NEAR = 4 * 1024,       /* a sample sees repeats up to this distance */
    /* An entry is a position below a tag, which saves most looks at the content. */
    POSITION_BITS = 23,
    POSITION_MASK = (1 << POSITION_BITS) - 1
};

typedef struct {
    const hfl_look *look;
    uint32_t *table;
    unsigned shift; /* from a hash to its slot */
    size_t step;
    size_t interval; /* from one window to the next */
    size_t key;
    size_t mean_cost; /* of a byte */
    hfl_repeats found;
} finder;

/* The top bits are the slot, and the bits from POSITION_BITS to 31 the tag. */
static uint64_t hash_at(const uint8_t *at, size_t key) {
    const uint64_t first = hfl_load_le64(at) & UINT64_MAX >> 8 * (8 - hfl_min(key, 8));
    const uint64_t last = key > 8 ? hfl_load_le64(at + key - 8) >> 3 : 0;
    return (first + last) * UINT64_C(0x9E3779B97F4A7C15) >> 8;
}

/* Common bytes repeat by chance, and cost too little to be worth a match. */
static size_t cost_of(const hfl_look *look, uint8_t byte) {
    return (hfl_log2_straight(2 * (uint32_t)look->sampled + 2) -
            hfl_log2_straight(2 * look->counts[byte] + 1)) *
               BIT >>
           HFL_LOG2_SHIFT;
}

static void count_repeat(finder *self, size_t source, size_t at) {
    const uint8_t *bytes = self->look->stream.bytes;
    const size_t reach = REACH * self->key;
    size_t cost = 0;
    size_t after = 0;
    for (; after < hfl_min(reach, self->look->stream.size - at) && bytes[source + after] == bytes[at + after];
         after++) {
        cost += cost_of(self->look, bytes[at + after]);
    }
    size_t before = 1;
    for (; before <= hfl_min(reach, source) && bytes[source - before] == bytes[at - before]; before++) {
        cost += cost_of(self->look, bytes[at - before]);
    }
    /* A repeat that holds its key at few positions stands for many that were missed, but for no more than
     * fit. */
    const size_t saved = cost - hfl_min(cost, MATCH_COST);
    const size_t length = before + after - 1;
    const size_t worth = hfl_min(hfl_scale(self->interval, saved, self->mean_cost * (length + 1 - self->key)),
                                 hfl_scale(self->interval, saved, cost + 1));
    self->found.repeated += worth;
    self->found.copied +=
        length >= reach && at - source > NEAR && worth > self->interval / 2 ? self->interval : 0;
}

static void look_up_window(finder *self, size_t window, size_t sources_end) {
    const uint8_t *bytes = self->look->stream.bytes;
    for (size_t at = window; at < window + self->step; at++) {
        const uint64_t hash = hash_at(bytes + at, self->key);
        const uint32_t entry = self->table[hash >> self->shift];
        const size_t source = entry & POSITION_MASK;
        if ((entry ^ (uint32_t)hash) >> POSITION_BITS == 0 &&
            memcmp(bytes + source, bytes + at, self->key) == 0) {
            if (source < sources_end && memcmp(bytes + at - PERIOD, bytes + at, self->key) != 0) {
                count_repeat(self, source, at);
            }
            return;
        }
    }
}

hfl_repeats hfl_find_repeats(const hfl_look *look, const hfl_span *parts, size_t count) {
    const uint8_t *bytes = look->stream.bytes;
    const size_t size = look->stream.size;
    const size_t step = size < (size_t)WINDOWS * STEPS * CLOSE_STEP ? SHORT_STEP
                        : size < (size_t)WINDOWS * STEPS * WIDE_STEP || look->planner->effort->searches > 1
                            ? CLOSE_STEP
                            : WIDE_STEP;
    const unsigned bits = hfl_bit_width((uint32_t)(size / step * 3 / 2) | 1);
    hfl_writer scratch = *look->scratch;
    finder self = {look, hfl_take(&scratch, sizeof(uint32_t) << bits), 56 - bits, step,
                   .mean_cost = look->bits * BIT / look->sampled + 1};
    if (self.table == NULL) {
        return self.found;
    }
    memset(self.table, 0, sizeof(uint32_t) << bits);
    self.interval = step * STEPS;
    self.key = hfl_min(hfl_max(KEY_COST / self.mean_cost, KEY_MIN), KEY_MAX);
    for (size_t window = self.interval, part = 0; window + step + KEY_MAX <= size; window += self.interval) {
        for (size_t at = window - self.interval; at < window; at += step) {
            const uint64_t hash = hash_at(bytes + at, self.key);
            self.table[hash >> self.shift] = ((uint32_t)hash & ~(uint32_t)POSITION_MASK) | (uint32_t)at;
        }
        while (part + 1 < count && parts[part + 1].stream.offset <= window) {
            part++;
        }
        look_up_window(&self, window, count > 0 ? parts[part].stream.offset : size);
    }
    return self.found;
}

#include "model/plan/look.h"

#include "kernels/cost.h"
#include "model/methods.h"

enum {
    SYMBOL_PICOSECONDS = 20,  /* to decode a byte, */
    CODED_PICOSECONDS = 270,  /* and for each byte of its codewords */
    BLOCK_NANOSECONDS = 1000, /* to set a block up */
    ROUNDING_SHARE = 256,     /* whole codewords waste about a byte on so many symbols */
    TEXT_TEST_SIZE = 192,     /* about two lines */
    LONG_SIZE = 64 * 1024,    /* of a stream whose sample is likely to miss a byte */
    /* Hundredths of a bit by which a sample's entropy falls short: for each byte value after the first (the
     * Miller-Madow correction), and again for each that it saw only once. */
    SEEN_BIAS = 72,
    SEEN_ONCE_BIAS = 90
};

/* A small sample looks more skewed than its source, which would favour transforms with many streams. */
size_t hfl_estimate_bits(const hfl_kernels *kernels, const uint32_t counts[HFL_SYMBOLS]) {
    uint32_t seen = 0;
    uint32_t seen_once = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        seen += counts[symbol] != 0;
        seen_once += counts[symbol] == 1;
    }
    return seen <= 1 ? 0
                     : (size_t)(kernels->entropy.entropy_cost(counts) >> HFL_COST_SHIFT) +
                           (SEEN_BIAS * (seen - 1) + SEEN_ONCE_BIAS * seen_once) / 100;
}

size_t hfl_bits_of(const hfl_kernels *kernels, const uint8_t *bytes, size_t size) {
    uint32_t counts[HFL_SYMBOLS];
    kernels->entropy.histogram(counts, bytes, size);
    return hfl_estimate_bits(kernels, counts);
}

hfl_cost hfl_blocks_cost(size_t size, size_t bytes) {
    return (hfl_cost){bytes + size / ROUNDING_SHARE + HFL_STREAM_COST, 0,
                      hfl_time(size, SYMBOL_PICOSECONDS) + hfl_time(bytes, CODED_PICOSECONDS) +
                          BLOCK_NANOSECONDS};
}

/* A Huffman code spends a whole bit on telling a byte that is most of a stream from the others, whatever the
 * entropy of that. */
static size_t wasted_bits(uint32_t common, uint32_t total) {
    const uint32_t others = total - common;
    const uint32_t entropy =
        total * hfl_log2_fixed(total) - others * hfl_log2_fixed(others) - common * hfl_log2_fixed(common);
    return common > others ? total - hfl_min(entropy >> HFL_LOG2_SHIFT, total) : 0;
}

/* One byte that the sample missed, such as a genome's header, makes the rarest codeword a bit longer. */
static size_t rarest_count(const uint32_t counts[HFL_SYMBOLS]) {
    uint32_t least = UINT32_MAX;
    for (unsigned byte = 0; byte < HFL_SYMBOLS; byte++) {
        least = counts[byte] - 1 < least ? counts[byte] - 1 : least; /* 0 wraps around */
    }
    return least + 1;
}

void hfl_look_at(hfl_look *look, hfl_planner *planner, const hfl_stream *stream, size_t weight,
                 hfl_candidates *candidates) {
    memset(look, 0, offsetof(hfl_look, counts));
    look->planner = planner;
    look->kernels = planner->coding.blocks->kernels;
    look->scratch = &planner->room.bulk;
    look->stream = *stream;
    look->weight = weight;
    look->candidates = candidates;
    look->is_probe = planner->effort == hfl_effort_of(HFL_PROBING);
    /* A probe under a given shape is asked nothing about its bytes. */
    if (look->is_probe && stream->shape.width > 0) {
        return;
    }
    const hfl_kernels *kernels = look->kernels;
    look->sampled = hfl_gather(look->sample, stream, HFL_STRIPS, HFL_SAMPLE_SIZE / HFL_STRIPS);
    kernels->entropy.histogram(look->counts, look->sample, look->sampled);
    int32_t most = 0; /* a count above its byte */
    for (unsigned byte = 0; byte < HFL_SYMBOLS; byte++) {
        const int32_t key = (int32_t)(look->counts[byte] << 8 | byte);
        most = key > most ? key : most;
    }
    look->commonest = (uint8_t)most;
    look->bits = hfl_estimate_bits(kernels, look->counts);
    const size_t wasted = wasted_bits(look->counts[look->commonest], (uint32_t)look->sampled);
    const bool may_miss = wasted == 0 && stream->size >= LONG_SIZE;
    const size_t bits = look->bits + (may_miss ? rarest_count(look->counts) : wasted);
    look->plain = hfl_blocks_cost(weight, hfl_look_scale(look, bits));
}

void hfl_ask_methods(hfl_look *look, unsigned reach) {
    const hfl_planner *planner = look->planner;
    const hfl_method *method;
    for (int level = HFL_LEVEL_MIN; level <= planner->effort->level; level++) {
        for (size_t i = 0; (method = hfl_method_at(i)) != NULL; i++) {
            const unsigned own = !method->wide                  ? HFL_NARROW
                                 : method == &hfl_matches_coder ? HFL_MATCHES
                                                                : HFL_OTHER_WIDE;
            const bool is_rival_filter =
                planner->forced.method != NULL && method->wide && method->split != NULL;
            if (method->level == level && (reach & own) != 0 && !is_rival_filter &&
                hfl_method_takes(method, look->depth, look->stream.size)) {
                method->propose(look);
            }
        }
    }
}

size_t hfl_price(const hfl_effort *effort, hfl_cost cost, size_t weight, int lean) {
    const size_t margin = hfl_scale(cost.error, effort->doubt, 4);
    const size_t bytes =
        lean > 0 ? cost.bytes + margin : cost.bytes - (lean < 0 ? hfl_min(margin, cost.bytes) : 0);
    return bytes + hfl_scale(bytes, hfl_scale(cost.nanoseconds, effort->price, weight), 1000);
}

/* Of equal prices the earlier offer stays ahead, and the dearest falls off a full list. */
static void insert(hfl_look *look, hfl_candidate candidate) {
    const hfl_effort *effort = look->planner->effort;
    hfl_candidate *list = look->candidates->list;
    const size_t price = hfl_price(effort, candidate.cost, look->weight, 0);
    size_t place = look->candidates->count;
    look->candidates->count = hfl_min(place + 1, HFL_CANDIDATES_MAX);
    for (; place > 0 && price < hfl_price(effort, list[place - 1].cost, look->weight, 0); place--) {
        list[place] = list[place - 1];
    }
    list[place] = candidate;
}

void hfl_offer(hfl_look *look, const hfl_form *form, hfl_cost cost) {
    insert(look, (hfl_candidate){*form, cost, HFL_ON_ITS_OWN});
}

void hfl_offer_tied(hfl_look *look, const hfl_form *form, hfl_cost cost) {
    insert(look, (hfl_candidate){*form, cost, HFL_TIED});
}

void hfl_revise(hfl_look *look, const hfl_method *method, size_t bytes, size_t error) {
    hfl_candidate *slot = hfl_offered(look, method);
    const hfl_candidate old = *slot;
    memmove(slot, slot + 1,
            (size_t)(look->candidates->list + --look->candidates->count - slot) * sizeof *slot);
    hfl_offer(look, &old.form, (hfl_cost){bytes, error, old.cost.nanoseconds});
}

void hfl_offer_beside_matches(hfl_look *look, const hfl_form *form, hfl_cost relative) {
    const hfl_candidate *matches = hfl_offered(look, &hfl_matches_coder);
    const hfl_cost base = matches != NULL ? matches->cost : look->plain;
    const hfl_cost exact = {base.bytes, 0, base.nanoseconds};
    hfl_cost cost = {hfl_scale(base.bytes, relative.bytes, HFL_PAR),
                     hfl_scale(base.bytes, relative.error, HFL_PAR), relative.nanoseconds};
    if (!hfl_may_beat(look->planner->effort, cost, exact, look->weight)) {
        return;
    }
    const bool is_tied = hfl_may_beat(look->planner->effort, exact, cost, look->weight);
    for (hfl_candidate *at = look->candidates->list; at < look->candidates->list + look->candidates->count;
         at++) {
        at->standing = at->form.method != &hfl_matches_coder || at->standing == HFL_OUTDONE ? at->standing
                       : is_tied                                                            ? HFL_TIED
                                                                                            : HFL_OUTDONE;
    }
    cost.error = hfl_max(cost.error, base.error);
    hfl_offer_tied(look, form, cost);
}

hfl_candidate *hfl_offered(const hfl_look *look, const hfl_method *method) {
    for (size_t i = 0; i < look->candidates->count; i++) {
        if (look->candidates->list[i].form.method == method) {
            return &look->candidates->list[i];
        }
    }
    return NULL;
}

bool hfl_is_text(const uint8_t *bytes, size_t size, unsigned letters_min) {
    uint8_t seen[HFL_SYMBOLS] = {0};
    for (size_t i = 0; i < hfl_min(size, TEXT_TEST_SIZE); i++) {
        seen[bytes[i]] = 1;
    }
    uint8_t controls = 0;
    uint8_t others = 0;
    for (unsigned byte = 0; byte < ' '; byte++) {
        controls += seen[byte];
    }
    for (unsigned byte = ' '; byte < HFL_SYMBOLS; byte++) {
        others += seen[byte];
    }
    return controls == seen['\t'] + seen['\n'] + seen['\r'] && (seen[' '] | seen[','] | seen['\n']) != 0 &&
           others >= letters_min;
}

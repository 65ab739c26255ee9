/* A look at one stream: what a method is shown of it, and the candidates that the methods offer in return. */
#ifndef HFL_MODEL_PLAN_LOOK_H
#define HFL_MODEL_PLAN_LOOK_H

#include "model/cost.h"
#include "model/method.h"
#include "model/plan/levels.h"

enum {
    HFL_SAMPLE_SIZE = 2048,      /* counts from so many bytes give their entropy within about 1% */
    HFL_STRIPS = 64,             /* a sample is this many strips, from all over the stream */
    HFL_BUFFER_SIZE = 64 * 1024, /* holds the longest sample of values or of pieces */
    HFL_STREAM_COST = 60,        /* the bytes of a Huffman block's length table and fields */
    HFL_RUN_COST = 3,            /* and those of a stream that is a run */
    HFL_CANDIDATES_MAX = 15,     /* more than any level tries */
    HFL_TEXT_LETTERS = 11,       /* more than a genome has in both cases */
    HFL_PROSE_LETTERS = 22,      /* with fewer, packing or values may pay */
    HFL_PAR = 1024               /* the unit of ratios */
};

/* The planner's memory. */
typedef struct {
    const hfl_effort *effort;
    hfl_form forced; /* without a method for "auto" */
    hfl_coding coding;
    hfl_tiles tiles;
    /* Trials are written from the start of this bulk, and streams are taken from its end. */
    hfl_sections_writer room;
    uint8_t *buffers[2]; /* for samples: HFL_BUFFER_SIZE bytes each, or else twice the content */
    _Alignas(HFL_ALIGNMENT) uint32_t counts[HFL_WIDTH_MAX][HFL_SYMBOLS]; /* of the latest planes */
} hfl_planner;

/* Estimates from one sample err alike, so they say more about each other than their errors allow. */
typedef enum {
    HFL_ON_ITS_OWN,
    HFL_TIED,   /* with the other wide candidates: it is tried if one of them wins */
    HFL_OUTDONE /* by another: it is only a last resort */
} hfl_standing;

typedef struct {
    hfl_form form;
    hfl_cost cost;
    hfl_standing standing;
} hfl_candidate;

static inline bool hfl_is_wide(const hfl_candidate *candidate) {
    return candidate->form.method != NULL && candidate->form.method->wide;
}

/* The cheapest first. */
typedef struct {
    size_t count;
    hfl_candidate list[HFL_CANDIDATES_MAX + 1]; /* the last is where the dearest falls off */
} hfl_candidates;

struct hfl_look {
    hfl_planner *planner;
    const hfl_kernels *kernels;
    hfl_writer *scratch;
    hfl_stream stream;
    hfl_depth depth;
    size_t weight; /* the bytes that costs are for: the stream's, or all that a probe stands for */
    bool is_probe;
    bool forced; /* the user named the method: it has to offer a form if it has parameters to find */
    /* The shape of the segment before. While it takes no more than `expected`, it needs no search. */
    hfl_shape precedent;
    size_t expected;
    hfl_candidates *candidates;
    /* Strips of the stream, their entropy, and what plain blocks would make of the whole. */
    size_t sampled;
    size_t bits;
    hfl_cost plain;
    uint8_t commonest;
    _Alignas(HFL_ALIGNMENT) uint32_t counts[HFL_SYMBOLS];
    uint8_t sample[HFL_SAMPLE_SIZE];
};

/* Samples a stream, which is not empty. Offers are added to `candidates`. */
void hfl_look_at(hfl_look *look, hfl_planner *planner, const hfl_stream *stream, size_t weight,
                 hfl_candidates *candidates);

enum {
    HFL_NARROW = 1,
    HFL_MATCHES = 2,
    HFL_OTHER_WIDE = 4
};

/* Lets the level's methods in that set propose. Those of lower levels go first, and later ones may build on
 * them. */
void hfl_ask_methods(hfl_look *look, unsigned reach);

/* What `bits` for the sample come to, in bytes for the whole. */
static inline size_t hfl_look_scale(const hfl_look *look, size_t bits) {
    return hfl_scale(look->weight, bits, 8 * look->sampled);
}

/* A cost as one number: its bytes, moved by `lean` (-1, 0 or 1) times the level's doubt, and its time. */
size_t hfl_price(const hfl_effort *effort, hfl_cost cost, size_t weight, int lean);

/* Whether `cost` at its best is below `other` at its worst. */
static inline bool hfl_may_beat(const hfl_effort *effort, hfl_cost cost, hfl_cost other, size_t weight) {
    return hfl_price(effort, cost, weight, -1) < hfl_price(effort, other, weight, 1);
}

void hfl_offer(hfl_look *look, const hfl_form *form, hfl_cost cost);
void hfl_offer_tied(hfl_look *look, const hfl_form *form, hfl_cost cost);

/* Gives the cheapest candidate of a method, which has one, another estimate. */
void hfl_revise(hfl_look *look, const hfl_method *method, size_t bytes, size_t error);

/* For a form that was compared with matches on one sample. Its bytes and their error are in HFL_PAR-ths of
 * what the candidate of matches takes. */
void hfl_offer_beside_matches(hfl_look *look, const hfl_form *form, hfl_cost relative);

/* The cheapest candidate of a method, or NULL. It lasts until the next offer. */
hfl_candidate *hfl_offered(const hfl_look *look, const hfl_method *method);

/* The cost of a stream of `size` bytes in Huffman blocks, if their entropy is `bytes`. Estimates from the
 * counts of one sample err alike, so it has no error. */
hfl_cost hfl_blocks_cost(size_t size, size_t bytes);

/* The entropy of the source that some bytes came from, in bits for all of them. */
size_t hfl_estimate_bits(const hfl_kernels *kernels, const uint32_t counts[HFL_SYMBOLS]);
size_t hfl_bits_of(const hfl_kernels *kernels, const uint8_t *bytes, size_t size);

/* Where part `index` of `parts` starts, if each is `length` long and lies in its own share of `size`. The
 * places follow no period of the data. */
static inline size_t hfl_spread(size_t index, size_t parts, size_t length, size_t size) {
    const size_t share = size / parts;
    const uint64_t fraction = (uint32_t)((index + 1) * (index + 1)) * UINT32_C(0x9E3779B9);
    return index * share + (size_t)(fraction * (share - length + 1) >> 32);
}

/* Copies `parts` such parts, or else the whole stream if it is no longer. Returns their size. */
static inline size_t hfl_gather(uint8_t *dst, const hfl_stream *stream, size_t parts, size_t length) {
    if (stream->size <= parts * length) {
        memcpy(dst, stream->bytes, stream->size);
        return stream->size;
    }
    for (size_t i = 0; i < parts; i++) {
        memcpy(dst + i * length, stream->bytes + hfl_spread(i, parts, length, stream->size), length);
    }
    return parts * length;
}

static inline bool hfl_is_run(const uint8_t *bytes, size_t size) {
    return size == 0 || memcmp(bytes, bytes + 1, size - 1) == 0;
}

/* Whether a stream starts with words or lines of so many different letters. */
bool hfl_is_text(const uint8_t *bytes, size_t size, unsigned letters_min);

#endif

/* Machine code with its targets made absolute, so that every call of one function is the same bytes and can
 * be matched. The kernels permute any bytes, and change few in the data that lies between pieces of code. So
 * one segment can take all the programs in a tar. */
#include "model/methods.h"
#include "model/plan/look.h"

/* A form's parameter, and the byte of its header: AArch64 is followed by its three other alignments. */
enum {
    X86_64,
    AARCH64,
    KINDS = AARCH64 + 4
};

enum {
    /* Code is sought in a window of this many bytes in every so many, and in at least so many windows. */
    WINDOW = 512,
    WINDOW_SPACING = 32 * 1024,
    WINDOWS_MIN = 32,
    /* Noise has a call that reaches no further than this once in some 20,000 bytes. */
    X86_REACH_BITS = 24,
    AARCH64_REACH_BITS = 19,
    /* Text and numbers have next to no near calls, and compiled code about one in 60 bytes. */
    CALL_SPACING_MAX = 1024,
    /* Measured on programs and libraries: what a call saves, with the other references that come with it. */
    CALL_SAVING = 2,
    GAIN_MAX = HFL_PAR / 8, /* the most that was seen */
    ERROR_SHARE = 8,        /* of the gain. It is hardly ever a loss, so there is no need to try both */
    PICOSECONDS = 250
};

/* Whether a distance of so many bits is as short as those within a program, and no mere small number. */
static bool is_plausible(uint32_t distance, unsigned bits, unsigned reach_bits) {
    const uint32_t biased = (distance + (UINT32_C(1) << reach_bits)) & UINT32_MAX >> (32 - bits);
    return biased >> reach_bits <= 1 && (distance & UINT8_MAX) != 0 && (distance >> 8 & UINT8_MAX) != 0;
}

/* Counts calls by kind, in `size` bytes that start at a multiple of 4. In an object file the distances are
 * still 0. Making those absolute would harm, so they count against. */
static void count_calls(ptrdiff_t calls[KINDS], const uint8_t *code, size_t size) {
    for (size_t at = 0; at + 5 <= size; at++) {
        if (code[at] == HFL_X86_CALL) {
            const uint32_t distance = hfl_load_le32(code + at + 1);
            calls[X86_64] += is_plausible(distance, 32, X86_REACH_BITS) - (distance == 0);
        }
        if (code[at + 3] >> 2 == HFL_AARCH64_CALL) {
            const uint32_t word = hfl_load_le32(code + at);
            calls[AARCH64 + at % 4] += is_plausible(word, 26, AARCH64_REACH_BITS) - (word << 6 == 0);
        }
    }
}

static void propose(hfl_look *look) {
    const hfl_stream *stream = &look->stream;
    const size_t window = hfl_min(WINDOW, stream->size);
    const size_t windows =
        hfl_min(hfl_max(stream->size / WINDOW_SPACING, WINDOWS_MIN), stream->size / window);
    ptrdiff_t calls[KINDS] = {0};
    for (size_t i = 0; i < windows; i++) {
        count_calls(calls, stream->bytes + hfl_spread(i, windows, window, stream->size) / 4 * 4, window);
    }
    unsigned kind = X86_64;
    for (unsigned other = AARCH64; other < KINDS; other++) {
        kind = calls[other] > calls[kind] ? other : kind;
    }
    const hfl_form form = {&hfl_machine_code_transform, .parameters = {kind}};
    const hfl_candidate *matches = hfl_offered(look, &hfl_matches_coder);
    if (look->forced) {
        hfl_offer(look, &form, (hfl_cost){0});
    } else if (matches != NULL && calls[kind] * CALL_SPACING_MAX >= (ptrdiff_t)(windows * window)) {
        const size_t saved = hfl_scale(stream->size, CALL_SAVING * (size_t)calls[kind], windows * window);
        const size_t gain = hfl_min(hfl_scale(HFL_PAR, saved, matches->cost.bytes + 1), GAIN_MAX);
        hfl_offer_beside_matches(look, &form,
                                 (hfl_cost){HFL_PAR - gain, gain / ERROR_SHARE,
                                            matches->cost.nanoseconds + hfl_time(stream->size, PICOSECONDS)});
    }
}

static void convert(const hfl_filter_kernels *kernels, uint8_t *code, size_t size, unsigned kind,
                    bool restore) {
    const size_t head = kind == X86_64 ? 0 : hfl_min(kind - AARCH64, size);
    (kind == X86_64 ? kernels->convert_x86 : kernels->convert_aarch64)(code + head, size - head, restore);
}

static size_t split_memory(size_t size) {
    return size;
}

static bool split(hfl_split *into, const hfl_form *form, const hfl_stream *stream) {
    const unsigned kind = (unsigned)form->parameters[0];
    uint8_t *code = hfl_take(into->scratch, stream->size);
    if (code == NULL || !hfl_split_open(into, 1, 0, 1)) {
        return false;
    }
    hfl_write_byte(&into->header.fields, kind);
    convert(&into->kernels->filter, memcpy(code, stream->bytes, stream->size), stream->size, kind, false);
    into->streams[into->count++] = (hfl_stream){.bytes = code, .size = stream->size};
    return true;
}

static hfl_status read_machine_code(hfl_reading *from, uint8_t *dst) {
    const unsigned kind = hfl_read_byte(&from->in->fields);
    const hfl_status status =
        kind < KINDS ? from->stream(from, dst, from->size, NULL) : HFL_ERROR_NEWER_VERSION;
    if (status == HFL_OK) {
        convert(&from->blocks->kernels->filter, dst, from->size, kind, true);
    }
    return status;
}

const hfl_method hfl_machine_code_transform = {.id = 21,
                                               .name = "machine-code",
                                               .level = 3,
                                               .wide = true,
                                               .propose = propose,
                                               .read = read_machine_code,
                                               .depth = HFL_DEPTH_SEGMENT,
                                               .split = split,
                                               .split_memory = split_memory};

#include "code/byte_code.h"
#include "model/planes.h"
#include "model/regions.h"
#include "model/segments.h"

/* Room for a segment on trial and the same bytes in plain coding. Packing grows noise by up to 27%. */
#define TRIAL_BULK_SIZE (5 * HFL_FILTERED_SIZE_MAX / 2)
#define TRIAL_FIELDS_SIZE (HFL_FILTERED_SIZE_MAX / 4)

enum {
    /* A short segment among others has to save this much, since it adds a block to the plain bytes around it
     * and moves their boundaries. */
    SHORT_SIZE = 64 * 1024,
    CUT_COST = 1024,
    /* Plain coding changes its code as the data changes, so its size is estimated piece by piece. */
    PIECE_SIZE = 8 * 1024,
    PIECES_MAX = 8
};

struct hfl_segments_encoder {
    hfl_packer packer;
    hfl_sections_writer trial;
    hfl_sampler sampler;
};

/* One chunk being written. Plain bytes wait for the next filtered segment, so that neighbours merge. */
typedef struct {
    hfl_segments_encoder *encoder;
    hfl_sections_writer *out;
    const uint8_t *content;
    size_t size;
    size_t written;
} chunk_writer;

hfl_status hfl_filter_choice_parse(hfl_filter_choice *choice, const char *name) {
    *choice = (hfl_filter_choice){name == NULL || strcmp(name, "auto") == 0, HFL_NO_FILTER};
    return choice->automatic || hfl_filter_parse(&choice->forced, name) ? HFL_OK : HFL_ERROR_FILTER_UNKNOWN;
}

hfl_segments_encoder *hfl_segments_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks) {
    hfl_segments_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    uint8_t *scratch = hfl_arena_take(arena, HFL_PLANES_SCRATCH_SIZE);
    uint8_t *trial_bulk = hfl_arena_take(arena, TRIAL_BULK_SIZE);
    uint8_t *trial_fields = hfl_arena_take(arena, TRIAL_FIELDS_SIZE);
    if (encoder != NULL) {
        encoder->packer = (hfl_packer){blocks, &encoder->sampler, scratch, 0};
        encoder->trial = (hfl_sections_writer){hfl_writer_over(trial_bulk, TRIAL_BULK_SIZE),
                                               hfl_writer_over(trial_fields, TRIAL_FIELDS_SIZE)};
        encoder->sampler.kernels = blocks->kernels;
    }
    return encoder;
}

static void write_plain(const hfl_packer *packer, hfl_sections_writer *out, const uint8_t *src, size_t size) {
    hfl_write_varint(&out->fields, size);
    hfl_filter_write(&out->fields, HFL_NO_FILTER);
    hfl_stream_encode(packer->blocks, out, src, size, HFL_FAVOUR_SPEED);
}

static void write_waiting(chunk_writer *writer, size_t end) {
    if (end > writer->written) {
        write_plain(&writer->encoder->packer, writer->out, writer->content + writer->written,
                    end - writer->written);
        writer->written = end;
    }
}

/* A filtered segment, ready to be written. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    hfl_filter filter;
    size_t head;         /* for planes */
    hfl_ranking ranking; /* for packing */
    size_t sure_size;    /* up to this coded size it needs no comparison with plain coding */
} segment;

static void write_filtered(const hfl_packer *packer, hfl_sections_writer *out, const segment *part) {
    hfl_write_varint(&out->fields, part->size);
    if (hfl_filter_has_planes(part->filter)) {
        hfl_planes_encode(packer, out, part->bytes, part->size, part->filter, part->head);
    } else {
        hfl_pack(packer, out, part->bytes, part->size, part->filter.kind, &part->ranking);
    }
}

static bool holds_a_value(const segment *part) {
    return part->head + part->filter.width <= part->size;
}

static bool is_run(const segment *part) {
    return part->ranking.sparse_escapes == 0 && memcmp(part->bytes, part->bytes + 1, part->size - 1) == 0;
}

/* Leaves a sample of the plain bytes in the sampler. */
static segment plan_segment(const chunk_writer *writer, hfl_region region) {
    const hfl_filter filter = region.guess.filter;
    const size_t skipped = (region.guess.phase + filter.width - region.start % filter.width) % filter.width;
    segment part = {.bytes = writer->content + region.start,
                    .size = region.end - region.start,
                    .filter = filter,
                    .head = skipped + hfl_filter_stride(filter)};
    hfl_sampler *sampler = &writer->encoder->sampler;
    hfl_sample(sampler, HFL_NO_FILTER, part.bytes, part.size);
    part.ranking = hfl_rank_bytes(sampler->counts[0]);
    return part;
}

static size_t scale_to_bytes(const hfl_sampler *sampler, uint64_t sample_bits, size_t size) {
    return (size_t)(sample_bits * size / (8 * sampler->count));
}

/* The `sure_size` of a segment. Packing codes the same symbols as plain coding and can lose only a few
 * fields; planes need a margin for the error of the sample. */
static size_t surely_smaller(const hfl_sampler *sampler, const segment *part) {
    if (hfl_filter_has_planes(part->filter)) {
        const size_t pieces = hfl_min(hfl_divide_up(part->size, PIECE_SIZE), PIECES_MAX);
        const size_t plain = scale_to_bytes(sampler, hfl_sample_bits_in_pieces(sampler, pieces), part->size);
        return plain - plain / 24;
    }
    if (part->ranking.sparse_escapes == 0) {
        return 0;
    }
    hfl_byte_code code;
    const size_t plain =
        scale_to_bytes(sampler, hfl_byte_code_choose_lengths(&code, sampler->counts[0]), part->size);
    return plain + plain / 1024;
}

/* Whether a segment of `coded_size` bytes beats plain coding, which is tried in `spare` if need be. */
static bool pays(const chunk_writer *writer, const segment *part, size_t coded_size,
                 hfl_sections_writer spare) {
    const size_t cost = coded_size + (part->size < hfl_min(writer->size, SHORT_SIZE) ? CUT_COST : 0);
    if (cost <= part->sure_size) {
        return true;
    }
    const hfl_sections_writer start = spare;
    write_plain(&writer->encoder->packer, &spare, part->bytes, part->size);
    return cost < hfl_sections_growth(&spare, &start);
}

static void append(hfl_writer *dst, const hfl_writer *start, const hfl_writer *end) {
    hfl_write_bytes(dst, start->at, (size_t)(end->at - start->at));
    dst->failed |= end->failed;
}

/* Writes the segment if it pays, and otherwise leaves its bytes waiting. It is coded aside and copied when
 * waiting bytes must go first, and when it does not fit: the verdict must not depend on the room. */
static void write_if_it_pays(chunk_writer *writer, const segment *part) {
    const hfl_segments_encoder *encoder = writer->encoder;
    const size_t start = (size_t)(part->bytes - writer->content);
    if (writer->written == start) {
        hfl_sections_writer in_place = *writer->out;
        write_filtered(&encoder->packer, &in_place, part);
        if (!hfl_sections_overflowed(&in_place)) {
            if (pays(writer, part, hfl_sections_growth(&in_place, writer->out), encoder->trial)) {
                *writer->out = in_place;
                writer->written += part->size;
            }
            return;
        }
    }
    hfl_sections_writer aside = encoder->trial;
    write_filtered(&encoder->packer, &aside, part);
    if (pays(writer, part, hfl_sections_growth(&aside, &encoder->trial), aside)) {
        write_waiting(writer, start);
        append(&writer->out->bulk, &encoder->trial.bulk, &aside.bulk);
        append(&writer->out->fields, &encoder->trial.fields, &aside.fields);
        writer->written += part->size;
    }
}

static void write_guessed(chunk_writer *writer, hfl_region region) {
    segment part = plan_segment(writer, region);
    if (!hfl_filter_has_planes(part.filter)) {
        part.filter.kind = is_run(&part) ? HFL_FILTER_NONE : hfl_choose_packing(&part.ranking, part.size);
    }
    if (part.filter.kind != HFL_FILTER_NONE && holds_a_value(&part)) {
        part.sure_size = surely_smaller(&writer->encoder->sampler, &part);
        write_if_it_pays(writer, &part);
    }
}

/* A name says what the values are, but not where they start. */
static size_t find_head(hfl_sampler *sampler, const segment *part) {
    const unsigned width = part->filter.width;
    const size_t stride = hfl_filter_stride(part->filter);
    if (part->filter.kind == HFL_FILTER_PLANES || width == 1 || part->size < stride + HFL_PROBE_SIZE) {
        return stride;
    }
    size_t best = stride;
    size_t least = SIZE_MAX;
    for (size_t head = stride; head < stride + width; head++) {
        hfl_sample(sampler, part->filter, part->bytes + head, (part->size - stride) / width - 1);
        const size_t bits = hfl_sample_bits(sampler, width);
        if (bits + bits / 512 < least) {
            best = head;
            least = bits;
        }
    }
    return best;
}

static void write_forced(chunk_writer *writer, hfl_region region) {
    segment part = plan_segment(writer, region);
    part.head = find_head(&writer->encoder->sampler, &part);
    if (holds_a_value(&part)) {
        write_filtered(&writer->encoder->packer, writer->out, &part);
        writer->written = region.end;
    }
}

/* Cuts the region into segments of about equal size, at multiples of the packing unit. */
static void write_region(chunk_writer *writer, hfl_region region, bool forced) {
    const size_t size = region.end - region.start;
    const size_t step =
        hfl_round_up(hfl_divide_up(size, hfl_divide_up(size, HFL_FILTERED_SIZE_MAX)), HFL_PACKING_UNIT);
    for (size_t start = region.start; start < region.end && !hfl_sections_overflowed(writer->out);
         start += step) {
        const hfl_region part = {start, hfl_min(start + step, region.end), region.guess};
        if (forced) {
            write_forced(writer, part);
        } else {
            write_guessed(writer, part);
        }
    }
}

void hfl_segments_encode(hfl_segments_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                         size_t size, const hfl_filter_choice *choice) {
    chunk_writer writer = {encoder, out, content, size, 0};
    hfl_region_finder finder = hfl_region_finder_over(&encoder->sampler, content, size);
    for (size_t done = 0; done < size && !hfl_sections_overflowed(out);) {
        const hfl_region region =
            choice->automatic ? hfl_next_region(&finder) : (hfl_region){0, size, {choice->forced, 0}};
        if (region.guess.filter.kind != HFL_FILTER_NONE) {
            write_region(&writer, region, !choice->automatic);
        }
        done = region.end;
    }
    write_waiting(&writer, size);
}

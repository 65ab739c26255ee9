/* A stream as it is, in stored, run and Huffman blocks. */
#include "block/format.h"
#include "model/methods.h"
#include "model/plan/look.h"

enum {
    LEAD_SHARE = 8 /* with a longer lead than this share, a Huffman block may be smaller */
};

/* A form's parameter is how many bytes at the start are stored without being counted. */
static void offer(hfl_look *look, size_t stored, hfl_cost cost) {
    look->plain = cost;
    hfl_offer(look, &(hfl_form){&hfl_blocks_coder, .parameters = {stored}}, cost);
}

/* The bytes before a run that ends the stream, if they are at most a record: the first deltas of even steps.
 */
static size_t lead_of(const hfl_stream *stream) {
    size_t lead = hfl_min(HFL_STRIDE_MAX, stream->size / LEAD_SHARE);
    if (!hfl_is_run(stream->bytes + lead, stream->size - lead)) {
        return stream->size;
    }
    while (lead > 0 && stream->bytes[lead - 1] == stream->bytes[lead]) {
        lead--;
    }
    return lead;
}

/* Only a plane is of one kind throughout, so that a sample can tell that it is all noise. */
static void propose(hfl_look *look) {
    const size_t size = look->weight;
    const size_t lead = look->is_probe ? size : lead_of(&look->stream);
    const hfl_cost stored = {.bytes = size + HFL_RUN_COST};
    if (lead < size) {
        offer(look, lead, (hfl_cost){.bytes = lead + HFL_RUN_COST});
    } else if (hfl_may_beat(look->planner->effort, look->plain, stored, size)) {
        offer(look, 0, look->plain);
    } else {
        offer(look,
              look->depth == HFL_DEPTH_PACKING && size > look->sampled && size <= HFL_BLOCK_SIZE_MAX ? size
                                                                                                     : 0,
              stored);
    }
}

static void write_blocks(const hfl_coding *with, hfl_sections_writer *out, const hfl_form *form,
                         const hfl_stream *stream) {
    const size_t stored = (size_t)form->parameters[0];
    if (stored > 0) {
        hfl_write_byte(&out->fields, HFL_BLOCK_STORED | (stored < stream->size ? HFL_BLOCK_SIZED : 0));
        if (stored < stream->size) {
            hfl_write_varint(&out->fields, stored);
        }
        hfl_write_bytes(&out->bulk, stream->bytes, stored);
    }
    hfl_stream_encode(with->blocks, out, stream->bytes + stored, stream->size - stored, with->favour);
}

static hfl_status read_blocks(hfl_reading *from, uint8_t *dst) {
    return hfl_stream_decode(from->blocks, from->in, dst, from->size);
}

const hfl_method hfl_blocks_coder = {
    .id = 0, .name = "none", .level = 1, .propose = propose, .read = read_blocks, .write = write_blocks};

/* The bulk is that of the list and then the whole body of the rest. The fields are those of the list and,
 * unless the rest is empty, its fields size and its hash. That hash is what lets a salvage trust the rest
 * when some copies have lost their source. */
#include "frame/far/copy_body.h"

#include "frame/body.h"

enum {
    HASH_SIZE = 8
};

/* Far more than the tables and marks of three streams take, which are a part of the content's size. */
static size_t fields_capacity(size_t content_size) {
    return 4096 + content_size / 16;
}

hfl_copy_body_writer hfl_copy_body_writer_in(hfl_arena *arena, const hfl_block_encoder *blocks,
                                             hfl_chunk_encoder *model, size_t chunk_size,
                                             size_t reference_size) {
    uint8_t *rest = hfl_arena_take(arena, chunk_size);
    uint8_t *fields = hfl_arena_take(arena, fields_capacity(chunk_size));
    return (hfl_copy_body_writer){blocks, model,  reference_size,
                                  rest,   fields, hfl_arena_take(arena, chunk_size)};
}

static size_t gather_rest(uint8_t *rest, hfl_span content, hfl_copies copies) {
    size_t size = 0;
    for (size_t i = 0; i <= copies.count; i++) {
        const hfl_gap gap = hfl_gap_before(copies, i, content.size);
        memcpy(rest + size, content.bytes + gap.start, gap.end - gap.start);
        size += gap.end - gap.start;
    }
    return size;
}

/* Returns the size of its body. */
static size_t write_rest(const hfl_copy_body_writer *writer, hfl_sections_writer *out, size_t size) {
    hfl_record rest;
    hfl_body_encode(writer->blocks->kernels, writer->model, &rest, out->bulk.at, hfl_writer_room(&out->bulk),
                    writer->rest, size);
    if (hfl_body_is_coded(&rest)) {
        hfl_write_space(&out->bulk, rest.body_size);
    } else {
        hfl_write_bytes(&out->bulk, writer->rest, size);
    }
    uint8_t hash[HASH_SIZE];
    hfl_store_le64(hash, rest.hash);
    hfl_write_varint(&out->fields, rest.fields_size);
    hfl_write_bytes(&out->fields, hash, sizeof hash);
    return rest.body_size;
}

hfl_copy_body_sizes hfl_copy_body_write(const hfl_copy_body_writer *writer, hfl_span content,
                                        hfl_copies copies) {
    hfl_sections_writer out = {hfl_writer_over(writer->body, content.size - 1),
                               hfl_writer_over(writer->fields, fields_capacity(content.size))};
    const hfl_sections_writer start = out;
    hfl_copies_write(writer->blocks, &out, copies, writer->reference_size, writer->rest);
    hfl_copy_body_sizes sizes = {.list_size = hfl_sections_growth(&out, &start)};
    const size_t rest_size = gather_rest(writer->rest, content, copies);
    if (rest_size != 0) {
        sizes.rest_body_size = write_rest(writer, &out, rest_size);
    }
    sizes.fields_size = (size_t)(out.fields.at - writer->fields);
    hfl_write_bytes(&out.bulk, writer->fields, sizes.fields_size);
    sizes.size = hfl_sections_overflowed(&out) ? 0 : (size_t)(out.bulk.at - writer->body);
    return sizes;
}

hfl_status hfl_copy_body_read(hfl_copy_body *parts, const hfl_block_decoder *blocks, const hfl_record *record,
                              const uint8_t *body, size_t reference_size, hfl_scratch *memory,
                              hfl_heap *heap) {
    const size_t bulk_size = record->body_size - record->fields_size;
    hfl_sections_reader in = {hfl_reader_over(body, bulk_size),
                              hfl_reader_over(body + bulk_size, record->fields_size),
                              body + record->body_size};
    const hfl_status status =
        hfl_copies_read(blocks, &in, &parts->copies, record->content_size, reference_size, memory, heap);
    if (status != HFL_OK) {
        return status;
    }
    hfl_record *rest = &parts->rest;
    *rest = (hfl_record){.content_size = record->content_size - hfl_copied_size(parts->copies),
                         .body_size = hfl_reader_left(&in.bulk)};
    parts->rest_body = in.bulk.at;
    rest->kind = rest->body_size == rest->content_size ? HFL_RECORD_STORED : HFL_RECORD_CHECKED;
    if (rest->content_size != 0) {
        rest->fields_size = hfl_read_varint(&in.fields);
        rest->hash = hfl_peek_le64(&in.fields);
        hfl_read_bytes(&in.fields, HASH_SIZE);
    }
    const bool has_valid_sizes = rest->content_size != 0 ? hfl_chunk_is_valid(rest) : rest->body_size == 0;
    return has_valid_sizes && !in.fields.failed && hfl_reader_left(&in.fields) == 0 ? HFL_OK
                                                                                    : HFL_ERROR_CORRUPT;
}

/* The rest is decoded into the end of the content, from where no gap overtakes the next one's bytes. */
hfl_status hfl_copy_body_fill_gaps(const hfl_copy_body *parts, const hfl_kernels *kernels,
                                   hfl_chunk_decoder *model, const hfl_record *record, uint8_t *content,
                                   const hfl_model_observer *observer) {
    const hfl_record *rest = &parts->rest;
    const size_t copied = record->content_size - rest->content_size;
    if (observer != NULL) {
        observer->part(observer->opaque, "copies", copied, record->body_size - rest->body_size);
    }
    if (rest->content_size == 0) {
        return HFL_OK;
    }
    const bool is_coded = hfl_body_is_coded(rest);
    hfl_status status = is_coded ? HFL_OK : hfl_body_verify(kernels, rest, parts->rest_body);
    if (status == HFL_OK) {
        status = hfl_body_decode(kernels, model, rest, content + copied, parts->rest_body, observer);
    }
    const uint8_t *next = is_coded ? content + copied : parts->rest_body;
    for (size_t i = 0; status == HFL_OK && i <= parts->copies.count; i++) {
        const hfl_gap gap = hfl_gap_before(parts->copies, i, record->content_size);
        memmove(content + gap.start, next, gap.end - gap.start);
        next += gap.end - gap.start;
    }
    return status;
}

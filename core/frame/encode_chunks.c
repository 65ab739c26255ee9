/* Compression as the three stages of the pipeline: cut a chunk, code it, write it in its place. */
#include <stdatomic.h>

#include "frame/body.h"
#include "frame/encoder.h"
#include "frame/pipeline.h"

typedef struct {
    hfl_encoder *encoder;
    const hfl_input *input;
    hfl_output *output;
    bool finish;
    uint64_t next_offset;
    atomic_bool input_ended;
    hfl_status status;
    bool frame_ended;
} encode_run;

static void fetch_chunk(encode_run *run, hfl_encode_worker *worker) {
    const size_t chunk_size = run->encoder->chunk_size;
    worker->status = hfl_input_fetch(run->input, worker->offset, chunk_size, worker->input, &worker->content);
    worker->fetched = true;
    if (worker->status != HFL_OK || worker->content.size < chunk_size) {
        run->input_ended = true;
    }
}

/* A chunk is coded straight into the caller's memory when its place there is already known. */
static void choose_destination(const encode_run *run, hfl_encode_worker *worker, bool alone) {
    const hfl_output *output = run->output;
    if (!output->in_memory || !alone) {
        worker->record_start = worker->output;
        worker->body_room = run->encoder->chunk_size;
    } else if (output->room > HFL_HEADER_SIZE) {
        worker->record_start = output->at;
        worker->body_room = output->room - HFL_HEADER_SIZE;
    } else {
        worker->status = HFL_ERROR_DST_TOO_SMALL;
    }
}

static hfl_taking take_chunk(void *opaque, unsigned index, bool alone) {
    encode_run *run = opaque;
    const hfl_input *input = run->input;
    hfl_encode_worker *worker = &run->encoder->workers[index];
    if (run->input_ended) {
        return HFL_TOOK_NOTHING;
    }
    worker->status = HFL_OK;
    worker->fetched = false;
    worker->offset = run->next_offset;
    run->next_offset += run->encoder->chunk_size;
    /* Even with random access the first chunk is read at once: it tells whether threads are needed. */
    if (input->source == NULL || hfl_input_is_sequential(input) || worker->offset == 0) {
        fetch_chunk(run, worker);
    }
    choose_destination(run, worker, alone);
    const bool is_last =
        run->input_ended || (input->source == NULL && run->next_offset >= input->memory.size);
    return is_last ? HFL_TOOK_LAST : HFL_TOOK_LARGE;
}

static void code_chunk(void *opaque, unsigned index) {
    encode_run *run = opaque;
    hfl_encode_worker *worker = &run->encoder->workers[index];
    if (!worker->fetched) {
        fetch_chunk(run, worker);
    }
    if (worker->status == HFL_OK && worker->content.size != 0) {
        hfl_body_encode(run->encoder->settings.kernels, worker->model, &worker->record,
                        worker->record_start + HFL_HEADER_SIZE, worker->body_room, worker->content.bytes,
                        worker->content.size);
    }
}

/* After a failure, writes nothing more. */
static void put(encode_run *run, const uint8_t *bytes, size_t size) {
    if (run->status == HFL_OK) {
        run->status = hfl_output_put(run->output, bytes, size);
    }
}

/* `header` is room for the header. A coded body already lies behind it; any other is at `plain_body`. */
static void write_record(encode_run *run, hfl_record *record, uint8_t *header, const uint8_t *plain_body) {
    hfl_frame *frame = &run->encoder->frame;
    hfl_frame_place(frame, record);
    hfl_header_write(run->encoder->settings.kernels, header, record);
    if (hfl_body_is_coded(record)) {
        put(run, header, HFL_HEADER_SIZE + record->body_size);
    } else {
        put(run, header, HFL_HEADER_SIZE);
        put(run, plain_body, record->body_size);
    }
    uint8_t footer[HFL_FOOTER_SIZE];
    hfl_store_le32(footer, (uint32_t)hfl_record_size(record));
    put(run, footer, hfl_footer_size(record));
    hfl_frame_advance(frame, record);
    run->frame_ended = record->last;
}

static void write_index(encode_run *run, bool last) {
    const hfl_frame *frame = &run->encoder->frame;
    hfl_record index = hfl_frame_index(run->encoder->settings.kernels, frame, last);
    uint8_t header[HFL_HEADER_SIZE];
    write_record(run, &index, header, frame->entries);
}

static bool commit_chunk(void *opaque, unsigned index) {
    encode_run *run = opaque;
    const hfl_frame *frame = &run->encoder->frame;
    hfl_encode_worker *worker = &run->encoder->workers[index];
    run->status = worker->status;
    if (run->status != HFL_OK || worker->content.size == 0) {
        return false;
    }
    /* A short chunk is the end even if a growing file has since given another worker more. */
    const bool is_short = worker->content.size < run->encoder->chunk_size;
    worker->record.last = run->finish && is_short && !hfl_frame_is_open(frame);
    write_record(run, &worker->record, worker->record_start, worker->content.bytes);
    if (frame->listed == HFL_SECTION_CHUNKS) {
        write_index(run, false);
    }
    return run->status == HFL_OK && !is_short;
}

hfl_status hfl_encode_chunks(hfl_encoder *encoder, const hfl_input *input, hfl_output *output, bool finish) {
    static const hfl_stages stages = {take_chunk, code_chunk, commit_chunk, false};
    encode_run run = {.encoder = encoder, .input = input, .output = output, .finish = finish};
    hfl_pipeline_run(&stages, &run, encoder->settings.threads);
    if (run.status == HFL_OK && finish && !run.frame_ended) {
        write_index(&run, true);
    }
    return run.status;
}

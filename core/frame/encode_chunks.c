/* Compression as the three stages of the pipeline: cut a chunk, code it, write it in its place. */
#include "frame/body.h"
#include "frame/cut.h"
#include "frame/encoder.h"
#include "frame/pipeline.h"

typedef struct {
    hfl_encoder *encoder;
    hfl_encode_task *task;
    uint64_t next_offset;
    hfl_span surplus; /* what was read beyond the last cut; it lies in the input buffer of that worker */
    atomic_bool input_ended;
    atomic_bool stopped;
    hfl_status status;
    bool frame_ended;
} encode_run;

static void note_fetch(encode_run *run, hfl_encode_worker *worker, bool flushed) {
    worker->fetched = true;
    worker->ends_input = worker->content.size < run->encoder->settings.chunk_size && !flushed;
    if (worker->status != HFL_OK || worker->ends_input) {
        run->input_ended = true;
    }
}

/* Gets as much as a chunk can hold, from memory or from any offset of a source. */
static void fetch_chunk(encode_run *run, hfl_encode_worker *worker) {
    worker->status = hfl_input_fetch(&run->task->input, worker->offset, run->encoder->settings.chunk_size,
                                     worker->input, &worker->content);
    note_fetch(run, worker, false);
}

/* The same from a source that is read once, in order. */
static void read_chunk(encode_run *run, hfl_encode_worker *worker) {
    const hfl_input *input = &run->task->input;
    bool flushed = false;
    worker->content = (hfl_span){worker->input, run->surplus.size};
    if (run->surplus.size != 0) {
        memmove(worker->input, run->surplus.bytes, run->surplus.size);
    }
    worker->status = hfl_input_fill(input, worker->offset, run->encoder->settings.chunk_size, worker->input,
                                    &worker->content.size, hfl_input_is_sequential(input) ? &flushed : NULL);
    note_fetch(run, worker, flushed);
}

/* Settles where the worker's chunk ends, and so where the next one starts. */
static void cut_chunk(encode_run *run, hfl_encode_worker *worker) {
    const hfl_settings *settings = &run->encoder->settings;
    const hfl_source *source = run->task->input.source;
    /* With random access, threads read their own chunks later. The first is read at once all the same: it
     * tells whether threads are needed. */
    if (source != NULL && source->random_access && !settings->rsyncable && worker->offset != 0) {
        run->next_offset += settings->chunk_size;
        return;
    }
    (source != NULL ? read_chunk : fetch_chunk)(run, worker);
    const hfl_span all = worker->content;
    run->surplus.size = 0;
    if (all.size == settings->chunk_size) {
        worker->content.size = hfl_cut(settings, all.bytes);
        run->surplus = (hfl_span){all.bytes + worker->content.size, all.size - worker->content.size};
    }
    run->next_offset += worker->content.size;
}

/* A chunk is coded straight into the caller's memory when its place there is already known. */
static void choose_destination(const encode_run *run, hfl_encode_worker *worker, bool alone) {
    const hfl_output *output = &run->task->output;
    if (!output->in_memory || !alone) {
        worker->record_start = worker->output;
        worker->body_room = run->encoder->settings.chunk_size;
    } else if (output->room > HFL_HEADER_SIZE) {
        worker->record_start = output->at;
        worker->body_room = output->room - HFL_HEADER_SIZE;
    } else {
        worker->status = HFL_ERROR_DST_TOO_SMALL;
    }
}

static bool has_more_input(const encode_run *run) {
    const hfl_encode_task *task = run->task;
    const size_t least = task->step == HFL_CONTINUE ? run->encoder->settings.chunk_size : 1;
    return !run->input_ended &&
           (task->input.source != NULL || task->input.memory.size - run->next_offset >= least);
}

static hfl_taking take_chunk(void *opaque, unsigned index, bool alone) {
    encode_run *run = opaque;
    hfl_encode_worker *worker = &run->encoder->workers[index];
    if (!has_more_input(run)) {
        return HFL_TOOK_NOTHING;
    }
    worker->status = HFL_OK;
    worker->fetched = false;
    worker->offset = run->next_offset;
    cut_chunk(run, worker);
    choose_destination(run, worker, alone);
    if (!has_more_input(run)) {
        return HFL_TOOK_LAST;
    }
    const bool was_flushed = run->next_offset - worker->offset < hfl_shortest_cut(&run->encoder->settings);
    return was_flushed ? HFL_TOOK_SMALL : HFL_TOOK_LARGE;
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
        run->status = hfl_output_put(&run->task->output, bytes, size);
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

static void write_chunk(encode_run *run, hfl_encode_worker *worker) {
    const hfl_frame *frame = &run->encoder->frame;
    worker->record.last = run->task->step == HFL_FINISH && worker->ends_input && !hfl_frame_is_open(frame);
    write_record(run, &worker->record, worker->record_start, worker->content.bytes);
    if (frame->listed == HFL_SECTION_CHUNKS) {
        write_index(run, false);
    }
    run->task->taken += worker->content.size;
}

static bool commit_chunk(void *opaque, unsigned index) {
    encode_run *run = opaque;
    hfl_encode_worker *worker = &run->encoder->workers[index];
    run->status = worker->status;
    if (run->status == HFL_OK && worker->content.size != 0) {
        write_chunk(run, worker);
    }
    /* The first end counts, even if a growing file has since given another worker more. */
    run->stopped = run->status != HFL_OK || worker->ends_input;
    return !run->stopped;
}

hfl_status hfl_encode_chunks(hfl_encoder *encoder, hfl_encode_task *task) {
    static const hfl_stages stages = {take_chunk, code_chunk, commit_chunk, false};
    encode_run run = {.encoder = encoder, .task = task};
    task->input.abandoned = &run.stopped;
    hfl_pipeline_run(&stages, &run, encoder->settings.threads);
    task->input.abandoned = NULL;
    if (run.status == HFL_OK && task->step == HFL_FINISH && !run.frame_ended) {
        write_index(&run, true);
    }
    return run.status;
}

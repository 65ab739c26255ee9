/* Compression as the stages of the pipeline: cut a chunk, code it, write it in its place. */
#include "frame/body.h"
#include "frame/cut.h"
#include "frame/encoder.h"
#include "frame/far/worth.h"
#include "frame/pipeline.h"

typedef struct {
    hfl_encoder *encoder;
    hfl_encode_task *task;
    uint64_t content_before; /* what the frame held when the task began */
    uint64_t next_offset;
    hfl_span surplus; /* what was read beyond the last cut; it lies in the input buffer of that worker */
    atomic_bool input_ended;
    atomic_bool stopped;
    hfl_status status;
    bool frame_ended;
} encode_run;

static hfl_encode_worker *worker_of(const encode_run *run, unsigned slot) {
    return &run->encoder->workers[slot % run->encoder->settings.threads];
}

static hfl_encode_job *job_in(const encode_run *run, unsigned slot) {
    return &worker_of(run, slot)->jobs[slot / run->encoder->settings.threads];
}

/* Gets as much as a chunk can hold, after the bytes that `job->content` has in `buffer` already. */
static void fetch_chunk(encode_run *run, hfl_encode_job *job, uint8_t *buffer) {
    const hfl_input *input = &run->task->input;
    const size_t size = run->encoder->settings.chunk_size;
    size_t idle = 0;
    do {
        job->status = hfl_input_fill(input, job->offset, size, buffer, &job->content,
                                     hfl_input_is_sequential(input) ? &idle : NULL);
    } while (idle == HFL_READ_AGAIN);
    job->fetched = true;
    job->ends_input = job->content.size < size && idle != HFL_READ_FLUSH;
    if (job->status != HFL_OK || job->ends_input) {
        run->input_ended = true;
    }
}

/* Settles where the job's chunk ends, and so where the next one starts. */
static void cut_chunk(encode_run *run, hfl_encode_job *job, uint8_t *buffer) {
    const hfl_settings *settings = &run->encoder->settings;
    const hfl_source *source = run->task->input.source;
    /* With random access, threads read their own chunks later. The first is read at once all the same: it
     * tells whether threads are needed. */
    if (source != NULL && source->random_access && !settings->rsyncable && job->offset != 0) {
        run->next_offset += settings->chunk_size;
        return;
    }
    if (source != NULL && run->surplus.size != 0) {
        memmove(buffer, run->surplus.bytes, run->surplus.size);
        job->content.size = run->surplus.size;
    }
    fetch_chunk(run, job, buffer);
    const hfl_span all = job->content;
    run->surplus.size = 0;
    if (all.size == settings->chunk_size) {
        job->content.size = hfl_cut(settings, all.bytes);
        run->surplus = (hfl_span){all.bytes + job->content.size, all.size - job->content.size};
    }
    run->next_offset += job->content.size;
}

/* A chunk is coded straight into the caller's memory when its place there is already known. */
static void choose_destination(const encode_run *run, hfl_encode_job *job, uint8_t *buffer, bool alone) {
    const hfl_output *output = &run->task->output;
    if (!output->in_memory || !alone) {
        job->record_start = buffer;
        job->body_room = run->encoder->settings.chunk_size;
    } else if (output->room > HFL_HEADER_SIZE) {
        job->record_start = output->at;
        job->body_room = output->room - HFL_HEADER_SIZE;
    } else {
        job->status = HFL_ERROR_DST_TOO_SMALL;
    }
}

static bool has_more_input(const encode_run *run) {
    const hfl_encode_task *task = run->task;
    const size_t least = task->step == HFL_CONTINUE ? run->encoder->settings.chunk_size : 1;
    return !run->input_ended &&
           (task->input.source != NULL || task->input.memory.size - run->next_offset >= least);
}

static hfl_taking take_chunk(void *opaque, unsigned slot, bool alone) {
    encode_run *run = opaque;
    hfl_encode_job *job = job_in(run, slot);
    if (!has_more_input(run)) {
        return HFL_TOOK_NOTHING;
    }
    job->status = HFL_OK;
    job->fetched = false;
    job->content.size = 0;
    job->number = run->encoder->jobs_taken++;
    job->offset = run->next_offset;
    job->undelivered.size = 0;
    const hfl_encode_worker *worker = worker_of(run, slot);
    cut_chunk(run, job, worker->input);
    choose_destination(run, job, job == worker->jobs ? worker->output : worker->input, alone);
    if (!has_more_input(run)) {
        return HFL_TOOK_LAST;
    }
    const bool was_flushed = run->next_offset - job->offset < hfl_shortest_cut(&run->encoder->settings);
    return was_flushed ? HFL_TOOK_SMALL : HFL_TOOK_LARGE;
}

static void code_with_copies(const encode_run *run, hfl_encode_job *job, unsigned worker) {
    const hfl_encoder *encoder = run->encoder;
    const hfl_input *input = &run->task->input;
    const hfl_copy_finder_chunk chunk = {
        .number = job->number,
        .position = run->content_before + job->offset,
        .content = {job->content.bytes, job->status == HFL_OK ? job->content.size : 0},
        .frame = run->task->is_whole_frame && input->source == NULL ? input : NULL};
    hfl_copies copies;
    const hfl_status status = hfl_find_copies(encoder->finder, worker, &chunk, &copies);
    if (status != HFL_OK) {
        job->status = status;
    } else if (chunk.content.size != 0) {
        hfl_body_encode_with_copies(&encoder->workers[worker].copy_writer, &job->record,
                                    job->record_start + HFL_HEADER_SIZE, job->body_room, job->content,
                                    copies);
    }
}

static void code_chunk(void *opaque, unsigned slot) {
    encode_run *run = opaque;
    hfl_encode_job *job = job_in(run, slot);
    if (!job->fetched) {
        fetch_chunk(run, job, worker_of(run, slot)->input);
    }
    if (run->encoder->finder != NULL) {
        code_with_copies(run, job, slot % run->encoder->settings.threads);
    } else if (job->status == HFL_OK && job->content.size != 0) {
        hfl_body_encode(run->encoder->settings.kernels, worker_of(run, slot)->model, &job->record,
                        job->record_start + HFL_HEADER_SIZE, job->body_room, job->content.bytes,
                        job->content.size);
    }
}

/* After a failure, writes nothing more. */
static void put(encode_run *run, const uint8_t *bytes, size_t size) {
    if (run->status == HFL_OK) {
        run->status = hfl_output_put(&run->task->output, bytes, size);
    }
}

/* In memory, only sets the room aside. The copy comes later, when it holds up no other thread. */
static void put_for_job(encode_run *run, hfl_encode_job *job, const uint8_t *bytes, size_t size) {
    hfl_output *output = &run->task->output;
    uint8_t *place = output->at;
    put(run, output->in_memory ? place : bytes, size);
    if (output->in_memory && run->status == HFL_OK && place != bytes) {
        job->undelivered = (hfl_span){bytes, size};
        job->place = place;
    }
}

static void begin_record(const encode_run *run, hfl_record *record, uint8_t *header) {
    const hfl_encoder *encoder = run->encoder;
    record->window_bits = encoder->settings.window_bits;
    record->is_patch = encoder->settings.reference.size != 0;
    record->frame_id = record->is_patch ? hfl_copy_finder_reference_id(encoder->finder) : 0;
    hfl_frame_place(&encoder->frame, record);
    hfl_header_write(encoder->settings.kernels, header, record);
}

static void end_record(encode_run *run, const hfl_record *record) {
    uint8_t footer[HFL_FOOTER_SIZE];
    hfl_store_le32(footer, (uint32_t)hfl_record_size(record));
    put(run, footer, hfl_footer_size(record));
    hfl_frame_advance(&run->encoder->frame, record);
    run->frame_ended = record->last;
}

static void write_index(encode_run *run, bool last) {
    const hfl_frame *frame = &run->encoder->frame;
    hfl_record index = hfl_frame_index(run->encoder->settings.kernels, frame, last);
    uint8_t header[HFL_HEADER_SIZE];
    begin_record(run, &index, header);
    put(run, header, sizeof header);
    put(run, frame->entries, index.body_size);
    end_record(run, &index);
}

static void write_chunk(encode_run *run, hfl_encode_job *job) {
    const hfl_frame *frame = &run->encoder->frame;
    job->record.last = run->task->step == HFL_FINISH && job->ends_input && !hfl_frame_is_open(frame);
    begin_record(run, &job->record, job->record_start);
    if (hfl_body_is_coded(&job->record)) {
        put_for_job(run, job, job->record_start, HFL_HEADER_SIZE + job->record.body_size);
    } else {
        put(run, job->record_start, HFL_HEADER_SIZE);
        put_for_job(run, job, job->content.bytes, job->content.size);
    }
    end_record(run, &job->record);
    if (frame->listed == HFL_SECTION_CHUNKS) {
        write_index(run, false);
    }
    run->task->taken += job->content.size;
    if (run->encoder->finder != NULL) {
        hfl_copy_finder_advance(run->encoder->finder, run->content_before + run->task->taken);
    }
}

static bool commit_chunk(void *opaque, unsigned slot) {
    encode_run *run = opaque;
    hfl_encode_job *job = job_in(run, slot);
    run->status = job->status;
    if (run->status == HFL_OK && job->content.size != 0) {
        write_chunk(run, job);
    }
    /* The first end counts, even if a growing file has since given another worker more. */
    run->stopped = run->status != HFL_OK || job->ends_input;
    return !run->stopped;
}

static void deliver_chunk(void *opaque, unsigned slot) {
    const hfl_encode_job *job = job_in(opaque, slot);
    if (job->undelivered.size != 0) {
        memcpy(job->place, job->undelivered.bytes, job->undelivered.size);
    }
}

hfl_status hfl_encode_chunks(hfl_encoder *encoder, hfl_encode_task *task) {
    const hfl_stages stages = {task->output.in_memory ? HFL_COMMIT_THEN_DELIVER : HFL_COMMIT_IN_TURN,
                               take_chunk, code_chunk, commit_chunk, deliver_chunk};
    encode_run run = {.encoder = encoder, .task = task, .content_before = encoder->frame.content_size};
    task->input.abandoned = &run.stopped;
    hfl_pipeline_run(&stages, &run, encoder->settings.threads);
    task->input.abandoned = NULL;
    if (run.status == HFL_OK && task->step == HFL_FINISH && !run.frame_ended) {
        write_index(&run, true);
    }
    return run.status;
}

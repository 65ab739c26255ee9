/* Decompression as the three stages of the pipeline: admit a record, decode it, hand over its content.
 * A failure travels with its job and counts only at the commit, where the first one in the archive wins. */
#include "frame/body.h"
#include "frame/decoder.h"
#include "frame/pipeline.h"

enum {
    /* A smaller chunk is decoded in less time than it takes to start a thread. */
    LARGE_CHUNK_SIZE = 256 * 1024
};

typedef struct {
    hfl_decoder *decoder;
    hfl_decode_task *task;
    size_t claimed;       /* of the output in memory, by the records taken */
    size_t sound;         /* after a failure, how much of that comes before it */
    uint64_t content_end; /* of the last chunk to take, as the walk counts */
    size_t to_skip;
    uint64_t to_put;
    hfl_status status;
} decode_run;

static void fetch_body(const decode_run *run, hfl_decode_worker *worker) {
    const size_t size = hfl_record_size(&worker->record) - HFL_HEADER_SIZE;
    const uint64_t start = worker->position + HFL_HEADER_SIZE;
    worker->status = hfl_input_fetch(&run->task->input, start, size, worker->input.bytes, &worker->body);
    if (worker->status == HFL_OK && worker->body.size < size) {
        worker->status = HFL_ERROR_TRUNCATED;
        worker->position = start + worker->body.size;
    }
}

static bool fetches_in_turn(const hfl_input *input) {
    return input->source == NULL || hfl_input_is_sequential(input);
}

/* Finds room for the body and the content. Done in turn, so the allocator serves one thread at a time. */
static hfl_status claim_memory(decode_run *run, hfl_decode_worker *worker) {
    const hfl_allocator *allocator = &run->decoder->settings.allocator;
    const hfl_record *record = &worker->record;
    hfl_status status = HFL_OK;
    if (run->task->input.source != NULL) {
        status = hfl_scratch_reserve(&worker->input, allocator, hfl_record_size(record), 0);
    }
    if (status != HFL_OK) {
        return status;
    }
    const hfl_output *output = &run->task->output;
    if (output->in_memory) {
        worker->destination = run->claimed != 0 ? output->at + run->claimed : output->at;
        return record->content_size <= output->room - run->claimed ? HFL_OK : HFL_ERROR_DST_TOO_SMALL;
    }
    if (hfl_body_is_coded(record)) {
        status = hfl_scratch_reserve(&worker->output, allocator, record->content_size, 0);
    }
    worker->destination = worker->output.bytes;
    return status;
}

static hfl_status check_against_task(const decode_run *run, const hfl_record *record) {
    const hfl_walk *walk = &run->decoder->walk;
    const hfl_range *range = run->task->range;
    if (range != NULL) {
        return hfl_section_agrees(range->last_section, walk, record) ? HFL_OK : HFL_ERROR_CHUNK_ORDER;
    }
    const uint64_t allowed = run->decoder->settings.max_output - walk->content_size;
    return record->content_size <= allowed ? HFL_OK : HFL_ERROR_OUTPUT_LIMIT;
}

static void admit_record(decode_run *run, hfl_decode_worker *worker, hfl_span header) {
    worker->status = hfl_walk_inspect(&run->decoder->walk, &worker->record, header);
    if (worker->status == HFL_ERROR_TRUNCATED && header.size < HFL_HEADER_SIZE) {
        worker->position += header.size;
    }
    if (worker->status == HFL_OK) {
        worker->status = check_against_task(run, &worker->record);
    }
    if (worker->status == HFL_OK) {
        worker->status = claim_memory(run, worker);
    }
    if (worker->status == HFL_OK && fetches_in_turn(&run->task->input)) {
        fetch_body(run, worker);
    }
}

static bool may_stop_before(const decode_run *run, hfl_span header) {
    if (run->task->piecemeal) {
        return header.size < HFL_HEADER_SIZE;
    }
    return header.size == 0 && hfl_walk_is_complete(&run->decoder->walk) && run->task->range == NULL;
}

/* Whether the job failed only because it needs more of the caller's input or output. */
static bool is_starved(const decode_run *run, const hfl_decode_worker *worker) {
    const hfl_input *input = &run->task->input;
    return worker->status == HFL_ERROR_DST_TOO_SMALL ||
           (worker->status == HFL_ERROR_TRUNCATED && worker->position == input->origin + input->memory.size);
}

static hfl_taking take_record(void *opaque, unsigned index, bool alone) {
    (void)alone;
    decode_run *run = opaque;
    hfl_walk *walk = &run->decoder->walk;
    hfl_decode_worker *worker = &run->decoder->workers[index];
    uint8_t buffer[HFL_HEADER_SIZE];
    hfl_span header;
    worker->position = walk->position;
    worker->claimed_before = run->claimed;
    worker->status = hfl_input_fetch(&run->task->input, walk->position, sizeof buffer, buffer, &header);
    if (worker->status == HFL_OK) {
        if (may_stop_before(run, header)) {
            return HFL_TOOK_NOTHING;
        }
        admit_record(run, worker, header);
    }
    if (worker->status != HFL_OK) {
        return run->task->piecemeal && is_starved(run, worker) ? HFL_TOOK_NOTHING : HFL_TOOK_LAST;
    }
    hfl_walk_advance(walk, &worker->record);
    run->claimed += worker->record.content_size;
    if (walk->content_size >= run->content_end) {
        return HFL_TOOK_LAST;
    }
    /* A frame of one chunk is likely to be the whole archive, unless others came before it. */
    const bool expects_more = !worker->record.last || walk->frames > 1;
    return expects_more && worker->record.content_size >= LARGE_CHUNK_SIZE ? HFL_TOOK_LARGE : HFL_TOOK_SMALL;
}

static void decode_record(void *opaque, unsigned index) {
    const decode_run *run = opaque;
    const hfl_decode_task *task = run->task;
    hfl_decode_worker *worker = &run->decoder->workers[index];
    const hfl_record *record = &worker->record;
    if (worker->status == HFL_OK && !fetches_in_turn(&task->input)) {
        fetch_body(run, worker);
    }
    if (worker->status != HFL_OK) {
        return;
    }
    worker->status = hfl_body_decode(run->decoder->settings.kernels, worker->model, record,
                                     worker->destination, worker->body.bytes, task->observer);
    worker->content = worker->destination;
    if (record->kind == HFL_RECORD_STORED && task->output.in_memory) {
        memcpy(worker->destination, worker->body.bytes, record->content_size);
    } else if (record->kind == HFL_RECORD_STORED) {
        worker->content = worker->body.bytes;
    }
}

static hfl_status put_content(decode_run *run, const hfl_decode_worker *worker) {
    const size_t skip = hfl_min(run->to_skip, worker->record.content_size);
    const size_t rest = worker->record.content_size - skip;
    const size_t size = rest < run->to_put ? rest : (size_t)run->to_put;
    run->to_skip -= skip;
    run->to_put -= size;
    return size != 0 ? hfl_output_put(&run->task->output, worker->content + skip, size) : HFL_OK;
}

static bool commit_to_sink(void *opaque, unsigned index) {
    decode_run *run = opaque;
    const hfl_decode_worker *worker = &run->decoder->workers[index];
    run->status = worker->status != HFL_OK ? worker->status : put_content(run, worker);
    if (run->status != HFL_OK) {
        run->decoder->error_offset = worker->position;
    }
    return run->status == HFL_OK;
}

/* The content is in its place already, so the order matters only among failures. */
static bool commit_to_memory(void *opaque, unsigned index) {
    decode_run *run = opaque;
    const hfl_decode_worker *worker = &run->decoder->workers[index];
    if (worker->status != HFL_OK &&
        (run->status == HFL_OK || worker->position < run->decoder->error_offset)) {
        run->status = worker->status;
        run->decoder->error_offset = worker->position;
        run->sound = worker->claimed_before;
    }
    return worker->status == HFL_OK;
}

hfl_status hfl_decode_records(hfl_decoder *decoder, hfl_decode_task *task) {
    static const hfl_stages to_sink = {take_record, decode_record, commit_to_sink, false};
    static const hfl_stages to_memory = {take_record, decode_record, commit_to_memory, true};
    hfl_output *output = &task->output;
    decode_run run = {.decoder = decoder, .task = task, .content_end = HFL_NO_LIMIT, .to_put = HFL_NO_LIMIT};
    if (task->range != NULL) {
        run.to_skip = task->range->skip;
        run.to_put = task->range->size;
        run.content_end = decoder->walk.content_size + run.to_skip + run.to_put;
    }
    hfl_pipeline_run(output->in_memory ? &to_memory : &to_sink, &run,
                     task->observer != NULL ? 1 : decoder->settings.threads);
    if (output->in_memory) {
        hfl_output_put(output, output->at, run.status == HFL_OK ? run.claimed : run.sound);
    }
    return run.status;
}

/* Decompression as the three stages of the pipeline: admit a record, decode it, hand over its content.
 * A failure travels with its job and counts only at the commit, where the first one in the archive wins. */
#include "frame/decode_records.h"
#include "frame/body.h"
#include "frame/padding.h"
#include "frame/pipeline.h"

enum {
    /* Less content is decoded in less time than it takes to start a thread. */
    CONTENT_PER_THREAD_START = 256 * 1024
};

typedef struct {
    hfl_decoder *decoder;
    hfl_decode_task *task;
    size_t claimed; /* of the output in memory, by the records taken */
    size_t sound;   /* after a failure, how much of that comes before it */
    size_t to_skip; /* of the content of the records not yet taken */
    uint64_t to_put;
    size_t unshared;               /* content taken since a thread was last asked for */
    hfl_decode_worker *ends_range; /* the worker that took the last chunk of a range */
    /* Copies need the content before them, so a frame with a window has its commits in turn. */
    bool commits_in_turn;
    bool meets_window;          /* a run that has them in any order stops before such a frame */
    _Atomic uint64_t committed; /* where the content ends that is in the history, if they are in turn */
    atomic_bool stopped;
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

/* Where the worker's content belongs in an output in memory. An empty output may be NULL. */
static uint8_t *place_in_output(const decode_run *run, const hfl_decode_worker *worker) {
    uint8_t *start = run->task->output.at;
    return worker->claimed_before != 0 ? start + worker->claimed_before : start;
}

static bool is_decoded_in_place(const decode_run *run, const hfl_decode_worker *worker) {
    return run->task->output.in_memory && worker->wanted == worker->record.content_size;
}

/* Finds room for the body and the content. */
static hfl_status claim_memory(decode_run *run, hfl_decode_worker *worker) {
    const hfl_record *record = &worker->record;
    const hfl_output *output = &run->task->output;
    worker->skip = hfl_min(run->to_skip, record->content_size);
    const size_t rest = record->content_size - worker->skip;
    worker->wanted = rest < run->to_put ? rest : (size_t)run->to_put;
    if (output->in_memory && worker->wanted > output->room - run->claimed) {
        return HFL_ERROR_DST_TOO_SMALL;
    }
    hfl_status status = HFL_OK;
    if (run->task->input.source != NULL) {
        status = hfl_scratch_reserve(&worker->input, &run->decoder->heap, hfl_record_size(record), 0);
    }
    const bool in_place = is_decoded_in_place(run, worker);
    if (status == HFL_OK && !in_place && hfl_body_is_coded(record)) {
        status = hfl_scratch_reserve(&worker->output, &run->decoder->heap, record->content_size, 0);
    }
    worker->destination = in_place ? place_in_output(run, worker) : worker->output.bytes;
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

static hfl_status check_needs(const decode_run *run, const hfl_record *record) {
    const hfl_status status = hfl_decoder_admit(run->decoder, record);
    return status == HFL_ERROR_REFERENCE_MISSING && run->task->observer != NULL ? HFL_OK : status;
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
        worker->status = check_needs(run, &worker->record);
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

/* Whether a job that could not be admitted is no failure after all, but the end of this run. */
static bool ends_run(const decode_run *run, hfl_decode_worker *worker, hfl_span header) {
    hfl_decoder *decoder = run->decoder;
    const hfl_decode_task *task = run->task;
    const bool may_be_padding =
        worker->status == HFL_ERROR_TRAILING_DATA && decoder->settings.accepts_padding && task->range == NULL;
    if (task->piecemeal) {
        return may_be_padding || is_starved(run, worker);
    }
    if (may_be_padding) {
        worker->status = hfl_padding_read(&task->input, worker->position, header, &decoder->padding);
    }
    return worker->status == HFL_OK;
}

static hfl_taking account_for(decode_run *run, hfl_decode_worker *worker) {
    const hfl_record *record = &worker->record;
    hfl_walk *walk = &run->decoder->walk;
    hfl_walk_advance(walk, record);
    run->claimed += worker->wanted;
    run->to_skip -= worker->skip;
    run->to_put -= worker->wanted;
    if (run->to_put == 0) {
        run->ends_range = worker;
    }
    if (run->to_put == 0 || (record->last && run->task->one_frame)) {
        return HFL_TOOK_LAST;
    }
    /* A frame of one chunk is likely to be the whole archive, unless others came before it. */
    const bool expects_more = !record->last || walk->frames > 1;
    /* Threads would spend more time in taking turns than in decoding chunks that frequent flushes made. */
    run->unshared += record->content_size >= HFL_CHUNK_SIZE_MIN / 2 ? record->content_size : 0;
    if (!expects_more || run->unshared < CONTENT_PER_THREAD_START) {
        return HFL_TOOK_SMALL;
    }
    run->unshared = 0;
    return HFL_TOOK_LARGE;
}

/* Does not wait on an idle source for the rest of a header that can no longer be right. */
static hfl_status fetch_header(const decode_run *run, uint8_t buffer[HFL_HEADER_SIZE], hfl_span *header) {
    const hfl_input *input = &run->task->input;
    hfl_status status;
    size_t idle = 0;
    header->size = 0;
    do {
        status = hfl_input_fill(input, run->decoder->walk.position, HFL_HEADER_SIZE, buffer, header, &idle);
    } while (idle != 0 && hfl_starts_like_header(header->bytes, header->size));
    return status;
}

static hfl_taking take_record(void *opaque, unsigned index, bool alone) {
    (void)alone;
    decode_run *run = opaque;
    const hfl_walk *walk = &run->decoder->walk;
    hfl_decode_worker *worker = &run->decoder->workers[index];
    uint8_t buffer[HFL_HEADER_SIZE];
    hfl_span header;
    worker->position = walk->position;
    worker->content_position = walk->content_size;
    worker->claimed_before = run->claimed;
    worker->status = fetch_header(run, buffer, &header);
    if (worker->status == HFL_OK) {
        if (may_stop_before(run, header)) {
            return HFL_TOOK_NOTHING;
        }
        admit_record(run, worker, header);
    }
    if (worker->status != HFL_OK) {
        return ends_run(run, worker, header) ? HFL_TOOK_NOTHING : HFL_TOOK_LAST;
    }
    run->meets_window = worker->record.window_bits != 0 && !run->commits_in_turn;
    return run->meets_window ? HFL_TOOK_NOTHING : account_for(run, worker);
}

static void place_content(const decode_run *run, const hfl_decode_worker *worker) {
    const bool is_in_place = hfl_body_is_coded(&worker->record) && is_decoded_in_place(run, worker);
    if (run->task->output.in_memory && !is_in_place && worker->wanted != 0) {
        memcpy(place_in_output(run, worker), worker->content + worker->skip, worker->wanted);
    }
}

/* Does the copies whose sources are there. With none left, the content is checked and joins the history. */
static hfl_status do_copies(const decode_run *run, hfl_decode_worker *worker) {
    const hfl_settings *settings = &run->decoder->settings;
    const hfl_record *record = &worker->record;
    hfl_copying chunk = {hfl_history_in(run->task->written, run->task->window), settings->reference,
                         worker->destination, worker->content_position, record->content_offset};
    hfl_status status = hfl_copy_what_is_ready(&chunk, &worker->copies, run->committed);
    if (status != HFL_OK || worker->copies.count != 0) {
        return status;
    }
    status = hfl_copy_to_the_end(&chunk, &worker->copies, settings->kernels, record);
    if (status != HFL_OK || record->last) {
        return status;
    }
    return hfl_history_add(&chunk.history, chunk.position, (hfl_span){worker->content, record->content_size});
}

/* Goes as far as it can without waiting for an earlier job. At the commit, that is all the way. */
static void complete_content(const decode_run *run, hfl_decode_worker *worker) {
    if (hfl_decoder_lacks_reference(run->decoder, &worker->record)) {
        worker->copies.count = 0;
    } else if (worker->record.window_bits != 0) {
        worker->status = do_copies(run, worker);
    }
    if (worker->status == HFL_OK && worker->copies.count == 0) {
        place_content(run, worker);
    }
}

static void decode_record(void *opaque, unsigned index) {
    const decode_run *run = opaque;
    const hfl_decode_task *task = run->task;
    hfl_decode_worker *worker = &run->decoder->workers[index];
    const hfl_record *record = &worker->record;
    if (worker->status == HFL_OK && !fetches_in_turn(&task->input)) {
        fetch_body(run, worker);
    }
    if (worker->status == HFL_OK) {
        worker->status = hfl_body_verify(run->decoder->settings.kernels, record, worker->body.bytes);
    }
    if (worker->status != HFL_OK) {
        return;
    }
    worker->status = hfl_decoder_unpack(run->decoder, worker, record, worker->body.bytes, worker->destination,
                                        task->observer);
    worker->content = hfl_body_is_coded(record) ? worker->destination : worker->body.bytes;
    if (worker->status == HFL_OK) {
        complete_content(run, worker);
    }
}

static bool commit_in_turn(void *opaque, unsigned index) {
    decode_run *run = opaque;
    hfl_decode_worker *worker = &run->decoder->workers[index];
    hfl_output *output = &run->task->output;
    if (worker->status == HFL_OK && worker->copies.count != 0) {
        complete_content(run, worker);
    }
    run->status = worker->status;
    if (run->status == HFL_OK && worker->wanted != 0 && !output->in_memory) {
        run->status = hfl_output_put(output, worker->content + worker->skip, worker->wanted);
    }
    if (run->status != HFL_OK) {
        run->decoder->error_offset = worker->position;
        run->sound = worker->claimed_before;
        run->stopped = true;
        return false;
    }
    run->committed += worker->record.content_size;
    if (worker->record.window_bits != 0) {
        hfl_window_keep(run->task->window, hfl_window_reach(worker->record.window_bits, run->committed),
                        UINT64_MAX);
    }
    return true;
}

/* The content is in its place already, so the order matters only among failures. */
static bool commit_in_any_order(void *opaque, unsigned index) {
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

static hfl_leftover leftover_of(const decode_run *run, hfl_decode_worker *worker) {
    hfl_leftover leftover = {
        {worker->content, worker->record.content_size}, worker->skip + worker->wanted, NULL};
    if (!hfl_body_is_coded(&worker->record)) {
        leftover.holder = run->task->input.source != NULL ? &worker->input : NULL;
    } else if (!is_decoded_in_place(run, worker)) {
        leftover.holder = &worker->output;
    } else {
        leftover.content.size = 0;
    }
    return leftover;
}

static void run_pipeline(decode_run *run, bool in_turn) {
    const hfl_stages stages = {in_turn ? HFL_COMMIT_IN_TURN : HFL_COMMIT_IN_ANY_ORDER, take_record,
                               decode_record, in_turn ? commit_in_turn : commit_in_any_order, NULL};
    run->commits_in_turn = in_turn;
    run->committed = run->decoder->walk.content_size;
    hfl_pipeline_run(&stages, run, run->task->observer != NULL ? 1 : run->decoder->settings.threads);
}

hfl_status hfl_decode_records(hfl_decoder *decoder, hfl_decode_task *task) {
    hfl_output *output = &task->output;
    decode_run run = {.decoder = decoder, .task = task, .to_put = HFL_NO_LIMIT};
    if (task->range != NULL) {
        run.to_skip = task->range->skip;
        run.to_put = task->range->size;
    }
    task->input.abandoned = &run.stopped;
    task->window = task->window != NULL ? task->window : &decoder->window;
    run_pipeline(&run, !output->in_memory);
    if (run.meets_window && run.status == HFL_OK) {
        run_pipeline(&run, true);
    }
    task->input.abandoned = NULL;
    if (run.status == HFL_OK && run.ends_range != NULL) {
        task->leftover = leftover_of(&run, run.ends_range);
    }
    if (output->in_memory) {
        hfl_output_put(output, output->at, run.status == HFL_OK ? run.claimed : run.sound);
    }
    return run.status;
}

/* Recovery of every intact chunk. Each header says which frame it is of and where its content belongs, so
 * neither the start of a frame nor its index is needed. */
#include "frame/arguments.h"
#include "frame/far/partial.h"
#include "frame/padding.h"
#include "frame/salvage/nesting.h"

/* A forged offset can claim any gap. Unless the caller has set a limit, all gaps together get this much. */
enum {
    ZEROS_ALLOWANCE = 256 << 20,
    ZEROS_PER_BYTE_READ = 1024,
    ZEROS_PER_WRITE = 16 * 1024
};

typedef struct {
    hfl_scanner scanner;
    hfl_output output;
    void (*report)(void *opaque, const hfl_loss *loss);
    void *opaque;

    hfl_trail trail;
    uint64_t content_offset; /* how far the frame is recovered, or given up */
    hfl_partial earlier;     /* what copies can still find of that */

    hfl_status damage; /* the cause of the loss that has begun and is not yet reported */
    uint64_t damage_start;
    bool hides_frames;   /* whole frames in it were left out, and may have been the archive's own */
    hfl_loss sourceless; /* copies of lost bytes, held back so that those of the next chunk can join them */
    hfl_status first_damage;

    uint64_t written;
    uint64_t zeros;
    uint64_t decoded_in_vain;
    hfl_status failure; /* of the output */
} salvager;

static bool has_failed(const salvager *salvage) {
    return salvage->failure != HFL_OK || salvage->scanner.failure != HFL_OK;
}

/* Counts `size` more bytes of output against the caller's limit. */
static bool allow_output(salvager *salvage, uint64_t size) {
    if (!has_failed(salvage) && size > salvage->scanner.decoder->settings.max_output - salvage->written) {
        salvage->failure = HFL_ERROR_OUTPUT_LIMIT;
    }
    salvage->written += size;
    return !has_failed(salvage);
}

static void write_zeros(salvager *salvage, uint64_t count) {
    static const uint8_t zeros[ZEROS_PER_WRITE];
    while (count != 0 && salvage->failure == HFL_OK) {
        const size_t size = count < sizeof zeros ? (size_t)count : sizeof zeros;
        salvage->failure = hfl_output_put(&salvage->output, zeros, size);
        count -= size;
    }
}

static bool is_fillable(const salvager *salvage, uint64_t gap) {
    if (salvage->scanner.decoder->settings.max_output != HFL_NO_LIMIT) {
        return gap != HFL_SIZE_UNKNOWN;
    }
    return gap <=
           ZEROS_ALLOWANCE + ZEROS_PER_BYTE_READ * hfl_scanner_reach(&salvage->scanner) - salvage->zeros;
}

static void note_damage(salvager *salvage, uint64_t position, hfl_status cause) {
    if (salvage->first_damage == HFL_OK) {
        salvage->first_damage = cause;
        salvage->scanner.decoder->error_offset = position;
    }
}

static void begin_loss(salvager *salvage, uint64_t position, hfl_status cause) {
    note_damage(salvage, position, cause);
    if (salvage->damage == HFL_OK) {
        salvage->damage = cause;
        salvage->damage_start = position;
    }
}

static void report_and_fill(salvager *salvage, hfl_loss loss) {
    loss.output_offset = salvage->written;
    if (!allow_output(salvage, loss.zeros)) {
        return;
    }
    if (salvage->report != NULL) {
        salvage->report(salvage->opaque, &loss);
    }
    write_zeros(salvage, loss.zeros);
}

/* Such a gap is always filled: it lies in intact chunks, which could have held zeros just as well. */
static void lose_copies(salvager *salvage, uint64_t position, uint64_t size) {
    hfl_loss *loss = &salvage->sourceless;
    if (loss->content_size == 0) {
        note_damage(salvage, position, HFL_ERROR_SOURCE_LOST);
        *loss = (hfl_loss){.cause = HFL_ERROR_SOURCE_LOST, .archive_offset = position};
    }
    loss->zeros = loss->content_size += size;
    salvage->content_offset += size;
}

static void report_lost_copies(salvager *salvage) {
    if (salvage->sourceless.content_size != 0) {
        report_and_fill(salvage, salvage->sourceless);
        salvage->sourceless = (hfl_loss){.content_size = 0};
    }
}

/* Reports the loss that has begun, if any, as ending at `position` and having taken `gap` bytes of content.
 */
static void end_loss(salvager *salvage, uint64_t position, uint64_t gap) {
    if (salvage->damage == HFL_OK) {
        return;
    }
    const hfl_loss loss = {
        .cause = salvage->damage,
        .archive_offset = salvage->damage_start,
        .archive_size = position - salvage->damage_start,
        .content_size = gap,
        .zeros = is_fillable(salvage, gap) ? gap : 0,
    };
    salvage->zeros += loss.zeros;
    salvage->damage = HFL_OK;
    salvage->hides_frames = false;
    report_lost_copies(salvage);
    report_and_fill(salvage, loss);
}

/* What is lost before the start of a new frame was the end of an earlier one, or whole frames, or garbage.
 * Only what is lost after it has a known size. */
static void start_frame(salvager *salvage, const hfl_find *find) {
    const uint64_t from = salvage->damage != HFL_OK ? salvage->damage_start : find->position;
    uint64_t start = hfl_frame_began_by(find, from) ? from : find->position - find->record.distance;
    start = salvage->hides_frames ? find->position : start;
    if (salvage->trail.in_frame || start > from) {
        begin_loss(salvage, start, HFL_ERROR_TRUNCATED);
        const hfl_status cause = salvage->damage;
        end_loss(salvage, start, HFL_SIZE_UNKNOWN);
        if (start < find->position) {
            begin_loss(salvage, start, cause);
        }
    }
    salvage->content_offset = 0;
    salvage->earlier.certain_from = 0;
    hfl_partial_keep(&salvage->earlier, (hfl_interval){0, 0});
}

/* Gives up the content of the frame before `content_offset`. */
static void skip_to(salvager *salvage, uint64_t position, uint64_t content_offset) {
    if (content_offset != salvage->content_offset) {
        begin_loss(salvage, position, HFL_ERROR_CHUNK_ORDER);
    }
    end_loss(salvage, position, content_offset - salvage->content_offset);
    salvage->content_offset = content_offset;
}

/* Up to the first damage the archive is also held to the rules of an ordinary decoder, so that it passes
 * here only if it passes there. */
static void check_strictly(salvager *salvage, const hfl_find *find) {
    hfl_walk *walk = &salvage->scanner.decoder->walk;
    if (salvage->first_damage != HFL_OK) {
        return;
    }
    const hfl_status status = hfl_frame_check(walk->kernels, &walk->frame, &find->record);
    if (status == HFL_OK) {
        hfl_walk_advance(walk, &find->record);
    } else {
        begin_loss(salvage, find->position, status);
    }
}

/* Chunks that fail only once they are decoded cost work and may give no output. So the caller's limit holds
 * for their sum too, and no chunk is decoded that could not be written. */
static hfl_status decode_within_limit(salvager *salvage, const hfl_find *find, hfl_span *content) {
    const uint64_t spent = hfl_max64(salvage->written + salvage->sourceless.zeros, salvage->decoded_in_vain);
    const size_t size = find->record.content_size;
    if (spent + size > salvage->scanner.decoder->settings.max_output) {
        salvage->failure = HFL_ERROR_OUTPUT_LIMIT;
        return salvage->failure;
    }
    const uint8_t *body = hfl_scanner_body(&salvage->scanner, find);
    const hfl_status status =
        hfl_partial_restore(&salvage->earlier, &find->record, body, find->record.content_offset, content);
    /* A chunk for which there is no memory is not damaged. */
    if (status == HFL_ERROR_MEMORY) {
        salvage->failure = status;
    }
    salvage->decoded_in_vain += status != HFL_OK ? size : 0;
    return status;
}

static void write_content(salvager *salvage, const uint8_t *bytes, size_t size) {
    report_lost_copies(salvage);
    if (allow_output(salvage, size)) {
        salvage->failure = hfl_output_put(&salvage->output, bytes, size);
    }
    salvage->content_offset += size;
}

/* Writes what is known of a chunk with copies, and gives up the bytes between. */
static void write_known_runs(salvager *salvage, const hfl_find *find, hfl_span content) {
    const uint64_t start = find->record.content_offset;
    hfl_interval rest = {start, start + content.size};
    for (hfl_interval run; !has_failed(salvage) && rest.start != rest.end;) {
        const bool has_run = hfl_marks_take_run(&salvage->earlier.known, &rest, &run);
        if (run.start != salvage->content_offset) {
            lose_copies(salvage, find->position, run.start - salvage->content_offset);
        }
        if (has_run) {
            write_content(salvage, content.bytes + (run.start - start), (size_t)(run.end - run.start));
        }
    }
}

/* Frames can share an id. If bytes are missing or extra since the last record, this may be of a later one. */
static void note_shift(salvager *salvage, const hfl_find *find) {
    const hfl_find *last = &salvage->trail.last;
    if ((uint32_t)(find->position - last->position) != find->record.distance - last->record.distance) {
        salvage->earlier.certain_from = salvage->content_offset;
    }
}

/* Takes a record of the current frame, and returns where to search on. */
static uint64_t recover(salvager *salvage, const hfl_find *find) {
    const hfl_record *record = &find->record;
    note_shift(salvage, find);
    salvage->trail = (hfl_trail){*find, hfl_find_end(find), !record->last};
    hfl_span content;
    hfl_status status = hfl_scanner_check(&salvage->scanner, find);
    if (!has_failed(salvage)) {
        salvage->failure = hfl_decoder_admit(salvage->scanner.decoder, record);
    }
    if (status == HFL_OK && !has_failed(salvage)) {
        status = decode_within_limit(salvage, find, &content);
    }
    if (has_failed(salvage)) {
        return salvage->trail.end;
    }
    if (status == HFL_OK) {
        skip_to(salvage, find->position, record->content_offset);
        if (record->kind == HFL_RECORD_COPIES) {
            write_known_runs(salvage, find, content);
        } else if (content.size != 0) {
            write_content(salvage, content.bytes, content.size);
        }
        return salvage->trail.end;
    }
    begin_loss(salvage, find->position, status);
    if (record->last) {
        const uint64_t end =
            status == HFL_ERROR_TRUNCATED ? hfl_scanner_reach(&salvage->scanner) : salvage->trail.end;
        skip_to(salvage, end, record->content_offset + record->content_size);
    }
    return hfl_scanner_resume(&salvage->scanner, find);
}

/* Decides whose record `find` is, and returns where to search on. */
static uint64_t consider(salvager *salvage, const hfl_find *find) {
    const hfl_record *record = &find->record;
    const bool has_same_id =
        salvage->trail.in_frame && record->frame_id == salvage->trail.last.record.frame_id;
    if (has_same_id && record->content_offset >= salvage->content_offset) {
        return recover(salvage, find);
    }
    /* Its place in the output has passed. A later frame may have the same id, but has a start of its own. */
    if (has_same_id && hfl_frame_began_by(find, salvage->trail.last.position)) {
        begin_loss(salvage, find->position, HFL_ERROR_CHUNK_ORDER);
        return find->position + 1;
    }
    const bool follows_on = find->position == salvage->trail.end && record->content_offset == 0;
    uint64_t resume = 0;
    const hfl_nesting nesting =
        follows_on ? HFL_NOT_NESTED : hfl_judge_nesting(&salvage->scanner, find, &salvage->trail, &resume);
    if (nesting != HFL_NOT_NESTED) {
        salvage->hides_frames |= nesting == HFL_PERHAPS_NESTED;
        return resume;
    }
    start_frame(salvage, find);
    return recover(salvage, find);
}

/* Steps over any zeros after a frame, and tells whether they are padding that ends the archive. */
static bool skip_padding(salvager *salvage, uint64_t *position) {
    hfl_scanner *scanner = &salvage->scanner;
    const uint64_t start = *position;
    *position = hfl_scanner_skip_zeros(scanner, start);
    if (!scanner->at_end || *position != hfl_scanner_reach(scanner) ||
        !hfl_is_padding(*position - start, *position)) {
        return false;
    }
    scanner->decoder->padding = *position - start;
    return true;
}

/* Finds the next record from `position`, and accounts for any bytes that are skipped on the way. */
static bool find_record(salvager *salvage, uint64_t position, hfl_find *find) {
    hfl_scanner *scanner = &salvage->scanner;
    const hfl_status status = hfl_scanner_read(scanner, position, find);
    const hfl_status cause = position == salvage->trail.end
                                 ? hfl_cause_of_bad_header(status, position, salvage->trail.in_frame)
                                 : HFL_ERROR_CORRUPT;
    if (cause == HFL_ERROR_TRAILING_DATA && scanner->decoder->settings.accepts_padding &&
        skip_padding(salvage, &position)) {
        return false;
    }
    const bool found = status == HFL_OK || hfl_scanner_search(scanner, position, UINT64_MAX, find);
    if ((found ? find->position : hfl_scanner_reach(scanner)) > salvage->trail.end) {
        begin_loss(salvage, salvage->trail.end, cause);
    }
    return found;
}

static void end_archive(salvager *salvage) {
    const uint64_t size = hfl_scanner_reach(&salvage->scanner);
    if (salvage->trail.in_frame || size == 0) {
        begin_loss(salvage, size, HFL_ERROR_TRUNCATED);
    }
    report_lost_copies(salvage);
    end_loss(salvage, size, HFL_SIZE_UNKNOWN);
}

hfl_status hfl_salvage(hfl_decoder *decoder, const hfl_source *source, const hfl_sink *sink,
                       void (*report)(void *opaque, const hfl_loss *loss), void *opaque) {
    if (decoder == NULL || !hfl_source_is_valid(source) || !hfl_sink_is_valid(sink)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_decoder_reset(decoder);
    salvager salvage = {.scanner = {.decoder = decoder, .input.source = source, .pinned = HFL_NOT_PINNED},
                        .output.sink = sink,
                        .report = report,
                        .opaque = opaque};
    hfl_partial_start(&salvage.earlier, decoder);
    hfl_find find;
    for (uint64_t position = 0; !has_failed(&salvage) && find_record(&salvage, position, &find);) {
        check_strictly(&salvage, &find);
        position = consider(&salvage, &find);
    }
    end_archive(&salvage);
    hfl_partial_end(&salvage.earlier);
    if (salvage.scanner.failure != HFL_OK) {
        return salvage.scanner.failure;
    }
    return salvage.failure != HFL_OK ? salvage.failure : salvage.first_damage;
}

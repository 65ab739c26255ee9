/* Recovery of every intact chunk. Each header says which frame it is of and where its content belongs, so
 * neither the start of a frame nor its index is needed. */
#include "frame/arguments.h"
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

    hfl_find accepted; /* the last record found to be the archive's own, be it intact or not */
    uint64_t accepted_end;
    bool in_frame;
    uint64_t content_offset; /* how far the frame is recovered, or given up */

    hfl_status damage; /* the cause of the loss that has begun and is not yet reported */
    uint64_t damage_start;
    hfl_status first_damage;

    uint64_t written;
    uint64_t zeros;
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
    salvage->zeros += count;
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

static void begin_loss(salvager *salvage, uint64_t position, hfl_status cause) {
    if (salvage->first_damage == HFL_OK) {
        salvage->first_damage = cause;
        salvage->scanner.decoder->error_offset = position;
    }
    if (salvage->damage == HFL_OK) {
        salvage->damage = cause;
        salvage->damage_start = position;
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
        .output_offset = salvage->written,
        .content_size = gap,
        .zeros = is_fillable(salvage, gap) ? gap : 0,
    };
    salvage->damage = HFL_OK;
    if (!allow_output(salvage, loss.zeros)) {
        return;
    }
    if (salvage->report != NULL) {
        salvage->report(salvage->opaque, &loss);
    }
    write_zeros(salvage, loss.zeros);
}

/* What is lost before the start of a new frame was the end of an earlier one, or whole frames, or garbage.
 * Only what is lost after it has a known size. */
static void start_frame(salvager *salvage, const hfl_find *find) {
    const uint64_t from = salvage->damage != HFL_OK ? salvage->damage_start : find->position;
    const uint64_t start = hfl_frame_began_by(find, from) ? from : find->position - find->record.distance;
    if (salvage->in_frame || start > from) {
        begin_loss(salvage, start, HFL_ERROR_TRUNCATED);
        const hfl_status cause = salvage->damage;
        end_loss(salvage, start, HFL_SIZE_UNKNOWN);
        if (start < find->position) {
            begin_loss(salvage, start, cause);
        }
    }
    salvage->content_offset = 0;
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

/* Takes a record of the current frame, and returns where to search on. */
static uint64_t recover(salvager *salvage, const hfl_find *find) {
    const hfl_record *record = &find->record;
    salvage->accepted = *find;
    salvage->accepted_end = hfl_find_end(find);
    salvage->in_frame = !record->last;
    hfl_span content;
    const hfl_status status = hfl_scanner_decode(&salvage->scanner, find, &content);
    if (status == HFL_OK) {
        skip_to(salvage, find->position, record->content_offset);
        if (allow_output(salvage, content.size)) {
            salvage->failure = hfl_output_put(&salvage->output, content.bytes, content.size);
        }
        salvage->content_offset += content.size;
        return salvage->accepted_end;
    }
    begin_loss(salvage, find->position, status);
    if (record->last) {
        const uint64_t end =
            status == HFL_ERROR_TRUNCATED ? hfl_scanner_reach(&salvage->scanner) : salvage->accepted_end;
        skip_to(salvage, end, record->content_offset + record->content_size);
    }
    return hfl_scanner_resume(&salvage->scanner, find);
}

/* Decides whose record `find` is, and returns where to search on. */
static uint64_t consider(salvager *salvage, const hfl_find *find) {
    const hfl_record *record = &find->record;
    const bool has_same_id = salvage->in_frame && record->frame_id == salvage->accepted.record.frame_id;
    if (has_same_id && record->content_offset >= salvage->content_offset) {
        return recover(salvage, find);
    }
    /* Its place in the output has passed. A later frame may have the same id, but has a start of its own. */
    if (has_same_id && hfl_frame_began_by(find, salvage->accepted.position)) {
        begin_loss(salvage, find->position, HFL_ERROR_CHUNK_ORDER);
        return find->position + 1;
    }
    const bool follows_on = find->position == salvage->accepted_end && record->content_offset == 0;
    uint64_t resume = 0;
    if (!follows_on && hfl_is_nested(&salvage->scanner, find, salvage->accepted_end, &resume)) {
        return resume;
    }
    start_frame(salvage, find);
    return recover(salvage, find);
}

/* Finds the next record from `position`, and accounts for any bytes that are skipped on the way. */
static bool find_record(salvager *salvage, uint64_t position, hfl_find *find) {
    hfl_scanner *scanner = &salvage->scanner;
    const hfl_status status = hfl_scanner_read(scanner, position, find);
    const bool found = status == HFL_OK || hfl_scanner_search(scanner, position, UINT64_MAX, find);
    if ((found ? find->position : hfl_scanner_reach(scanner)) > salvage->accepted_end) {
        const hfl_status cause = hfl_cause_of_bad_header(status, position, salvage->in_frame);
        begin_loss(salvage, salvage->accepted_end,
                   position == salvage->accepted_end ? cause : HFL_ERROR_CORRUPT);
    }
    return found;
}

static void end_archive(salvager *salvage) {
    const uint64_t size = hfl_scanner_reach(&salvage->scanner);
    if (salvage->in_frame || size == 0) {
        begin_loss(salvage, size, HFL_ERROR_TRUNCATED);
    }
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
    hfl_find find;
    for (uint64_t position = 0; !has_failed(&salvage) && find_record(&salvage, position, &find);) {
        check_strictly(&salvage, &find);
        position = consider(&salvage, &find);
    }
    end_archive(&salvage);
    if (salvage.scanner.failure != HFL_OK) {
        return salvage.scanner.failure;
    }
    return salvage.failure != HFL_OK ? salvage.failure : salvage.first_damage;
}

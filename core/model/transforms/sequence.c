/* Sequence text, such as FASTA, as its letters in upper case, its line lengths and its runs of lower case. */
#include "model/methods.h"
#include "model/plan/look.h"

typedef enum {
    LINES, /* pairs of varints: a length, and how many lines in a row have it */
    CASES, /* pairs of varints: how many letters keep their case, and how many then change it */
    LETTERS,
    PARTS
} part;

typedef struct {
    bool crlf; /* lines end with CR LF, not with LF */
    uint8_t *streams[PARTS];
    size_t sizes[PARTS];
} sequence_text;

enum {
    BATCH_LINES = 128,
    PAIR_SIZE_MAX = 2 * HFL_VARINT_BYTES_MAX,
    OTHERS_SHARE = 8,    /* headers and ambiguous bases are at most one byte in this many */
    REMOVED_SHARE = 256, /* with fewer line ends and lower-case letters, packing alone does as well */
    PICOSECONDS = 150    /* to decode a byte, with the packing of the letters */
};

/* The format's cap on a stream, for `size` bytes of text. */
static size_t stream_max(unsigned stream, size_t size) {
    return stream == LETTERS ? size : size / 4;
}

static size_t memory(size_t size) {
    return stream_max(LINES, size) + stream_max(CASES, size) + stream_max(LETTERS, size) +
           PARTS * HFL_ALIGNMENT;
}

static bool take_streams(sequence_text *sequence, hfl_writer *scratch, size_t size) {
    bool taken = true;
    for (unsigned k = 0; k < PARTS; k++) {
        sequence->streams[k] = hfl_take(scratch, stream_max(k, size));
        taken &= sequence->streams[k] != NULL;
    }
    return taken;
}

static size_t end_size(const sequence_text *sequence) {
    return sequence->crlf ? 2 : 1;
}

static bool ends_line(const sequence_text *sequence, const uint8_t *at) {
    return sequence->crlf ? at[0] == '\r' && at[1] == '\n' : at[0] == '\n';
}

static hfl_writer writer_of(const sequence_text *sequence, part stream, size_t size) {
    return hfl_writer_over(sequence->streams[stream], stream_max(stream, size));
}

/* The length of the first line with its end; 0 if it has no end. */
static size_t first_line(const sequence_text *sequence, const uint8_t *src, size_t size) {
    for (size_t at = end_size(sequence) - 1; at < size; at++) {
        const uint8_t *feed = memchr(src + at, '\n', size - at);
        if (feed == NULL) {
            break;
        }
        at = (size_t)(feed - src);
        if (ends_line(sequence, feed + 1 - end_size(sequence))) {
            return at + 1;
        }
    }
    return 0;
}

/* A line is taken to be as long as the one before if it ends there. Any earlier end stays among its letters.
 */
static void split_lines(const hfl_filter_kernels *kernels, sequence_text *sequence, const uint8_t *src,
                        size_t size) {
    hfl_writer lines = writer_of(sequence, LINES, size);
    uint8_t *letters = sequence->streams[LETTERS];
    for (size_t step;
         hfl_writer_room(&lines) >= PAIR_SIZE_MAX && (step = first_line(sequence, src, size)) > 0;) {
        const size_t length = step - end_size(sequence);
        size_t taken = step;
        while (taken + step <= size && ends_line(sequence, src + taken + length)) {
            taken += step;
        }
        const size_t count = taken / step;
        hfl_write_varint(&lines, length);
        hfl_write_varint(&lines, count);
        kernels->copy_lines(letters, length, src, step, length, count);
        letters += length * count;
        src += taken;
        size -= taken;
    }
    memcpy(letters, src, size);
    sequence->sizes[LINES] = (size_t)(lines.at - sequence->streams[LINES]);
    sequence->sizes[LETTERS] = (size_t)(letters + size - sequence->streams[LETTERS]);
}

static void split_cases(const hfl_filter_kernels *kernels, sequence_text *sequence, size_t size) {
    hfl_writer cases = writer_of(sequence, CASES, size);
    uint8_t *letters = sequence->streams[LETTERS];
    size_t left = sequence->sizes[LETTERS];
    for (size_t kept; hfl_writer_room(&cases) >= PAIR_SIZE_MAX &&
                      (kept = kernels->case_run(letters, left, false)) < left;) {
        const size_t changed = kernels->case_run(letters + kept, left - kept, true);
        kernels->flip_case(letters + kept, changed);
        hfl_write_varint(&cases, kept);
        hfl_write_varint(&cases, changed);
        letters += kept + changed;
        left -= kept + changed;
    }
    sequence->sizes[CASES] = (size_t)(cases.at - sequence->streams[CASES]);
}

/* Takes any bytes. What does not fit the streams of lines and cases stays in the letters. */
static bool split(hfl_split *into, const hfl_form *form, const hfl_stream *text) {
    (void)form;
    sequence_text sequence;
    if (!hfl_split_open(into, 1, 0, PARTS) || !take_streams(&sequence, into->scratch, text->size)) {
        return false;
    }
    /* The first line may have lost its CR to the segment before. */
    const uint8_t *feed = memchr(text->bytes + 1, '\n', text->size - 1);
    sequence.crlf = feed != NULL && feed[-1] == '\r';
    split_lines(&into->kernels->filter, &sequence, text->bytes, text->size);
    split_cases(&into->kernels->filter, &sequence, text->size);
    hfl_write_byte(&into->header.fields, sequence.crlf);
    for (unsigned k = 0; k < PARTS; k++) {
        into->streams[into->count++] = (hfl_stream){sequence.streams[k], sequence.sizes[k], .sized = true};
    }
    return true;
}

static hfl_reader reader_of(const sequence_text *sequence, part stream) {
    return hfl_reader_over(sequence->streams[stream], sequence->sizes[stream]);
}

static bool join_cases(const hfl_filter_kernels *kernels, const sequence_text *sequence) {
    uint8_t *letters = sequence->streams[LETTERS];
    size_t left = sequence->sizes[LETTERS];
    for (hfl_reader cases = reader_of(sequence, CASES); hfl_reader_left(&cases) > 0;) {
        const size_t kept = hfl_read_varint(&cases);
        const size_t changed = hfl_read_varint(&cases);
        if (cases.failed || kept + changed > left) {
            return false;
        }
        kernels->flip_case(letters + kept, changed);
        letters += kept + changed;
        left -= kept + changed;
    }
    return true;
}

/* A batch at a time, so that the lines are still in the first-level cache when they get their ends. */
static void join_lines(const hfl_filter_kernels *kernels, const sequence_text *sequence, uint8_t *dst,
                       const uint8_t *letters, size_t length, size_t count) {
    const size_t step = length + end_size(sequence);
    for (size_t done = 0; done < count; done += BATCH_LINES) {
        const size_t batch = hfl_min(count - done, BATCH_LINES);
        uint8_t *lines = dst + done * step;
        kernels->copy_lines(lines, step, letters + done * length, length, length, batch);
        for (size_t end = step; end <= batch * step; end += step) {
            lines[end - 1] = '\n';
        }
        for (size_t end = step; sequence->crlf && end <= batch * step; end += step) {
            lines[end - 2] = '\r';
        }
    }
}

/* The streams are untrusted, and the letters get changed. False unless they make exactly `size` bytes. */
static bool join(const hfl_filter_kernels *kernels, uint8_t *dst, size_t size,
                 const sequence_text *sequence) {
    if (!join_cases(kernels, sequence)) {
        return false;
    }
    hfl_reader letters = reader_of(sequence, LETTERS);
    for (hfl_reader lines = reader_of(sequence, LINES); hfl_reader_left(&lines) > 0;) {
        const size_t length = hfl_read_varint(&lines);
        const size_t count = hfl_read_varint(&lines);
        const size_t step = length + end_size(sequence);
        if (lines.failed || count > size / step || length * count > hfl_reader_left(&letters)) {
            return false;
        }
        join_lines(kernels, sequence, dst, hfl_read_bytes(&letters, length * count), length, count);
        dst += step * count;
        size -= step * count;
    }
    if (hfl_reader_left(&letters) != size) {
        return false;
    }
    memcpy(dst, letters.at, size);
    return true;
}

static hfl_status read_sequence(hfl_reading *from, uint8_t *dst) {
    const unsigned line_end = hfl_read_byte(&from->in->fields);
    if (line_end > 1) {
        return HFL_ERROR_NEWER_VERSION;
    }
    sequence_text sequence = {.crlf = line_end == 1};
    if (!take_streams(&sequence, &from->scratch, from->size)) {
        return HFL_ERROR_CORRUPT;
    }
    for (unsigned k = 0; k < PARTS; k++) {
        sequence.sizes[k] = hfl_read_varint(&from->in->fields);
        const hfl_status status = sequence.sizes[k] <= stream_max(k, from->size)
                                      ? from->stream(from, sequence.streams[k], sequence.sizes[k], NULL)
                                      : HFL_ERROR_CORRUPT;
        if (status != HFL_OK) {
            return status;
        }
    }
    return join(&from->blocks->kernels->filter, dst, from->size, &sequence) ? HFL_OK : HFL_ERROR_CORRUPT;
}

static void propose(hfl_look *look) {
    size_t kept = 0;
    size_t removed = look->counts['\n'] + look->counts['\r'];
    for (const char *base = "ACGTUN"; *base != '\0'; base++) {
        kept += look->counts[(uint8_t)*base];
        removed += look->counts[*base | HFL_CASE_BIT];
    }
    if (look->depth != HFL_DEPTH_SEGMENT || look->sampled - kept - removed > look->sampled / OTHERS_SHARE ||
        removed * REMOVED_SHARE < look->sampled) {
        return;
    }
    uint32_t letters[HFL_SYMBOLS] = {0};
    for (unsigned byte = ' '; byte < HFL_SYMBOLS; byte++) {
        letters[hfl_is_lower_case((uint8_t)byte) ? byte ^ HFL_CASE_BIT : byte] += look->counts[byte];
    }
    const size_t bytes = hfl_look_scale(look, hfl_estimate_bits(look->kernels, letters)) + HFL_STREAM_COST;
    hfl_offer(look, &(hfl_form){.method = &hfl_sequence_transform},
              (hfl_cost){bytes, 0, hfl_time(look->weight, PICOSECONDS)});
}

const hfl_method hfl_sequence_transform = {.id = 18,
                                           .name = "sequence",
                                           .level = 1,
                                           .capped = true,
                                           .loose_bulk = true,
                                           .propose = propose,
                                           .read = read_sequence,
                                           .depth = HFL_DEPTH_VALUES,
                                           .split = split,
                                           .memory = memory};

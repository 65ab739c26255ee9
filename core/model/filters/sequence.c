#include "model/filters/sequence.h"

#include "base/memory.h"

enum {
    BATCH_LINES = 128,
    PAIR_SIZE_MAX = 2 * HFL_VARINT_BYTES_MAX
};

uint8_t *hfl_sequence_over(hfl_sequence *sequence, uint8_t *scratch, size_t size) {
    for (unsigned k = 0; k < HFL_SEQUENCE_PARTS; k++) {
        sequence->streams[k] = scratch;
        scratch += hfl_round_up(hfl_sequence_stream_max(k, size), HFL_ALIGNMENT);
    }
    return scratch;
}

static size_t end_size(const hfl_sequence *sequence) {
    return sequence->crlf ? 2 : 1;
}

static bool ends_line(const hfl_sequence *sequence, const uint8_t *at) {
    return sequence->crlf ? at[0] == '\r' && at[1] == '\n' : at[0] == '\n';
}

static hfl_writer writer_of(const hfl_sequence *sequence, hfl_sequence_part stream, size_t size) {
    return hfl_writer_over(sequence->streams[stream], hfl_sequence_stream_max(stream, size));
}

/* The length of the first line with its end; 0 if it has no end. */
static size_t first_line(const hfl_sequence *sequence, const uint8_t *src, size_t size) {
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
static void split_lines(const hfl_filter_kernels *kernels, hfl_sequence *sequence, const uint8_t *src,
                        size_t size) {
    hfl_writer lines = writer_of(sequence, HFL_SEQUENCE_LINES, size);
    uint8_t *letters = sequence->streams[HFL_SEQUENCE_LETTERS];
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
    sequence->sizes[HFL_SEQUENCE_LINES] = (size_t)(lines.at - sequence->streams[HFL_SEQUENCE_LINES]);
    sequence->sizes[HFL_SEQUENCE_LETTERS] =
        (size_t)(letters + size - sequence->streams[HFL_SEQUENCE_LETTERS]);
}

static void split_cases(const hfl_filter_kernels *kernels, hfl_sequence *sequence, size_t size) {
    hfl_writer cases = writer_of(sequence, HFL_SEQUENCE_CASES, size);
    uint8_t *letters = sequence->streams[HFL_SEQUENCE_LETTERS];
    size_t left = sequence->sizes[HFL_SEQUENCE_LETTERS];
    for (size_t kept; hfl_writer_room(&cases) >= PAIR_SIZE_MAX &&
                      (kept = kernels->case_run(letters, left, false)) < left;) {
        const size_t changed = kernels->case_run(letters + kept, left - kept, true);
        kernels->flip_case(letters + kept, changed);
        hfl_write_varint(&cases, kept);
        hfl_write_varint(&cases, changed);
        letters += kept + changed;
        left -= kept + changed;
    }
    sequence->sizes[HFL_SEQUENCE_CASES] = (size_t)(cases.at - sequence->streams[HFL_SEQUENCE_CASES]);
}

void hfl_split_sequence(const hfl_filter_kernels *kernels, hfl_sequence *sequence, const uint8_t *src,
                        size_t size) {
    /* The first line may have lost its CR to the segment before. */
    const uint8_t *feed = memchr(src + 1, '\n', size - 1);
    sequence->crlf = feed != NULL && feed[-1] == '\r';
    split_lines(kernels, sequence, src, size);
    split_cases(kernels, sequence, size);
}

static hfl_reader reader_of(const hfl_sequence *sequence, hfl_sequence_part stream) {
    return hfl_reader_over(sequence->streams[stream], sequence->sizes[stream]);
}

static bool join_cases(const hfl_filter_kernels *kernels, const hfl_sequence *sequence) {
    uint8_t *letters = sequence->streams[HFL_SEQUENCE_LETTERS];
    size_t left = sequence->sizes[HFL_SEQUENCE_LETTERS];
    for (hfl_reader cases = reader_of(sequence, HFL_SEQUENCE_CASES); hfl_reader_left(&cases) > 0;) {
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
static void join_lines(const hfl_filter_kernels *kernels, const hfl_sequence *sequence, uint8_t *dst,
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

bool hfl_join_sequence(const hfl_filter_kernels *kernels, uint8_t *dst, size_t size,
                       const hfl_sequence *sequence) {
    if (!join_cases(kernels, sequence)) {
        return false;
    }
    hfl_reader letters = reader_of(sequence, HFL_SEQUENCE_LETTERS);
    for (hfl_reader lines = reader_of(sequence, HFL_SEQUENCE_LINES); hfl_reader_left(&lines) > 0;) {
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

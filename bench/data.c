#include "bench/data.h"

#include "bench/versions.h"
#include "corpus/corpus.h"

#include <stdlib.h>
#include <string.h>

enum {
    OUTPUT_SLACK = 256 * 1024,
    OVERHEAD_PER_PIECE = 64
};

typedef struct loaded_data {
    bench_data data;
    const bench_spec *spec;
    struct loaded_data *next;
} loaded_data;

static loaded_data *loaded;

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

size_t bench_data_piece(const bench_data *data, const bench_spec *spec, size_t offset, size_t limit) {
    const uint8_t *start = data->bytes + offset;
    size_t size = data->size - offset;
    size = spec->piece != 0 ? smaller(size, spec->piece) : size;
    size = limit != 0 ? smaller(size, limit) : size;
    for (size_t i = 0, lines = 0; spec->lines != 0 && i < size; i++) {
        if (start[i] == '\n' && ++lines == spec->lines) {
            return i + 1;
        }
    }
    return size;
}

/* The worst case of many suffix sorters. Each Fibonacci string is the last one followed by the one before. */
static bool make_fibonacci_string(corpus_file *file, size_t size) {
    *file = (corpus_file){NULL, size >= 2 ? malloc(size) : NULL, size, true};
    if (file->bytes == NULL) {
        return false;
    }
    file->bytes[0] = 'a';
    file->bytes[1] = 'b';
    for (size_t before = 1, last = 2; last < size; last += before, before = last - before) {
        memcpy(file->bytes + last, file->bytes, smaller(before, size - last));
    }
    return true;
}

static bool wrap_lines(corpus_file *file, size_t length) {
    uint8_t *wrapped = malloc(file->size + file->size / length);
    if (wrapped == NULL) {
        return false;
    }
    size_t size = 0;
    for (size_t i = 0; i < file->size; i++) {
        if (file->bytes[i] != '\n') {
            wrapped[size++] = file->bytes[i];
        }
        if (size % (length + 1) == length) {
            wrapped[size++] = '\n';
        }
    }
    free(file->bytes);
    file->bytes = wrapped;
    file->size = size;
    return size > 0;
}

/* Leaves the last of the file's versions in it, and makes the one before that the reference. */
static bool split_off_reference(bench_data *data, corpus_file *file, size_t versions) {
    data->reference = versions >= 2 ? malloc(file->size / versions) : NULL;
    if (data->reference == NULL) {
        return false;
    }
    file->size /= versions;
    memcpy(data->reference, file->bytes + (versions - 2) * file->size, file->size);
    memcpy(file->bytes, file->bytes + (versions - 1) * file->size, file->size);
    data->reference_size = file->size;
    return true;
}

static bool load(corpus_file *file, const bench_spec *spec) {
    const bool found = strcmp(spec->data, "fibonacci-string") == 0
                           ? make_fibonacci_string(file, spec->size)
                           : corpus_load(file, spec->data) || corpus_read(file, spec->data);
    return found && (spec->wrap == 0 || wrap_lines(file, spec->wrap)) &&
           (spec->versions == 0 || bench_append_versions(file, spec->versions));
}

static bool fill(bench_data *data, const bench_spec *spec, const corpus_file *file) {
    data->size = spec->shift + (spec->size != 0 ? spec->size : file->size);
    data->generated = file->generated;
    data->bytes = malloc(data->size);
    if (data->bytes == NULL) {
        return false;
    }
    memset(data->bytes, '#', spec->shift);
    const size_t period = spec->period != 0 ? smaller(spec->period, file->size) : file->size;
    for (size_t at = spec->shift; at < data->size; at += period) {
        memcpy(data->bytes + at, file->bytes, smaller(period, data->size - at));
    }
    data->output_capacity = data->size + data->size / 4 + OUTPUT_SLACK;
    for (size_t at = 0; at < data->size; at += bench_data_piece(data, spec, at, 0)) {
        data->output_capacity += OVERHEAD_PER_PIECE;
    }
    data->output = malloc(data->output_capacity);
    return data->output != NULL;
}

static bool same_data(const bench_spec *a, const bench_spec *b) {
    return strcmp(a->data, b->data) == 0 && a->size == b->size && a->shift == b->shift &&
           a->piece == b->piece && a->lines == b->lines && a->period == b->period && a->wrap == b->wrap &&
           a->versions == b->versions && a->patch == b->patch;
}

static void release(loaded_data *entry) {
    free(entry->data.bytes);
    free(entry->data.reference);
    free(entry->data.output);
    free(entry);
}

const bench_data *bench_data_get(const bench_spec *spec) {
    for (const loaded_data *entry = loaded; entry != NULL; entry = entry->next) {
        if (same_data(entry->spec, spec)) {
            return &entry->data;
        }
    }
    loaded_data *entry = calloc(1, sizeof *entry);
    if (entry == NULL) {
        return NULL;
    }
    corpus_file file;
    const bool filled = load(&file, spec) &&
                        (spec->patch == 0 || split_off_reference(&entry->data, &file, spec->versions)) &&
                        fill(&entry->data, spec, &file);
    corpus_release(&file);
    if (!filled) {
        release(entry);
        return NULL;
    }
    entry->spec = spec;
    entry->next = loaded;
    loaded = entry;
    return &entry->data;
}

void bench_data_release_all(void) {
    while (loaded != NULL) {
        loaded_data *entry = loaded;
        loaded = entry->next;
        release(entry);
    }
}

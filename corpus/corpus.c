#include "corpus/corpus.h"

#include "corpus/generators.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum {
    LOAD_SEED = 1,
    PATH_BYTES = 4096
};

static const struct {
    const char *name;
    corpus_generator *generate;
} kinds[] = {
    {"tale-counts", corpus_tale_counts},
    {"geometric", corpus_geometric},
    {"fibonacci", corpus_fibonacci},
    {"uniform", corpus_uniform},
    {"runs", corpus_runs},
    {"prose", corpus_prose},
    {"urls", corpus_urls},
    {"log", corpus_log},
    {"dna", corpus_dna},
    {"float32", corpus_float32},
    {"bfloat16", corpus_bfloat16},
    {"audio", corpus_audio},
    {"channels", corpus_channels},
    {"records", corpus_records},
    {"bitmap", corpus_bitmap},
};

/* The names and sizes of MANIFEST.tsv. */
static const struct {
    const char *name;
    size_t size;
    const char *stand_in;
} files[] = {
    {"tale.txt", 792985, "prose"},         {"urls.txt", 702087, "urls"},
    {"kafka.log", 931957, "log"},          {"kennedy.xls", 1029744, "records"},
    {"pic.bin", 513216, "bitmap"},         {"fireworks.jpeg", 123093, "uniform"},
    {"ecoli.fasta", 4699745, "dna"},       {"weights.f32", 2621440, "float32"},
    {"weights.bf16", 1310720, "bfloat16"}, {"speech.wav", 1920044, "audio"},
    {"ecg.s16", 921600, "channels"},
};

const char *corpus_file_name(size_t index) {
    return index < COUNT_OF(files) ? files[index].name : NULL;
}

const char *corpus_kind_name(size_t index) {
    return index < COUNT_OF(kinds) ? kinds[index].name : NULL;
}

/* The index at which `name_at` gives `name`, or the one past its last. */
static size_t find(const char *(*name_at)(size_t), const char *name) {
    size_t index = 0;
    while (name_at(index) != NULL && strcmp(name_at(index), name) != 0) {
        index++;
    }
    return index;
}

bool corpus_generate(uint8_t *dst, size_t size, const char *kind, uint64_t seed) {
    size_t index = find(corpus_kind_name, kind);
    if (index == COUNT_OF(kinds)) {
        return false;
    }
    if (size > 0) {
        kinds[index].generate(&(corpus_sink){dst, dst + size}, &(corpus_random){seed});
    }
    return true;
}

/* A file of the wrong size counts as missing. */
static bool read_from(const char *folder, corpus_file *file) {
    char path[PATH_BYTES];
    int length = snprintf(path, sizeof path, "%s/%s", folder, file->name);
    FILE *stream = length > 0 && length < PATH_BYTES ? fopen(path, "rb") : NULL;
    if (stream == NULL) {
        return false;
    }
    bool whole = fread(file->bytes, 1, file->size, stream) == file->size && fgetc(stream) == EOF;
    return fclose(stream) == 0 && whole;
}

static bool read_real(corpus_file *file) {
    const char *folder = getenv("HUFFLANE_CORPUS");
    if (folder != NULL && *folder != '\0') {
        return read_from(folder, file);
    }
    return read_from(CORPUS_SOURCE_DIR "/data", file) ||
           read_from(CORPUS_SOURCE_DIR "/../../shared/corpus", file);
}

static bool load_file(corpus_file *file, size_t index) {
    static atomic_bool reported[COUNT_OF(files)];
    *file = (corpus_file){files[index].name, malloc(files[index].size), files[index].size, false};
    if (file->bytes == NULL || read_real(file)) {
        return file->bytes != NULL;
    }
    if (!atomic_exchange(&reported[index], true)) {
        (void)fprintf(stderr, "corpus: %s is missing; using generated data in its place\n", file->name);
    }
    file->generated = true;
    return corpus_generate(file->bytes, file->size, files[index].stand_in, LOAD_SEED);
}

bool corpus_load(corpus_file *file, const char *name) {
    size_t index = find(corpus_file_name, name);
    if (index < COUNT_OF(files)) {
        return load_file(file, index);
    }
    const char *kind = corpus_kind_name(find(corpus_kind_name, name));
    *file = (corpus_file){kind, kind != NULL ? malloc(CORPUS_KIND_SIZE) : NULL, CORPUS_KIND_SIZE, true};
    return file->bytes != NULL && corpus_generate(file->bytes, file->size, kind, LOAD_SEED);
}

void corpus_release(corpus_file *file) {
    free(file->bytes);
    *file = (corpus_file){0};
}

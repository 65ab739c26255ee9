#include "corpus/corpus.h"

#include "corpus/generators.h"
#include "corpus/tar.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum {
    LOAD_SEED = 1,
    FIRST_WIDE_FILE = 11,
    SLICE_ALIGNMENT = 4096,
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

/* The names and sizes of MANIFEST.tsv. The wide corpus starts at FIRST_WIDE_FILE. */
static const struct {
    const char *name;
    size_t size;
    const char *stand_in;
} files[] = {
    {"tale.txt", 792985, "prose"},
    {"urls.txt", 702087, "urls"},
    {"kafka.log", 931957, "log"},
    {"kennedy.xls", 1029744, "records"},
    {"pic.bin", 513216, "bitmap"},
    {"fireworks.jpeg", 123093, "uniform"},
    {"ecoli.fasta", 4699745, "dna"},
    {"weights.f32", 2621440, "float32"},
    {"weights.bf16", 1310720, "bfloat16"},
    {"speech.wav", 1920044, "audio"},
    {"ecg.s16", 921600, "channels"},
    {"vad.safetensors", 1239748, "float32"},
    {"vad-f16.ggml", 885098, "bfloat16"},
    {"resnet-int8.tflite", 512024, "geometric"},
    {"ad01.h5", 3411016, "float32"},
    {"citytemp.f64", 1048576, "records"},
    {"nyc-lon.f64", 1048576, "float32"},
    {"era5.i32", 4152960, "channels"},
    {"eraint.nc", 4168980, "audio"},
    {"mr16.dcm", 2098988, "audio"},
    {"flower.ppm", 10287665, "channels"},
    {"music24.wav", 5028284, "audio"},
    {"music16.wav", 4410268, "audio"},
    {"points.las", 763642, "records"},
    {"part.stl", 4187584, "records"},
    {"nanopore.fastq", 4194304, "dna"},
    {"masked.fa", 1769684, "dna"},
    {"census.csv", 2775398, "log"},
    {"gsm8k.jsonl", 4166206, "prose"},
    {"times.npy", 2569776, "records"},
    {"dickens", 10192446, "prose"},
    {"mr", 9970564, "audio"},
    {"nci", 8388608, "log"},
    {"osdb", 10085684, "records"},
    {"reymont", 6627202, "prose"},
    {"xml", 5345280, "urls"},
};

static const char *manifest_name(size_t index) {
    return index < COUNT_OF(files) ? files[index].name : NULL;
}

const char *corpus_file_name(size_t index) {
    return index < FIRST_WIDE_FILE ? manifest_name(index) : NULL;
}

const char *corpus_wide_name(size_t index) {
    return manifest_name(FIRST_WIDE_FILE + index);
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

/* The size of a regular file, or 0. */
static size_t size_of(const char *path) {
    struct stat status;
    const bool usable =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size <= CORPUS_READ_MAX;
    return usable ? (size_t)status.st_size : 0;
}

static bool read_part(corpus_file *file, const char *path, size_t start) {
    FILE *stream = fopen(path, "rb");
    if (stream == NULL) {
        return false;
    }
    const bool read =
        fseek(stream, (long)start, SEEK_SET) == 0 && fread(file->bytes, 1, file->size, stream) == file->size;
    return fclose(stream) == 0 && read;
}

bool corpus_read(corpus_file *file, const char *path) {
    const size_t size = size_of(path);
    *file = (corpus_file){path, size != 0 ? malloc(size) : NULL, size, false};
    return file->bytes != NULL && read_part(file, path, 0);
}

/* Reads `file->size` bytes from the middle of a file. One that is not `whole_size` long counts as missing. */
static bool read_from(const char *folder, const char *subfolder, corpus_file *file, size_t whole_size) {
    char path[PATH_BYTES];
    const int length = snprintf(path, sizeof path, "%s/%s/%s", folder, subfolder, file->name);
    return length > 0 && length < PATH_BYTES && size_of(path) == whole_size &&
           read_part(file, path, (whole_size - file->size) / 2 / SLICE_ALIGNMENT * SLICE_ALIGNMENT);
}

static bool read_real(corpus_file *file, size_t index) {
    const size_t size = files[index].size;
    const char *sibling = index < FIRST_WIDE_FILE ? "." : "../wide";
    const char *folder = getenv("HUFFLANE_CORPUS");
    if (folder != NULL && *folder != '\0') {
        return read_from(folder, ".", file, size) || read_from(folder, sibling, file, size);
    }
    return read_from(CORPUS_SOURCE_DIR, "data", file, size) ||
           read_from(CORPUS_SOURCE_DIR "/../../shared/corpus", sibling, file, size);
}

bool corpus_load_slice(corpus_file *file, const char *name, size_t size) {
    static atomic_bool reported[COUNT_OF(files)];
    const size_t index = find(manifest_name, name);
    *file = (corpus_file){0};
    if (index == COUNT_OF(files) || size == 0) {
        return false;
    }
    size = size < files[index].size ? size : files[index].size;
    *file = (corpus_file){files[index].name, malloc(size), size, false};
    if (file->bytes == NULL || read_real(file, index)) {
        return file->bytes != NULL;
    }
    if (!atomic_exchange(&reported[index], true)) {
        (void)fprintf(stderr, "corpus: %s is missing; using generated data in its place\n", file->name);
    }
    file->generated = true;
    return corpus_generate(file->bytes, file->size, files[index].stand_in, LOAD_SEED);
}

bool corpus_load(corpus_file *file, const char *name) {
    if (strcmp(name, CORPUS_MIXED_TAR) == 0) {
        return corpus_make_mixed_tar(file);
    }
    if (strcmp(name, CORPUS_HEADERS_TAR) == 0) {
        return corpus_make_headers_tar(file);
    }
    const char *kind = corpus_kind_name(find(corpus_kind_name, name));
    if (kind == NULL) {
        return corpus_load_slice(file, name, SIZE_MAX);
    }
    *file = (corpus_file){kind, malloc(CORPUS_KIND_SIZE), CORPUS_KIND_SIZE, true};
    return file->bytes != NULL && corpus_generate(file->bytes, file->size, kind, LOAD_SEED);
}

void corpus_release(corpus_file *file) {
    free(file->bytes);
    *file = (corpus_file){0};
}

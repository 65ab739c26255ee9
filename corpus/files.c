#include "corpus/files.h"

#include "corpus/kinds.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum {
    FIRST_WIDE_FILE = 11,
    FIRST_RECORD_FILE = 36,
    SLICE_ALIGNMENT = 4096,
    PATH_BYTES = 4096
};

/* The names and sizes of MANIFEST.tsv. */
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
    {"access.log", 2370789, "log"},
    {"pgbouncer.log", 4194182, "log"},
    {"nasa.tsv", 1589214, "log"},
    {"pglog.jsonl", 2993452, "log"},
    {"ghevents.jsonl", 2370381, "log"},
    {"ett.csv", 2589657, "log"},
    {"quakes.csv", 3031148, "log"},
    {"police.csv", 2966647, "log"},
    {"sakila.sql", 2661287, "log"},
    {"states.sql", 3729072, "log"},
    {"map.osm", 3118247, "log"},
    {"srr059298.fastq", 4194288, "dna"},
    {"aligned.sam", 4194096, "dna"},
    {"1s40.pdb", 2830545, "log"},
};

static const char *manifest_name(size_t index) {
    return index < COUNT_OF(files) ? files[index].name : NULL;
}

const char *corpus_file_name(size_t index) {
    return index < FIRST_WIDE_FILE ? manifest_name(index) : NULL;
}

const char *corpus_wide_name(size_t index) {
    return FIRST_WIDE_FILE + index < FIRST_RECORD_FILE ? manifest_name(FIRST_WIDE_FILE + index) : NULL;
}

const char *corpus_record_name(size_t index) {
    return manifest_name(FIRST_RECORD_FILE + index);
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
    const char *sibling = index < FIRST_WIDE_FILE     ? "."
                          : index < FIRST_RECORD_FILE ? "../wide"
                                                      : "../records";
    const char *folder = getenv("HUFFLANE_CORPUS");
    if (folder != NULL && *folder != '\0') {
        return read_from(folder, ".", file, size) || read_from(folder, sibling, file, size);
    }
    return read_from(CORPUS_SOURCE_DIR, "data", file, size) ||
           read_from(CORPUS_SOURCE_DIR "/../../shared/corpus", sibling, file, size);
}

bool corpus_load_slice(corpus_file *file, const char *name, size_t size) {
    static atomic_bool reported[COUNT_OF(files)];
    const size_t index = corpus_find_name(manifest_name, name);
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
    return corpus_generate(file->bytes, file->size, files[index].stand_in, CORPUS_LOAD_SEED);
}

void corpus_release(corpus_file *file) {
    free(file->bytes);
    *file = (corpus_file){0};
}

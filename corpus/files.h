/* The real files of MANIFEST.tsv. */
#ifndef CORPUS_FILES_H
#define CORPUS_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    uint8_t *bytes;
    size_t size;
    bool generated; /* figures that hold for the real file do not hold for this one */
} corpus_file;

enum {
    CORPUS_READ_MAX = 1 << 30
};

/* The names of the small files, such as "tale.txt", of the wide corpus, such as "dickens", and of the
 * records, such as "ett.csv"; NULL past the last. */
const char *corpus_file_name(size_t index);
const char *corpus_wide_name(size_t index);
const char *corpus_record_name(size_t index);

/* Loads at most `size` bytes from the middle of a real file, from where README.md says. Where the file is
 * missing, gives a generated stand-in of the same size, and says so once on stderr. Returns false for an
 * unknown name, or when memory runs out. */
bool corpus_load_slice(corpus_file *file, const char *name, size_t size);
/* Loads any file of 1 to CORPUS_READ_MAX bytes. `path` becomes its name. */
bool corpus_read(corpus_file *file, const char *path);
/* Also for a file that failed to load. */
void corpus_release(corpus_file *file);

#endif

/* Versions of a file, as backups and releases have them. */
#ifndef BENCH_VERSIONS_H
#define BENCH_VERSIONS_H

#include "corpus/files.h"

/* Appends `count` - 1 versions to the file. Each is the one before with seeded edits, and has its size.
 * Returns false if they would not fit. */
bool bench_append_versions(corpus_file *file, size_t count);

#endif

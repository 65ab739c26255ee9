/* Archives that are made when they are loaded. README.md lists their members. */
#ifndef CORPUS_TAR_H
#define CORPUS_TAR_H

#include "corpus/files.h"

#define CORPUS_MIXED_TAR "mixed.tar"
#define CORPUS_HEADERS_TAR "headers.tar"
#define CORPUS_PROGRAMS_TAR "programs.tar"

bool corpus_make_mixed_tar(corpus_file *tar);
/* These two fail on a system that has none of their members. */
bool corpus_make_headers_tar(corpus_file *tar);
bool corpus_make_programs_tar(corpus_file *tar);

#endif

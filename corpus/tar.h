/* The two archives of corpus.h. */
#ifndef CORPUS_TAR_H
#define CORPUS_TAR_H

#include "corpus/corpus.h"

bool corpus_make_mixed_tar(corpus_file *tar);
/* Fails on a system that keeps no headers in /usr/include. */
bool corpus_make_headers_tar(corpus_file *tar);

#endif

/* The name of a benchmark case says all that it does:
 *
 *     STAGE/CODEC[,KEY=VALUE].../DATA[,KEY=VALUE]...      decode/avx2,level=3/tale.txt,piece=4096
 */
#ifndef BENCH_SPEC_H
#define BENCH_SPEC_H

#include <stdbool.h>
#include <stddef.h>

enum {
    BENCH_NAME_BYTES = 4096,
    /* Keeps every size and capacity within the `int` of some peers. */
    BENCH_SIZE_MAX = 1 << 30
};

/* A setting that the name leaves out is 0 or NULL. The strings point into `storage`. */
typedef struct {
    const char *stage;

    const char *codec; /* a kernel set or a peer */
    const char *api;   /* "context" or "block", in place of hfl_compress and hfl_decompress */
    const char *filter;
    const char *layout;
    size_t level;
    size_t window_log; /* "long" in the name: repeats are found within 2 to this power, as by --long */
    size_t threads;
    size_t width; /* bytes in a value, for a peer that has to be told */

    const char *data; /* a corpus file, a generated kind, "fibonacci-string" or a path */
    size_t size;      /* the data is cut or repeated to this size */
    size_t period;    /* only this many bytes of the data are repeated */
    size_t versions;  /* this many versions of the data are joined, each an edit of the one before */
    size_t patch;     /* if 1, only the last version is coded, against the one before */
    size_t wrap;      /* the lines of the data are broken again, at this length */
    size_t shift;     /* this many bytes are put in front */
    size_t piece;     /* each piece of this size is coded by a call of its own */
    size_t lines;     /* the same for each piece of this many lines */

    char storage[BENCH_NAME_BYTES];
} bench_spec;

bool bench_spec_parse(bench_spec *spec, const char *name);

#endif

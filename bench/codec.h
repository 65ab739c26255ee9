/* One interface to hufflane and its peers. */
#ifndef BENCH_CODEC_H
#define BENCH_CODEC_H

#include "bench/data.h"
#include "bench/library.h"

/* What a codec is told on each call. */
typedef struct {
    const bench_spec *spec;
    const bench_data *data;
    void *state; /* the codec's own */
} bench_coder;

typedef struct {
    const char *name;
    bool reaches_far; /* it takes the setting "long", and a reference */
    size_t piece_max; /* longer data is coded in pieces; 0 if the codec takes any size */

    /* Each of these three may be NULL. `close` is called even if `open` failed. */
    bool (*open)(bench_coder *coder);
    void (*close)(bench_coder *coder);
    void (*resume)(bench_coder *coder); /* before each timing, since other cases ran meanwhile */

    /* Returns the coded size, or 0 on failure. */
    size_t (*encode)(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size);
    /* Writes exactly `size` bytes. */
    bool (*decode)(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size);
    /* Overwrites 256 counts. May be NULL. */
    bool (*histogram)(bench_coder *coder, uint64_t *counts, const uint8_t *src, size_t size);
    /* Writes the suffix array. A peer has either this or `encode` and `decode`. */
    bool (*sort)(uint32_t *suffixes, const uint8_t *text, size_t size);
} bench_codec;

/* The codec that `spec` names, or NULL. */
const bench_codec *bench_codec_find(const bench_spec *spec);

/* The codecs that go by a name of their own, not that of a kernel set; NULL past the last. */
const bench_codec *bench_codec_at(size_t index);

/* Makes the peer in a shared library known by the name of its file. Says on stderr why it fails. */
bool bench_load_peer(const char *path);
/* NULL if none has that name. */
bench_library *bench_loaded_peer(const char *name);

/* The level of `coder`, or `fallback` if its name gives none. */
static inline int bench_level(const bench_coder *coder, int fallback) {
    return coder->spec->level != 0 ? (int)coder->spec->level : fallback;
}

extern const bench_codec bench_one_shot, bench_context, bench_block, bench_trained, bench_memcpy,
    bench_loaded;
extern const bench_codec bench_huff0, bench_zstd, bench_zlib, bench_libdeflate, bench_rans, bench_lz4,
    bench_bzip2, bench_xz, bench_blosc, bench_divsufsort;

#endif

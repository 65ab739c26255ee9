#include "bench/codec.h"

#include "hufflane.h"

#include <string.h>

static const bench_codec *const named[] = {
#ifdef BENCH_WITH_HUFF0
    &bench_huff0,
#endif
#ifdef BENCH_WITH_ZLIB
    &bench_zlib,
#endif
#ifdef BENCH_WITH_RANS
    &bench_rans,
#endif
#ifdef BENCH_WITH_LIBDEFLATE
    &bench_libdeflate,
#endif
#ifdef BENCH_WITH_ZSTD
    &bench_zstd,
#endif
#ifdef BENCH_WITH_LZ4
    &bench_lz4,
#endif
#ifdef BENCH_WITH_BZIP2
    &bench_bzip2,
#endif
#ifdef BENCH_WITH_XZ
    &bench_xz,
#endif
#ifdef BENCH_WITH_BLOSC
    &bench_blosc,
#endif
#ifdef BENCH_WITH_DIVSUFSORT
    &bench_divsufsort,
#endif
    &bench_trained,    &bench_memcpy, NULL,
};

static const bench_codec *const interfaces[] = {&bench_one_shot, &bench_context, &bench_block, NULL};

const bench_codec *bench_codec_at(size_t index) {
    return named[index];
}

static const bench_codec *find_in(const bench_codec *const *codecs, const char *name) {
    while (*codecs != NULL && strcmp((*codecs)->name, name) != 0) {
        codecs++;
    }
    return *codecs;
}

const bench_codec *bench_codec_find(const bench_spec *spec) {
    if (bench_loaded_peer(spec->codec) != NULL) {
        return &bench_loaded;
    }
    if (hfl_kernel_resolve(spec->codec, NULL) != HFL_OK) {
        return find_in(named, spec->codec);
    }
    return spec->api != NULL ? find_in(interfaces, spec->api) : &bench_one_shot;
}

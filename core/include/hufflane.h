/* hufflane: a vectorized Huffman codec. The manual is docs/library.md.
 *
 * Functions are safe to call from any thread; one encoder, decoder or archive serves one call at a time.
 * Input and output buffers must not overlap. A buffer may be NULL when its size is 0. */
#ifndef HUFFLANE_H
#define HUFFLANE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define HFL_API __attribute__((visibility("default")))
#else
#define HFL_API
#endif

/* ---- Version and status ---- */

#define HFL_VERSION_MAJOR 1
#define HFL_VERSION_MINOR 0
#define HFL_VERSION_PATCH 0

/* The version of the library that is linked, as "major.minor.patch". */
HFL_API const char *hfl_version(void);

/* Values never change. Later versions may add more: treat any but HFL_OK as a failure. */
typedef enum hfl_status {
    HFL_OK = 0,
    HFL_ERROR_ARGUMENT = 1,
    HFL_ERROR_MEMORY = 2,
    HFL_ERROR_DST_TOO_SMALL = 3,
    HFL_ERROR_OUTPUT_LIMIT = 4,
    HFL_ERROR_KERNEL_UNKNOWN = 5,
    HFL_ERROR_KERNEL_UNSUPPORTED = 6,
    HFL_ERROR_FILTER_UNKNOWN = 7,
    HFL_ERROR_READ = 8,
    HFL_ERROR_WRITE = 9,
    HFL_ERROR_NOT_HUFFLANE = 10,
    HFL_ERROR_NEWER_VERSION = 11,
    HFL_ERROR_TRUNCATED = 12,
    HFL_ERROR_CORRUPT = 13,
    HFL_ERROR_CHECKSUM = 14,
    HFL_ERROR_CHUNK_ORDER = 15,
    HFL_ERROR_TRAILING_DATA = 16,
    HFL_ERROR_RANGE = 17,
    HFL_ERROR_LENGTH_LIMIT = 18,
    HFL_ERROR_OVERFLOW = 19,
    HFL_ERROR_NOT_PREFIX_FREE = 20
} hfl_status;

/* A short English phrase; never NULL. */
HFL_API const char *hfl_status_string(hfl_status status);

/* ---- Kernel sets ---- */

/* The kernel sets of this build, slowest first; NULL past the last. */
HFL_API const char *hfl_kernel_name(size_t index);

/* Tells whether `name` can run here, and gives the name of the set through `resolved` (which may be NULL).
 * A NULL name is the default: the set in HUFFLANE_KERNEL, else the fastest that this machine supports. */
HFL_API hfl_status hfl_kernel_resolve(const char *name, const char **resolved);

/* ---- Options ---- */

/* `allocate` needs no special alignment and may return NULL. */
typedef struct hfl_allocator {
    void *(*allocate)(void *opaque, size_t size);
    void (*release)(void *opaque, void *memory);
    void *opaque;
} hfl_allocator;

#define HFL_LEVEL_MIN 1
#define HFL_LEVEL_MAX 9

/* Start from HFL_OPTIONS_INIT. Zero is the default of every field, and fields are only ever appended.
 * Nothing that the options point to is needed after the call that takes them. */
typedef struct hfl_options {
    size_t struct_size;
    int level;                      /* 1 (the default) is Huffman coding alone; 2 to 9 add matches */
    unsigned threads;               /* the default is 1: the calling thread */
    const char *filter;             /* "auto" (the default), "none" or another name from docs/library.md */
    const char *kernel;             /* as for hfl_kernel_resolve */
    const hfl_allocator *allocator; /* the default is malloc and free */
    uint64_t max_output;            /* decoding fails rather than write more; the default is no limit */
} hfl_options;

#define HFL_OPTIONS_INIT                                                                                     \
    { sizeof(hfl_options), 0, 0, NULL, NULL, NULL, 0 }

/* ---- Whole buffers ---- */

/* A capacity that always suffices, with any options; 0 if it does not fit a size_t. */
HFL_API size_t hfl_compress_bound(size_t src_size);

HFL_API hfl_status hfl_compress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                                size_t src_size, const hfl_options *options);

/* Decodes every frame in `src`. */
HFL_API hfl_status hfl_decompress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                                  size_t src_size);

/* What hfl_decompress would write, found without decoding. */
HFL_API hfl_status hfl_content_size(uint64_t *content_size, const void *src, size_t src_size);

/* ---- Reusable contexts ---- */

typedef struct hfl_encoder hfl_encoder;
typedef struct hfl_decoder hfl_decoder;

HFL_API hfl_status hfl_encoder_create(hfl_encoder **encoder, const hfl_options *options);
HFL_API hfl_status hfl_decoder_create(hfl_decoder **decoder, const hfl_options *options);
HFL_API void hfl_encoder_free(hfl_encoder *encoder);
HFL_API void hfl_decoder_free(hfl_decoder *decoder);

/* hfl_compress and hfl_decompress, with no allocation. */
HFL_API hfl_status hfl_encode(hfl_encoder *encoder, void *dst, size_t dst_capacity, size_t *dst_size,
                              const void *src, size_t src_size);
HFL_API hfl_status hfl_decode(hfl_decoder *decoder, void *dst, size_t dst_capacity, size_t *dst_size,
                              const void *src, size_t src_size);

/* ---- The entropy stage alone ---- */

HFL_API hfl_status hfl_histogram(uint64_t counts[256], const void *src, size_t src_size,
                                 const hfl_options *options);

/* A bare block has no frame and no checksum, and its caller keeps both of its sizes. */
#define HFL_BLOCK_SIZE_MAX ((size_t)512 * 1024)

HFL_API size_t hfl_block_bound(size_t src_size);
HFL_API hfl_status hfl_block_encode(hfl_encoder *encoder, void *dst, size_t dst_capacity, size_t *dst_size,
                                    const void *src, size_t src_size);
/* `dst_size` is the exact size that was encoded. */
HFL_API hfl_status hfl_block_decode(hfl_decoder *decoder, void *dst, size_t dst_size, const void *src,
                                    size_t src_size);

#ifdef __cplusplus
}
#endif

#endif

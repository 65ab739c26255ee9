/* hufflane: a vectorized Huffman codec. The manual is docs/library.md.
 *
 * Functions are safe to call from any thread; one encoder, decoder or archive serves one call at a time.
 * Input and output that overlap are HFL_ERROR_ARGUMENT. A buffer may be NULL when its size is 0. */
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
#define HFL_VERSION_MINOR 2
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
    HFL_ERROR_NOT_PREFIX_FREE = 20,
    HFL_ERROR_WINDOW_LIMIT = 21,
    HFL_ERROR_REFERENCE_MISSING = 22,
    HFL_ERROR_REFERENCE_WRONG = 23,
    HFL_ERROR_SOURCE_LOST = 24
} hfl_status;

/* A short English phrase; never NULL. */
HFL_API const char *hfl_status_string(hfl_status status);

/* ---- Kernel sets ---- */

/* The kernel sets of this build, slowest first; NULL past the last. */
HFL_API const char *hfl_kernel_name(size_t index);

/* Tells whether `name` can run here, and gives the name of the set through `resolved` (which may be NULL).
 * A NULL name is the default: the set in HUFFLANE_KERNEL, else the fastest that this machine supports. */
HFL_API hfl_status hfl_kernel_resolve(const char *name, const char **resolved);

/* The names that hfl_options.filter takes, "auto" and "none" first; NULL past the last. Since 1.2. */
HFL_API const char *hfl_filter_name(size_t index);

/* The steps that may follow a filter for values, each after a "+"; NULL past the last. A final N stands for a
 * number. Since 1.2. */
HFL_API const char *hfl_filter_step(size_t index);

/* ---- Options ---- */

/* `allocate` needs no special alignment and may return NULL. A context makes one call at a time. */
typedef struct hfl_allocator {
    void *(*allocate)(void *opaque, size_t size);
    void (*release)(void *opaque, void *memory);
    void *opaque;
} hfl_allocator;

#define HFL_LEVEL_MIN 1
#define HFL_LEVEL_MAX 11

/* A larger number of threads is taken as this many. */
#define HFL_THREADS_MAX 256

#define HFL_CHUNK_SIZE_MIN ((size_t)64 * 1024)

/* A window is how far back a frame may repeat its content. It is a power of two. */
#define HFL_WINDOW_DEFAULT (UINT64_C(128) << 20)
#define HFL_WINDOW_MAX (UINT64_C(1) << 40)

/* Zero is the default of every field, so `{.level = 3}` is a whole set of options, as is HFL_OPTIONS_INIT.
 * Nothing that the options point to, but the reference, is needed after the call that takes them. */
typedef struct hfl_options {
    size_t struct_size;             /* sizeof(hfl_options), or 0 to have it filled in */
    int level;                      /* 1 (the default): Huffman coding; from 2 matches; from 10 sorting */
    unsigned threads;               /* the default is 1: the calling thread */
    const char *filter;             /* "auto" (the default), "none", "delta16:2+be"...: see docs/library.md */
    const char *kernel;             /* as for hfl_kernel_resolve */
    const hfl_allocator *allocator; /* the default is malloc and free */
    uint64_t max_output;            /* decoding fails rather than write more; the default is no limit */
    /* Since 1.1. */
    uint64_t chunk_size; /* lowers the level's chunk size to this, which is at least HFL_CHUNK_SIZE_MIN */
    int rsyncable;       /* nonzero: chunks end where the content says, so that an edit changes few of them */
    int accept_padding;  /* nonzero: zeros may fill up the last block of a tape: see docs/library.md */
    /* Since 1.2. */
    const char *layout; /* of Huffman blocks: "auto" (the default), "lanes" or "depths" */
    /* What to code a patch against, or to restore one with. It must stay, unchanged, while a context lives.
     */
    const void *reference;
    uint64_t reference_size;
    uint64_t
        window; /* find repeats this far back, rounded up; the default is none unless there is a reference */
    uint64_t max_window; /* decoding refuses a larger window; the default is HFL_WINDOW_DEFAULT */
} hfl_options;

#define HFL_OPTIONS_INIT                                                                                     \
    { sizeof(hfl_options), 0, 0, NULL, NULL, NULL, 0, 0, 0, 0, NULL, NULL, 0, 0, 0 }

/* ---- Whole buffers ---- */

/* A capacity that suffices unless chunk_size or rsyncable is set: 0.01% and 64 bytes more; 0 if that does not
 * fit a size_t. */
HFL_API size_t hfl_compress_bound(size_t src_size);

/* The same for any options: at most 0.15% and 110 bytes more. Also 0 if the options are invalid. */
HFL_API size_t hfl_compress_bound_with(size_t src_size, const hfl_options *options);

/* After a failure of this call or the next, `*dst_size` is 0 and `dst` holds anything. */
HFL_API hfl_status hfl_compress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                                size_t src_size, const hfl_options *options);

/* Decodes every frame in `src`. */
HFL_API hfl_status hfl_decompress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                                  size_t src_size);

/* What hfl_decompress would write, found without decoding. */
HFL_API hfl_status hfl_content_size(uint64_t *content_size, const void *src, size_t src_size);

/* The size of the frame at the start of `src`, and of its content, from its headers. Anything may follow the
 * frame. Either result may be NULL. HFL_ERROR_TRUNCATED if `src` ends first. */
HFL_API hfl_status hfl_frame_size(size_t *frame_size, uint64_t *content_size, const void *src,
                                  size_t src_size);

/* ---- Reusable contexts ---- */

typedef struct hfl_encoder hfl_encoder;
typedef struct hfl_decoder hfl_decoder;

/* A failure sets the context to NULL, which may be freed. */
HFL_API hfl_status hfl_encoder_create(hfl_encoder **encoder, const hfl_options *options);
HFL_API hfl_status hfl_decoder_create(hfl_decoder **decoder, const hfl_options *options);
HFL_API void hfl_encoder_free(hfl_encoder *encoder);
HFL_API void hfl_decoder_free(hfl_decoder *decoder);

/* The bytes that creating a context with these options allocates; 0 if they are invalid. An encoder without a
 * window never grows. A decoder grows with the chunks that it meets, to at most 72 MiB for each thread, and
 * further in a salvage. A window takes its memory as the content arrives. */
HFL_API size_t hfl_encoder_size(const hfl_options *options);
HFL_API size_t hfl_decoder_size(const hfl_options *options);

/* hfl_compress and hfl_decompress, with no allocation, except for a window and to decode what levels 10 and
 * 11 sorted. */
HFL_API hfl_status hfl_encode(hfl_encoder *encoder, void *dst, size_t dst_capacity, size_t *dst_size,
                              const void *src, size_t src_size);
HFL_API hfl_status hfl_decode(hfl_decoder *decoder, void *dst, size_t dst_capacity, size_t *dst_size,
                              const void *src, size_t src_size);

/* Where in the compressed input the decoder's last failure lay: the start of the damaged record, or the end
 * of an input that was cut short. */
HFL_API uint64_t hfl_decoder_error_offset(const hfl_decoder *decoder);

/* With accept_padding: how many zeros followed the archive that the decoder last opened, or read to its end.
 */
HFL_API uint64_t hfl_decoder_padding(const hfl_decoder *decoder);

/* Owned by the library. Fields are only ever appended. */
typedef struct hfl_needs {
    uint64_t window;       /* the largest; 0 for none */
    bool reference;        /* a frame is a patch */
    uint32_t reference_id; /* then the low 32 bits of the XXH3-64 of its reference */
} hfl_needs;

/* What the frames ask for that the decoder last opened, read or refused. */
HFL_API const hfl_needs *hfl_decoder_needs(const hfl_decoder *decoder);

/* ---- Streams: the caller brings the buffers ---- */

/* A call moves both pointers forward and lowers both sizes. */
typedef struct hfl_buffers {
    const uint8_t *src;
    size_t src_size;
    uint8_t *dst;
    size_t dst_capacity;
} hfl_buffers;

typedef enum hfl_step {
    HFL_CONTINUE = 0, /* more input may follow */
    HFL_FLUSH = 1,    /* also write all that is needed to decode the input so far; a decoder always does */
    HFL_FINISH = 2    /* the input ends with this buffer */
} hfl_step;

/* Repeat a call, with new room in `dst`, until `*done`: all of `src` is taken and the step is complete.
 * After HFL_FINISH is done the next call starts a new stream. A failure repeats until a reset.
 * With no flush, the bytes are those of hfl_compress, however the buffers are split.
 * When decoding fails, `src` has moved to the error offset, or not at all if an earlier call passed that. */
HFL_API hfl_status hfl_encode_stream(hfl_encoder *encoder, hfl_buffers *buffers, hfl_step step, bool *done);
HFL_API hfl_status hfl_decode_stream(hfl_decoder *decoder, hfl_buffers *buffers, hfl_step step, bool *done);

/* Decodes a stream of one frame, and never takes a byte beyond it. Repeat the call, with new input or new
 * room as either runs out, until `*ended`: all content is out, and the next call starts a new stream. */
HFL_API hfl_status hfl_decode_frame(hfl_decoder *decoder, hfl_buffers *buffers, bool *ended);

/* Abandons a stream. So does any other call that makes the context code frames. */
HFL_API void hfl_encoder_reset(hfl_encoder *encoder);
HFL_API void hfl_decoder_reset(hfl_decoder *decoder);

/* ---- Transfers: the library calls for input and hands over output ---- */

/* Callbacks run on any of the context's threads, so keep errno in `opaque`; a read and a write may overlap.
 * They return false on failure, which ends the call with HFL_ERROR_READ or HFL_ERROR_WRITE. */
typedef struct hfl_source {
    /* Reads up to `capacity` bytes from `offset`, which counts from 0, and sets `*size`: 0 at the end. */
    bool (*read)(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size);
    void *opaque;
    /* True: reads come at any offset, even past the end, and from several threads at once, as for pread.
     * False: they come one at a time and in order, so `offset` can be ignored. */
    bool random_access;
} hfl_source;

/* A source that has waited a while and got nothing may set `*size` to one of these. It is then asked again,
 * unless the call has failed meanwhile. The second also makes an encoder write all that has arrived, as
 * HFL_FLUSH does, if the source is read in order. */
#define HFL_READ_AGAIN (SIZE_MAX / 2)
#define HFL_READ_FLUSH (SIZE_MAX / 2 + 1)

typedef struct hfl_sink {
    /* Writes all `size` bytes, never 0. Calls come one at a time and in order. */
    bool (*write)(void *opaque, const void *src, size_t size);
    void *opaque;
} hfl_sink;

/* Codes all of `source` on the context's threads: the fastest way for files and pipes. The decoder hands
 * over only bytes whose checksum has passed; with a NULL sink it just tests the archive. */
HFL_API hfl_status hfl_encode_transfer(hfl_encoder *encoder, const hfl_source *source, const hfl_sink *sink);
HFL_API hfl_status hfl_decode_transfer(hfl_decoder *decoder, const hfl_source *source, const hfl_sink *sink);

/* The same without the window in memory, for a sink whose output can be read again. `written` has random
 * access, counts from the first byte that this call wrote, and is asked only for bytes whose write has
 * returned. It may be NULL. */
HFL_API hfl_status hfl_decode_transfer_rereading(hfl_decoder *decoder, const hfl_source *source,
                                                 const hfl_sink *sink, const hfl_source *written);

/* ---- Seeking ---- */

typedef struct hfl_archive hfl_archive;

/* Owned by the library. Fields are only ever appended, here and in hfl_part and hfl_loss. */
typedef struct hfl_archive_info {
    uint64_t content_size;
    uint64_t frames;
    uint64_t chunks;
} hfl_archive_info;

/* Reads the indexes of a random-access source of `size` bytes. The archive works through `decoder`, which
 * must outlive it and tells the offset of any damage. */
HFL_API hfl_status hfl_archive_open(hfl_archive **archive, hfl_decoder *decoder, const hfl_source *source,
                                    uint64_t size);
/* The same for an archive in memory, which must stay there until the archive is freed. */
HFL_API hfl_status hfl_archive_open_buffer(hfl_archive **archive, hfl_decoder *decoder, const void *src,
                                           size_t src_size);
HFL_API void hfl_archive_free(hfl_archive *archive);
HFL_API const hfl_archive_info *hfl_archive_describe(const hfl_archive *archive);

/* Decodes `size` bytes of content from `offset`, reading only the chunks that hold them or their sources. The
 * archive keeps the last chunk, and its window, for the next read. HFL_ERROR_RANGE, before any output, if
 * they reach past the end. */
HFL_API hfl_status hfl_archive_read(hfl_archive *archive, uint64_t offset, uint64_t size,
                                    const hfl_sink *sink);
/* The same into `dst`, which holds `size` bytes. After a failure it holds anything. */
HFL_API hfl_status hfl_archive_read_buffer(hfl_archive *archive, uint64_t offset, size_t size, void *dst);

/* ---- Inspection and salvage ---- */

/* A stretch of content under one model. */
typedef struct hfl_part {
    uint64_t frame; /* frames and chunks count from 0 through the whole archive */
    uint64_t chunk;
    uint64_t content_offset;
    uint64_t content_size;
    uint64_t coded_size; /* without the frame's own records */
    const char *model; /* a filter's name, "matches", "sorted", "stored" or "copies"; valid in the callback */
} hfl_part;

/* Tests an archive from any source on the calling thread, and reports its parts in order. Without
 * its reference, a patch is tested as far as that is possible. */
HFL_API hfl_status hfl_survey(hfl_decoder *decoder, const hfl_source *source,
                              void (*report)(void *opaque, const hfl_part *part), void *opaque);

#define HFL_SIZE_UNKNOWN UINT64_MAX

/* A stretch of an archive that could not be used, and the content that went with it. */
typedef struct hfl_loss {
    hfl_status cause;
    uint64_t archive_offset;
    uint64_t archive_size;
    uint64_t output_offset; /* how much had been written before it */
    uint64_t content_size;  /* 0 if none was lost; HFL_SIZE_UNKNOWN if no record tells how much */
    uint64_t zeros;         /* written in its place: as many as are known to be missing, if plausible */
} hfl_loss;

/* Writes every intact chunk of a damaged archive, from any source, and reports each loss (`report` may be
 * NULL). Returns HFL_OK for an undamaged archive, else the cause of the first loss. Only HFL_ERROR_READ,
 * HFL_ERROR_WRITE, HFL_ERROR_MEMORY, the two limits and the two errors of a reference mean that it stopped
 * early. Content that repeats lost content is a loss too, whose cause is HFL_ERROR_SOURCE_LOST. */
HFL_API hfl_status hfl_salvage(hfl_decoder *decoder, const hfl_source *source, const hfl_sink *sink,
                               void (*report)(void *opaque, const hfl_loss *loss), void *opaque);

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

/* ---- Codes for any alphabet ---- */

/* A symbol is an index into arrays of `count` entries. A NULL allocator means malloc and free. */

/* The lengths of a cheapest prefix code with no codeword longer than `max_length`, or with no limit for 0.
 * A symbol of weight 0 gets length 0, which means no codeword; a lone symbol gets length 1. Of two equal
 * weights the earlier never gets the longer codeword.
 * HFL_ERROR_LENGTH_LIMIT if the symbols cannot fit; HFL_ERROR_OVERFLOW if the weights add up to 2^64. */
HFL_API hfl_status hfl_code_lengths(uint8_t *lengths, const uint64_t *weights, size_t count,
                                    unsigned max_length, const hfl_allocator *allocator);

/* hfl_code_lengths never gives more than 91 bits. */
#define HFL_CODEWORD_BITS_MAX 128

/* A codeword is the lowest bits of the number high * 2^64 + low, the highest of them first. */
typedef struct hfl_codeword {
    uint64_t high;
    uint64_t low;
} hfl_codeword;

/* The canonical codewords (RFC 1951, 3.2.2). HFL_ERROR_NOT_PREFIX_FREE if no prefix code has the lengths. */
HFL_API hfl_status hfl_code_codewords(hfl_codeword *codewords, const uint8_t *lengths, size_t count);

typedef struct hfl_code_cost {
    uint64_t total_weight;
    uint64_t total_bits;
    double average_length; /* bits a symbol, as is the entropy; both are 0 if nothing has weight */
    double entropy;
} hfl_code_cost;

/* Every symbol with weight must have a length. HFL_ERROR_OVERFLOW if a total reaches 2^64. */
HFL_API hfl_status hfl_code_measure(hfl_code_cost *cost, const uint64_t *weights, const uint8_t *lengths,
                                    size_t count);

typedef struct hfl_code_verdict {
    bool complete; /* no codeword could be added */
    /* With HFL_ERROR_NOT_PREFIX_FREE: `later` is the first codeword that equals, starts with or is the start
     * of one before it, and `earlier` is such a one. */
    size_t earlier;
    size_t later;
} hfl_code_verdict;

/* Checks any code, its codewords written out as strings of one or more '0' and '1'. */
HFL_API hfl_status hfl_code_check(hfl_code_verdict *verdict, const char *const *codewords, size_t count,
                                  const hfl_allocator *allocator);

/* ---- Trained codes for small records ---- */

/* One code for all 256 bytes. It never changes, so any number of threads may use it at once. */
typedef struct hfl_trained_code hfl_trained_code;

/* `samples` holds typical records, one after another. */
HFL_API hfl_status hfl_trained_create(hfl_trained_code **code, const void *samples, size_t samples_size,
                                      const hfl_allocator *allocator);
HFL_API void hfl_trained_free(hfl_trained_code *code);

#define HFL_TRAINED_SAVED_SIZE_MAX 256

HFL_API hfl_status hfl_trained_save(const hfl_trained_code *code, void *dst, size_t dst_capacity,
                                    size_t *dst_size);
HFL_API hfl_status hfl_trained_load(hfl_trained_code **code, const void *src, size_t src_size,
                                    const hfl_allocator *allocator);

/* A record is codewords alone, with no header and no checksum; its caller keeps its encoded size.
 * Both directions may write anywhere within `dst_capacity`. */
HFL_API size_t hfl_trained_bound(size_t src_size);
HFL_API hfl_status hfl_trained_encode(const hfl_trained_code *code, void *dst, size_t dst_capacity,
                                      size_t *dst_size, const void *src, size_t src_size);
HFL_API hfl_status hfl_trained_decode(const hfl_trained_code *code, void *dst, size_t dst_capacity,
                                      size_t *dst_size, const void *src, size_t src_size);

/* ---- How options tell their size ---- */

/* Each release appends fields to hfl_options, and only the header that a program was built with knows how
 * many it has. So the calls that take options go through these wrappers, which fill in a struct_size of 0.
 * The exported functions take a 0 that reaches them for the fields of version 1.0, up to max_output. */
#ifndef HFL_UNWRAPPED

static inline const hfl_options *hfl_sized_options(hfl_options *copy, const hfl_options *options) {
    if (options == NULL || options->struct_size != 0) {
        return options;
    }
    *copy = *options;
    copy->struct_size = sizeof *copy;
    return copy;
}

static inline size_t hfl_sized_compress_bound_with(size_t src_size, const hfl_options *options) {
    hfl_options copy;
    return hfl_compress_bound_with(src_size, hfl_sized_options(&copy, options));
}

static inline hfl_status hfl_sized_compress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                                            size_t src_size, const hfl_options *options) {
    hfl_options copy;
    return hfl_compress(dst, dst_capacity, dst_size, src, src_size, hfl_sized_options(&copy, options));
}

static inline hfl_status hfl_sized_encoder_create(hfl_encoder **encoder, const hfl_options *options) {
    hfl_options copy;
    return hfl_encoder_create(encoder, hfl_sized_options(&copy, options));
}

static inline hfl_status hfl_sized_decoder_create(hfl_decoder **decoder, const hfl_options *options) {
    hfl_options copy;
    return hfl_decoder_create(decoder, hfl_sized_options(&copy, options));
}

static inline size_t hfl_sized_encoder_size(const hfl_options *options) {
    hfl_options copy;
    return hfl_encoder_size(hfl_sized_options(&copy, options));
}

static inline size_t hfl_sized_decoder_size(const hfl_options *options) {
    hfl_options copy;
    return hfl_decoder_size(hfl_sized_options(&copy, options));
}

static inline hfl_status hfl_sized_histogram(uint64_t counts[256], const void *src, size_t src_size,
                                             const hfl_options *options) {
    hfl_options copy;
    return hfl_histogram(counts, src, src_size, hfl_sized_options(&copy, options));
}

/* Without parameters, so that a pointer to one of these functions leads through its wrapper too. */
#define hfl_compress_bound_with hfl_sized_compress_bound_with
#define hfl_compress hfl_sized_compress
#define hfl_encoder_create hfl_sized_encoder_create
#define hfl_decoder_create hfl_sized_decoder_create
#define hfl_encoder_size hfl_sized_encoder_size
#define hfl_decoder_size hfl_sized_decoder_size
#define hfl_histogram hfl_sized_histogram

#endif

#ifdef __cplusplus
}
#endif

#endif

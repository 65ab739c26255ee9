/* An archive is a row of records: chunks, and the indexes that list them. Each is a header, a body and,
 * where a reader going backwards has to find it, a footer that repeats its size. */
#ifndef HFL_FRAME_RECORD_H
#define HFL_FRAME_RECORD_H

#include "model/chunk.h"

/* The offsets of the header's little-endian fields. The magic, the version and the header check stay where
 * they are in every version of the format, so that a newer record can be told from a damaged one. */
enum {
    HFL_AT_MAGIC = 0,
    HFL_AT_VERSION = 4,
    HFL_AT_KIND = 5,
    HFL_AT_FLAGS = 6,
    HFL_AT_CONTENT_SIZE = 7,
    HFL_AT_BODY_SIZE = 10,
    HFL_AT_FIELDS_SIZE = 13,
    HFL_AT_CONTENT_OFFSET = 16,
    HFL_AT_HASH = 24,
    HFL_AT_FRAME_ID = 32,
    HFL_AT_DISTANCE = 36,
    HFL_AT_BODY_CHECK = 40,
    HFL_AT_HEADER_CHECK = 44,
    HFL_HEADER_SIZE = 48
};

enum {
    HFL_FORMAT_VERSION = 1,
    HFL_MAGIC_SIZE = 4,
    HFL_FLAG_LAST = 1,
    HFL_FLAG_PATCH = 2,
    HFL_FLAGS_WINDOW_SHIFT = 2, /* the other flags are the bits of the window */
    HFL_WINDOW_BITS_MIN = 10,
    HFL_WINDOW_BITS_MAX = 40,
    HFL_FOOTER_SIZE = 4,
    HFL_ENTRY_SIZE = 10,
    /* An index follows every this many chunks, so that neither side ever holds a longer list. */
    HFL_SECTION_CHUNKS = 1024,
    HFL_INDEX_BODY_MAX = HFL_SECTION_CHUNKS * HFL_ENTRY_SIZE,
    HFL_INDEX_SIZE_MAX = HFL_HEADER_SIZE + HFL_INDEX_BODY_MAX + HFL_FOOTER_SIZE
};

#define HFL_MAGIC "\x89HFL"
#define HFL_RECORD_SIZE_MAX (HFL_HEADER_SIZE + HFL_CHUNK_SIZE_MAX + HFL_FOOTER_SIZE)

typedef enum {
    HFL_RECORD_STORED,  /* the body is the content */
    HFL_RECORD_CODED,   /* the body is a model's payload; the body check covers its fields */
    HFL_RECORD_CHECKED, /* the same, but the body check covers all of it */
    HFL_RECORD_INDEX,   /* the body is an entry for each chunk since the index before */
    HFL_RECORD_COPIES   /* the body is as in far/copy_body.h; the body check covers all of it */
} hfl_record_kind;

typedef struct {
    hfl_record_kind kind;
    bool last; /* ends its frame: an index, or a chunk that is the whole frame */
    /* These two are the same through a frame. */
    unsigned window_bits; /* 0 for no window */
    bool is_patch;
    size_t content_size;
    size_t body_size;
    size_t fields_size;
    uint64_t content_offset; /* the content of the frame before this record */
    uint64_t hash;           /* of a chunk's content, or of an index's body */
    uint32_t frame_id;       /* from the hash of the frame's first chunk or, in a patch, of the reference */
    uint32_t distance;       /* the bytes of the frame before this record, modulo 2^32 */
    uint32_t body_check;
    uint32_t header_check;
} hfl_record;

/* What an index holds for one chunk. */
typedef struct {
    size_t content_size;
    size_t body_size;
    uint32_t header_check;
} hfl_entry;

static inline bool hfl_record_is_chunk(const hfl_record *record) {
    return record->kind != HFL_RECORD_INDEX;
}

static inline uint64_t hfl_window_size(const hfl_record *record) {
    return record->window_bits != 0 ? UINT64_C(1) << record->window_bits : 0;
}

static inline size_t hfl_footer_size(const hfl_record *record) {
    return record->last || record->kind == HFL_RECORD_INDEX ? HFL_FOOTER_SIZE : 0;
}

static inline size_t hfl_record_size(const hfl_record *record) {
    return HFL_HEADER_SIZE + record->body_size + hfl_footer_size(record);
}

/* Whether the bytes that are there agree with the magic. */
static inline bool hfl_starts_like_header(const uint8_t *bytes, size_t size) {
    return size == 0 || memcmp(bytes, HFL_MAGIC, hfl_min(size, HFL_MAGIC_SIZE)) == 0;
}

/* What the header check of these HFL_HEADER_SIZE bytes has to be. */
uint32_t hfl_header_check(const hfl_kernels *kernels, const uint8_t *header);

/* Writes HFL_HEADER_SIZE bytes and sets record->header_check. */
void hfl_header_write(const hfl_kernels *kernels, uint8_t *header, hfl_record *record);

/* The fields of HFL_HEADER_SIZE bytes, unchecked. */
hfl_record hfl_header_unpack(const uint8_t *header);

/* Reads a header from up to HFL_HEADER_SIZE untrusted bytes, and checks all that it says about itself. */
hfl_status hfl_header_read(const hfl_kernels *kernels, hfl_record *record, const uint8_t *header,
                           size_t available);

/* Whether the sizes of a chunk are allowed for its kind. */
bool hfl_chunk_is_valid(const hfl_record *chunk);

void hfl_entry_write(uint8_t *entries, size_t index, const hfl_record *chunk);
hfl_entry hfl_entry_read(const uint8_t *entries, size_t index);

static inline bool hfl_entry_lists(hfl_entry entry, const hfl_record *chunk) {
    return entry.content_size == chunk->content_size && entry.body_size == chunk->body_size &&
           entry.header_check == chunk->header_check;
}

#endif

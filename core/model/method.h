/* What a row of the two tables is. A method is a way to code a stream of bytes: a transform makes other
 * streams of it, and a coder makes blocks of it. docs/architecture.md says how to add one. */
#ifndef HFL_MODEL_METHOD_H
#define HFL_MODEL_METHOD_H

#include "block/block.h"
#include "model/values/tiles.h"

/* The format's cap on the content of a chunk. */
#define HFL_CHUNK_SIZE_MAX ((size_t)8 << 20)

/* The format's cap on the stream of most transforms, which bounds their memory. */
#define HFL_CAPPED_SIZE_MAX ((size_t)512 << 10)

/* How deep a stream lies. A transform takes streams down to its own depth, and its streams lie one deeper. */
typedef enum {
    HFL_DEPTH_SEGMENT,
    HFL_DEPTH_DIVISOR,
    HFL_DEPTH_VALUES,
    HFL_DEPTH_PACKING,
    HFL_DEPTH_REPACKING,
    HFL_DEPTH_MAX /* only coders take these */
} hfl_depth;

typedef struct hfl_method hfl_method;

typedef struct {
    const uint8_t *bytes;
    size_t size;
    size_t offset; /* of its first byte in the chunk, for the phase of a shape; 0 if it does not lie there */
    hfl_shape shape; /* a guess at the values in it, such as hfl_deltas(4, 1, 1); of width 0 if it has none */
    bool fresh;      /* matches gained next to nothing on it, or on the stream that it was made of */
    bool sized;      /* its size is written before it, as a varint */
} hfl_stream;

/* The whole records of a stream, after its head. There may be none. */
static inline hfl_values hfl_values_of(const hfl_shape *shape, const hfl_stream *stream) {
    const size_t size = stream->size - hfl_min(hfl_head_size(shape, stream->offset), stream->size);
    return (hfl_values){shape, size / hfl_stride(shape) * shape->channels};
}

/* A method with its parameters. */
typedef struct {
    const hfl_method *method;
    hfl_shape shape;        /* for methods that work on values */
    uint64_t parameters[2]; /* any others */
} hfl_form;

/* `size` aligned bytes from the end of `scratch`, or NULL. To put `end` back frees all that was taken since.
 */
static inline void *hfl_take(hfl_writer *scratch, size_t size) {
    const size_t taken = hfl_round_up(size, HFL_ALIGNMENT);
    return taken <= hfl_writer_room(scratch) ? scratch->end -= taken : NULL;
}

/* What a struct takes of the scratch. It is the same on every machine, so that the room runs out at the same
 * place. */
enum {
    HFL_STREAM_ROOM = 96,
    HFL_PLAN_ROOM = 256,
    HFL_REGION_ROOM = 128,
    HFL_SPAN_ROOM = 2048
};
_Static_assert(sizeof(hfl_stream) <= HFL_STREAM_ROOM, "a stream fits its room");

/* What a transform makes of a stream: a header, which follows its id, and then streams. */
typedef struct {
    const hfl_kernels *kernels;
    const hfl_tiles *tiles;
    hfl_writer *scratch; /* for the streams. Its room depends only on the content and the options */
    hfl_sections_writer header_start; /* the header lies from here to the next */
    hfl_sections_writer header;
    hfl_stream *streams; /* none is longer than the stream that they are made of */
    size_t count;
} hfl_split;

/* Takes room for the header and the list of streams. False if there is none. */
static inline bool hfl_split_open(hfl_split *split, size_t fields_max, size_t bulk_max, size_t streams_max) {
    uint8_t *header = hfl_take(split->scratch, fields_max + bulk_max);
    split->streams = hfl_take(split->scratch, streams_max * HFL_STREAM_ROOM);
    if (header == NULL || split->streams == NULL) {
        return false;
    }
    split->header.fields = hfl_writer_over(header, fields_max);
    split->header.bulk = hfl_writer_over(header + fields_max, bulk_max);
    split->header_start = split->header;
    return true;
}

/* What a coder writes with. Coders keep nothing from one stream to the next, so they take turns in `shared`.
 */
typedef struct {
    const hfl_block_encoder *blocks;
    hfl_favour favour;
    int level;
    hfl_arena shared;
} hfl_coding;

/* One stream being read, from untrusted sections. */
typedef struct hfl_reading hfl_reading;
struct hfl_reading {
    const hfl_block_decoder *blocks;
    const hfl_tiles *tiles;
    struct hfl_matches_decoder *matches;
    hfl_workspace workspace;
    hfl_sections_reader *in;
    hfl_writer scratch; /* has room for the method's `memory`, and is freed when its `read` returns */
    hfl_form form;      /* `read` fills in the parameters that the name shows */
    unsigned id;
    hfl_depth depth;
    size_t size;
    /* Reads a transform's next stream, from its id on, into `dst`. With a `view`, stored bytes may stay in
     * the bulk instead; `*view` says where the stream is. One longer than the transform's own is corrupt. */
    hfl_status (*stream)(const hfl_reading *from, uint8_t *dst, size_t size, const uint8_t **view);
};

/* The planner's view of a stream: see plan/look.h. */
typedef struct hfl_look hfl_look;

struct hfl_method {
    uint8_t id;
    const char *name;
    int level;       /* the first at which the planner considers it */
    bool capped;     /* it takes at most HFL_CAPPED_SIZE_MAX bytes */
    bool wide;       /* it gains from long streams, so it is offered whole regions and not their segments */
    bool loose_bulk; /* another bulk could give the same bytes, so a checksum has to cover the bulk */

    /* Offers the forms that may suit a stream, each with its cost. */
    void (*propose)(hfl_look *look);
    /* Reads what follows the id, and writes exactly from->size bytes or fails. */
    hfl_status (*read)(hfl_reading *from, uint8_t *dst);

    /* Transforms only. */
    hfl_depth depth;
    /* False if the stream does not suit the form, or the scratch runs out. The planner then takes another. */
    bool (*split)(hfl_split *into, const hfl_form *form, const hfl_stream *stream);
    /* The most scratch that `read` takes for `size` bytes; NULL for none. */
    size_t (*memory)(size_t size);
    /* The same for the `split` of a wide transform. The others share a fixed allowance. */
    size_t (*split_memory)(size_t size);

    /* Coders only. */
    void (*write)(const hfl_coding *with, hfl_sections_writer *out, const hfl_form *form,
                  const hfl_stream *stream);
    /* Lays out in `arena` what `write` needs; NULL for nothing. */
    void (*lay_out)(hfl_arena *arena, const hfl_coding *with);
};

/* The depth of the streams that a transform makes of one at `depth`. Packing may be done twice. */
static inline hfl_depth hfl_depth_below(const hfl_method *transform, hfl_depth depth) {
    return (hfl_depth)(hfl_max(depth, hfl_min(transform->depth, HFL_DEPTH_PACKING)) + 1);
}

/* Whether the format lets a method take a stream. */
static inline bool hfl_method_takes(const hfl_method *method, hfl_depth depth, size_t size) {
    return (method->split == NULL || depth <= method->depth) &&
           (!method->capped || size <= HFL_CAPPED_SIZE_MAX);
}

#endif

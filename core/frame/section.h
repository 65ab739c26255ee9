/* A section is an index and the chunks that it lists, or a frame of one chunk. Sections are found from
 * their ends, so an archive can be mapped backwards without touching its chunks. */
#ifndef HFL_FRAME_SECTION_H
#define HFL_FRAME_SECTION_H

#include "frame/walk.h"

typedef struct {
    uint64_t start; /* in the archive */
    uint64_t end;
    uint64_t content_offset; /* in its frame */
    uint64_t content_size;
    hfl_record closer; /* its last record */
    size_t chunks;
    uint8_t entries[HFL_INDEX_BODY_MAX];
} hfl_section;

/* Reads the section that ends at `end`, from an input with random access. */
hfl_status hfl_section_read(hfl_section *section, const hfl_kernels *kernels, const hfl_input *input,
                            uint64_t end);

/* Where the body of its last chunk ends. */
static inline uint64_t hfl_section_chunks_end(const hfl_section *section) {
    const hfl_record *closer = &section->closer;
    return section->end - (hfl_record_is_chunk(closer) ? HFL_FOOTER_SIZE : hfl_record_size(closer));
}

/* Sets `walk` before the chunk that holds byte `offset` of the section's content, as if it had come there
 * from the section's start. Returns the bytes of that chunk before `offset`. */
size_t hfl_section_enter(const hfl_section *section, hfl_walk *walk, uint64_t offset);

/* False if `record`, which is next in `walk`, lies in the section and is not what its index lists. */
bool hfl_section_agrees(const hfl_section *section, const hfl_walk *walk, const hfl_record *record);

#endif

/* Finds the section that holds any byte of an archive's content, in memory that does not grow with its
 * length. */
#ifndef HFL_FRAME_MAP_H
#define HFL_FRAME_MAP_H

#include "frame/decoder.h"
#include "frame/section.h"

enum {
    HFL_LANDMARKS_MAX = 4096
};

/* The end of a section, from which the search for content can go backwards. */
typedef struct {
    uint64_t position;
    uint64_t content_after;
} hfl_landmark;

typedef struct {
    hfl_decoder *decoder; /* is told of any damage, of padding, and of what the frames need */
    hfl_input input;      /* has random access */
    hfl_archive_info info;
    hfl_section section; /* the one that was read last */
    /* From the end of the archive to its start, one for every `spacing` sections. */
    hfl_landmark landmarks[HFL_LANDMARKS_MAX];
    size_t landmark_count;
    uint64_t spacing;
} hfl_map;

/* Reads all indexes of an input of `size` bytes. */
hfl_status hfl_map_make(hfl_map *map, hfl_decoder *decoder, hfl_input input, uint64_t size);

/* Reads the section that holds byte `offset` of the content, and tells how far into it that byte lies. */
hfl_status hfl_map_find(hfl_map *map, uint64_t offset, uint64_t *offset_in_section);

#endif

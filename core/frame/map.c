#include "frame/map.h"

#include "frame/padding.h"

static hfl_status read_section(hfl_map *map, uint64_t end) {
    hfl_decoder *decoder = map->decoder;
    const hfl_status status = hfl_section_read(&map->section, decoder->settings.kernels, &map->input, end);
    if (status != HFL_OK) {
        /* A wrong hash is the one failure that leaves the start of the index known. */
        const uint64_t footer = end > HFL_FOOTER_SIZE ? end - HFL_FOOTER_SIZE : 0;
        decoder->error_offset = status == HFL_ERROR_CHECKSUM ? map->section.start : footer;
    }
    return status;
}

static void note_section(hfl_map *map, uint64_t number, hfl_landmark end) {
    if (number == map->spacing * HFL_LANDMARKS_MAX) {
        map->landmark_count /= 2;
        map->spacing *= 2;
        for (size_t i = 0; i < map->landmark_count; i++) {
            map->landmarks[i] = map->landmarks[2 * i];
        }
    }
    if (number % map->spacing == 0) {
        map->landmarks[map->landmark_count++] = end;
    }
}

/* Whether `closer` can come before a section that starts `content_offset` into the frame `frame_id`. */
static bool leads_to(const hfl_record *closer, uint64_t content_offset, uint32_t frame_id) {
    if (content_offset == 0) {
        return closer->last;
    }
    return !closer->last && closer->content_offset == content_offset && closer->frame_id == frame_id;
}

static hfl_status map_sections(hfl_map *map, uint64_t end) {
    const hfl_section *section = &map->section;
    hfl_archive_info *info = &map->info;
    uint64_t later_offset = 0;
    uint32_t later_id = 0;
    for (uint64_t number = 0; number == 0 || end != 0; number++) {
        const hfl_status status = read_section(map, end);
        if (status != HFL_OK) {
            return status;
        }
        if (!leads_to(&section->closer, later_offset, later_id)) {
            return HFL_ERROR_CHUNK_ORDER;
        }
        note_section(map, number, (hfl_landmark){end, info->content_size});
        if (__builtin_add_overflow(info->content_size, section->content_size, &info->content_size)) {
            return HFL_ERROR_OVERFLOW;
        }
        hfl_decoder_note_needs(map->decoder, &section->closer);
        info->frames += section->closer.last;
        info->chunks += section->chunks;
        later_offset = section->content_offset;
        later_id = section->closer.frame_id;
        end = section->start;
    }
    return later_offset == 0 ? HFL_OK : HFL_ERROR_CHUNK_ORDER;
}

/* A footer ends in one to three zeros, so the last frame ends that far into the final zeros. Without a record
 * there, or with too many zeros after it, `*end` stays at the end of the input. */
static hfl_status find_end_before_padding(hfl_map *map, uint64_t *end) {
    uint64_t zeros = 0;
    hfl_status status = hfl_find_final_zeros(&map->input, *end, &zeros);
    for (uint64_t candidate = zeros + HFL_FOOTER_SIZE - 1; status != HFL_ERROR_READ && candidate > zeros;
         candidate--) {
        const bool is_padded = candidate < *end && hfl_is_padding(*end - candidate, *end);
        status = is_padded ? read_section(map, candidate) : HFL_ERROR_TRUNCATED;
        if (status == HFL_OK || status == HFL_ERROR_CHECKSUM) {
            *end = candidate;
            break;
        }
    }
    return status == HFL_ERROR_READ ? status : HFL_OK;
}

/* Seen from the end, a cut, trailing garbage and a foreign file look alike. The headers tell them apart. */
static hfl_status diagnose(hfl_map *map, uint64_t size, hfl_status failure) {
    hfl_decoder *decoder = map->decoder;
    const hfl_status status = hfl_walk_headers(&decoder->walk, &map->input, size);
    if (status == HFL_OK) {
        return failure;
    }
    decoder->error_offset = decoder->walk.position;
    return status;
}

hfl_status hfl_map_make(hfl_map *map, hfl_decoder *decoder, hfl_input input, uint64_t size) {
    map->decoder = decoder;
    map->input = input;
    map->info = (hfl_archive_info){0, 0, 0};
    map->landmark_count = 0;
    map->spacing = 1;
    uint64_t end = size;
    hfl_status status = HFL_OK;
    if (decoder->settings.accepts_padding) {
        status = find_end_before_padding(map, &end);
    }
    if (status == HFL_OK) {
        hfl_decoder_reset(decoder);
        status = map_sections(map, end);
    }
    decoder->padding = status == HFL_OK ? size - end : 0;
    return status == HFL_OK || status == HFL_ERROR_READ ? status : diagnose(map, end, status);
}

/* The earliest landmark with less than `content_after` behind it. */
static hfl_landmark nearest_landmark(const hfl_map *map, uint64_t content_after) {
    size_t low = 0;
    size_t high = map->landmark_count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (map->landmarks[middle].content_after < content_after) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return map->landmarks[low];
}

hfl_status hfl_map_find(hfl_map *map, uint64_t offset, uint64_t *offset_in_section) {
    const uint64_t from_end = map->info.content_size - offset;
    hfl_landmark end = nearest_landmark(map, from_end);
    while (end.content_after < from_end) {
        const hfl_status status = read_section(map, end.position);
        if (status != HFL_OK) {
            return status;
        }
        end = (hfl_landmark){map->section.start, end.content_after + map->section.content_size};
    }
    *offset_in_section = end.content_after - from_end;
    return HFL_OK;
}

#include "frame/io.h"

hfl_span hfl_input_view(const hfl_input *input, uint64_t offset, size_t size) {
    if (offset - input->origin >= input->memory.size) {
        return (hfl_span){NULL, 0};
    }
    const size_t start = (size_t)(offset - input->origin);
    return (hfl_span){input->memory.bytes + start, hfl_min(size, input->memory.size - start)};
}

hfl_status hfl_input_fetch(const hfl_input *input, uint64_t offset, size_t size, uint8_t *buffer,
                           hfl_span *fetched) {
    const hfl_source *source = input->source;
    if (source == NULL) {
        *fetched = hfl_input_view(input, offset, size);
        return HFL_OK;
    }
    *fetched = (hfl_span){buffer, 0};
    while (fetched->size < size) {
        const size_t missing = size - fetched->size;
        size_t got = 0;
        if (!source->read(source->opaque, buffer + fetched->size, missing, offset + fetched->size, &got) ||
            got > missing) {
            return HFL_ERROR_READ;
        }
        if (got == 0) {
            break;
        }
        fetched->size += got;
    }
    return HFL_OK;
}

hfl_status hfl_output_put(hfl_output *output, const uint8_t *bytes, size_t size) {
    if (size == 0) {
        return HFL_OK;
    }
    if (!output->in_memory) {
        const hfl_sink *sink = output->sink;
        return sink == NULL || sink->write(sink->opaque, bytes, size) ? HFL_OK : HFL_ERROR_WRITE;
    }
    if (size > output->room) {
        return HFL_ERROR_DST_TOO_SMALL;
    }
    if (bytes != output->at) {
        memcpy(output->at, bytes, size);
    }
    output->at += size;
    output->room -= size;
    return HFL_OK;
}

void hfl_buffers_skip(hfl_buffers *buffers, size_t size) {
    if (size != 0) {
        buffers->src += size;
        buffers->src_size -= size;
    }
}

size_t hfl_buffers_take(hfl_buffers *buffers, uint8_t *dst, size_t wanted) {
    const size_t size = hfl_min(wanted, buffers->src_size);
    if (size != 0) {
        memcpy(dst, buffers->src, size);
    }
    hfl_buffers_skip(buffers, size);
    return size;
}

bool hfl_buffers_drain(hfl_buffers *buffers, hfl_span *pending) {
    const size_t size = hfl_min(pending->size, buffers->dst_capacity);
    if (size != 0) {
        memcpy(buffers->dst, pending->bytes, size);
        buffers->dst += size;
        buffers->dst_capacity -= size;
        pending->bytes += size;
        pending->size -= size;
    }
    return pending->size == 0;
}

/* A power of two, so that growth is rare, and a little more, so that a header does not double it. */
static size_t capacity_for(size_t size) {
    size_t power = 4096;
    while (power + HFL_ALIGNMENT < size) {
        power *= 2;
    }
    return power + HFL_ALIGNMENT;
}

hfl_status hfl_scratch_reserve(hfl_scratch *scratch, const hfl_allocator *allocator, size_t size,
                               size_t keep) {
    if (size <= scratch->capacity) {
        return HFL_OK;
    }
    if (keep == 0) {
        hfl_scratch_release(scratch, allocator);
    }
    const size_t capacity = capacity_for(size);
    uint8_t *bytes = hfl_allocate(allocator, capacity);
    if (bytes == NULL) {
        return HFL_ERROR_MEMORY;
    }
    if (keep != 0) {
        memcpy(bytes, scratch->bytes, keep);
        hfl_scratch_release(scratch, allocator);
    }
    *scratch = (hfl_scratch){bytes, capacity};
    return HFL_OK;
}

void hfl_scratch_release(hfl_scratch *scratch, const hfl_allocator *allocator) {
    hfl_release(allocator, scratch->bytes);
    *scratch = (hfl_scratch){NULL, 0};
}

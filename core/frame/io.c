#include "frame/io.h"

hfl_span hfl_input_view(const hfl_input *input, uint64_t offset, size_t size) {
    if (offset - input->origin >= input->memory.size) {
        return (hfl_span){NULL, 0};
    }
    const size_t start = (size_t)(offset - input->origin);
    return (hfl_span){input->memory.bytes + start, hfl_min(size, input->memory.size - start)};
}

hfl_status hfl_input_fill(const hfl_input *input, uint64_t offset, size_t size, uint8_t *buffer,
                          hfl_span *fetched, size_t *idle) {
    const hfl_source *source = input->source;
    if (idle != NULL) {
        *idle = 0;
    }
    if (source == NULL) {
        *fetched = hfl_input_view(input, offset, size);
        return HFL_OK;
    }
    fetched->bytes = buffer;
    while (fetched->size < size) {
        const size_t missing = size - fetched->size;
        size_t got = 0;
        if ((input->abandoned != NULL && *input->abandoned) ||
            !source->read(source->opaque, buffer + fetched->size, missing, offset + fetched->size, &got)) {
            return HFL_ERROR_READ;
        }
        if (got != HFL_READ_AGAIN && got != HFL_READ_FLUSH) {
            if (got == 0 || got > missing) {
                return got == 0 ? HFL_OK : HFL_ERROR_READ;
            }
            fetched->size += got;
        } else if (idle != NULL && fetched->size != 0) {
            *idle = got;
            break;
        }
    }
    return HFL_OK;
}

hfl_status hfl_input_fetch(const hfl_input *input, uint64_t offset, size_t size, uint8_t *buffer,
                           hfl_span *fetched) {
    fetched->size = 0;
    return hfl_input_fill(input, offset, size, buffer, fetched, NULL);
}

hfl_status hfl_input_copy(const hfl_input *input, uint64_t offset, size_t size, uint8_t *buffer) {
    hfl_span fetched;
    const hfl_status status = hfl_input_fetch(input, offset, size, buffer, &fetched);
    if (status != HFL_OK || fetched.size != size) {
        return status != HFL_OK ? status : HFL_ERROR_TRUNCATED;
    }
    if (input->source == NULL && fetched.bytes != NULL) {
        memcpy(buffer, fetched.bytes, size);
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

void hfl_buffers_give_back(hfl_buffers *buffers, size_t size) {
    if (size != 0) {
        buffers->src -= size;
        buffers->src_size += size;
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

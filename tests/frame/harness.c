#include "frame/harness.h"

#include <stdlib.h>

#include "corpus/corpus.h"

typedef struct holding {
    struct holding *next;
    uint8_t *bytes;
    hfl_encoder *encoder;
    hfl_decoder *decoder;
} holding;

static holding *holdings;

static holding *hold(void) {
    holding *held = calloc(1, sizeof *held);
    if (held == NULL) {
        abort();
    }
    held->next = holdings;
    holdings = held;
    return held;
}

int release_all(void **state) {
    (void)state;
    while (holdings != NULL) {
        holding *held = holdings;
        holdings = held->next;
        free(held->bytes);
        hfl_encoder_free(held->encoder);
        hfl_decoder_free(held->decoder);
        free(held);
    }
    return 0;
}

blob blank(size_t size) {
    holding *held = hold();
    held->bytes = calloc(hfl_max(size, 1), 1);
    if (held->bytes == NULL) {
        abort();
    }
    return (blob){held->bytes, size};
}

blob generated(const char *kind, size_t size, uint64_t seed) {
    const blob data = blank(size);
    assert_true(corpus_generate(data.bytes, size, kind, seed));
    return data;
}

blob slice(blob whole, size_t start, size_t end) {
    assert_true(start <= end && end <= whole.size);
    return (blob){whole.bytes + start, end - start};
}

blob joined(const blob *parts, size_t count) {
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += parts[i].size;
    }
    const blob whole = blank(size);
    for (size_t i = 0, at = 0; i < count; at += parts[i++].size) {
        memcpy(whole.bytes + at, parts[i].bytes, parts[i].size);
    }
    return whole;
}

void assert_same(blob actual, blob expected) {
    assert_int_equal(actual.size, expected.size);
    assert_int_equal(memcmp(actual.bytes, expected.bytes, actual.size), 0);
}

blob mixed(size_t size, size_t piece, uint64_t seed) {
    const blob data = blank(size);
    for (size_t at = 0; at < size; at += piece) {
        const char *kind = at / piece % 2 == 0 ? "prose" : "uniform";
        assert_true(corpus_generate(data.bytes + at, hfl_min(piece, size - at), kind, seed * size + at));
    }
    return data;
}

hfl_options with_threads(unsigned threads) {
    hfl_options options = HFL_OPTIONS_INIT;
    options.threads = threads;
    return options;
}

hfl_encoder *new_encoder(hfl_options options) {
    holding *held = hold();
    assert_int_equal(hfl_encoder_create(&held->encoder, &options), HFL_OK);
    return held->encoder;
}

hfl_decoder *new_decoder(hfl_options options) {
    holding *held = hold();
    assert_int_equal(hfl_decoder_create(&held->decoder, &options), HFL_OK);
    return held->decoder;
}

blob compressed(blob content, hfl_options options) {
    blob archive = blank(hfl_compress_bound_with(content.size, &options));
    assert_int_equal(
        hfl_compress(archive.bytes, archive.size, &archive.size, content.bytes, content.size, &options),
        HFL_OK);
    return archive;
}

blob flushed_every(blob content, size_t chunk_size, hfl_options options) {
    const blob room = blank(hfl_compress_bound_with(content.size, &options) +
                            (content.size / chunk_size + 2) * 2 * HFL_HEADER_SIZE);
    hfl_encoder *encoder = new_encoder(options);
    hfl_buffers buffers = {content.bytes, 0, room.bytes, room.size};
    bool done = false;
    for (size_t at = 0; at < content.size; at += chunk_size) {
        buffers.src_size = hfl_min(chunk_size, content.size - at);
        assert_int_equal(hfl_encode_stream(encoder, &buffers, HFL_FLUSH, &done), HFL_OK);
        assert_true(done);
    }
    assert_int_equal(hfl_encode_stream(encoder, &buffers, HFL_FINISH, &done), HFL_OK);
    assert_true(done);
    return slice(room, 0, room.size - buffers.dst_capacity);
}

blob compressed_in_chunks(blob content, size_t chunk_size) {
    return flushed_every(content, chunk_size, with_threads(1));
}

size_t record_start(blob archive, size_t number) {
    return forge_find_record(archive.bytes, archive.size, number);
}

blob records(blob archive, size_t first, size_t end) {
    return slice(archive, record_start(archive, first), record_start(archive, end));
}

blob flipped(blob original, size_t position) {
    const blob copy = JOINED(original);
    copy.bytes[position] ^= 0x10;
    return copy;
}

static bool read_blob(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    test_source *source = opaque;
    if (!source->random_access && offset != source->bytes_read) {
        return false;
    }
    const size_t start = offset < source->data.size ? (size_t)offset : source->data.size;
    *size = hfl_min(hfl_min(capacity, source->data.size - start),
                    source->read_max != 0 ? source->read_max : SIZE_MAX);
    memcpy(dst, source->data.bytes + start, *size);
    source->bytes_read += *size;
    return source->fails_at == 0 || source->fails_at < start || source->fails_at >= start + *size;
}

static bool write_blob(void *opaque, const void *src, size_t size) {
    test_sink *sink = opaque;
    if (size == 0 || size > sink->room.size - sink->size) {
        return false;
    }
    memcpy(sink->room.bytes + sink->size, src, size);
    sink->size += size;
    return true;
}

hfl_source source_of(test_source *source) {
    return (hfl_source){read_blob, source, source->random_access};
}

hfl_sink sink_of(test_sink *sink) {
    return (hfl_sink){write_blob, sink};
}

blob written(const test_sink *sink) {
    return slice(sink->room, 0, sink->size);
}

outcome stream_through(hfl_encoder *encoder, hfl_decoder *decoder, blob input, size_t input_piece, blob room,
                       size_t output_piece) {
    hfl_buffers buffers = {input.bytes, 0, room.bytes, 0};
    hfl_status status = HFL_OK;
    for (bool finished = false; !finished && status == HFL_OK;) {
        const hfl_buffers before = buffers;
        const size_t left = input.size - (size_t)(buffers.src - input.bytes);
        buffers.src_size = hfl_min(input_piece, left);
        buffers.dst_capacity = hfl_min(output_piece, room.size - (size_t)(buffers.dst - room.bytes));
        const hfl_step step = buffers.src_size == left ? HFL_FINISH : HFL_CONTINUE;
        bool done = false;
        status = encoder != NULL ? hfl_encode_stream(encoder, &buffers, step, &done)
                                 : hfl_decode_stream(decoder, &buffers, step, &done);
        assert_true(status != HFL_OK || done || buffers.src != before.src || buffers.dst != before.dst);
        assert_true(!done || buffers.src_size == 0);
        finished = done && step == HFL_FINISH;
    }
    return (outcome){status, hfl_decoder_error_offset(decoder),
                     slice(room, 0, (size_t)(buffers.dst - room.bytes))};
}

outcome encode_transfer(hfl_encoder *encoder, test_source *input, blob room) {
    test_sink output = {.room = room};
    const hfl_source source = source_of(input);
    const hfl_sink sink = sink_of(&output);
    const hfl_status status = hfl_encode_transfer(encoder, &source, &sink);
    return (outcome){status, 0, written(&output)};
}

void assert_gives(outcome result, blob expected) {
    assert_int_equal(result.status, HFL_OK);
    assert_same(result.content, expected);
}

outcome decode_by(route way, hfl_decoder *decoder, blob archive, blob room) {
    if (way == BY_STREAM) {
        hfl_decoder_reset(decoder);
        return stream_through(NULL, decoder, archive, archive.size / 3 + 1, room, room.size / 2 + 1);
    }
    test_source input = {
        .data = archive, .random_access = way == BY_FILE, .read_max = way == BY_PIPE ? 4000 : 0};
    test_sink output = {.room = room};
    const hfl_source source = source_of(&input);
    const hfl_sink sink = sink_of(&output);
    size_t size = 0;
    const hfl_status status =
        way == BY_BUFFER ? hfl_decode(decoder, room.bytes, room.size, &size, archive.bytes, archive.size)
                         : hfl_decode_transfer(decoder, &source, &sink);
    output.size += size;
    return (outcome){status, hfl_decoder_error_offset(decoder), written(&output)};
}

static bool read_written(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    const test_sink *sink = opaque;
    if (offset + capacity > sink->size) {
        return false;
    }
    memcpy(dst, sink->room.bytes + offset, capacity);
    *size = capacity;
    return true;
}

outcome decode_rereading(hfl_decoder *decoder, blob archive, blob room) {
    test_sink output = {.room = room};
    const hfl_source source = source_of(&(test_source){.data = archive});
    const hfl_sink sink = sink_of(&output);
    const hfl_status status =
        hfl_decode_transfer_rereading(decoder, &source, &sink, &(hfl_source){read_written, &output, true});
    return (outcome){status, hfl_decoder_error_offset(decoder), written(&output)};
}

outcome read_range(hfl_decoder *decoder, blob archive, uint64_t offset, uint64_t size, blob room) {
    test_source input = {.data = archive, .random_access = true};
    test_sink output = {.room = room};
    const hfl_source source = source_of(&input);
    const hfl_sink sink = sink_of(&output);
    hfl_archive *opened = NULL;
    hfl_status status = hfl_archive_open(&opened, decoder, &source, archive.size);
    if (status == HFL_OK) {
        status = hfl_archive_read(opened, offset, size, &sink);
    }
    hfl_archive_free(opened);
    return (outcome){status, hfl_decoder_error_offset(decoder), written(&output)};
}

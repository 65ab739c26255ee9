#include "fuzz/archives.h"

#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/damage.h"
#include "support/forge.h"

enum {
    /* More sections than an opened archive keeps landmarks for. */
    MANY_FRAMES = 4200
};

static uint8_t bytes[ARCHIVE_SIZE_MAX];
static uint8_t content[CONTENT_SIZE_MAX];

/* Takes `size` more bytes of the content into the archive. */
static void append(fuzz_archive *archive, hfl_encoder *encoder, size_t size, hfl_step step) {
    hfl_buffers buffers = {content + archive->content_size, size, bytes + archive->size,
                           sizeof bytes - archive->size};
    bool done;
    REQUIRE(hfl_encode_stream(encoder, &buffers, step, &done) == HFL_OK && done);
    archive->size = (size_t)(buffers.dst - bytes);
    archive->content_size += size;
}

/* Content may be the archive so far, which puts records inside a stored chunk, or the end of the content so
 * far. */
static size_t choose_chunk(fuzz_input *input, const fuzz_archive *archive, unsigned size_bits) {
    uint8_t *chunk = content + archive->content_size;
    const size_t room = sizeof content - archive->content_size;
    if (choose_one_in(input, 4)) {
        const size_t size = hfl_min(choose_size(input, size_bits), hfl_min(archive->content_size, room));
        memcpy(chunk, chunk - size, size);
        return size + choose_content(input, chunk + size, room - size, size_bits / 2);
    }
    if (!choose_one_in(input, 8)) {
        return choose_content(input, chunk, room, size_bits);
    }
    memcpy(chunk, bytes, hfl_min(archive->size, room));
    return hfl_min(archive->size, room);
}

/* Enough chunks for an index in mid-frame, give or take a few. */
static void append_section(fuzz_input *input, fuzz_archive *archive, hfl_encoder *encoder) {
    size_t left = HFL_SECTION_CHUNKS - 4 + choose_below(input, 8);
    for (; left > 0 && archive->content_size < sizeof content; left--) {
        content[archive->content_size] = (uint8_t)left;
        append(archive, encoder, 1, HFL_FLUSH);
    }
}

static void append_frame(fuzz_input *input, fuzz_archive *archive, unsigned size_bits) {
    hfl_options options = choose_options(input);
    options.threads = 1;
    hfl_encoder *encoder = create_encoder(options, fastest_set());
    if (choose_quirk(input, encoder) == QUIRK_SYMBOLS) {
        archive->content = NULL;
    }
    if (choose_one_in(input, 128)) {
        append_section(input, archive, encoder);
    }
    for (size_t flushes = choose_size(input, 3); flushes > 0; flushes--) {
        append(archive, encoder, choose_chunk(input, archive, size_bits), HFL_FLUSH);
    }
    append(archive, encoder, choose_chunk(input, archive, size_bits), HFL_FINISH);
    hfl_encoder_free(encoder);
}

static void repeat_small_archive(fuzz_archive *archive) {
    if (archive->size > 256 || archive->content_size > 256) {
        return;
    }
    for (size_t copy = 1; copy < MANY_FRAMES; copy++) {
        memcpy(bytes + copy * archive->size, bytes, archive->size);
        memcpy(content + copy * archive->content_size, content, archive->content_size);
    }
    archive->size *= MANY_FRAMES;
    archive->content_size *= MANY_FRAMES;
}

/* Mostly as many as make padding. */
static void append_zeros(fuzz_input *input, fuzz_archive *archive) {
    const size_t block =
        choose_one_in(input, 4) ? 1 + choose_below(input, 600) : 512 * (1 + choose_below(input, 20));
    const size_t size = hfl_min(hfl_round_up(archive->size, block), sizeof bytes);
    memset(bytes + archive->size, 0, size - archive->size);
    archive->size = size;
    archive->content = NULL;
}

fuzz_archive choose_archive(fuzz_input *input, unsigned size_bits) {
    /* The damage has a part of the input to itself, so that it stays when the recipe takes more or less. */
    fuzz_input harm = choose_bytes(input, 32);
    fuzz_archive archive = {bytes, 0, content, 0};
    for (size_t frames = 1 + choose_size(input, 2); frames > 0; frames--) {
        append_frame(input, &archive, size_bits);
    }
    const bool is_resealed = !choose_one_in(&harm, 4);
    if (choose_one_in(&harm, 256) && !is_resealed) {
        repeat_small_archive(&archive);
    }
    for (size_t damages = choose_below(&harm, 4); damages > 0; damages--) {
        damage_archive(&harm, &archive);
        archive.content = NULL;
    }
    if (is_resealed && archive.content == NULL) {
        forge_seal(archive.bytes, archive.size);
    }
    if (choose_one_in(&harm, 8)) {
        append_zeros(&harm, &archive);
    }
    return archive;
}

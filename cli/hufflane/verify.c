#include "hufflane/verify.h"

#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "hufflane/system.h"

#define BUFFER_SIZE ((size_t)256 * 1024)

struct cli_verifier {
    XXH3_state_t content_hash, decoded_hash;
    const char *kernel;
    hfl_decoder *decoder;
    hfl_status status;
    uint8_t decoded[BUFFER_SIZE], read_back[BUFFER_SIZE];
};

/* A name such as "avx2-nopdep" is a variant, which shares nearly all of its code with the set before the
 * dash. */
static bool are_variants(const char *a, const char *b) {
    size_t length = strcspn(a, "-");
    return strcspn(b, "-") == length && strncmp(a, b, length) == 0;
}

/* The fastest set that can run here, apart from `used` and its variants. There is always one. */
static const char *other_kernel(const char *used) {
    const char *other = NULL;
    for (size_t i = 0; hfl_kernel_name(i); i++) {
        const char *name = hfl_kernel_name(i);
        if (!are_variants(name, used) && hfl_kernel_resolve(name, NULL) == HFL_OK) {
            other = name;
        }
    }
    return other;
}

hfl_status verifier_create(cli_verifier **verifier, const hfl_options *options) {
    const char *used = NULL;
    hfl_status status = hfl_kernel_resolve(options->kernel, &used);
    if (status != HFL_OK) {
        return status;
    }
    *verifier = aligned_alloc(_Alignof(cli_verifier), sizeof(cli_verifier));
    if (!*verifier) {
        return HFL_ERROR_MEMORY;
    }
    hfl_options checking = *options;
    checking.threads = 1; /* a stream of small buffers can use no more */
    checking.kernel = (*verifier)->kernel = other_kernel(used);
    return hfl_decoder_create(&(*verifier)->decoder, &checking);
}

void verifier_free(cli_verifier *verifier) {
    if (verifier) {
        hfl_decoder_free(verifier->decoder);
        free(verifier);
    }
}

const char *verifier_kernel(const cli_verifier *verifier) {
    return verifier->kernel;
}

void verifier_start(cli_verifier *verifier) {
    XXH3_128bits_reset(&verifier->content_hash);
    XXH3_128bits_reset(&verifier->decoded_hash);
    hfl_decoder_reset(verifier->decoder);
    verifier->status = HFL_OK;
}

static void decode(cli_verifier *verifier, const void *bytes, size_t size, hfl_step step) {
    hfl_buffers buffers = {.src = bytes, .src_size = size};
    for (bool done = false; !done && verifier->status == HFL_OK;) {
        buffers.dst = verifier->decoded;
        buffers.dst_capacity = BUFFER_SIZE;
        verifier->status = hfl_decode_stream(verifier->decoder, &buffers, step, &done);
        XXH3_128bits_update(&verifier->decoded_hash, verifier->decoded, BUFFER_SIZE - buffers.dst_capacity);
    }
}

void verifier_take(cli_verifier *verifier, verify_side side, const void *bytes, size_t size) {
    if (side == VERIFY_ARCHIVE) {
        decode(verifier, bytes, size, HFL_CONTINUE);
    } else {
        XXH3_128bits_update(&verifier->content_hash, bytes, size);
    }
}

bool verifier_take_file(cli_verifier *verifier, verify_side side, int fd) {
    for (uint64_t offset = 0;;) {
        ssize_t size = read_some_at(fd, verifier->read_back, BUFFER_SIZE, offset);
        if (size <= 0) {
            return size == 0;
        }
        verifier_take(verifier, side, verifier->read_back, (size_t)size);
        offset += (uint64_t)size;
    }
}

const char *verifier_finish(cli_verifier *verifier) {
    decode(verifier, NULL, 0, HFL_FINISH);
    if (verifier->status != HFL_OK) {
        return hfl_status_string(verifier->status);
    }
    bool agree = XXH128_isEqual(XXH3_128bits_digest(&verifier->content_hash),
                                XXH3_128bits_digest(&verifier->decoded_hash));
    return agree ? NULL : "the content differs";
}

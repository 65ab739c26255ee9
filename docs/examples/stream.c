/* Compresses standard input to standard output at level 3, in bounded memory. */
#include <hufflane.h>
#include <stdio.h>

static hfl_status encode_piece(hfl_encoder *encoder, const uint8_t *piece, size_t size, hfl_step step) {
    static uint8_t out[65536];
    hfl_buffers buffers = {.src = piece, .src_size = size};
    hfl_status status = HFL_OK;
    for (bool done = false; !done && status == HFL_OK;) {
        buffers.dst = out;
        buffers.dst_capacity = sizeof out;
        status = hfl_encode_stream(encoder, &buffers, step, &done);
        const size_t made = sizeof out - buffers.dst_capacity;
        if (fwrite(out, 1, made, stdout) != made) {
            return HFL_ERROR_WRITE;
        }
    }
    return status;
}

int main(void) {
    static uint8_t piece[65536];
    hfl_options options = HFL_OPTIONS_INIT;
    options.level = 3;
    hfl_encoder *encoder;
    hfl_status status = hfl_encoder_create(&encoder, &options);
    while (status == HFL_OK && !feof(stdin)) {
        const size_t size = fread(piece, 1, sizeof piece, stdin);
        const hfl_step step = feof(stdin) ? HFL_FINISH : HFL_CONTINUE;
        status = ferror(stdin) ? HFL_ERROR_READ : encode_piece(encoder, piece, size, step);
    }
    hfl_encoder_free(encoder);
    if (status == HFL_OK && fclose(stdout) != 0) {
        status = HFL_ERROR_WRITE;
    }
    if (status != HFL_OK) {
        fprintf(stderr, "%s\n", hfl_status_string(status));
    }
    return status != HFL_OK;
}

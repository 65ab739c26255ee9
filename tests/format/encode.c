/* Gives the Python tests what no program writes, from standard input to standard output:
 *   format-encode block      a bare block
 *   format-encode code       the saved code that is trained on the input
 *   format-encode record N   the input after its first N bytes, in the code that is trained on those */
#include "hufflane.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint8_t input[HFL_BLOCK_SIZE_MAX];
static uint8_t output[2 * HFL_BLOCK_SIZE_MAX];

static hfl_status encode_block(size_t *output_size, size_t size) {
    hfl_encoder *encoder = NULL;
    hfl_status status = hfl_encoder_create(&encoder, NULL);
    if (status == HFL_OK) {
        status = hfl_block_encode(encoder, output, sizeof output, output_size, input, size);
    }
    hfl_encoder_free(encoder);
    return status;
}

static hfl_status save_code(size_t *output_size, size_t size) {
    hfl_trained_code *code = NULL;
    hfl_status status = hfl_trained_create(&code, input, size, NULL);
    if (status == HFL_OK) {
        status = hfl_trained_save(code, output, sizeof output, output_size);
    }
    hfl_trained_free(code);
    return status;
}

static hfl_status encode_record(size_t *output_size, size_t size, size_t samples) {
    hfl_trained_code *code = NULL;
    hfl_status status =
        samples <= size ? hfl_trained_create(&code, input, samples, NULL) : HFL_ERROR_ARGUMENT;
    if (status == HFL_OK) {
        status =
            hfl_trained_encode(code, output, sizeof output, output_size, input + samples, size - samples);
    }
    hfl_trained_free(code);
    return status;
}

int main(int argc, char **argv) {
    const size_t size = fread(input, 1, sizeof input, stdin);
    size_t output_size = 0;
    hfl_status status = HFL_ERROR_ARGUMENT;
    if (argc == 2 && strcmp(argv[1], "block") == 0) {
        status = encode_block(&output_size, size);
    } else if (argc == 2 && strcmp(argv[1], "code") == 0) {
        status = save_code(&output_size, size);
    } else if (argc == 3 && strcmp(argv[1], "record") == 0) {
        status = encode_record(&output_size, size, strtoul(argv[2], NULL, 10));
    }
    if (status != HFL_OK) {
        fprintf(stderr, "format-encode: %s\n", hfl_status_string(status));
        return EXIT_FAILURE;
    }
    return fwrite(output, 1, output_size, stdout) == output_size ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Every kernel set gives the result that expected.tsv lists for each fixture, by every way to read it.
 * Runs in the folder of the fixtures. */
#define _XOPEN_SOURCE 700 /* for putenv: Windows has no setenv */

#include "digest.h"
#include "hufflane.h"
#include "support/guarded.h"

#include <stdlib.h>
#include <string.h>

enum {
    FILE_SIZE_MAX = 1 << 17,
    CONTENT_SIZE_MAX = 9 << 20
};

typedef struct {
    uint8_t *bytes;
    size_t size;
} buffer;

typedef struct {
    char name[64];
    char given[64]; /* the size of a bare block's content, or the name of a record's code or a reference */
    char result[64];
    buffer data;
} fixture;

static buffer read_file(const char *name, guarded_region region) {
    static uint8_t bytes[FILE_SIZE_MAX];
    FILE *file = fopen(name, "rb");
    const size_t size = file != NULL ? fread(bytes, 1, sizeof bytes, file) : 0;
    if (file == NULL || !feof(file)) {
        fprintf(stderr, "cannot read all of %s\n", name);
        abort();
    }
    fclose(file);
    return (buffer){guarded_copy(region, bytes, size, GUARD_AFTER), size};
}

static bool read_buffer(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    const buffer *data = opaque;
    const size_t start = offset < data->size ? (size_t)offset : data->size;
    *size = capacity < data->size - start ? capacity : data->size - start;
    memcpy(dst, data->bytes + start, *size);
    return true;
}

static bool append_content(void *opaque, const void *src, size_t size) {
    buffer *content = opaque;
    if (size > CONTENT_SIZE_MAX - content->size) {
        return false;
    }
    memcpy(content->bytes + content->size, src, size);
    content->size += size;
    return true;
}

static hfl_status decode_at_once(hfl_decoder *decoder, buffer *content, fixture *in) {
    return hfl_decode(decoder, content->bytes, CONTENT_SIZE_MAX, &content->size, in->data.bytes,
                      in->data.size);
}

static hfl_status decode_as_stream(hfl_decoder *decoder, buffer *content, fixture *in) {
    hfl_buffers buffers = {in->data.bytes, in->data.size, content->bytes, CONTENT_SIZE_MAX};
    hfl_decoder_reset(decoder);
    bool done = false;
    const hfl_status status = hfl_decode_stream(decoder, &buffers, HFL_FINISH, &done);
    content->size = CONTENT_SIZE_MAX - buffers.dst_capacity;
    return status == HFL_OK && !done ? HFL_ERROR_DST_TOO_SMALL : status;
}

static hfl_status decode_as_transfer(hfl_decoder *decoder, buffer *content, fixture *in) {
    const hfl_source source = {read_buffer, &in->data, false};
    return hfl_decode_transfer(decoder, &source, &(hfl_sink){append_content, content});
}

static hfl_status decode_by_index(hfl_decoder *decoder, buffer *content, fixture *in) {
    const hfl_source source = {read_buffer, &in->data, true};
    hfl_archive *archive = NULL;
    hfl_status status = hfl_archive_open(&archive, decoder, &source, in->data.size);
    if (status == HFL_OK) {
        const uint64_t size = hfl_archive_describe(archive)->content_size;
        status = hfl_archive_read(archive, 0, size, &(hfl_sink){append_content, content});
    }
    hfl_archive_free(archive);
    return status;
}

static hfl_status decode_bare_block(hfl_decoder *decoder, buffer *content, fixture *in) {
    content->size = strtoul(in->given, NULL, 10);
    return hfl_block_decode(decoder, content->bytes, content->size, in->data.bytes, in->data.size);
}

static hfl_status load_code(hfl_decoder *decoder, buffer *content, fixture *in) {
    (void)decoder;
    content->size = 0;
    hfl_trained_code *code = NULL;
    const hfl_status status = hfl_trained_load(&code, in->data.bytes, in->data.size, NULL);
    hfl_trained_free(code);
    return status;
}

static hfl_status decode_record(hfl_decoder *decoder, buffer *content, fixture *in) {
    (void)decoder;
    const guarded_region region = guarded_map(FILE_SIZE_MAX);
    const buffer saved = read_file(in->given, region);
    hfl_trained_code *code = NULL;
    hfl_status status = hfl_trained_load(&code, saved.bytes, saved.size, NULL);
    if (status == HFL_OK) {
        status = hfl_trained_decode(code, content->bytes, CONTENT_SIZE_MAX, &content->size, in->data.bytes,
                                    in->data.size);
    }
    hfl_trained_free(code);
    guarded_unmap(region);
    return status;
}

/* A reader that seeks meets faults in another order, so the errors of the list are not its errors. */
static const struct {
    const char *name;
    const char *prefix;
    const char *suffix;
    hfl_status (*decode)(hfl_decoder *decoder, buffer *content, fixture *in);
} ways[] = {
    {"at once", "", ".hfl", decode_at_once},
    {"as a stream", "", ".hfl", decode_as_stream},
    {"as a transfer", "", ".hfl", decode_as_transfer},
    {"by its index", "good-", ".hfl", decode_by_index},
    {"as a bare block", "", ".block", decode_bare_block},
    {"as a saved code", "", ".code", load_code},
    {"as a record", "", ".record", decode_record},
};

static const char *error_name(hfl_status status) {
    static const char *const names[] = {
        [HFL_ERROR_NOT_HUFFLANE] = "foreign",   [HFL_ERROR_NEWER_VERSION] = "newer",
        [HFL_ERROR_TRUNCATED] = "truncated",    [HFL_ERROR_CORRUPT] = "corrupt",
        [HFL_ERROR_CHECKSUM] = "checksum",      [HFL_ERROR_CHUNK_ORDER] = "order",
        [HFL_ERROR_TRAILING_DATA] = "trailing", [HFL_ERROR_REFERENCE_WRONG] = "reference"};
    const bool is_named = (size_t)status < sizeof names / sizeof *names && names[status] != NULL;
    return is_named ? names[status] : hfl_status_string(status);
}

static bool is_named_like(const char *name, const char *prefix, const char *suffix) {
    const char *dot = strrchr(name, '.');
    return strncmp(name, prefix, strlen(prefix)) == 0 && dot != NULL && strcmp(dot, suffix) == 0;
}

static bool check_fixture(hfl_decoder *decoder, fixture *in) {
    static uint8_t bytes[CONTENT_SIZE_MAX];
    size_t tried = 0;
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        if (!is_named_like(in->name, ways[i].prefix, ways[i].suffix)) {
            continue;
        }
        buffer content = {bytes, 0};
        const hfl_status status = ways[i].decode(decoder, &content, in);
        const digest hash = digest_of(bytes, status == HFL_OK ? content.size : 0);
        const char *result = status == HFL_OK ? hash.text : error_name(status);
        if (strcmp(result, in->result) != 0) {
            printf("%s, read %s: expected %s but got %s\n", in->name, ways[i].name, in->result, result);
            return false;
        }
        memset(bytes, 0xEE, content.size); /* so that the next way has to write it all again */
        tried++;
    }
    return tried > 0;
}

/* The reference of a patch is the bytes of another fixture. */
static bool check_with_new_decoder(fixture *in, guarded_region region) {
    const bool is_patch = is_named_like(in->name, "", ".hfl") && strcmp(in->given, "-") != 0;
    const buffer reference = is_patch ? read_file(in->given, region) : (buffer){NULL, 0};
    const hfl_options options = {
        .reference = reference.bytes, .reference_size = reference.size, .max_window = HFL_WINDOW_MAX};
    hfl_decoder *decoder = NULL;
    const bool passed = hfl_decoder_create(&decoder, &options) == HFL_OK && check_fixture(decoder, in);
    hfl_decoder_free(decoder);
    return passed;
}

static bool check_set(const char *kernel, FILE *list) {
    static char setting[64];
    snprintf(setting, sizeof setting, "HUFFLANE_KERNEL=%s", kernel);
    putenv(setting); /* trained codes take no options */
    const hfl_status status = hfl_kernel_resolve(NULL, NULL);
    if (status != HFL_OK) {
        printf("%s: %s\n", kernel, hfl_status_string(status));
        return status == HFL_ERROR_KERNEL_UNSUPPORTED;
    }
    const guarded_region region = guarded_map(FILE_SIZE_MAX);
    const guarded_region reference_region = guarded_map(FILE_SIZE_MAX);
    size_t count = 0;
    size_t failed = 0;
    rewind(list);
    for (fixture in; fscanf(list, "%63s %63s %63s", in.name, in.given, in.result) == 3;) {
        if (in.name[0] != '#') {
            in.data = read_file(in.name, region);
            failed += !check_with_new_decoder(&in, reference_region);
            count++;
        }
    }
    guarded_unmap(region);
    guarded_unmap(reference_region);
    printf("%s: %zu fixtures, %zu failed\n", kernel, count, failed);
    return count > 0 && failed == 0;
}

int main(void) {
    FILE *list = fopen("expected.tsv", "r");
    if (list == NULL) {
        perror("expected.tsv");
        return EXIT_FAILURE;
    }
    bool passed = true;
    for (size_t i = 0; hfl_kernel_name(i) != NULL; i++) {
        passed &= check_set(hfl_kernel_name(i), list);
    }
    fclose(list);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

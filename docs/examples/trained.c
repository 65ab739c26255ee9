/* Trains a code, saves and loads it, and codes one short record with it. */
#include <hufflane.h>
#include <stdio.h>
#include <string.h>

/* A real program trains once, and stores `saved` beside its records. */
static hfl_status train_and_reload(hfl_trained_code **loaded) {
    const char samples[] = "GET /index.html 200\nGET /about.html 200\nGET /missing.html 404\n";
    uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX];
    size_t saved_size = 0;
    hfl_trained_code *trained;
    hfl_status status = hfl_trained_create(&trained, samples, strlen(samples), NULL);
    if (status == HFL_OK) {
        status = hfl_trained_save(trained, saved, sizeof saved, &saved_size);
        hfl_trained_free(trained);
    }
    return status == HFL_OK ? hfl_trained_load(loaded, saved, saved_size, NULL) : status;
}

int main(void) {
    const char record[] = "GET /mountains.html 200\n";
    uint8_t coded[64];
    char restored[64];
    size_t coded_size = 0;
    size_t restored_size = 0;
    hfl_trained_code *code = NULL;

    hfl_status status = train_and_reload(&code);
    if (status == HFL_OK) {
        status = hfl_trained_encode(code, coded, sizeof coded, &coded_size, record, strlen(record));
    }
    if (status == HFL_OK) {
        status = hfl_trained_decode(code, restored, sizeof restored, &restored_size, coded, coded_size);
    }
    hfl_trained_free(code);
    if (status != HFL_OK) {
        fprintf(stderr, "%s\n", hfl_status_string(status));
        return 1;
    }
    printf("%zu bytes -> %zu -> %zu\n", strlen(record), coded_size, restored_size);
    return restored_size != strlen(record) || memcmp(record, restored, restored_size) != 0;
}

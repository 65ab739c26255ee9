/* A file is known both by its path and by its number: some file systems take two spellings for one name, and
 * others renumber their files. */
#include "hufflane/extensions.h"

#include "hufflane/output/claims.h"

#include <search.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char text[64];
} number_key;

/* It ends in a slash, as no path of a file does. */
static number_key key_of(const struct stat *entry) {
    number_key key;
    snprintf(key.text, sizeof key.text, "%jx:%jx/", (uintmax_t)entry->st_dev, (uintmax_t)entry->st_ino);
    return key;
}

static int compare_keys(const void *a, const void *b) {
    return strcmp(a, b);
}

static bool add_key(output_claims *claims, const char *key) {
    char *copy = strdup(key);
    char **node = copy ? tsearch(copy, &claims->tree, compare_keys) : NULL;
    if (!node || *node != copy) {
        free(copy);
    }
    return node != NULL;
}

bool claims_add(output_claims *claims, const char *path) {
    struct stat entry;
    return add_key(claims, path) && lstat(path, &entry) == 0 && add_key(claims, key_of(&entry).text);
}

bool claims_have(const output_claims *claims, const char *path, const struct stat *entry) {
    return tfind(path, &claims->tree, compare_keys) || tfind(key_of(entry).text, &claims->tree, compare_keys);
}

void claims_free(output_claims *claims) {
    while (claims->tree) {
        char *key = *(char **)claims->tree;
        tdelete(key, &claims->tree, compare_keys);
        free(key);
    }
}

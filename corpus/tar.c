#include "corpus/tar.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The fields of a ustar header, by their offsets. */
enum {
    NAME_BYTES = 100,
    MODE_AT = 100,
    SIZE_AT = 124,
    CHECKSUM_AT = 148,
    TYPE_AT = 156,
    MAGIC_AT = 257,
    BLOCK_BYTES = 512,
    END_BYTES = 2 * BLOCK_BYTES
};

/* Appends zeros for `size` bytes in whole blocks, and returns their start; NULL when memory runs out. */
static uint8_t *extend(corpus_file *tar, size_t size) {
    const size_t padded = (size + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES;
    uint8_t *bytes = realloc(tar->bytes, tar->size + padded);
    if (bytes == NULL) {
        return NULL;
    }
    tar->bytes = bytes;
    tar->size += padded;
    return memset(bytes + tar->size - padded, 0, padded);
}

static bool add_member(corpus_file *tar, const corpus_file *member) {
    char *header = (char *)extend(tar, BLOCK_BYTES + member->size);
    if (header == NULL) {
        return false;
    }
    (void)snprintf(header, NAME_BYTES, "%s", member->name);
    (void)sprintf(header + MODE_AT, "0000644");
    (void)sprintf(header + SIZE_AT, "%011o", (unsigned)member->size);
    (void)sprintf(header + MAGIC_AT, "ustar%c00", 0);
    memset(header + CHECKSUM_AT, ' ', TYPE_AT - CHECKSUM_AT);
    header[TYPE_AT] = '0';
    unsigned checksum = 0;
    for (size_t i = 0; i < BLOCK_BYTES; i++) {
        checksum += (uint8_t)header[i];
    }
    (void)sprintf(header + CHECKSUM_AT, "%06o", checksum);
    memcpy(header + BLOCK_BYTES, member->bytes, member->size);
    tar->generated |= member->generated;
    return true;
}

bool corpus_make_mixed_tar(corpus_file *tar) {
    /* scripts/benchlib/cases.py repeats this list. Neighbours need different recipes. */
    static const char *const members[] = {"kafka.log", "ecg.s16",    "tale.txt",   "weights.bf16", "urls.txt",
                                          "masked.fa", "points.las", "census.csv", "citytemp.f64", "pic.bin"};
    *tar = (corpus_file){.name = CORPUS_MIXED_TAR};
    bool made = true;
    for (size_t i = 0; made && i < sizeof members / sizeof *members; i++) {
        corpus_file member;
        made = corpus_load_slice(&member, members[i], SIZE_MAX) && add_member(tar, &member);
        corpus_release(&member);
    }
    return made && extend(tar, END_BYTES) != NULL;
}

/* The member's name is what follows `root` in its path. */
static bool add_if_present(corpus_file *tar, const char *path, const char *root) {
    corpus_file member;
    bool added = true;
    if (corpus_read(&member, path)) {
        member.name += strlen(root);
        added = add_member(tar, &member);
    }
    corpus_release(&member);
    return added;
}

bool corpus_make_programs_tar(corpus_file *tar) {
    static const char *const paths[] = {"/bin/bash",     "/bin/grep",    "/bin/tar",
                                        "/usr/bin/find", "/usr/bin/git", "/usr/bin/make"};
    *tar = (corpus_file){.name = CORPUS_PROGRAMS_TAR};
    bool made = true;
    for (size_t i = 0; made && i < sizeof paths / sizeof *paths; i++) {
        made = add_if_present(tar, paths[i], "/");
    }
    return made && tar->size > 0 && extend(tar, END_BYTES) != NULL;
}

static int is_header(const struct dirent *entry) {
    const char *suffix = strrchr(entry->d_name, '.');
    return suffix != NULL && strcmp(suffix, ".h") == 0;
}

static bool add_headers(corpus_file *tar, const char *folder) {
    static const char root[] = "/usr/include/";
    char path[FILENAME_MAX];
    struct dirent **entries = NULL;
    (void)snprintf(path, sizeof path, "%s%s", root, folder);
    const int count = scandir(path, &entries, is_header, alphasort);
    bool added = true;
    for (int i = 0; i < count; i++) {
        (void)snprintf(path, sizeof path, "%s%s%s", root, folder, entries[i]->d_name);
        added &= add_if_present(tar, path, root);
        free(entries[i]);
    }
    free((void *)entries);
    return added;
}

bool corpus_make_headers_tar(corpus_file *tar) {
    *tar = (corpus_file){.name = CORPUS_HEADERS_TAR};
    return add_headers(tar, "") && add_headers(tar, "linux/") && tar->size > 0 &&
           extend(tar, END_BYTES) != NULL;
}

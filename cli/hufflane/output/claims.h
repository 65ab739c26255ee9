/* The files that this run has written, which not even -f lets a later input of the same name replace. */
#ifndef CLI_OUTPUT_CLAIMS_H
#define CLI_OUTPUT_CLAIMS_H

#include <stdbool.h>
#include <sys/stat.h>

/* Starts as zeros. */
typedef struct {
    void *tree;
} output_claims;

/* A failure sets errno. */
bool claims_add(output_claims *claims, const char *path);

/* `entry` is what lstat says of `path`. */
bool claims_have(const output_claims *claims, const char *path, const struct stat *entry);

void claims_free(output_claims *claims);

#endif

/* A temporary folder for a test's files. A test that cannot make one ends at once. */
#ifndef FROBGEN_TESTS_SCRATCH_H
#define FROBGEN_TESTS_SCRATCH_H

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/pool.h"

static inline int scratch_remove_one(const char *path, const struct stat *about, int kind,
                                     struct FTW *walk) {
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

static inline void scratch_remove(void *folder) {
    nftw(folder, scratch_remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

/* It is removed, with all that it holds, when `memory` is cleared. */
static inline const char *scratch_folder(pool *memory) {
    const char *parent = getenv("TMPDIR");
    char *folder = pool_own(memory, 1, PATH_MAX, scratch_remove);
    snprintf(folder, PATH_MAX, "%s/frobgen-test-XXXXXX", parent != NULL ? parent : "/tmp");
    if (mkdtemp(folder) == NULL) {
        perror(folder);
        exit(EXIT_FAILURE);
    }
    return folder;
}

static inline void scratch_write_bytes(const char *folder, const char *name, const char *bytes,
                                       size_t length) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(bytes, 1, length, file) != length || fclose(file) != 0) {
        perror(path);
        exit(EXIT_FAILURE);
    }
}

static inline void scratch_write(const char *folder, const char *name, const char *content) {
    scratch_write_bytes(folder, name, content, strlen(content));
}

#endif

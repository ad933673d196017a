/* Splits a path, without looking at the file system. */
#include "base/filename.h"

#include <string.h>

const char *filename_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

const char *filename_folder(pool *memory, const char *path) {
    return pool_string(memory, path, (size_t)(filename_base(path) - path));
}

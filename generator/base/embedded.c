/* Looks up an embedded file. The table itself is written by cmake/embed.cmake. */
#include "base/embedded.h"

#include <string.h>

const embedded_file *embedded_find(const char *path) {
    for (const embedded_file *file = embedded_files; file->path != NULL; file++) {
        if (strcmp(file->path, path) == 0) {
            return file;
        }
    }
    return NULL;
}

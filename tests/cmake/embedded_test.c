/* The embedded files are those on the disk, byte for byte. */
#include <glob.h>

#include "base/embedded.h"
#include "base/pool.h"
#include "support/check.h"

static void check_same_as_disk(pool *memory, const embedded_file *file) {
    FILE *stream = fopen(pool_format(memory, "%s/%s", SOURCE_ROOT, file->path), "rb");
    if (!CHECK(stream != NULL)) {
        return;
    }
    char *bytes = POOL_NEW(memory, char, file->size + 1);
    CHECK(fread(bytes, 1, file->size + 1, stream) == file->size);
    CHECK(memcmp(bytes, file->data, file->size + 1) == 0);
    fclose(stream);
}

static void check_all_embedded(const char *pattern) {
    glob_t found;
    if (!CHECK(glob(pattern, 0, NULL, &found) == 0)) {
        return;
    }
    for (size_t i = 0; i < found.gl_pathc; i++) {
        CHECK(embedded_find(found.gl_pathv[i] + sizeof SOURCE_ROOT) != NULL);
    }
    globfree(&found);
}

int main(void) {
    pool memory;
    pool_init(&memory);
    for (const embedded_file *file = embedded_files; file->path != NULL; file++) {
        check_same_as_disk(&memory, file);
        CHECK(embedded_find(file->path) == file);
        CHECK(file == embedded_files || strcmp(file[-1].path, file->path) < 0);
    }
    check_all_embedded(SOURCE_ROOT "/templates/*.lua");
    check_all_embedded(SOURCE_ROOT "/runtime/*.[ch]");
    CHECK(embedded_find("templates") == NULL);
    CHECK(embedded_find("") == NULL);
    pool_clear(&memory);
    return check_summary();
}

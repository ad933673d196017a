/* Compares output with the files on the disk, for --check. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "emit/files.h"

/* The first line at which the stream is not `content`, or 0. */
static size_t first_difference(FILE *stream, const char *content) {
    size_t line = 1;
    for (; *content != '\0'; content++) {
        if (fgetc(stream) != (unsigned char)*content) {
            return line;
        }
        line += *content == '\n';
    }
    return fgetc(stream) == EOF ? 0 : line;
}

/* Adds to `findings` how the file differs, if it does. Gives errno when it cannot be read. */
static int compare(text *findings, const output_file *file) {
    const char *joint = findings->length > 0 ? ", and " : "";
    FILE *stream = fopen(file->path, "rb");
    if (stream == NULL && errno == ENOENT) {
        text_format(findings, "%s%s is missing", joint, file->path);
        return 0;
    }
    if (stream == NULL) {
        return errno;
    }
    const size_t line = first_difference(stream, file->content);
    const int error = ferror(stream) != 0 ? errno : 0;
    fclose(stream);
    if (line > 0) {
        text_format(findings, "%s%s differs at line %zu", joint, file->path, line);
    }
    return error;
}

status files_check(diag *log, const output_file *files, size_t count) {
    pool memory;
    pool_init(&memory);
    text findings = text_new(&memory);
    for (size_t i = 0; i < count; i++) {
        const int error = compare(&findings, &files[i]);
        if (error != 0) {
            log->where = (place){.file = files[i].path};
            diag_fail(log, STATUS_BAD_INPUT, "cannot read this: %s", strerror(error));
            diag_remedy(log, "give -o the folder that holds the generated files");
        }
    }
    if (findings.length > 0) {
        log->where = (place){0};
        diag_fail(log, STATUS_DIFFERENT, "the output is stale: %s", findings.data);
        diag_remedy(log, "run the same command without --check");
    }
    pool_clear(&memory);
    return log->status;
}

bool files_are_same(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

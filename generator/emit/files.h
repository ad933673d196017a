/* Puts output on the disk, all of it or none, and compares it with what is there. */
#ifndef FROBGEN_EMIT_FILES_H
#define FROBGEN_EMIT_FILES_H

#include "base/diag.h"

typedef struct {
    const char *path;
    const char *content; /* ends at its first NUL */
} output_file;

/* Replaces the files together, making their folders as needed. After a failure (STATUS_BAD_INPUT)
 * each is as it was and no temporary file is left; a signal that can be held back waits until that
 * is so, or until all are replaced. A file whose content is unchanged is rewritten too, since build
 * tools judge by its time. */
status files_write(diag *log, const output_file *files, size_t count);

/* Writes nothing. Fails with STATUS_DIFFERENT, naming each file that is missing or differs and the
 * first line at which it does; or with STATUS_BAD_INPUT when one cannot be read. */
status files_check(diag *log, const output_file *files, size_t count);

/* Whether the two paths lead to one file, which exists. */
bool files_are_same(const char *a, const char *b);

/* A rule in Make's syntax, saying that the paths of `outputs` depend on `inputs`; to be written
 * with them, by files_write. Fails with STATUS_BAD_INPUT on a path that the syntax cannot hold. */
status files_dependency_rule(const char **rule, pool *memory, diag *log, const output_file *outputs,
                             size_t output_count, const char *const *inputs, size_t input_count);

#endif

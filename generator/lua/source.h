/* Reads a Lua file as editors save it, and finds places in it. */
#ifndef FROBGEN_LUA_SOURCE_H
#define FROBGEN_LUA_SOURCE_H

#include "base/diag.h"

enum { SOURCE_MEGABYTE_LIMIT = 4 };

typedef struct {
    const char *path; /* as the user would name it */
    const char *name; /* relative to the sandbox's folder; all that a script can learn of `path` */
    const char *text; /* with \n for each line break, and no byte-order mark or #! line */
    size_t length;
    size_t *line_starts;
    size_t line_count;
} source_file;

/* Fills in the file whose `path` is set. UTF-16 and UTF-32 become UTF-8; other bytes, and the
 * numbers of the lines, stay as they are. */
status source_read(source_file *file, pool *memory, diag *log);

/* A whole line, less its indentation. Nothing is `written` on a line that the file lacks. */
place source_line(const source_file *file, int line);

#endif

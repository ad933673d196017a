/* A temporary folder, and the programs that are run for it. If the process is interrupted while a
 * workspace is open, those programs are ended and the folder is removed before the signal takes its
 * course. All but opening and closing may be done from several threads at once. */
#ifndef FROBGEN_VERIFY_WORKSPACE_H
#define FROBGEN_VERIFY_WORKSPACE_H

#include "verify/words.h"

typedef struct workspace workspace;

/* In $TMPDIR, or /tmp. No other thread may be running. NULL after a failure. */
workspace *workspace_open(pool *memory, diag *log);
void workspace_close(workspace *space);

/* Makes a folder in the workspace and gives its absolute path; or NULL after a failure. */
const char *workspace_make_folder(const workspace *space, pool *memory, diag *log);
/* Removes such a folder, with all that it holds. */
void workspace_remove_folder(const char *folder);

status workspace_write(diag *log, const char *path, const void *bytes, size_t size);
/* Reads up to `size` bytes, and returns how many there were: 0 when there is no such file. */
size_t workspace_read(void *bytes, size_t size, const char *path);

typedef struct {
    word_list words;     /* the first names the program, which is sought on $PATH */
    const char *folder;  /* to run it in, or NULL for the current one */
    const char *capture; /* the file that gets its standard output and error */
} launch;

typedef struct {
    bool has_started;
    const char *trouble; /* "exits with status 1", or the like; NULL after a success */
} outcome;

/* Runs a program with no input, and waits for it. */
outcome workspace_run(workspace *space, pool *memory, const launch *wanted);

/* The first lines of a capture, each after a line break; "" when it is empty. */
const char *workspace_excerpt(pool *memory, const char *capture);

#endif

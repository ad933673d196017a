/* Diagnostics: where, cause and remedy. The first failure is kept and later ones are dropped, so
 * a chain of calls may be checked once, at its end. */
#ifndef FROBGEN_BASE_DIAG_H
#define FROBGEN_BASE_DIAG_H

#include <stdbool.h>
#include <stdio.h>

#include "base/pool.h"

/* The values are the program's exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_DIFFERENT = 1, /* a check found a difference */
    STATUS_BAD_INPUT = 2, /* wrong usage, spec or equation, or a file that cannot be used */
    STATUS_CANNOT = 3     /* well formed, but it cannot be done */
} status;

/* A stretch of the user's text, for the caret; offsets count bytes. */
typedef struct {
    const char *source;
    size_t start;
    size_t length;
} span;

/* A place in the user's input. Any member may be NULL or 0. */
typedef struct {
    const char *file;
    int line;
    const char *solution;
    const char *field; /* or the command-line option */
    span written;      /* in the text of the file, starting on `line` */
} place;

typedef struct {
    place where; /* `written` is cut down to an excerpt */
    span marked;
    bool mark_is_written; /* the marked text was found in the file, and `where` points at it */
    const char *cause;
    const char *remedy;
} diag_message;

typedef struct {
    pool memory;
    place where; /* set by whoever knows it; a message takes a copy */
    status status;
    diag_message failure;
    bool takes_details; /* the latest diag_fail was the one kept */
    diag_message *warnings;
    size_t warning_count;
} diag;

void diag_init(diag *log);
void diag_clear(diag *log);
/* A log that is cleared with `memory`. */
diag *diag_new(pool *memory);

/* Records a failure at log->where, unless one is recorded already. Causes and remedies start in
 * lower case and have no full stop. All three return log->status. */
status diag_fail(diag *log, status kind, const char *format, ...) PRINTF_LIKE(3, 4);
/* These two add to the diag_fail just before them. */
status diag_remedy(diag *log, const char *format, ...) PRINTF_LIKE(2, 3);
status diag_mark(diag *log, span marked);

/* Drops the failure, for a caller that has another way to go on. */
void diag_forgive(diag *log);

void diag_warn(diag *log, const char *cause, const char *remedy);
/* Adds to the diag_warn just before it. */
void diag_mark_warning(diag *log, span marked);

/* Moves the warnings of `other` to `log`, and records its failure there too. */
void diag_take(diag *log, diag *other);

/* Writes the warnings, then the failure; in colour on a terminal, unless NO_COLOR is set. */
void diag_print(FILE *stream, const diag *log);

#endif
